"""Gamma variates in bulk, by rejection from a table: nine in ten cost one random number.

A staircase of cells with equal areas covers the density of z = log(x / mean). For a shape a that
is exp(a·(1 + z − e^z)), which has no pole and is log-concave, so exponential tails close both ends.

Everything is built on `Random.random`, the one generator whose sequence Python promises to keep,
so that a seed means the same on the desktop and in the browser.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import repeat
from math import exp, expm1, floor, log1p, pi, sqrt
from typing import NamedTuple

Uniform = Callable[[], float]
"""A source of numbers in [0, 1)."""

Sampler = Callable[[Uniform, int], list[float]]
"""Draws so many times at once, which is much faster than one by one."""

CONSTANT_SCV = 1e-12
"""Below this s², a time is taken as constant."""

_CELLS = 150


class _Cell(NamedTuple):
    """A step of the staircase, from `start` outwards. `sure` of its height is under the density."""

    start: float
    width: float
    height: float
    sure: float
    tail: bool


def gamma(mean: float, scv: float) -> Sampler:
    """A sampler of gamma times with this mean and squared coefficient of variation."""
    if scv < CONSTANT_SCV:
        return lambda uniform, count: [mean] * count
    if scv == 1:
        return lambda uniform, count: [-mean * log1p(-uniform()) for _ in range(count)]
    shape = 1 / scv
    cells, shortcuts = _table(shape)
    size = float(len(cells))

    def sample(uniform: Uniform, count: int) -> list[float]:
        times: list[float] = []
        while len(times) < count:
            for _ in repeat(None, count - len(times)):
                spot = uniform() * size
                limit, offset, slope = shortcuts[floor(spot)]
                if spot < limit:
                    times.append(mean * exp(offset + slope * spot))
                    continue
                start, width, height, _sure, tail = cells[floor(spot)]
                along = uniform()
                z = start + width * (-log1p(-along) if tail else along)
                if spot % 1.0 * height * (1.0 - along if tail else 1.0) < _density(shape, z):
                    times.append(mean * exp(z))
        return times

    return sample


@lru_cache(maxsize=32)
def _table(shape: float) -> tuple[list[_Cell], list[tuple[float, float, float]]]:
    """The cells, and for each the line that maps the sure part of its numbers onto its width."""
    area = max(sqrt(2 * pi / shape), 1 / shape) / _CELLS
    cells = []
    for side in (-1, 1):
        z, height = 0.0, 1.0
        while height > area * shape * abs(expm1(min(z, 100))):
            width = side * area / height
            # Rounding keeps the last bits of the platform's `exp` out of the table.
            lower = max(float(f"{_density(shape, z + width):.9e}"), 1e-100)
            cells.append(_Cell(z, width, height, lower / height, False))
            z, height = z + width, lower
        cells.append(_Cell(z, side * area / height, height, 0.0, True))
    shortcuts = []
    for k, cell in enumerate(cells):
        slope = cell.width / (cell.sure or 1.0)
        shortcuts.append((k + cell.sure, cell.start - slope * k, slope))
    return cells, shortcuts


def _density(shape: float, z: float) -> float:
    return exp(shape * (z - expm1(z))) if z < 100 else 0.0
