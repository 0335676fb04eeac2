"""The methods side by side, as the page and the report both show them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from forecasting.evaluation.comparison import (
    AHEAD,
    Trial,
    comparison_verdict,
    ranked,
    score_table,
)
from forecasting.fleet.track_record import Run, spread_of
from forecasting.messages import Message
from forecasting.peaks.history import year_label
from forecasting.planning import Case, Study, track_record
from peakplan.computing import results
from peakplan.computing.results import Outlook
from peakplan.wording.language import t

COMPARED = 12  # substations of a fleet
Outlooks = Mapping[str, Outlook]
_PLAIN = ["pinball", "annual_error", "above_poe10"]


@dataclass(frozen=True, eq=False)
class Comparison:
    """`trials` are what ranks the methods: the fleet's, where there is one."""

    trials: Sequence[Trial]
    outlooks: Outlooks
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
            in_sample_mape=[outlook.fit_mape for outlook in own],
            first_year_at_risk=pd.array([outlook.first_year_at_risk for outlook in own], "Int64"),
            note=[
                outlook.notes + (trial.notes if outlook.levels is not None else ())
                for outlook, trial in zip(own, trials, strict=True)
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


def drawable(outlooks: Outlooks) -> dict[str, Outlook]:
    return {name: outlook for name, outlook in outlooks.items() if outlook.levels is not None}


def headline(case: Case, outlooks: Outlooks) -> str:
    """How far the methods agree on the year of risk."""
    if not case.ratings:
        return t("Give a capacity to see each method's year of risk.")
    years = [own.first_year_at_risk for own in outlooks.values()]
    if not (found := sorted(year for year in years if year is not None)):
        return t("No method puts the substation at risk within the horizon.")
    first, last = (year_label(year, case.settings.first_month) for year in (found[0], found[-1]))
    if len(found) < len(years):
        return t("The earliest year of risk is {first}, but some methods find none.", first=first)
    if first == last:
        return t("The methods agree that the risk starts in {first}.", first=first)
    return t(
        "Depending on the method, the risk starts between {first} and {last}.",
        first=first,
        last=last,
    )


def fleet_trials(
    study: Study,
    methods: Sequence[str],
    names: Sequence[str] | None = None,
    run: Run = results.run_trials,
    *,
    true_drivers: bool = False,
) -> list[Trial] | None:
    """Over the substations named, or the usual sample. None unless several can be tested."""
    names = spread_of(study, COMPARED) if names is None else names
    if len(names) < 2:
        return None
    trials = track_record(study, methods, names, true_drivers=true_drivers, run=run)
    return trials if any(trial.result for trial in trials) else None
