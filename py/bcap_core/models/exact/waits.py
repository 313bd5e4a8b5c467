"""The share of jobs that start within a time limit, by following one job through the chain.

First come, first served: a job that asks for a station and is then the n-th in its buffer and line
starts when n of the waiting jobs have started. Uniformization (Jensen 1953) counts those starts.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.special import pdtrc

from bcap_core.models.exact.balance import Vector
from bcap_core.models.exact.tables import Numbers

MOST_WORK = 1e9
"""Multiplications for one station: a few seconds."""

MOST_CELLS = 1e7
"""States times places in line, each of which takes 8 bytes several times over."""

_STEP_WORK = 20_000
"""What a step costs however small the chain is."""

_NEGLIGIBLE = 1e-12


def late_rate(
    rates: csr_array, probabilities: Vector, waiting: Numbers, limit: float
) -> float | None:
    """The rate of the jobs that wait longer than `limit`, or None if that takes too much work.

    `rates` lead from each column's state to each row's, and `waiting` counts the station's jobs.
    """
    moves = rates.tocoo()
    change = waiting[moves.row] - waiting[moves.col]
    asks = change > 0
    flux = np.bincount(
        moves.row[asks], (moves.data * probabilities[moves.col])[asks], len(probabilities)
    )
    delayed, places = float(flux.sum()), int(waiting.max())
    if not limit or delayed <= 0:
        return delayed
    if len(flux) * places > MOST_CELLS:
        return None

    leaving = np.bincount(moves.col, moves.data, len(flux))
    pace = float(leaving.max())
    starts, others = (
        csr_array((moves.data[kept] / pace, (moves.row[kept], moves.col[kept])), moves.shape)
        for kept in (change < 0, change >= 0)
    )
    stays = (1 - leaving / pace)[:, None]
    # Column n holds the jobs that have n others ahead of them.
    line = np.zeros((len(flux), places))
    line[np.arange(len(flux)), np.maximum(waiting - 1, 0)] = flux
    late, before = 0.0, 1.0
    for step in range(int(MOST_WORK / ((moves.nnz + 3 * len(flux)) * places + _STEP_WORK))):
        later, left = float(pdtrc(step, pace * limit)), float(line.sum())
        late, before = late + (before - later) * left, later
        if later * left < _NEGLIGIBLE * delayed:
            return late
        moved_up = starts @ line[:, 1:]
        line = stays * line + others @ line
        line[:, :-1] += moved_up
    return None
