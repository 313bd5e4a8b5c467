"""What a search answers."""

from collections.abc import Sequence
from dataclasses import dataclass

from bcap_core.compliance import LimitCheck
from bcap_core.measures import Evaluation
from bcap_core.scenario import UNLIMITED
from bcap_core.scenario.constraints import Limit
from bcap_core.simulation import Verification

Rows = tuple[tuple[str | float | None, ...], ...]
"""A table for CSV, header first."""


@dataclass(frozen=True)
class Design:
    """An allocation, in the order of the stations, and what a model makes of it."""

    servers: tuple[int, ...]
    buffers: tuple[int, ...]
    cost: float
    throughput: float
    objective: float | None


def design_columns(names: Sequence[str]) -> list[str]:
    """The header for `design_cells`."""
    counts = [f"{name} {field}" for field in ("servers", "buffers") for name in names]
    return ["cost", "throughput", "objective", "total_servers", "total_buffers", *counts]


def total(counts: Sequence[int]) -> int:
    """How many servers or places a design pays for."""
    return sum(count for count in counts if count != UNLIMITED)


def design_cells(design: Design) -> list[str | float | None]:
    """A design as part of a table's row."""
    figures = [design.cost, design.throughput, design.objective]
    counts = ("unlimited" if n == UNLIMITED else n for n in (*design.servers, *design.buffers))
    return [*figures, total(design.servers), total(design.buffers), *counts]


@dataclass(frozen=True)
class Change:
    """A station whose proposed allocation differs from its current one."""

    station: str
    servers_before: int
    servers_after: int
    buffers_before: int
    buffers_after: int


@dataclass(frozen=True)
class Marginal:
    """What one server or buffer place more, or fewer, would do.

    Under a penalty α, `threshold` is the unit's price over α (the theorem of section 2.2): one
    more pays if it gains more throughput than that, and one fewer if it loses less. Under the
    other goals there is no threshold, and `pays` says whether the goal is better served.
    `allowed` is false where the user's bounds forbid the step. In simulation, `half_width` is that
    of the change in throughput, and a step pays only if it does so at the low end.
    """

    throughput_change: float
    cost_change: float
    objective_change: float | None
    threshold: float | None
    pays: bool
    allowed: bool
    half_width: float = 0.0


@dataclass(frozen=True)
class StationMarginals:
    """The four single steps at a station. None marks one that does not exist or has no answer."""

    name: str
    add_server: Marginal | None
    remove_server: Marginal | None
    add_buffer: Marginal | None
    remove_buffer: Marginal | None


@dataclass(frozen=True)
class TracePoint:
    """The best design so far, after so many evaluations of the model."""

    evaluations: int
    objective: float | None
    cost: float
    throughput: float
    feasible: bool


@dataclass(frozen=True)
class Obstacle:
    """Why a request is impossible, the most throughput there is, and the station that limits it."""

    reason: str
    station: str
    best_throughput: float
    conflict: tuple[Limit, ...] = ()
    """Limits that cannot be kept together, or together with the goal, though any fewer can."""


@dataclass(frozen=True)
class PlannedLimit(LimitCheck):
    """A limit under a plan. It `binds` if it rules out a better design nearby.

    With `relaxed_to` for its bound, the least change that helps, the cost would fall by `saving`
    and the objective change by `objective_change`. All are None if relaxing it alone is no gain.
    """

    binds: bool = False
    relaxed_to: float | None = None
    saving: float | None = None
    objective_change: float | None = None
    servers_saved: int = 0
    buffers_saved: int = 0


@dataclass(frozen=True)
class SimulatedDesign:
    """A design with its simulated throughput and objective, and the model's prediction."""

    servers: tuple[int, ...]
    buffers: tuple[int, ...]
    cost: float
    predicted_throughput: float
    throughput: float
    half_width: float
    objective: float | None
    arrivals: int
    feasible: bool


@dataclass(frozen=True)
class Refinement:
    """The designs that were simulated, the chosen one first, and the outcome in words.

    `verification` sets the model's prediction for the chosen design beside its last run, which met
    fresh random numbers. It is None until then.
    """

    designs: tuple[SimulatedDesign, ...]
    changed: bool
    message: str
    verification: Verification | None = None


@dataclass(frozen=True)
class Plan:
    """A proposed allocation.

    `status` is "optimal for this model" when there is a `proof`, "impossible" when there is an
    `obstacle`, and otherwise "best found". An impossible plan holds the nearest design there is.
    `before` is the current allocation, and `alternatives` are the runners-up. While the search
    runs, `done` is false, `progress` is below 1, and the fields after `done` are empty.
    `confirmed` says that `feasible` is final: simulation agrees, or no model could say otherwise.
    """

    model: str
    method: str
    goal: str
    seed: int
    servers: tuple[int, ...]
    buffers: tuple[int, ...]
    cost: float
    throughput: float
    objective: float | None
    feasible: bool
    changes: tuple[Change, ...]
    trace: tuple[TracePoint, ...]
    evaluations: int
    progress: float
    status: str = "best found"
    done: bool = False
    optimal: bool = False
    proof: str | None = None
    obstacle: Obstacle | None = None
    notes: tuple[str, ...] = ()
    before: Design | None = None
    evaluation: Evaluation | None = None
    marginals: tuple[StationMarginals, ...] = ()
    alternatives: tuple[Design, ...] = ()
    refinement: Refinement | None = None
    confirmed: bool = False
    limits: tuple[PlannedLimit, ...] = ()
    before_evaluation: Evaluation | None = None
    sentence: str = ""
