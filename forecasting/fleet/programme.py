"""Every substation appraised, and the projects fitted to the budget."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np
import pandas as pd

from forecasting.fleet import programme_wording as wording
from forecasting.fleet.cases import closed_names, rated_cases, seconds_each
from forecasting.forecast import Forecast
from forecasting.messages import InputError, Message
from forecasting.money.programme.candidates import AppraisalJob, Candidates, candidates_of
from forecasting.money.programme.choosing import Chosen, choose
from forecasting.money.programme.left_out import left_out_table
from forecasting.money.programme.projects import project_table
from forecasting.money.programme.totals import Totals, totals_of
from forecasting.numerics.arrays import Array
from forecasting.numerics.batch import Batch, Progress, run_batch
from forecasting.numerics.parallel import Workers
from forecasting.peaks.history import is_counted, year_label
from forecasting.risk.case import Case
from forecasting.risk.forecast import forecast_case
from forecasting.study.budget import Budget
from forecasting.study.network import Network
from forecasting.study.study import Study

TIME_LIMIT = 20.0
_MOST_LOADS = 32  # at which a neighbour is priced; between them its risk is interpolated
_Appraised = Batch[AppraisalJob, Candidates | Message]


@dataclass(frozen=True, eq=False)
class Programme:
    """The projects that a fleet should build, and when. `plan_programme` makes it.

    Attributes
    ----------
    prospects : mapping of str to Candidates
        The candidate projects of each substation that was planned.
    problems : mapping of str to str
        Why a substation could not be assessed. `left_out` also lists those that have closed, and
        those whose data must be checked.
    budget : Budget
    currency : str
        The label of every sum of money.
    first_month : int
        The month in which the planning year starts, from 1 to 12.
    time_limit : float
        How long the search for the best use of the budget may take. [s]
    """

    prospects: Mapping[str, Candidates]
    problems: Mapping[str, Message]
    budget: Budget
    currency: str
    first_month: int
    time_limit: float
    _worked: tuple[_Appraised, _Appraised] = field(repr=False)
    _set_aside: Mapping[str, tuple[str, Message]] = field(default_factory=dict, repr=False)
    _whole: "Programme | None" = field(default=None, repr=False, kw_only=True)
    _network: Network = field(default_factory=Network, repr=False)

    def within(self, budget: Budget) -> "Programme":
        """The same candidate projects under another budget. Nothing is fitted or priced again.

        Parameters
        ----------
        budget : Budget

        Returns
        -------
        Programme
        """
        if budget == self.budget:
            return self
        return replace(self, budget=budget, _whole=self._whole and self._whole.within(budget))

    def part(self, names: Collection[str]) -> "Programme":
        """The share of some of its sites, such as those of `sites_in`.

        The projects and their years stay as they were chosen for the whole fleet and its budget.
        """
        kept = set(names)
        return replace(
            self,
            prospects={name: site for name, site in self.prospects.items() if name in kept},
            problems={name: why for name, why in self.problems.items() if name in kept},
            _set_aside={name: why for name, why in self._set_aside.items() if name in kept},
            _whole=self._whole or self,
        )

    @cached_property
    def years(self) -> Array:
        """The planning years that any substation's forecast covers, in order."""
        return np.array(
            sorted({int(y) for site in self.prospects.values() for y in site.years}), int
        )

    @cached_property
    def chosen(self) -> Chosen:
        """Each substation's `steps`, and the `gap` by which any other choice could be better."""
        if self._whole:
            steps = self._whole.chosen.steps
            own = {name: steps[name] for name in steps if name in self.prospects}
            return self._whole.chosen._replace(steps=own)
        return choose(self.prospects, self.years, self.budget.limits(self.years), self.time_limit)

    @cached_property
    def totals(self) -> Totals:
        """The spending, the risk left and the net present value with the chosen projects."""
        return totals_of(self.prospects, self.chosen.steps, self.years, self._network)

    @cached_property
    def unlimited(self) -> Totals:
        """The `totals` that there would be with no budget."""
        wanted = {name: site.recommended for name, site in self.prospects.items()}
        if not self.budget:
            return self.totals
        return totals_of(self.prospects, wanted, self.years, self._network)

    @cached_property
    def nothing(self) -> Totals:
        """The `totals` that there would be if nothing were built."""
        return totals_of(self.prospects, {}, self.years, self._network)

    @cached_property
    def projects(self) -> pd.DataFrame:
        """A table with a row for each stage, by falling ratio of benefit to cost.

        A stage is valued on top of those before it. One that is not built has no ``year``, and has
        the values of its ``recommended_year``. ``first_year_at_risk`` is the first year in which
        the criterion fails without the stage. ``need_year`` passes over a failure that ends before
        the stage is built, and ``years_late`` counts from it. With no budget, a substation's first
        ``order_by_year`` is that of its `Decision`. With no prices, the values are NaN.
        """
        return project_table(self.prospects, self.chosen.steps, self.budget, self.currency)

    def by_year(self) -> pd.DataFrame:
        """The capital spent and the risk left in each year.

        Returns
        -------
        pandas.DataFrame
            ``spending``, ``unserved_energy`` [MWh], ``unserved_cost`` and ``at_risk`` (a count of
            substations). The suffixes ``_no_budget`` and ``_do_nothing`` mark the same figures
            with no budget and with nothing built.
        """
        limits = self.budget.limits(self.years)
        columns = {"year": self.years, "budget": np.where(np.isinf(limits), np.nan, limits)}
        cases = {"": self.totals, "_no_budget": self.unlimited, "_do_nothing": self.nothing}
        for suffix, totals in cases.items():
            columns |= {
                f"spending{suffix}": totals.spending,
                f"unserved_energy{suffix}": totals.unserved,
                f"unserved_cost{suffix}": totals.cost,
                f"at_risk{suffix}": totals.failing,
            }
        basis = "estimate" if any(site.estimate for site in self.prospects.values()) else "readings"
        basis = "" if np.isnan(self.totals.unserved).all() else basis
        table = pd.DataFrame(columns).drop(columns="spending_do_nothing")
        return table.assign(energy_basis=basis, currency=self.currency)

    @cached_property
    def left_out(self) -> pd.DataFrame:
        """A table of the substations that stay at risk or are not planned, and why.

        ``left_out_as`` is "dropped" or "delayed" by the budget, "no-remedy", "no-project" (none
        pays), "outgrown" (at risk after its project),
        "no-order" (none is needed), "check-data", "not-priced" (not assessed) or "closed".
        """
        unplanned = {name: ("not-priced", why) for name, why in self.problems.items()}
        return left_out_table(
            self.prospects, self.chosen.steps, {**unplanned, **self._set_aside}, self.first_month
        )

    @property
    def last_in_sight(self) -> int:
        """The last year that the decisions look at. What comes after it is a scenario."""
        return wording.last_in_sight(self._results)

    def label(self, year: int) -> str:
        """A planning year as it is written, such as "2031" or "2031/32"."""
        return year_label(int(year), self.first_month)

    def sentences(self) -> tuple[Message, ...]:
        """Sentences on what is built, what the budget changes, and the risk that is left."""
        shared = [wording.SHARED_BUDGET] * bool(self._whole and self.budget)
        return *wording.answer(self._results), *shared

    def warnings(self) -> tuple[Message, ...]:
        """Sentences on what could change the programme, such as placeholder costs."""
        return tuple(wording.warnings(self._results))

    def urgent(self) -> tuple[Message, ...]:
        """The first of the `warnings`, which must be read with the `sentences`."""
        return tuple(wording.urgent(self._results))

    def notes(self) -> tuple[Message, ...]:
        """Sentences that explain how the projects were valued and chosen."""
        return tuple(wording.notes(self._results))

    def assumptions(self) -> dict[Message, list[str]]:
        """What was assumed or is in doubt, each with the substations that it concerns."""
        return wording.assumptions(self.prospects)

    @cached_property
    def _results(self) -> wording.ProgrammeResults:
        return wording.ProgrammeResults(
            candidates=self.prospects,
            budget=self.budget,
            currency=self.currency,
            first_month=self.first_month,
            time_limit=self.time_limit,
            years=self.years,
            chosen=self.chosen,
            totals=self.totals,
            unlimited=self.unlimited,
            nothing=self.nothing,
            projects=self.projects,
            left_out=self.left_out,
            network=self._network,
        )


def plan_programme(
    study: Study,
    workers: Workers | None = None,
    progress: Progress | None = None,
    only: Sequence[str] | None = None,
    *,
    previous: Programme | None = None,
    time_limit: float = TIME_LIMIT,
    forecast_of: Callable[[Case], Forecast] = forecast_case,
) -> Programme:
    """Choose the fleet's projects and their years, to the study's standard and within its budget.

    Under the criterion it builds what the criterion needs, at least cost. Under the economic
    standard it builds what pays, and a remedy wherever doing nothing is not an option.

    The candidates are each substation's own alternatives or, if it has none, the suggestions from
    the study's catalogue.

    Parameters
    ----------
    study : Study
        A substation with no price of lost load or overload is planned to the criterion.
    workers : Workers, optional
        Where to run. By default, long work uses every core.
    progress : callable, optional
        Called now and then with the share that is done, from 0 to 1.
    only : sequence of str, optional
        The substations to take. By default, all of them.
    previous : Programme, optional
        An earlier programme. Substations that have not changed since then are not fitted again.
    time_limit : float, default 20
        How long the search for the best use of the budget may take. [s]
    forecast_of : callable, optional
        Gives the forecast of a `Case`, for a caller that keeps its forecasts.

    Returns
    -------
    Programme

    Raises
    ------
    InputError
        If the time limit is not above zero.

    Examples
    --------
    >>> from forecasting import Settings, read_peaks
    >>> from forecasting.planning import Economics, Rating, Study, plan_programme
    >>> histories = read_peaks("data/cfe_substation.csv").histories
    >>> prices = Economics(lost_load_value=30_000)
    >>> study = Study(histories, settings=Settings(years=10), economics=prices)
    >>> (name,) = study.originals
    >>> study = study.assuming(name, ratings=(Rating(transformers=(25, 25)),))
    >>> programme = plan_programme(study)
    >>> set(programme.projects["standard"])
    {'economic'}
    >>> from forecasting.planning import Budget
    >>> set(programme.within(Budget(yearly=1000)).projects["decision"])
    {'dropped'}
    """
    if not time_limit > 0:
        raise InputError(Message("Give a time limit above zero, in seconds."))
    cases, problems = rated_cases(study, only)
    problems |= _unpriceable(cases)
    jobs = {name: AppraisalJob(case) for name, case in cases.items() if name not in problems}
    appraised = partial(
        run_batch,
        partial(candidates_of, forecast_of=forecast_of),
        workers=workers,
        seconds_each=seconds_each(study, priced=True),
    )
    was_alone, was_loaded = previous._worked if previous else (None, None)
    alone = appraised(jobs, progress=progress, previous=was_alone)
    # Only now is it known which loads the neighbours' transfers may bring.
    loads = _received(_planned(alone.results))
    receivers = {name: jobs[name]._replace(received=sizes) for name, sizes in loads.items()}
    loaded = appraised(receivers, previous=was_loaded)
    problems |= {**alone.problems, **loaded.problems}
    found = {**alone.results, **loaded.results}
    prospects = {name: site for name, site in _planned(found).items() if name not in problems}
    aside = {name: ("check-data", why) for name, why in found.items() if isinstance(why, Message)}
    aside |= dict.fromkeys(closed_names(study, only), ("closed", Message("It has closed.")))
    months = {cases[name].settings.first_month for name in prospects}
    return Programme(
        prospects,
        dict(sorted(problems.items())),
        study.budget,
        study.economics.currency.strip(),
        months.pop() if len(months) == 1 else 1,
        time_limit,
        (alone, loaded),
        aside,
        study.network,
    )


def _unpriceable(cases: Mapping[str, Case]) -> dict[str, Message]:
    counted = {name for name, case in cases.items() if is_counted(case.now // 12)}
    problems = {}
    for name, case in cases.items():
        if case.stale:
            problems[name] = case.stale_warning()
        elif name in counted and len(counted) < len(cases):
            problems[name] = Message(
                "Its years are counted from 1, so they have no place among the fleet's. Give its "
                "peaks their dates."
            )
    return problems


def _planned(found: Mapping[str, Candidates | Message]) -> dict[str, Candidates]:
    return {name: site for name, site in found.items() if isinstance(site, Candidates)}


def _received(prospects: Mapping[str, Candidates]) -> dict[str, tuple[float, ...]]:
    """For each substation, the loads that any set of the transfers to it would bring."""
    sums: dict[str, set[float]] = defaultdict(lambda: {0.0})
    for candidates in prospects.values():
        sent = defaultdict(set)
        for state in candidates.states.values():
            for name, transfer in state.transfers.items():
                sent[name].add(transfer.size)
        for name in sent.keys() & prospects.keys():
            sums[name] |= {round(old + size, 9) for old in sums[name] for size in sent[name]}
            if len(sums[name]) > _MOST_LOADS:
                sums[name] = set(np.linspace(0, max(sums[name]), _MOST_LOADS).tolist())
    return {name: tuple(sorted(sums[name])) for name in sorted(sums)}
