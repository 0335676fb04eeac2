"""The `backtest` command."""

from functools import partial

import pandas as pd

from forecasting import METHODS
from forecasting.evaluation.backtest import PastLessons, backtest
from forecasting.evaluation.reliability import reliability, trust_verdict
from forecasting.fleet.track_record import accepted_risks
from forecasting.planning import Case
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_model_flags,
    add_study_command,
    positive,
)
from peakplan.cli.batch import TableAndNotes, run_job
from peakplan.cli.loading import study_of
from peakplan.cli.output import tell, write_table
from peakplan.features.trust.hold_outs import add_hold_out_flags, past_lessons, pooled_trials


def register(commands: Commands) -> None:
    check = add_study_command(commands, "backtest", _backtest)
    check.add_argument("--ahead", type=positive, default=5, help="years from each origin (5)")
    check.add_argument("--summary", action="store_true", help="promised against observed shares")
    add_model_flags(check)
    add_hold_out_flags(check)


def _backtest(arguments: Arguments) -> int:
    """set past forecasts against the annual peaks that followed"""
    study = study_of(arguments)
    if arguments.fleet:
        (trial,) = pooled_trials(study, arguments, (study.settings.method,), None, arguments.ahead)
        assert trial.result is not None
        years = trial.result.whole_years()
        tell(" ".join(trust_verdict(years, accepted_risks(study.criterion))))
        write_table(_past_table(years, arguments.summary, trial.method), arguments.output)
        return 0
    flags = {"ahead": arguments.ahead, "summary": arguments.summary, "seen": arguments.true_drivers}
    flags["lessons"] = past_lessons(study, arguments, (study.settings.method,))
    seconds = 8 * METHODS[study.settings.method].seconds
    return run_job(partial(_past_forecasts, **flags), study, arguments, seconds)


def _past_forecasts(
    case: Case, ahead: int, summary: bool, seen: bool, lessons: PastLessons
) -> TableAndNotes:
    result = backtest(case.history, case.settings, ahead=ahead, true_drivers=seen, lessons=lessons)
    years = result.whole_years()
    table = _past_table(years, summary, case.settings.method)
    table.insert(0, "substation", case.history.substation)
    verdict = trust_verdict(years, accepted_risks(case.criterion))
    return table, [*case.data_warnings(), " ".join(verdict)]


def _past_table(years: pd.DataFrame, summary: bool, method: str) -> pd.DataFrame:
    table = reliability(years) if summary else years.assign(origin=years["year"] - years["ahead"])
    return table.assign(method=method)
