"""Solving the balance equations of a large sparse chain."""

from collections.abc import Iterator
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, csr_array, diags_array, eye_array, tril, triu
from scipy.sparse.csgraph import dijkstra
from scipy.sparse.linalg import LinearOperator, SuperLU, bicgstab, gcrotmk, splu

Vector: TypeAlias = NDArray[np.float64]

TOLERANCE = 1e-10
"""The most by which flows into and out of the states may differ, as a share of all flow."""

_EASY_FACTORING = 2e9
_HARD_FACTORING = 1e11
_SHIFT = 1e-13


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
    """Long thin chains factor cheaply and iterate slowly. With many stations it is the reverse."""
    cost = _factoring_cost(balance)
    if cost > _EASY_FACTORING:
        yield from _iterate(balance)
    if cost <= _HARD_FACTORING:
        yield _factor(balance)


def _factoring_cost(balance: csc_array) -> float:
    """A rough count of operations, from the most states at one distance from the first."""
    distances = dijkstra(abs(balance), directed=False, indices=[0], unweighted=True)
    width = float(np.bincount(distances[0].astype(np.int64)).max())
    return float(balance.shape[0] * width**1.5)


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
    for method, steps in ((bicgstab, 500),) * 3 + ((gcrotmk, 20),) * 5:
        for _ in range(10):
            flows = flows - sweeps @ (balance @ flows)
        flows /= flows.sum()
        goal = TOLERANCE / 100 / np.sqrt(size)
        with np.errstate(all="ignore"):
            change, _ = method(
                balance, -(balance @ flows), M=sweeps, rtol=0.0, atol=goal, maxiter=steps
            )
            better = np.abs(flows + change)
        if np.isfinite(better).all():
            flows = better / better.sum()
        yield flows


def _without_pivoting(matrix: csc_array, ordering: Literal["NATURAL", "MMD_AT_PLUS_A"]) -> SuperLU:
    """Columns are diagonally dominant, so the diagonal makes stable pivots."""
    return splu(matrix, permc_spec=ordering, diag_pivot_thresh=0.0, options={"SymmetricMode": True})
