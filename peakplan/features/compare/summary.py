"""The methods side by side, and the past forecasts, as pages and reports both show them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from forecasting import METHODS, FitError
from forecasting.evaluation.comparison import (
    AHEAD,
    Trial,
    comparison_verdict,
    ranked,
    score_table,
)
from forecasting.evaluation.reliability import trust_verdict
from forecasting.fleet.track_record import Run, hold_out, spread_of
from forecasting.inputs.options import listing
from forecasting.messages import Message
from forecasting.methods.method import SteepTrend
from forecasting.planning import Study, track_record
from peakplan.computing import results
from peakplan.computing.results import Outlook
from peakplan.wording.language import local, t

COMPARED, TRUSTED = 12, 40  # substations of a fleet; six methods take far longer than one
TRUST_AHEAD = 5
FANS_NOTE = Message("Lines are the annual POE50, bands POE90 to POE10. Level lines are ratings.")
BAND_NOTE = Message(
    "The band is the range of the future annual peak: eight years in ten fall within it."
)
PAST_NOTE = Message(
    "Each forecast was made from earlier years alone, the fleet's included. Points near the "
    "diagonal mean that the probabilities held."
)
OWN_NOTE = Message(
    "For a year that has come in, our POE50 is from the data up to the year in which yours was "
    "made. For a later one it is today's."
)
_PLAIN = ["pinball", "annual_error", "above_poe10"]


@dataclass(frozen=True, eq=False)
class Comparison:
    """`trials` are what ranks the methods: the fleet's, where there is one."""

    trials: Sequence[Trial]
    outlooks: Mapping[str, Outlook]
    rated: bool

    def sentences(self) -> tuple[Message, ...]:
        return comparison_verdict(self.trials)

    @cached_property
    def table(self) -> pd.DataFrame:
        """Every score, the best method first."""
        trials = ranked(self.trials)
        table = score_table(trials).assign(note=[trial.notes for trial in trials])
        if not self.outlooks:
            return table
        own = [self.outlooks[trial.method] for trial in trials]
        return table.assign(
            in_sample_mape=[one.fit_mape for one in own],
            first_year_at_risk=pd.array([one.first_year_at_risk for one in own], "Int64"),
            note=[
                one.notes + (trial.notes if one.levels is not None else ())
                for one, trial in zip(own, trials, strict=True)
            ],
        )

    def shown(self) -> pd.DataFrame:
        """Each method's year of risk beside its past accuracy."""
        table = self.table
        scores = _PLAIN if table["pinball"].notna().any() else ["mape"]
        if not self.rated:
            return table[["method", *scores, "note"]]
        years = [
            "" if own.levels is None else own.first_year_at_risk or Message("None in the horizon")
            for own in map(self.outlooks.__getitem__, table["method"])
        ]
        table = table.assign(first_year_at_risk=pd.Series(years, dtype=object))
        return table[["method", "first_year_at_risk", *scores, "note"]]

    def basis(self) -> str:
        tested = next((trial.result for trial in self.trials if trial.result), None)
        if tested is None:
            return ""
        if tested.substations == 1:
            return t(
                "Each method forecast up to {ahead} years ahead from this substation's past, "
                "{count} times. The least overall miss comes first. That says little of the years "
                "beyond.",
                ahead=AHEAD,
                count=tested.folds,
            )
        return t(
            "Each method forecast up to {ahead} years ahead from the past of {count} substations, "
            "small and large. The least overall miss comes first. That says little of the years "
            "beyond.",
            ahead=AHEAD,
            count=tested.substations,
        )

    def warnings(self) -> list[str]:
        steep = [
            t("{method} (×{times:.1f})", method=METHODS[name].title, times=note.values["times"])
            for name, outlook in self.outlooks.items()
            for note in outlook.notes
            if isinstance(note, SteepTrend)
        ]
        text = t(
            "These trends multiply today's load by the horizon, as few substations do: {methods}.",
            methods=listing(steep, 6),
        )
        return [text] * bool(steep)

    def fans(self) -> dict[str, pd.DataFrame]:
        return {name: one.levels for name, one in self.outlooks.items() if one.levels is not None}


def fleet_trials(
    study: Study,
    methods: Sequence[str],
    most: int | None = COMPARED,
    run: Run = results.run_trials,
    *,
    true_drivers: bool = False,
) -> list[Trial] | None:
    """None unless more than one substation can be tested."""
    if len(names := spread_of(study, most)) < 2:
        return None
    trials = track_record(study, methods, names, true_drivers=true_drivers, run=run)
    return trials if any(trial.result for trial in trials) else None


def own_past(study: Study, name: str, ahead: int = TRUST_AHEAD) -> pd.DataFrame:
    """The study's method at one substation. Raises FitError if no whole year can be tested."""
    trial = results.trial_of(hold_out(study, name, study.settings.method, None, ahead)).result()
    if trial.result is None:
        raise FitError(trial.notes[0])
    return trial.result.whole_years()


def fleet_past(
    study: Study, ahead: int = TRUST_AHEAD, run: Run = results.run_trials
) -> pd.DataFrame | None:
    if len(names := spread_of(study, TRUSTED)) < 2:
        return None
    (trial,) = track_record(study, [study.settings.method], names, folds=None, ahead=ahead, run=run)
    tested = trial.result
    return tested.years if tested and tested.substations > 1 and len(tested.years) else None


def fleet_trust(years: pd.DataFrame) -> list[str]:
    verdict, *details = map(local, trust_verdict(years))
    count = years["substation"].nunique()
    return [t("Over {count} substations: {verdict}", count=count, verdict=verdict), *details]


def own_trust(years: pd.DataFrame, name: str) -> str:
    return t(
        "At {name} alone: {verdict}", name=name, verdict=" ".join(map(local, trust_verdict(years)))
    )


def own_columns(table: pd.DataFrame) -> pd.DataFrame:
    return table.drop(columns=["substation", "unit"], errors="ignore").dropna(axis=1, how="all")


def past_cases(years: pd.DataFrame) -> pd.DataFrame:
    cases = years.assign(origin=years["year"] - years["ahead"])
    return cases[["origin", "year", "ahead", "actual", "poe90", "poe50", "poe10"]]
