"""Stepwise choice of terms by BIC, which refuses a term that repeats those already chosen."""

from typing import NamedTuple

import numpy as np

from forecasting.drivers.columns import varies
from forecasting.drivers.terms import Term, complete, design
from forecasting.numerics.arrays import Array
from forecasting.numerics.quiet import quietly

COLLINEAR = 10  # the usual limit on the variance inflation factor
SPARE_MONTHS = 10  # beyond one for each coefficient
_LEAST_SHARE = 2 / 3


class Step(NamedTuple):
    term: Term
    is_added: bool
    bic: float


def usable(values: Array, drivers: tuple[Term, ...]) -> tuple[Term, ...]:
    """Without constant columns, nor the emptiest ones while they cost a third of the months."""
    known = np.isfinite(values)
    kept = [term for term in drivers if varies(term.columns[known])]
    while complete(values, tuple(kept)).sum() < _LEAST_SHARE * known.sum():
        kept.remove(min(kept, key=lambda term: complete(values, (term,)).sum()))
    return tuple(kept)


def select(
    values: Array, fixed: tuple[Term, ...], drivers: tuple[Term, ...], calendar: tuple[Term, ...]
) -> tuple[tuple[Term, ...], list[Step]]:
    """Drivers get the first turn, or the trend would take the place of population.

    Every candidate is scored on the same months, as BIC requires.
    """
    values = np.where(complete(values, fixed + drivers), values, np.nan)
    chosen, steps = fixed, list[Step]()
    for candidates in (drivers, drivers + calendar):
        while step := _best_step(values, chosen, candidates):
            chosen = _toggled(chosen, step.term)
            steps.append(step)
    return tuple(term for term in fixed + drivers + calendar if term in chosen), steps


def inflation(matrix: Array) -> Array:
    """The variance inflation factor of each column after the constant."""
    centred = matrix[:, 1:] - matrix[:, 1:].mean(axis=0)
    lengths = np.linalg.norm(centred, axis=0)
    _, sizes, axes = np.linalg.svd(centred / np.where(lengths > 0, lengths, 1), full_matrices=False)
    return ((axes / np.maximum(sizes, 1e-12)[:, None]) ** 2).sum(axis=0)


def _toggled(chosen: tuple[Term, ...], term: Term) -> tuple[Term, ...]:
    return tuple(t for t in chosen if t is not term) if term in chosen else (*chosen, term)


def _best_step(
    values: Array, chosen: tuple[Term, ...], candidates: tuple[Term, ...]
) -> Step | None:
    steps = [
        Step(term, term not in chosen, _bic(values, _toggled(chosen, term)))
        for term in candidates
        if term in chosen or _may_join(values, chosen, term)
    ]
    best = min(steps, key=lambda step: step.bic, default=None)
    return best if best and best.bic < _bic(values, chosen) - 1e-6 else None


def _may_join(values: Array, chosen: tuple[Term, ...], term: Term) -> bool:
    matrix = design((*chosen, term), len(values))[np.isfinite(values)]
    if len(matrix) < matrix.shape[1] + SPARE_MONTHS:
        return False
    return bool(inflation(matrix)[-len(term.labels) :].max() <= COLLINEAR)


def _bic(values: Array, terms: tuple[Term, ...]) -> float:
    from statsmodels.regression.linear_model import OLS

    known = np.isfinite(values)
    matrix = design(terms, len(values))[known]
    with quietly():
        return float(OLS(values[known], matrix / column_sizes(matrix)).fit().bic)


def column_sizes(matrix: Array) -> Array:
    """Dividing by them keeps GDP in pesos from swamping a tariff in the pseudo-inverse."""
    sizes = np.abs(matrix).max(axis=0)
    return np.where(sizes > 0, sizes, 1)
