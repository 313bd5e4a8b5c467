"""The states of the whole network, and the rates between them."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array

from bcap_core.models.exact.layout import Site
from bcap_core.models.exact.tables import Lines, Moves, Numbers, Occupancies

Transitions: TypeAlias = Iterator[tuple[Numbers, Numbers, NDArray[np.float64]]]
"""Batches of transitions: the numbers of the states left, the states reached, and the rates."""

OCCUPANCY, LINE = 0, 1


class Chain:
    """All states at once: `states[OCCUPANCY or LINE, site]` has one entry for each."""

    def __init__(self, sites: Sequence[Site]) -> None:
        self.sites = sites
        self.occupancies = [Occupancies(site) for site in sites]
        self.lines = [Lines([sites[k].servers for k in site.sources]) for site in sites]
        self._sizes = [len(table.full) for table in self.occupancies]
        self._sizes += [len(table.head) for table in self.lines]
        states = np.zeros((2, len(sites), 1), dtype=np.int64)
        for i in reversed(range(len(sites))):
            states = self._with_lines(self._with_occupancies(states, i), i)
        keys = self._keys(states)
        order = np.argsort(keys)
        self.states, self._sorted_keys = states[:, :, order], keys[order]
        self.size = len(order)

    def rates(self) -> csr_array:
        """The rate from each column's state to each row's."""
        batches = [
            (np.searchsorted(self._sorted_keys, self._keys(reached)), left, rate)
            for i in range(len(self.sites))
            for left, reached, rate in self._transitions(i)
        ]
        rows, columns, rates = (np.concatenate(part) for part in zip(*batches, strict=True))
        # The graph routines of SciPy before 1.15 take only 32-bit indices.
        places = rows.astype(np.int32), columns.astype(np.int32)
        return coo_array((rates, places), shape=(self.size, self.size)).tocsr()

    def waiting(self, i: int) -> Numbers:
        """In each state, the jobs that have asked for a site: in its buffer, or blocked for it."""
        queue = self.occupancies[i].queue[self.states[OCCUPANCY, i]]
        return np.asarray(queue + self.lines[i].counts.sum(axis=0)[self.states[LINE, i]])

    def _keys(self, states: Numbers) -> Numbers:
        """One integer for each state, which sorts the states by the first site's occupancy."""
        keys = np.zeros(states.shape[2], dtype=np.int64)
        for part, size in zip(states.reshape(len(self._sizes), -1), self._sizes, strict=True):
            if size > 1:
                keys = keys * size + part
        return keys

    def _blocked(self, states: Numbers, i: int) -> Numbers:
        """How many of a site's servers stand in the lines of its targets."""
        total = np.zeros(states.shape[2], dtype=np.int64)
        for j, _ in self.sites[i].targets:
            total += self.lines[j].counts[self.sites[j].sources.index(i), states[LINE, j]]
        return total

    def _with_occupancies(self, states: Numbers, i: int) -> Numbers:
        """Extend states of the sites downstream by each occupancy that agrees with their lines."""
        blocked, options = self._blocked(states, i), self.occupancies[i].blocked
        first = np.searchsorted(options, blocked)
        return _extend(states, OCCUPANCY, i, first, np.searchsorted(options, blocked + 1) - first)

    def _with_lines(self, states: Numbers, i: int) -> Numbers:
        """Where the site is full, add each line for which its sources have the servers."""
        full = self.occupancies[i].full[states[OCCUPANCY, i]]
        choices = np.where(full, len(self.lines[i].head), 1)
        states = _extend(states, LINE, i, np.zeros_like(choices), choices)
        for k in self.sites[i].sources:
            states = states[:, :, self._blocked(states, k) <= self.sites[k].servers]
        return states

    def _transitions(self, i: int) -> Transitions:
        site, table, occupancy = self.sites[i], self.occupancies[i], self.states[OCCUPANCY, i]
        if site.arrival_rate and not site.unlimited:
            left = np.flatnonzero(~table.full[occupancy])
            yield left, self._moved(left, i, table.entered), np.full(len(left), site.arrival_rate)
        for moves in table.moves:
            for rate, move in (
                (moves.advance_rate, moves.advanced),
                (moves.switch_rate, moves.switched),
            ):
                left = np.flatnonzero(rate[occupancy])
                yield left, self._moved(left, i, move), rate[occupancy[left]]
            yield from self._completions(i, moves)

    def _completions(self, i: int, moves: Moves) -> Transitions:
        """A service ends, and its job leaves the network, moves on or is blocked."""
        site, rate = self.sites[i], moves.finish_rate[self.states[OCCUPANCY, i]]
        finishing = np.flatnonzero(rate)
        if site.exit_probability:
            reached = self._moved(finishing, i, moves.left)
            self._pass_on(reached, np.arange(len(finishing)), i)
            yield finishing, reached, rate[finishing] * site.exit_probability
        for j, probability in site.targets:
            full = self.occupancies[j].full[self.states[OCCUPANCY, j, finishing]]
            left = finishing[~full]
            reached = self._moved(left, i, moves.left)
            reached[OCCUPANCY, j] = self.occupancies[j].entered[reached[OCCUPANCY, j]]
            self._pass_on(reached, np.arange(len(left)), i)
            yield left, reached, rate[left] * probability
            left = finishing[full]
            reached = self._moved(left, i, moves.stuck)
            joined = self.lines[j].joined[self.sites[j].sources.index(i)]
            reached[LINE, j] = joined[reached[LINE, j]]
            yield left, reached, rate[left] * probability

    def _moved(self, numbers: Numbers, i: int, move: Numbers) -> Numbers:
        """A copy of some states, with one site's occupancy moved."""
        states = self.states[:, :, numbers]
        states[OCCUPANCY, i] = move[states[OCCUPANCY, i]]
        return states

    def _pass_on(self, states: Numbers, chosen: Numbers, i: int) -> None:
        """Give a site's freed place to the job first blocked on it, and so on upstream."""
        chosen = chosen[states[LINE, i, chosen] > 0]
        if not len(chosen):
            return
        line = states[LINE, i, chosen]
        states[LINE, i, chosen] = self.lines[i].rest[line]
        states[OCCUPANCY, i, chosen] = self.occupancies[i].entered[states[OCCUPANCY, i, chosen]]
        for place, k in enumerate(self.sites[i].sources):
            freed = chosen[self.lines[i].head[line] == place]
            states[OCCUPANCY, k, freed] = self.occupancies[k].unblocked[states[OCCUPANCY, k, freed]]
            self._pass_on(states, freed, k)


def _extend(states: Numbers, part: int, i: int, first: Numbers, count: Numbers) -> Numbers:
    """Repeat each state `count` times, with one of its entries running up from `first`."""
    extended = np.repeat(states, count, axis=2)
    starts = np.cumsum(count) - count
    extended[part, i] = np.arange(extended.shape[2]) + np.repeat(first - starts, count)
    return extended
