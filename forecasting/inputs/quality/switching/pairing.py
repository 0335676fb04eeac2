"""Pair the shifts that balance, by the odds of a transfer against each end having its own cause.

The odds fall with the number of substations that could be the partner, and with the number of
shifts that seek one, so that a larger fleet does not bring more coincidences.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from forecasting.inputs.quality.switching.shifts import Shifts, around
from forecasting.numerics.arrays import Array

_LENGTHS = range(3, 25)  # of a block, in months
_LONG = 12  # from this length on, either edge of a block may be a step with a cause of its own
_CLEAR = 4.5  # standard errors of a shift for which a partner is sought
_FAINT = 2.0  # and of the partner's
_EACH = 3.5  # and of each of two partners'
_LEAST_SHARE = 0.15  # of the smaller load
_STEP_RATE = 0.004  # the prior chance of a step in a month
_BLOCK_RATE = 0.0001  # and of a block of one length
_USUAL_SHARE = 0.2  # the scale of the Cauchy prior of a shift over its load
_MOVED_SHARE = (0.3, 0.7)  # the median and log spread of a transfer over the smaller load
_IMBALANCE = 0.15  # of the size: the two ends do not peak in the same hour
_LATE = 0.1  # the weight of a partner that moves a month early or late
_SECOND = 0.3  # the prior odds of a second partner
_EXPECTED = 30  # transfers in a fleet, before its peaks are seen
_SURE = 0.5  # the least chance of a pair that is proposed
_SHORTLIST = 20
_REACH = 3  # months within which two shifts are rival accounts of one event
_RETURN = 2.0  # the most by which a block's log odds count above those of its step
_ALL = slice(None)


@dataclass(frozen=True)
class Move:
    """Rows and columns of the fleet's grid. `back` is None if the load stayed."""

    source: int
    target: int
    first: int
    back: int | None
    size: float
    alone: bool = True  # neither end has a second partner


@dataclass(frozen=True)
class _Proposal:
    weight: float
    moves: tuple[Move, ...]


def paired(shifts: Shifts, possible: Array | None = None) -> list[Move]:
    """No shift is used twice. Of rival accounts, the likeliest stands.

    `possible` is (substations, substations), and true for each pair that may have moved load.
    """
    search = _Search(shifts, possible)
    proposals = [proposed for shift in search.clear if (proposed := search.proposal(*shift))]
    moves: list[Move] = []
    used: set[tuple[int, int]] = set()
    for proposal in sorted(proposals, key=lambda proposed: -proposed.weight):
        edges = {
            (site, month)
            for move in proposal.moves
            for site in (move.source, move.target)
            for month in (move.first, move.back)
            if month is not None
        }
        if not edges & used:
            moves += proposal.moves
            used |= {(site, m + by) for site, m in edges for by in range(-_REACH, _REACH + 1)}
    return moves


def _log_prior(size: Array, level: Array) -> Array:
    scale = _USUAL_SHARE * level
    return -np.log(np.pi * scale * (1 + (size / scale) ** 2))


def _log_moved(size: Array, smaller: Array) -> Array:
    """The prior of a transfer's size, in one of its two directions."""
    size = np.maximum(size, 1e-6 * smaller)
    middle, spread = _MOVED_SHARE
    apart = np.log(size / (middle * smaller)) / spread
    return -(apart**2) / 2 - np.log(2 * np.sqrt(2 * np.pi) * spread * size)


def _log_fit(size: Array, error: Array) -> Array:
    """The likelihood ratio of a shift to none, summed over its possible sizes."""
    fit = (size / error) ** 2 / 2 + np.log(np.sqrt(2 * np.pi) * error)
    return np.where(np.isfinite(error), fit, -np.inf)


def _log_balance(total: Array, variance: Array, size: float) -> Array:
    variance = variance + (_IMBALANCE * size) ** 2
    return -(total**2 / variance + np.log(2 * np.pi * variance)) / 2


class _Search:
    def __init__(self, shifts: Shifts, possible: Array | None) -> None:
        self.shifts, self._possible = shifts, possible
        never = shifts.never
        steps = self._own_odds(_ALL, slice(never, None), _STEP_RATE)
        blocks, lengths = np.full(steps.shape, -np.inf), np.zeros(steps.shape, int)
        edges = short = steps.copy()
        for length in _LENGTHS:
            if length == _LONG:
                short = edges.copy()
            starts, ends = slice(0, never - length), slice(length, never)
            odds = self._own_odds(starts, ends, _BLOCK_RATE)
            lengths[:, starts][odds > blocks[:, starts]] = length
            for best in (blocks[:, starts], edges[:, starts], edges[:, ends]):
                np.maximum(best, odds, out=best)
        # A block may also be a step and an unrelated step back.
        nearby = around(steps, _REACH).max(axis=2)
        short = np.minimum(short, np.maximum(nearby, 0) + _RETURN)
        # The log odds that something, or nothing, happened near a month for a reason of its own.
        self._step_rivals, self._block_rivals = (
            np.logaddexp(0, np.logaddexp.reduce(around(odds, _REACH), axis=2))
            for odds in (short, edges)
        )
        self._block_rivals[:, never] = 0
        backs = np.arange(never + 1) + lengths
        self.clear = [*self._peaks(steps, np.full(steps.shape, never)), *self._peaks(blocks, backs)]
        others = np.full(len(steps), len(steps) - 1) if possible is None else possible.sum(axis=1)
        rivals = np.maximum(others, 1)
        self._log_partner = np.log(min(1, _EXPECTED / max(len(self.clear), 1)) / rivals)
        self._log_second = np.log(_SECOND / rivals)
        self._shortlists: dict[tuple[int, int], tuple[Array, Array]] = {}

    def _own_odds(self, first: slice, back: slice, rate: float) -> Array:
        size, error = self.shifts.at(_ALL, first, back)
        return np.log(rate) + _log_fit(size, error) + _log_prior(size, self.shifts.level[:, first])

    def _peaks(self, odds: Array, backs: Array) -> Iterator[tuple[int, int, int]]:
        sites, firsts = np.nonzero((odds == around(odds, _REACH).max(axis=2)) & (odds > -3))
        backs = backs[sites, firsts]
        size, error = self.shifts.at(sites, firsts, backs)
        rivals = self._rivals(sites, firsts, backs, backs == self.shifts.never)
        clear = (np.abs(size) > _CLEAR * error) & (odds[sites, firsts] > rivals - 5)
        return zip(*(axis[clear].tolist() for axis in (sites, firsts, backs)), strict=True)

    def _rivals(
        self, sites: Array, first: Array | int, back: Array | int, lasting: Array | bool
    ) -> Array:
        either = np.maximum(self._block_rivals[sites, first], self._block_rivals[sites, back])
        return np.where(lasting, self._step_rivals[sites, first], either)

    def _shortlist(self, first: int, back: int, rising: bool) -> Array:
        """The substations that rose most clearly then, or fell."""
        if len(self.shifts.level) <= 2 * _SHORTLIST:
            return np.arange(len(self.shifts.level))
        if (first, back) not in self._shortlists:
            size, error = self.shifts.at(_ALL, slice(first, first + 1), slice(back, back + 1))
            order = np.argpartition((size / error)[:, 0], (_SHORTLIST, -_SHORTLIST))
            self._shortlists[first, back] = order[:_SHORTLIST].copy(), order[-_SHORTLIST:].copy()
        return self._shortlists[first, back][rising]

    def _candidates(self, site: int, first: int, back: int, rising: bool) -> Array:
        if self._possible is None:
            return self._shortlist(first, back, rising)
        if len(neighbours := np.flatnonzero(self._possible[site])) <= 2 * _SHORTLIST:
            return neighbours
        return np.intersect1d(neighbours, self._shortlist(first, back, rising))

    def proposal(self, site: int, first: int, back: int) -> _Proposal | None:
        """The likeliest partner, or two, of one clear shift, if it is likely enough."""
        shifts, lasting = self.shifts, back == self.shifts.never
        rising = bool(shifts.score[site, first] > shifts.score[site, back])
        others = self._candidates(site, first, back, not rising)
        sites = np.append(site, others[others != site])
        if len(sites) == 1:
            return None
        slack = np.array([0, -1, 1])
        firsts, backs = (
            grid.ravel() for grid in np.meshgrid(first + slack, [back] if lasting else back + slack)
        )
        size, error = shifts.at(sites[:, None], firsts, backs)
        fit = _log_fit(size, error) - self._rivals(sites, first, back, lasting)[:, None]
        size = size if rising else -size
        # Each partner may move at each of the dates at which this end may, or a month from it.
        apart = np.abs(firsts[:, None] - firsts) + np.abs(backs[:, None] - backs)
        both = fit[0][:, None] + fit[1:, None, :] + apart * np.log(_LATE)
        both = np.where(size[1:, None, :] < 0, both, -np.inf).reshape(len(sites) - 1, -1)
        own, theirs = np.divmod(both.argmax(axis=1), len(firsts))
        rows = np.arange(1, len(sites))
        gain, loss = size[0, own], -size[rows, theirs]
        possible = np.isfinite(both.max(axis=1))
        if not possible.any():
            return None
        own_var, var = (np.where(possible, e, 1) ** 2 for e in (error[0, own], error[rows, theirs]))
        levels = shifts.level[sites, first - 2], shifts.level[sites, first + 1]
        level = np.maximum(*levels)
        smaller, least = np.minimum(level[0], level[1:]), np.minimum(*levels)
        moved = (gain * var + loss * own_var) / (var + own_var)
        prior = np.log(_STEP_RATE if lasting else _BLOCK_RATE) + self._log_partner[site]
        odds = prior + np.logaddexp.reduce(both, axis=1) + _log_moved(moved, smaller)
        odds += _log_balance(gain - loss, var + own_var, size[0, 0])
        accounts = [([at], [moved[at]]) for at in range(len(odds))]
        all_odds = odds.tolist()
        clear = np.flatnonzero(possible & (loss**2 > _EACH**2 * var) & (loss < gain))
        for two in combinations(clear[np.argsort(var[clear] / loss[clear] ** 2)[:4]], 2):
            at = np.array(two)
            excess, variance = size[0, 0] - loss[at].sum(), var[at].sum() + error[0, 0] ** 2
            parts = fit[at + 1, theirs[at]] + apart[0, theirs[at]] * np.log(_LATE)
            parts += _log_moved(loss[at], smaller[at])
            balance = _log_balance(excess, variance, size[0, 0])
            all_odds.append(prior + self._log_second[site] + fit[0, 0] + parts.sum() + balance)
            accounts.append((at.tolist(), list(loss[at] + excess * var[at] / variance)))
        best = int(np.argmax(all_odds))
        chance = float(np.exp(all_odds[best] - np.logaddexp.reduce([0, *all_odds])))
        partners, sizes = (np.array(column) for column in accounts[best])
        small = sizes < _LEAST_SHARE * np.minimum(least[0], least[partners + 1])
        faint = loss[partners] ** 2 < _FAINT**2 * var[partners]
        if chance < _SURE or small.any() or faint.any():
            return None
        when, alone = own[partners[0]], len(sizes) == 1
        start, end = int(firsts[when]), None if lasting else int(backs[when])
        moves = tuple(
            Move(other if rising else site, site if rising else other, start, end, part, alone)
            for other, part in zip(sites[partners + 1].tolist(), sizes.tolist(), strict=True)
        )
        return _Proposal(float(all_odds[best] + np.log(chance)), moves)
