"""One station as a birth-and-death chain on the jobs that it holds or blocks.

The states come in four stretches: up to `servers` jobs; the queue, as far as outside arrivals
get in; the rest of the equivalent room; and jobs that are blocked upstream. The two middle ones
are geometric, so they may have any real length.
"""

from math import exp, expm1, log

from bcap_core.models.blocking.graph import Node
from bcap_core.models.blocking.merge import pool_senders
from bcap_core.models.blocking.room import equivalent_room


def stretch(ratio: float, places: float) -> tuple[float, float, float]:
    """Go on for `places` states, each `ratio` times as likely as the one before.

    Returns the weights of the state before, the last state and all new states, scaled so that
    none overflows.
    """
    slope = log(ratio)
    if -1e-10 < slope < 1e-10:
        return 1.0, 1.0, places
    if places < 0 and slope > 14:
        slope = 14  # or taking the states away would leave only rounding errors
    rise = slope * places
    if rise > 0:
        return exp(-rise) if rise < 300 else exp(-300), 1.0, expm1(-rise) / expm1(-slope)
    return 1.0, exp(rise), -expm1(rise) / expm1(-slope)


def erlang_loss(node: Node, offered: float) -> float:
    """Erlang's loss formula, with the node's rates in place of those of free servers."""
    loss = 1.0
    for rate in node.rates:
        loss *= offered
        loss /= loss + rate
    return loss


def _rooms(node: Node, pressure: float, scv: float) -> tuple[float, float]:
    """The equivalent room for outside arrivals, and for jobs from upstream.

    A blocked job keeps its place in line, so it has about one place more than a lost one.
    """
    offered = node.arrival_rate + pressure
    rho, buffers, senders = offered / node.release, node.buffers, node.senders
    if not node.arrival_rate:
        room = equivalent_room(node, buffers, rho, scv, senders)
        return room, room
    inner = pressure / offered
    scv, senders = 1 + (scv - 1) * inner, 1 + (senders - 1) * inner
    entry_room = equivalent_room(node, buffers - 1, rho, scv, senders) + 1 if buffers else 0.0
    if not pressure:
        return entry_room, entry_room
    return entry_room, max(equivalent_room(node, buffers, rho, scv, senders), entry_room - 0.9)


def hold_under(node: Node, pressure: float, scv: float) -> float:
    """What `node.hold` would be under another pressure."""
    entry_room, room = _rooms(node, pressure, scv)
    offered = node.arrival_rate + pressure
    erlang = erlang_loss(node, offered)
    head, top, queue = stretch(offered / node.release, entry_room)
    top *= erlang
    total = head + queue * erlang
    if node.arrival_rate:
        before, last, rest = stretch(pressure / node.release, room - entry_room)
        total, top = total * before + top * rest, top * last
    return top / total


def settle(node: Node) -> None:
    """Solve the node's chain for its present pressure and release."""
    if len(node.inputs) > 1:
        pool_senders(node)
    if not node.unlimited:
        node.entry_room, node.room = _rooms(node, node.pressure, node.arrival_scv)
    solve_chain(node)


def solve_chain(node: Node) -> tuple[float, float]:
    """Set the node's flows, given its rooms.

    Returns the chances that all servers are occupied with none blocked upstream, and that some
    job is blocked upstream.
    """
    if node.unlimited:
        node.admitted = node.release
        return 0.0, 1.0
    pressure, release = node.pressure, node.release
    offered, erlang, vacant, idle = node.arrival_rate + pressure, 1.0, 0.0, 0.0
    for rate in node.rates:
        erlang *= offered
        total = erlang + rate
        erlang /= total
        vacant = rate / total
        idle = (idle + 1) * vacant
    head, top, queue = stretch(offered / release, node.entry_room)
    top, queue = top * erlang, queue * erlang
    closed, rest = top, 0.0
    if node.room != node.entry_room:
        before, last, rest = stretch(pressure / release, node.room - node.entry_room)
        head, queue, closed = head * before, queue * before, top * before
        rest, top = rest * top, top * last
    unblocked = head + queue + rest
    waiting = top * _blocked_weight(node) if pressure else 0.0
    total = unblocked + waiting
    accepting = (head * vacant + queue * release / offered) / total
    node.hold = top / unblocked
    node.carried = pressure * accepting + release * (rest + waiting) / total
    node.admitted = node.arrival_rate * accepting
    node.lost = node.arrival_rate * (closed + rest + waiting) / total
    node.idle = idle * head / total
    return (unblocked - head * vacant) / total, waiting / total


def elasticity(node: Node) -> float:
    """The share of a small rise in all that is offered to a node which it would pass on."""
    offered = node.pressure, node.arrival_rate
    solved = node.hold, node.carried, node.admitted, node.lost, node.idle
    flow = node.carried + node.admitted
    node.pressure *= 1.001
    node.arrival_rate *= 1.001
    solve_chain(node)
    share = ((node.carried + node.admitted) / flow - 1) / 0.001
    node.pressure, node.arrival_rate = offered
    node.hold, node.carried, node.admitted, node.lost, node.idle = solved
    return 0.0 if share < 0 else 1.0 if share > 1 else share


def _blocked_weight(node: Node) -> float:
    """The weight of the states with blocked jobs, against the last state without.

    Idle senders stand in for blocked ones, so the pressure holds until they run out.
    """
    rho, left = node.pressure / node.release, node.senders
    needed = left * node.sender_activity
    weight = total = rho
    while left > 1 and 1e-13 * total < weight < 1e100:
        left -= 1
        weight *= rho if left > needed else rho * left / needed
        total += weight if left > 1 else weight * left
    return total
