"""Every substation of a study assessed, and ranked by urgency."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from forecasting.fleet import wording
from forecasting.fleet.cases import NO_PEAKS, NO_RATING, rated_cases, seconds_each
from forecasting.fleet.rows import (
    RowJob,
    SubstationRows,
    problem_row,
    ranked,
    stacked,
    substation_rows,
)
from forecasting.messages import Message
from forecasting.numerics.batch import Batch, Progress, run_batch
from forecasting.numerics.parallel import Workers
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
_STATUS_OF_PROBLEM = {NO_RATING: "no-rating", NO_PEAKS: "no-peaks"}


@dataclass(frozen=True, eq=False)
class FleetPlan:
    """`ranking` has a row for every name in the data or the ratings; `notes` is a tuple of texts.

    `years` has a row for each assessed substation and year.
    """

    ranking: pd.DataFrame
    years: pd.DataFrame
    _worked: Batch[RowJob, SubstationRows] = field(default_factory=Batch, repr=False)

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
        return {name: job.case for name, job in self._worked.jobs.items()}


def plan_fleet(
    study: Study,
    workers: Workers | None = None,
    progress: Progress | None = None,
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
    cases, problems = rated_cases(study, only)
    jobs = {
        name: RowJob(case if priced else case.unpriced, yearly_levels, priced)
        for name, case in cases.items()
    }
    batch = run_batch(
        substation_rows,
        jobs,
        workers,
        progress,
        seconds_each=seconds_each(study, priced=priced),
        previous=previous._worked if previous else None,
    )
    ranking = [
        problem_row(name, _STATUS_OF_PROBLEM.get(reason, "failed"), reason)
        for name, reason in {**problems, **batch.problems}.items()
    ]
    ranking += [rows.ranking for rows in batch.results.values()]
    years = stacked([rows.years for rows in batch.results.values()])
    return FleetPlan(ranked(ranking, priced=priced), years, batch)
