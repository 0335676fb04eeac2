"""Every substation of a study assessed, and ranked by urgency."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import pandas as pd

from forecasting.fleet import wording
from forecasting.fleet.cases import NO_NORMAL_RATING, NO_PEAKS, NO_RATING, rated_cases, seconds_each
from forecasting.fleet.rows import (
    RowJob,
    SubstationRows,
    by_action,
    prepare_rows,
    problem_row,
    ranked,
    stacked,
    substation_rows,
    with_places,
)
from forecasting.messages import Message
from forecasting.methods import method_named
from forecasting.numerics.batch import Batch, Progress, run_batch
from forecasting.numerics.parallel import Workers
from forecasting.risk.case import Case
from forecasting.risk.ties import remember
from forecasting.study.study import Study

STATUSES = {
    "at-risk": Message("At risk"),
    "within": Message("Not at risk"),
    "no-rating": Message("No rating"),
    "no-peaks": Message("No peaks"),
    "failed": Message("Failed"),
    "stale": Message("Stale data"),
    "closed": Message("Closed"),
}
ASSESSED = ("at-risk", "within", "stale")
_STATUS_OF_PROBLEM = {NO_RATING: "no-rating", NO_NORMAL_RATING: "no-rating", NO_PEAKS: "no-peaks"}


@dataclass(frozen=True, eq=False)
class FleetPlan:
    """A fleet's substations, ranked by urgency. `plan_fleet` makes it.

    Attributes
    ----------
    ranking : pandas.DataFrame
        A row for every name in the data or the ratings. Loads are in the row's ``unit``, chances
        run from 0 to 1, and ``notes`` is a tuple of texts. With a network, supply points have rows
        too, and both tables end with ``parent``, ``region`` and ``site_kind``, which is
        "substation" or "supply-point". Only the substations' loads may be added up.
    years : pandas.DataFrame
        A row for each assessed substation and year.
    """

    ranking: pd.DataFrame
    years: pd.DataFrame
    _worked: Batch[RowJob, SubstationRows] = field(default_factory=Batch, repr=False)

    @property
    def problems(self) -> pd.DataFrame:
        """The ranking's rows that could not be assessed, with the reason in ``notes``."""
        return self.ranking[~self.ranking["status"].isin([*ASSESSED, "closed"])]

    @property
    def actions(self) -> pd.DataFrame:
        """The ranking's assessed rows, from the most pressing action to the least."""
        return by_action(self.ranking[self.ranking["status"].isin(ASSESSED)])

    def matching(
        self, text: str = "", status: str = "", by_year: int | None = None, action: str = ""
    ) -> pd.DataFrame:
        """Filter the ranking.

        Parameters
        ----------
        text : str, optional
            Part of the substation's name, in any case.
        status : str, optional
            One of "at-risk", "within", "stale", "no-rating", "no-peaks", "failed" and "closed".
        by_year : int, optional
            Keep only the substations that are at risk by this planning year.
        action : str, optional
            Keep only the substations with this action, such as "order".

        Returns
        -------
        pandas.DataFrame
            The rows that meet every condition given, in their order.
        """
        rows = self.ranking
        keep = rows["substation"].str.contains(text.strip(), case=False, regex=False)
        keep &= rows["status"] == status if status else True
        keep &= rows["action"] == action if action else True
        keep &= True if by_year is None else (rows["first_year_at_risk"] <= by_year).fillna(False)
        return rows[keep]

    def part(self, names: Collection[str]) -> "FleetPlan":
        """The plan of some of its sites, such as those of `sites_in`. Nothing is fitted again."""
        ranking, years = (
            rows[rows["substation"].isin(names)] for rows in (self.ranking, self.years)
        )
        return replace(self, ranking=ranking, years=years)

    def available(self) -> pd.DataFrame:
        """The steady load that can be added, with a row for each site and a column for each year.

        Each year stands alone, and a shortfall is negative. [unit of the peaks]
        """
        results = self._worked.results
        loads = {
            name: pd.Series(results[name].available, results[name].years["year"])
            for name in self.ranking["substation"]
            if name in results
        }
        return pd.DataFrame(loads).sort_index().T

    def verdict(self) -> Message:
        """A sentence that says how many substations need an order now."""
        return wording.verdict(self.actions)

    def details(self) -> tuple[Message, ...]:
        """Sentences to go under the verdict: the count of each other action, and of the rest."""
        return tuple(wording.details(self.ranking, self._cases))

    def warnings(self) -> tuple[Message, ...]:
        """Sentences that name the substations left out of the count, then the `cautions`."""
        return *wording.left_out(self.ranking, self.problems), *self.cautions()

    def cautions(self) -> tuple[Message, ...]:
        """Sentences on entries and data that put an assessed substation's result in doubt."""
        return tuple(wording.cautions(self.ranking, self._cases))

    def remedies(self) -> tuple[tuple[str, Message], ...]:
        """What to do about the substations left out of the count, as (status, sentence) pairs."""
        return tuple(wording.remedies(self.ranking))

    @property
    def _cases(self) -> dict[str, Case]:
        jobs = self._worked.jobs
        return {name: jobs[name].case for name in self.ranking["substation"] if name in jobs}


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
    """Assess every substation of a study, and rank them by urgency.

    A substation that cannot be assessed gets a row that says why, and the rest go on. The results
    depend on neither the order of the substations nor the workers.

    Parameters
    ----------
    study : Study
    workers : Workers, optional
        Where to run. By default, long work uses every core.
    progress : callable, optional
        Called now and then with the share that is done, from 0 to 1.
    only : sequence of str, optional
        The substations to take. By default, all of them.
    yearly_levels : bool, default True
        If false, the plan's ``years`` lack POE50 and POE10, which are slow to find.
    previous : FleetPlan, optional
        An earlier plan. Substations that have not changed since then are not fitted again.
    priced : bool, default False
        Add the columns of `energy_table`. In the ranking they are those of the first year.

    Returns
    -------
    FleetPlan

    Examples
    --------
    >>> from forecasting import Settings, read_peaks
    >>> from forecasting.planning import Rating, Study, plan_fleet
    >>> histories = read_peaks("data/cfe_substation.csv").histories
    >>> study = Study(histories, settings=Settings(years=10))
    >>> (name,) = study.originals
    >>> study = study.assuming(name, ratings=(Rating(transformers=(25, 25)),))
    >>> plan_fleet(study).ranking[["status", "decided_by", "capacity", "firm_capacity"]]
        status decided_by  capacity  firm_capacity
    0  at-risk       firm      50.0           25.0
    """
    tied, earlier = bool(study.network.ties), previous._worked if previous else None

    def worked(cases: dict[str, Case]) -> Batch[RowJob, SubstationRows]:
        return run_batch(
            substation_rows,
            {name: RowJob(case, yearly_levels, priced, tied) for name, case in cases.items()},
            workers,
            progress,
            seconds_each=seconds_each(study, priced=priced),
            previous=earlier,
            prepare=prepare_rows if method_named(study.settings.method).prepare else None,
        )

    if tied:
        # A pass without ties shows who has capacity to spare. Only those who get some are redone.
        earlier = worked(cases := rated_cases(study, only, tied=False)[0])
        for name, rows in earlier.results.items():
            if rows.outlook:
                remember(cases[name], rows.outlook)
    cases, problems = rated_cases(study, only)
    batch = worked(cases)
    ranking = [
        problem_row(name, _STATUS_OF_PROBLEM.get(reason, "failed"), reason)
        for name, reason in {**problems, **batch.problems}.items()
    ]
    closed = (name for name in only or study.site_names if study.of(name).closed)
    ranking += [problem_row(name, "closed", Message("It has closed.")) for name in closed]
    ranking += [rows.ranking for rows in batch.results.values()]
    years = stacked([rows.years for rows in batch.results.values()])
    table = ranked(ranking, priced=priced, tied=tied)
    return FleetPlan(with_places(table, study), with_places(years, study), batch)
