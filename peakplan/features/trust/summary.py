"""Past forecasts, as the page and the report both show them."""

from collections.abc import Iterable, Sequence

import pandas as pd

from forecasting import FitError
from forecasting.evaluation.comparison import HoldOut, Trial
from forecasting.evaluation.reliability import trust_verdict
from forecasting.fleet.track_record import Run, accepted_risks, hold_out, spread_of
from forecasting.messages import Message
from forecasting.planning import Criterion, Study, track_record
from peakplan.computing import results
from peakplan.wording.language import local, t

TRUSTED = 40  # substations of a fleet; one method takes far less time than a comparison
TRUST_AHEAD = 5
PAST_NOTE = Message(
    "Each forecast was made from earlier years alone, the fleet's included. A point inside the "
    "grey band was exceeded about as often as its level promised."
)


def own_past(study: Study, name: str, ahead: int = TRUST_AHEAD) -> pd.DataFrame:
    """The study's method at one substation. Raises FitError if no whole year can be tested."""
    test = hold_out(study, name, study.settings.method, None, ahead)
    (trial,) = results.run_trials([test._replace(monthly=False)])
    if trial.result is None:
        raise FitError(trial.notes[0])
    return trial.result.whole_years()


def fleet_past(
    study: Study, ahead: int = TRUST_AHEAD, run: Run = results.run_trials
) -> pd.DataFrame | None:
    if len(names := spread_of(study, TRUSTED)) < 2:
        return None

    def by_year(tests: Sequence[HoldOut]) -> Iterable[Trial]:
        return run([test._replace(monthly=False) for test in tests])

    methods = [study.settings.method]
    (trial,) = track_record(study, methods, names, folds=None, ahead=ahead, run=by_year)
    tested = trial.result
    return tested.years if tested and tested.substations > 1 and len(tested.years) else None


def judged(years: pd.DataFrame, criterion: Criterion) -> list[str]:
    return list(map(local, trust_verdict(years, accepted_risks(criterion))))


def fleet_trust(years: pd.DataFrame, criterion: Criterion) -> list[str]:
    verdict, *details = judged(years, criterion)
    count = years["substation"].nunique()
    return [t("Over {count} substations: {verdict}", count=count, verdict=verdict), *details]


def own_trust(years: pd.DataFrame, name: str, criterion: Criterion) -> str:
    return t("At {name} alone: {verdict}", name=name, verdict=" ".join(judged(years, criterion)))


def past_cases(years: pd.DataFrame) -> pd.DataFrame:
    cases = years.assign(origin=years["year"] - years["ahead"])
    return cases[["origin", "year", "ahead", "actual", "poe90", "poe50", "poe10"]]
