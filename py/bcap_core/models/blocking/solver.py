"""Alternate the two passes until every station carries the flow that comes to it."""

from bcap_core.errors import ConvergenceError
from bcap_core.models.blocking.chain import solve_chain
from bcap_core.models.blocking.graph import Node
from bcap_core.models.blocking.pressure import press, send, settle, start
from bcap_core.models.blocking.release import find_release

MOST_SWEEPS = 2000


def solve(nodes: list[Node], tolerance: float, warm: bool) -> int:
    """Find the fixed point, from the nodes' present state if `warm`."""
    if not warm:
        for node in nodes:
            start(node)
    before = -1.0
    for sweep in range(MOST_SWEEPS):
        for node in reversed(nodes):
            if node.outputs:
                find_release(node)
            settle(node)
        change = watched = 0.0
        for node in nodes:
            if node.inputs:
                old = node.pressure
                press(node, 1.0 if sweep < 20 else 0.5)
                change = max(change, abs(node.pressure / old - 1))
                solve_chain(node)
            send(node)
            watched += node.admitted if node.unlimited else node.lost
        slack = 1 + (sweep / 30) ** 3
        if change < 10 * tolerance * slack and abs(watched - before) <= tolerance * slack * watched:
            return sweep + 1
        before = watched
    raise ConvergenceError("The blocking model did not settle.")
