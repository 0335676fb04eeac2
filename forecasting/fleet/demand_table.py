"""The table that a regulator wants: a row for each substation and season, with years across."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from forecasting.fleet.cases import NO_NORMAL_RATING, rated_cases, seconds_each
from forecasting.fleet.demand_rows import DemandJob, SeasonDemand, SiteDemand, site_demand
from forecasting.fleet.programme import Programme, plan_programme
from forecasting.fleet.published import seasons_of
from forecasting.forecast import Forecast
from forecasting.horizon import planning_year
from forecasting.inputs.options import listing
from forecasting.intake.year_checks import calendar_warnings, season_warnings
from forecasting.messages import InputError, Message, unknown_choice
from forecasting.numerics.arrays import Array
from forecasting.numerics.batch import Batch, Progress, run_batch
from forecasting.numerics.parallel import Workers
from forecasting.peaks.history import PeakHistory, Season, is_counted, year_label
from forecasting.peaks.seasons import in_season, months_text
from forecasting.peaks.units import (
    POWER,
    USUAL_POWER_FACTOR,
    convert_power,
    needs_factor,
)
from forecasting.review.fleet_review import reviewed_cases
from forecasting.risk.case import Case
from forecasting.risk.need import DECISION_YEARS
from forecasting.study.study import Study

PROJECTS = {
    "none": Message("Without planned projects"),
    "committed": Message("With committed upgrades"),
    "proposed": Message("With committed and proposed projects"),
}
TABLE_UNITS = ("MW", "MVA")
PAST_YEARS = 5
BY_YEAR = ("poe50", "poe10", "capacity", "firm_capacity", "available")
_FIRST = ["substation", "season", "months", "unit", "action", "action_year", "need_year", "project"]
_FIRST += ["security", "power_factor", "transfer_capacity", "overridden"]
_CLOSED = Message("It has closed, so it has no forecast.")
_SUPPLY_POINT = Message("It is a supply point, so its load includes that of other rows.")
_UNRATED = Message("It has no rating, so only its demand is given.")


@dataclass(frozen=True, eq=False)
class DemandTable:
    """What `demand_table` returns.

    `problems` say why a substation could not be assessed, and `warnings` concern every row.
    """

    table: pd.DataFrame
    past_years: tuple[int, ...]
    years: tuple[int, ...]
    first_month: int
    title: str
    poe_range: str
    projects: str
    problems: Mapping[str, Message]
    warnings: tuple[Message, ...]
    _worked: Batch[DemandJob, SiteDemand] = field(repr=False)


class _Layout(NamedTuple):
    past_years: range
    years: range
    first_month: int
    unit: str


def demand_table(
    study: Study,
    workers: Workers | None = None,
    progress: Progress | None = None,
    only: Sequence[str] | None = None,
    *,
    unit: str = "",
    projects: str = "committed",
    programme: Programme | None = None,
    previous: DemandTable | None = None,
    forecast_of: Callable[[Case], Forecast] = Case.forecast,
) -> DemandTable:
    """Tabulate each substation and season in one row, with five past years and ten ahead.

    Every substation and supply point has its rows. Where a number cannot be given, ``caveats``
    say why.

    Parameters
    ----------
    study : Study
        Its `poe_range` sets the range of POE10. A substation's notes are its ``comment``.
    workers, progress, only, previous, forecast_of : optional
        As for `published_table`.
    unit : {"", "MW", "MVA"}
        By default, that of each substation's peaks. Loads are converted at the power factor of
        their season and year, or at 0.95 where the ratings give none.
    projects : {"committed", "none", "proposed"}
        "committed" has the dated upgrades in the ratings, and "none" leaves them out. "proposed"
        adds the programme's projects. The action is the study's own in each case.
    programme : Programme, optional
        The study's programme, if it is at hand.

    Returns
    -------
    DemandTable
        Its ``table`` has a column such as ``peak_2024`` for each of `past_years`. For each of
        `years` it has ``poe50_2030``, ``poe10_2030``, ``capacity_2030``, ``firm_capacity_2030``
        and ``available_2030``, which is for a load that is there all year.

    Examples
    --------
    >>> from forecasting import read_peaks
    >>> from forecasting.planning import Rating, Study, demand_table
    >>> study = Study(read_peaks("data/cfe_substation.csv").histories)
    >>> (name,) = study.originals
    >>> study = study.assuming(name, ratings=(Rating(transformers=(25, 25)),))
    >>> found = demand_table(study)
    >>> found.table[f"firm_capacity_{found.years[0]}"].tolist()
    [25.0, 25.0]
    """
    if projects not in PROJECTS:
        raise unknown_choice(projects, PROJECTS)
    if unit and unit not in TABLE_UNITS:
        raise unknown_choice(unit, TABLE_UNITS)
    cases, problems = _cases(study, only)
    # The budget is the fleet's, so a few substations' projects depend on all the others.
    programme = programme or plan_programme(study, workers)
    steps = programme.chosen.steps if projects == "proposed" else {}
    received = _received(programme) if projects == "proposed" else {}
    jobs = {
        name: DemandJob(case, projects, steps.get(name, ()), received.get(name, ()))
        for name, case in cases.items()
    }
    batch = run_batch(
        partial(site_demand, forecast_of=forecast_of),
        jobs,
        workers,
        progress,
        seconds_each=seconds_each(study, priced=False),
        previous=previous._worked if previous else None,
    )
    problems |= batch.problems
    layout, rows = _layout(study, cases, unit), []
    for name in sorted({*(only or study.site_names), *problems}, key=str.casefold):
        shared = {
            "substation": name,
            "project": _proposed(programme, name, layout),
            "overridden": name in cases and cases[name].overridden,
            "comment": study.of(name).notes,
        }
        site = batch.results.get(name)
        state, reasons = _state(study, name, site, problems.get(name))
        if name in study.site_names:
            own = _rows(study, name, site, layout, reasons)
            rows += [shared | state | row for row in own]
        else:
            rows.append(shared | state | {"caveats": reasons})
    loads = [f"peak_{year}" for year in layout.past_years]
    loads += [f"{name}_{year}" for name in BY_YEAR for year in layout.years]
    table = pd.DataFrame(rows, columns=[*_FIRST, *loads, "comment", "caveats"], dtype=object)
    kinds = dict.fromkeys([*loads, "power_factor", "transfer_capacity"], "float")
    table = table.astype(
        kinds | {"action_year": "Int64", "need_year": "Int64", "overridden": "bool"}
    )
    for column in ("season", "months", "unit", "security"):
        table[column] = table[column].where(table[column].notna(), "")
    return DemandTable(
        table,
        tuple(layout.past_years),
        tuple(layout.years),
        layout.first_month,
        study.name,
        study.poe_range,
        projects,
        problems,
        tuple(dict.fromkeys([*calendar_warnings(study), *season_warnings(study, by_season=True)])),
        batch,
    )


def _cases(study: Study, only: Sequence[str] | None) -> tuple[dict[str, Case], dict[str, Message]]:
    """A substation with no rating still has a forecast to publish."""
    cases, problems = rated_cases(study, only)
    case_of = reviewed_cases(study)
    for name in problems.keys() & study.site_names:
        try:
            cases[name] = case_of(name)
        except InputError as error:
            problems[name] = error.message
    return cases, problems


def _received(programme: Programme) -> dict[str, tuple[tuple[int, float], ...]]:
    loads: dict[str, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for name, steps in programme.chosen.steps.items():
        sender = programme.prospects[name]
        for year, state in zip(sender.years.tolist(), sender.serving(steps), strict=True):
            for target, transfer in state.transfers.items():
                loads[target][year] += transfer.size
    return {name: tuple(by_year.items()) for name, by_year in loads.items()}


def _layout(study: Study, cases: Mapping[str, Case], unit: str) -> _Layout:
    """The years of most substations, as far as their decisions look."""
    spans = Counter(
        (case.now, case.planning_month, case.settings.first_month) for case in cases.values()
    )
    end = max(history.end for history in study.histories)
    now, planned, month = max(
        spans, key=spans.__getitem__, default=(end, end, study.settings.first_month)
    )
    first = planning_year(now, month)
    last = min(
        planning_year(planned - 1, month) + DECISION_YEARS,
        planning_year(now - 1, month) + study.settings.years,
    )
    earliest = max(first - PAST_YEARS, 1)
    return _Layout(range(earliest, first), range(first, last + 1), month, unit)


def _proposed(programme: Programme, name: str, layout: _Layout) -> tuple[Message, ...]:
    return tuple(
        Message("{name} in {year}.", name=step.stage.name, year=programme.label(step.year))
        for step in programme.chosen.steps.get(name, ())
        if step.year <= layout.years[-1]
    )


def _state(
    study: Study, name: str, site: SiteDemand | None, problem: Message | None
) -> tuple[dict[str, Any], tuple[Message, ...]]:
    """The action or, where there is none, what stands in its place. Then the reasons."""
    if study.of(name).closed:
        return {"action": "closed"}, (_CLOSED,)
    if site is None:
        why = Message("No forecast is published. {problem}", problem=problem)
        return {"action": "failed"}, (why,)
    if site.decision is None:
        why = NO_NORMAL_RATING if problem == NO_NORMAL_RATING else _UNRATED
        return {"action": "unrated"}, (why, *site.caveats)
    decision, caveats = site.decision, site.caveats
    if decision.problem:
        why = Message("No forecast is published. {problem}", problem=decision.problem)
        # The other cautions are about the forecast that is withheld.
        caveats = (why,)
    state = {"action": decision.action, "action_year": decision.action_year}
    return state | {"need_year": site.need_year}, caveats


def _rows(
    study: Study, name: str, site: SiteDemand | None, layout: _Layout, reasons: tuple[Message, ...]
) -> Iterator[dict[str, Any]]:
    history, settings = _corrected(study, name), study.settings_of(name)
    unit = layout.unit if layout.unit and history.unit in POWER else history.unit
    reasons += tuple(_calendar_caveats(history, settings.first_month, layout))
    if study.network.is_supply_point(name):
        reasons = (_SUPPLY_POINT, *reasons)
    converts = needs_factor(unit, history.unit)
    # With no forecast there is no schedule of ratings, so the past takes their lowest.
    stated = min(
        filter(None, (rating.power_factor for rating in study.of(name).ratings)), default=np.nan
    )
    for season in seasons_of(history, settings):
        own = site.seasons[season] if site else SeasonDemand({}, np.array([stated]))
        factors, caveats = own.power_factor, reasons
        if converts and np.isnan(factors).any():
            factors = np.nan_to_num(factors, nan=USUAL_POWER_FACTOR)
            text = Message("A power factor of {factor:g} is assumed.", factor=USUAL_POWER_FACTOR)
            caveats += (text,)
        scale = np.array(
            [convert_power(1, history.unit, unit, f) for f in np.nan_to_num(factors, nan=1)]
            if unit != history.unit
            else [1.0] * len(factors)
        )
        peaks, gaps = _past_peaks(history, season, settings.first_month, layout.past_years)
        row: dict[str, Any] = {f"peak_{year}": peak * scale[0] for year, peak in peaks.items()}
        for column, loads in own.loads.items() if site else ():
            years = site.years.tolist() if site else []
            row |= {
                f"{column}_{year}": load for year, load in zip(years, loads * scale, strict=True)
            }
        if gaps:
            labels = listing([year_label(year, settings.first_month) for year in gaps], PAST_YEARS)
            caveats += (Message("Months are missing from the peak of {years}.", years=labels),)
        yield row | {
            "season": season.name,
            "months": months_text(season),
            "unit": unit,
            "security": own.security,
            "power_factor": factors[0],
            "transfer_capacity": row.get(f"transfer_capacity_{layout.years[0]}"),
            "caveats": tuple(dict.fromkeys(caveats)),
        }


def _corrected(study: Study, name: str) -> PeakHistory:
    try:
        return study.edited(name)
    except InputError:  # which is then the reason for its having no forecast
        return study.original(name)


def _calendar_caveats(history: PeakHistory, first_month: int, layout: _Layout) -> Iterator[Message]:
    if layout.unit and history.unit not in POWER:
        yield Message(
            "Its peaks cannot be given in {unit}, as they have no unit of power.", unit=layout.unit
        )
    if is_counted(history.end // 12) != is_counted(layout.years[0]):
        yield Message("Its years are not counted as the table's are, so it has no figures here.")
    elif first_month != layout.first_month:
        yield Message("Its years start in month {month}.", month=first_month)


def _past_peaks(
    history: PeakHistory, season: Season, first_month: int, wanted: range
) -> tuple[dict[int, float], list[int]]:
    """The season's highest month by year, and the years in which some months have no peak."""
    years, grid = history.by_year(first_month)
    months: Array = grid[:, in_season(season, first_month - 1 + np.arange(12))]
    known = {
        year: peaks
        for year, peaks in zip(years.tolist(), months, strict=True)
        if year in wanted and np.isfinite(peaks).any()
    }
    gaps = [year for year, peaks in known.items() if np.isnan(peaks).any()]
    return {year: float(np.nanmax(peaks)) for year, peaks in known.items()}, gaps
