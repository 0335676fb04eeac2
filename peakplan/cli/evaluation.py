"""Commands that test methods on held-out years: compare and backtest."""

from functools import partial

import pandas as pd

from forecasting import METHODS, FitError
from forecasting.evaluation.backtest import backtest
from forecasting.evaluation.comparison import (
    DEFAULT_METHODS,
    FOLDS,
    comparison_verdict,
    score_table,
    try_method,
)
from forecasting.evaluation.scores import reliability, trust_verdict
from forecasting.methods import method_named
from forecasting.planning import Case
from peakplan.cli.arguments import Arguments, Commands, add_model_flags, add_study_command, positive
from peakplan.cli.batch import Outcome, run_job
from peakplan.cli.loading import study_of


def register(commands: Commands) -> None:
    compare = add_study_command(commands, "compare", _compare)
    default = ",".join(DEFAULT_METHODS)
    compare.add_argument("--methods", default=default, help=f"or all ({default})")
    compare.add_argument("--folds", type=positive, default=FOLDS, help=f"at most ({FOLDS})")
    add_model_flags(compare, method=False)

    check = add_study_command(commands, "backtest", _backtest)
    check.add_argument("--ahead", type=positive, default=5, help="years from each origin (5)")
    check.add_argument("--summary", action="store_true", help="promised against observed shares")
    add_model_flags(check)
    for parser in (compare, check):
        text = "let backtests see the drivers' true later values"
        parser.add_argument("--true-drivers", action="store_true", help=text)


def _compare(arguments: Arguments) -> int:
    """score methods on the same held-out years"""
    names = METHODS if arguments.methods == "all" else arguments.methods.split(",")
    methods = tuple(dict.fromkeys(method_named(name.strip()).name for name in names))
    job = partial(_scores, methods=methods, folds=arguments.folds, seen=arguments.true_drivers)
    seconds = (arguments.folds + 1) * sum(METHODS[name].seconds for name in methods)
    return run_job(job, study_of(arguments), arguments, seconds)


def _scores(case: Case, methods: tuple[str, ...], folds: int, seen: bool) -> Outcome:
    trials = [
        try_method(case.history, case.using(name).settings, folds, true_drivers=seen)
        for name in methods
    ]
    if not any(trial.result or pd.notna(trial.fit_mape) for trial in trials):
        raise FitError(trials[0].notes[0])
    table = score_table(trials).assign(note=[trial.notes for trial in trials])
    table.insert(0, "substation", case.history.substation)
    unscored = [f"{trial.method}: {trial.notes[0]}" for trial in trials if not trial.result]
    return table, [*unscored, " ".join(comparison_verdict(trials))]


def _backtest(arguments: Arguments) -> int:
    """set past forecasts against the annual peaks that followed"""
    study = study_of(arguments)
    flags = {"ahead": arguments.ahead, "summary": arguments.summary, "seen": arguments.true_drivers}
    seconds = 8 * METHODS[study.settings.method].seconds
    return run_job(partial(_past_forecasts, **flags), study, arguments, seconds)


def _past_forecasts(case: Case, ahead: int, summary: bool, seen: bool) -> Outcome:
    years = backtest(case.history, case.settings, ahead=ahead, true_drivers=seen).whole_years()
    table = reliability(years) if summary else years.assign(origin=years["year"] - years["ahead"])
    table.insert(0, "substation", case.history.substation)
    return table.assign(method=case.settings.method), [" ".join(trust_verdict(years))]
