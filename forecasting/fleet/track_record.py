"""How the methods did on a study's own past, for one substation or pooled over its fleet."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from forecasting.evaluation.backtest import origins
from forecasting.evaluation.comparison import AHEAD, FOLDS, HoldOut, Trial, pooled
from forecasting.messages import InputError
from forecasting.methods import method_named
from forecasting.study.criterion import Criterion
from forecasting.study.study import Study

Run = Callable[[Sequence[HoldOut]], Iterable[Trial]]


def _in_turn(tests: Sequence[HoldOut]) -> Iterable[Trial]:
    return map(HoldOut.run, tests)


def spread_of(study: Study, most: int | None = None) -> list[str]:
    """Substations with a past to test, at even steps from the smallest to the largest."""
    tested = [history for history in study.histories if origins(history, most=1)]
    tested.sort(key=lambda history: (np.nanmedian(history.peaks), history.substation))
    if most is not None and len(tested) > most:
        tested = [tested[int((step + 0.5) * len(tested) / most)] for step in range(most)]
    return [history.substation for history in tested]


def accepted_risks(criterion: Criterion) -> tuple[float, float]:
    """The levels by which a track record is judged first. [%]"""
    return criterion.normal_risk, criterion.firm_risk


def hold_out(
    study: Study,
    name: str,
    method: str,
    folds: int | None = FOLDS,
    ahead: int = AHEAD,
    true_drivers: bool = False,
) -> HoldOut:
    """Without what its result does not depend on, so that equal tests are equal values."""
    case = study.case(name)
    lessons = study.past_lessons(name, folds) if method_named(method).learns else ()
    history = case.history if lessons else replace(case.history, substation="-")
    settings = replace(case.settings, method=method, years=ahead)
    return HoldOut(history, settings, folds, ahead, true_drivers, lessons)


def track_record(
    study: Study,
    methods: Sequence[str],
    names: Iterable[str] | None = None,
    *,
    folds: int | None = FOLDS,
    ahead: int = AHEAD,
    true_drivers: bool = False,
    run: Run = _in_turn,
) -> list[Trial]:
    """Score methods on the study's own past, on years that each forecast had not seen.

    Parameters
    ----------
    study : Study
    methods : sequence of str
        Keys of `forecasting.METHODS`.
    names : iterable of str, optional
        The substations to pool. By default, all of them.
    folds : int or None, optional
        How many of the latest past years to forecast from. None takes all that the data allow.
    ahead : int, optional
        How far each forecast reaches. [years]
    true_drivers : bool, default False
        Give a method that uses drivers their true later values.
    run : callable, optional
        Runs a sequence of hold-out tests and yields their trials in order, for a caller that keeps
        results or runs them in parallel.

    Returns
    -------
    list of Trial
        One for each method, pooled over the substations.
    """
    tests: dict[str, list[HoldOut]] = {}
    for name in study.substations if names is None else names:
        with suppress(InputError):  # its own pages say why it has no case
            tests[name] = [hold_out(study, name, m, folds, ahead, true_drivers) for m in methods]
    results = iter(run([test for own in tests.values() for test in own]))
    trials = {name: [next(results) for _ in methods] for name in tests}
    return pooled(trials) or [Trial(method) for method in methods]
