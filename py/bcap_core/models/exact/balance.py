"""Solving the balance equations of a large sparse chain."""

from collections.abc import Iterator
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, csr_array, diags_array, eye_array, tril, triu
from scipy.sparse.csgraph import dijkstra
from scipy.sparse.linalg import LinearOperator, SuperLU, gcrotmk, splu

Vector: TypeAlias = NDArray[np.float64]

TOLERANCE = 1e-10
"""The most by which flows into and out of the states may differ, as a share of all flow."""

_EASY_FACTORING = 3e6
_HARD_FACTORING = 1e11
_SHIFT = 1e-13
_STEPS = 600


def solutions(rates: csr_array) -> Iterator[Vector]:
    """Long-run state probabilities that balance to `TOLERANCE`, by ever costlier methods.

    `rates` leads from each column's state to each row's. The unknowns are the flows out of the
    states, which keeps the equations well scaled whatever the rates.
    """
    if rates.shape[0] == 1:
        yield np.ones(1)
        return
    leaving = rates.sum(axis=0)
    balance = csc_array(eye_array(len(leaving)) - rates @ diags_array(1 / leaving))
    for flows in _attempts(balance):
        flows = np.maximum(flows, 0.0)
        if np.abs(balance @ flows).sum() < TOLERANCE * flows.sum():
            yield flows / leaving / (flows / leaving).sum()


def _attempts(balance: csc_array) -> Iterator[Vector]:
    """Chains that are small, or flat like a grid, factor cheaply. The others iterate faster."""
    size, width = balance.shape[0], _width(balance)
    cost = size * width**1.5
    easy = cost <= _EASY_FACTORING or width * width <= 2 * size
    if easy:
        yield _factor(balance)
    yield from _iterate(balance)
    if not easy and cost <= _HARD_FACTORING:
        yield _factor(balance)


def _width(balance: csc_array) -> float:
    """The most states at one distance from the first."""
    distances = dijkstra(abs(balance), directed=False, indices=[0], unweighted=True)
    return float(np.bincount(distances[0].astype(np.int64)).max())


def _factor(balance: csc_array) -> Vector:
    """Inverse iteration. Unlike fixing one state's flow, it cannot overflow if that is tiny."""
    size = balance.shape[0]
    factors = _without_pivoting(csc_array(balance + _SHIFT * eye_array(size)), "MMD_AT_PLUS_A")
    flows = np.full(size, 1 / size)
    for _ in range(50):
        previous, flows = flows, factors.solve(flows)
        flows /= flows.sum()
        if np.abs(flows - previous).sum() < 1e-14:
            break
    return flows


def _iterate(balance: csc_array) -> Iterator[Vector]:
    """Krylov methods under a symmetric Gauss-Seidel preconditioner (Stewart 1994, chapter 4)."""
    size = balance.shape[0]
    lower = _without_pivoting(csc_array(tril(balance)), "NATURAL")
    upper = _without_pivoting(csc_array(triu(balance)), "NATURAL")
    sweeps = LinearOperator(balance.shape, lambda x: upper.solve(lower.solve(x)), dtype=float)
    flows = np.full(size, 1 / size)
    goal = TOLERANCE / 100 / np.sqrt(size)
    for attempt in range(8):
        for _ in range(10):
            flows = flows - sweeps @ (balance @ flows)
        flows /= flows.sum()
        residual = -(balance @ flows)
        with np.errstate(all="ignore"):
            if attempt < 3:
                change = _bicgstab(balance, residual, sweeps, goal)
            else:
                change, _ = gcrotmk(balance, residual, M=sweeps, rtol=0.0, atol=goal, maxiter=20)
            better = np.abs(flows + change)
            better /= better.sum()
        if np.isfinite(better).all():
            flows = better
        yield flows


def _bicgstab(matrix: csc_array, residual: Vector, sweeps: LinearOperator, goal: float) -> Vector:
    """BiCGSTAB (van der Vorst 1992), which returns the best iterate that it has seen.

    SciPy's takes its inner products from a threaded BLAS, and was up to 25 times slower for it on
    a busy machine.
    """

    def dot(a: Vector, b: Vector) -> np.float64:
        return np.float64(np.einsum("i,i", a, b))

    shadow = direction = residual
    best = solution = np.zeros(len(residual))
    least = rho = dot(shadow, residual)
    for _ in range(_STEPS):
        if least <= goal * goal or not np.isfinite(rho):
            break
        step = sweeps @ direction
        image = matrix @ step
        alpha = rho / dot(shadow, image)
        residual = residual - alpha * image
        smoothing = sweeps @ residual
        smoothed = matrix @ smoothing
        omega = dot(smoothed, residual) / dot(smoothed, smoothed)
        solution = solution + alpha * step + omega * smoothing
        residual = residual - omega * smoothed
        if (norm := dot(residual, residual)) < least:
            best, least = solution, norm
        previous, rho = rho, dot(shadow, residual)
        direction = residual + (rho / previous) * (alpha / omega) * (direction - omega * image)
    return best


def _without_pivoting(matrix: csc_array, ordering: Literal["NATURAL", "MMD_AT_PLUS_A"]) -> SuperLU:
    """Columns are diagonally dominant, so the diagonal makes stable pivots."""
    return splu(matrix, permc_spec=ordering, diag_pivot_thresh=0.0, options={"SymmetricMode": True})
