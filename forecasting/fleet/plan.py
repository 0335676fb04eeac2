"""Every substation of a study assessed, and ranked by urgency."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import pandas as pd

from forecasting.fleet import wording
from forecasting.fleet.rows import Outcome, outcome_of, problem_row, ranked, stacked
from forecasting.messages import InputError, Message
from forecasting.methods import method_named
from forecasting.numerics.parallel import Workers, map_in_order
from forecasting.review.fleet_review import reviewed_cases
from forecasting.risk.case import Case
from forecasting.study.study import Study

STATUSES = {
    "at-risk": Message("At risk"),
    "within": Message("Not at risk"),
    "no-rating": Message("No rating"),
    "no-peaks": Message("No peaks"),
    "failed": Message("Failed"),
    "stale": Message("Stale data"),
}
ASSESSED = ("at-risk", "within", "stale")


@dataclass(frozen=True, eq=False)
class FleetPlan:
    """`ranking` has a row for every name in the data or the ratings; `notes` is a tuple of texts.

    `years` has a row for each assessed substation and year.
    """

    ranking: pd.DataFrame
    years: pd.DataFrame
    _worked: Mapping[str, tuple[Case, tuple[bool, bool], Outcome]] = field(
        default_factory=dict, repr=False
    )

    @property
    def problems(self) -> pd.DataFrame:
        return self.ranking[~self.ranking["status"].isin(ASSESSED)]

    def matching(
        self, text: str = "", status: str = "", by_year: int | None = None
    ) -> pd.DataFrame:
        """The ranking's rows whose name contains `text`, with that status, at risk by that year."""
        rows = self.ranking
        keep = rows["substation"].str.contains(text.strip(), case=False, regex=False)
        keep &= rows["status"] == status if status else True
        keep &= True if by_year is None else (rows["first_year_at_risk"] <= by_year).fillna(False)
        return rows[keep]

    def verdict(self) -> Message:
        return wording.verdict(self.ranking, self._cases)

    def details(self) -> tuple[Message, ...]:
        """What goes under the verdict."""
        return tuple(wording.details(self.ranking))

    def warnings(self) -> tuple[Message, ...]:
        """Of the substations left out of the count, and then the `cautions`."""
        return *wording.left_out(self.ranking, self.problems), *self.cautions()

    def cautions(self) -> tuple[Message, ...]:
        """Of entries and data that put an assessed substation's result in doubt."""
        return tuple(wording.cautions(self.ranking, self._cases))

    def remedies(self) -> tuple[tuple[str, Message], ...]:
        """What to do about the substations left out of the count, with their status."""
        return tuple(wording.remedies(self.ranking))

    @property
    def _cases(self) -> dict[str, Case]:
        return {name: case for name, (case, *_) in self._worked.items()}


def plan_fleet(
    study: Study,
    workers: Workers | None = None,
    progress: Callable[[float], Any] | None = None,
    only: Sequence[str] | None = None,
    *,
    yearly_levels: bool = True,
    previous: FleetPlan | None = None,
    priced: bool = False,
) -> FleetPlan:
    """`progress` is called with the share done. Results depend on neither order nor workers.

    Without `yearly_levels` the plan's `years` lack POE50 and POE10, which are slow to find.
    Substations whose cases are as they were in the `previous` plan are not fitted again.
    `priced` adds the columns of `energy_table`, which in the ranking are the first year's.
    """
    method = method_named(study.settings.method)
    if not method.learns:
        study = replace(study, settings=replace(study.settings, alone=True))
    cases, rows, case_of = [], [], reviewed_cases(study)
    for name in sorted(set(only or study.originals)):
        try:
            if study.of(name).ratings:
                cases.append(case_of(name) if priced else case_of(name).unpriced)
            else:
                rows.append(problem_row(name, "no-rating", Message("No rating has this name.")))
        except InputError as error:
            rows.append(problem_row(name, "failed", error.message))
    for name, own in study.assumptions.items():
        if own.ratings and name not in study.originals and not only:
            rows.append(problem_row(name, "no-peaks", Message("No peaks have this name.")))
    earlier, asked = previous._worked if previous else {}, (yearly_levels, priced)
    worked = {
        name: earlier[name]
        for case in cases
        if earlier.get(name := case.history.substation, ())[:2] == (case, asked)
    }
    new = [case for case in cases if case.history.substation not in worked]
    job = partial(outcome_of, yearly_levels=yearly_levels, priced=priced)
    for done, outcome in enumerate(map_in_order(job, new, workers, method.seconds), 1):
        worked[new[done - 1].history.substation] = new[done - 1], asked, outcome
        if progress and (done % 50 == 0 or done == len(new)):
            progress(done / len(new))
    outcomes = [worked[name][2] for name in sorted(worked)]
    rows += [row for row, _ in outcomes]
    ranking = ranked(rows, priced=priced)
    return FleetPlan(ranking, stacked([years for _, years in outcomes if years]), worked)
