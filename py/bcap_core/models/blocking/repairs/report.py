"""A station's measures with stops: (30) in docs/blocking.md."""

from math import fsum

from bcap_core.measures import StationMeasures
from bcap_core.models.blocking.graph import Node
from bcap_core.models.blocking.repairs.decomposition import downstream, upstream
from bcap_core.models.blocking.repairs.stages import Stage
from bcap_core.models.blocking.repairs.two_machines import Machine
from bcap_core.models.blocking.report import measures_of


def measure(
    node: Node, stage: Stage, unstopped: StationMeasures, flow: float, admitted: float, busy: float
) -> StationMeasures:
    """Weigh the fluid's measures against the chain's, by the variance that each accounts for."""
    block = stage.block
    if block is None:  # an unlimited entry
        queue, blocked, lost, full = 0.0, 1 - busy if node.outputs else 0.0, 0.0, 1.0
    else:
        after, weight = downstream(stage), _weight(stage, flow)
        held = fsum(feed.jitter + feed.slowed for feed in stage.outputs) + after[1] - stage.down
        blocked = min(max(weight * held * flow + (1 - weight) * unstopped.blocked, 0.0), 1 - busy)
        queue = node.buffers * block.fill + stage.offset * (block.empty - block.full)
        queue = weight * min(max(queue, 0.0), node.buffers) + (1 - weight) * unstopped.queue
        lost = max(node.arrival_rate - admitted, 0.0)
        if node.arrival_rate:
            full = lost / node.arrival_rate
        elif node.buffers or node.servers > 1:
            full = block.blocked + unstopped.full * (block.empty + block.full)
            full = min(weight * full + (1 - weight) * unstopped.full, 1.0)
        else:
            full = busy + blocked
    return measures_of(unstopped.name, node, flow, lost, busy, blocked, queue, full)


def backlog_share(stage: Stage, flow: float) -> float:
    """The share of jobs that find fluid in the buffer, as far as stops account for its level."""
    if stage.block is None:
        return 0.0
    supply = fsum(1 / upstream(feed)[0] for feed in stage.inputs)
    return max(1 - stage.block.empty * supply / stage.block.flow, 0.0) * _weight(stage, flow)


def _weight(stage: Stage, flow: float) -> float:
    """The share of the queue's variance that comes from stops."""
    variance = fsum(map(_variance, (downstream(stage), *map(upstream, stage.inputs)))) / flow
    return variance / (variance + stage.variance + 1e-300)


def _variance(machine: Machine) -> float:
    """The variance that stops add to a machine's output in a unit of time."""
    time, down, length = machine
    return 2 * down * length / (time + down) ** 3
