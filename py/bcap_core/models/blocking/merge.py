"""Routes that share a station: who waits behind whom.

Blocked jobs move on in order, so each route gets the share of the station's releases that it
has of the blocked jobs. Their numbers come from mean value analysis, in Schweitzer's
approximation: a sender is blocked in proportion to its pressure and the length of the line.
"""

from bcap_core.models.blocking.graph import Link, Node


def pool_senders(node: Node) -> None:
    """Find the number of equal servers that would crowd a merge as its real senders do."""
    groups = [
        (link.pressure / node.release / link.source.servers, float(link.source.servers))
        for link in node.inputs
    ]
    line = _line_length(groups, 0.0)
    node.unhindered = node.crowding = 0.0
    for link, (rho, servers) in zip(node.inputs, groups, strict=True):
        link.unhindered = rho * servers / (1 + rho * line)
        link.crowding = rho * link.unhindered
        node.unhindered += link.unhindered
        node.crowding += link.crowding
    node.senders = max(node.unhindered * node.pressure / node.release / (node.crowding + 1e-300), 1)


def among_rivals(link: Link, pressure: float, hold: float) -> tuple[float, float]:
    """The hold and the rate of unblocking that one route meets when pressing with `pressure`."""
    target, servers = link.target, link.source.servers
    rho = max(target.pressure - link.pressure, 0.0) / target.release
    crowding, rivals = target.crowding - link.crowding, 1.0
    if crowding > 1e-12 * target.crowding:
        rivals = max((target.unhindered - link.unhindered) * rho / crowding, 1.0)
    own, other = pressure / target.release / servers, rho / rivals
    line = _line_length([(own, servers - 1), (other, rivals)], 1 / (servers - 1 + rivals))
    held = 1 + (servers - 1) * own * line / (1 + own * line)
    behind = rho * line / (1 + other * line)
    if hold < 1:
        ahead = rho * (1 + behind * (1 - 1 / rivals) / held)
        hold *= (1 + ahead) / (1 + hold * ahead)
    return hold, target.release * held / (held + behind)


def _line_length(groups: list[tuple[float, float]], itself: float) -> float:
    """The line that a blocked job joins, for groups of (load per sender, senders).

    A sender does not wait behind its own job, which is the share `itself` of the line. The
    equation is convex, so Newton's method falls to the root from the longest possible line.
    """
    others = 1 - itself
    line = 1 + others * sum([senders for _, senders in groups])
    while True:
        excess, slope = line - 1, 1.0
        for rho, senders in groups:
            free = 1 / (1 + rho * line)
            part = others * senders * rho * free
            excess -= part * line
            slope -= part * free
        step = excess / slope
        line -= step
        if not step > 1e-4 * line:
            return line
