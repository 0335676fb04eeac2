"""An approved plan against the peaks that have come in since."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from forecasting.drift.explanation import weather_account
from forecasting.fleet.approvals.approving import approval_named
from forecasting.fleet.approvals.score_wording import sentences
from forecasting.horizon import planning_year
from forecasting.messages import InputError, Message
from forecasting.peaks.history import PeakHistory, month_label, month_number, year_label
from forecasting.peaks.units import convert_power
from forecasting.study.approvals import Approval, ApprovedLevels, ApprovedSite
from forecasting.study.study import Study

_COLUMNS = ["substation", "year", "period", "poe90", "poe50", "poe10", "actual", "plan_error"]
_COLUMNS += ["corrected_peak", "corrected_error", "model_poe50", "model_error"]
_COLUMNS += ["model_corrected_error", "unit"]
_ERRORS = {
    "plan_error": ("actual", "poe50"),
    "corrected_error": ("corrected_peak", "poe50"),
    "model_error": ("actual", "model_poe50"),
    "model_corrected_error": ("corrected_peak", "model_poe50"),
}
_SAME_PEAK = 1e-3


@dataclass(frozen=True, eq=False)
class PlanScore:
    """How an approved plan's forecast did. `score_plan` makes it.

    Attributes
    ----------
    approval : Approval
    table : pandas.DataFrame
        A row for each substation and ``period`` that has come in. ``actual`` is the recorded peak,
        and ``corrected_peak`` is that peak in typical weather. ``plan_error`` and
        ``corrected_error`` are their excess over the approved POE50, in percent of it. The
        ``model_`` columns score the model's own POE50 where the planner replaced it.
    left_out : mapping of str to str
        Why each of the plan's other substations has no score.
    """

    approval: Approval
    table: pd.DataFrame
    left_out: Mapping[str, Message]

    def sentences(self) -> tuple[Message, ...]:
        """Sentences on the error, the range, the weather and the planner's own forecasts."""
        return tuple(sentences(self.table, self.approval.name))


def score_plan(
    study: Study, approval: Approval | None = None, only: Sequence[str] | None = None
) -> PlanScore:
    """Score an approved plan against the peaks that have come in since.

    Each whole planning year that began after the plan's data is scored. Until there is one, the
    first twelve months after the plan's data are scored in its place.

    Parameters
    ----------
    study : Study
        With the newer peaks. Its corrections apply to them, and its temperatures correct them.
    approval : Approval, optional
        By default, the study's latest.
    only : sequence of str, optional
        The substations to take, by today's names. By default, all of them.

    Returns
    -------
    PlanScore

    Raises
    ------
    InputError
        If no approval is given and the study has none.
    """
    approval = approval or approval_named(study)
    rows, left_out = [], {}
    unplanned = [name for name in study.site_names if name not in approval.results.by_name]
    for site in approval.results.sites:
        name = _name_today(study, site, unplanned)
        try:
            rows += _scored(study, name, site) if only is None or name in only else []
        except InputError as error:
            left_out[site.substation] = error.message
    table = pd.DataFrame(rows, columns=_COLUMNS)
    table = table.astype(dict.fromkeys(_COLUMNS[3:-1], float))
    for error_column, (peak, forecast) in _ERRORS.items():
        table[error_column] = 100 * (table[peak] / table[forecast].where(table[forecast] > 0) - 1)
    return PlanScore(approval, table.sort_values(_COLUMNS[:2], ignore_index=True), left_out)


def _name_today(study: Study, site: ApprovedSite, unplanned: list[str]) -> str:
    """A substation that was renamed is known by its former names, or by its recorded peaks."""
    own = study.sites.get(site.substation)
    if own and own.end > site.data_end:
        return site.substation
    heirs = [name for name in unplanned if site.substation in study.of(name).former_names]
    heirs = heirs or [name for name in unplanned if _has_same_record(study, name, site)]
    return heirs[0] if len(heirs) == 1 else site.substation


def _has_same_record(study: Study, name: str, site: ApprovedSite) -> bool:
    years, peaks = study.adjustments.recorded(name).annual_peaks(site.first_month)
    today = dict(zip(years.tolist(), peaks.tolist(), strict=True))
    same = [
        math.isclose(today[year], peak, rel_tol=_SAME_PEAK)
        for year, peak in site.recorded
        if year in today
    ]
    return sum(same) >= 2 and 2 * sum(same) > len(same)


def _scored(study: Study, name: str, site: ApprovedSite) -> list[dict[str, Any]]:
    if site.annual is None:
        raise InputError(Message("The plan had no forecast of it."))
    if site.action == "check-data":
        raise InputError(Message("The plan did not believe its data."))
    if name not in study.site_names:
        raise InputError(Message("The study no longer has its peaks."))
    if study.of(name).closed:
        raise InputError(Message("It has closed."))
    history = study.edited(name)
    if history.periods and history.periods.first_month != site.first_month:
        raise InputError(Message("Its years now start in another month than the plan's did."))
    scale = _scale(site, history)
    starts = [month_number(year, site.first_month) for year in site.years]
    rows = list(_rows(study, history, site, site.annual, starts))
    if not rows and site.next_year:
        rows = list(_rows(study, history, site, site.next_year, [site.data_end]))
    if not rows:
        raise InputError(Message("No year since then has a peak for every month."))
    levels = ("poe90", "poe50", "poe10", "model_poe50")
    return [row | {level: scale * row[level] for level in levels} for row in rows]


def _scale(site: ApprovedSite, history: PeakHistory) -> float:
    """From the plan's unit to today's."""
    try:
        return 1.0 if site.unit == history.unit else convert_power(1.0, site.unit, history.unit)
    except InputError:
        raise InputError(Message("Its peaks are now in another unit than the plan's.")) from None


def _rows(
    study: Study,
    history: PeakHistory,
    site: ApprovedSite,
    levels: ApprovedLevels,
    starts: list[int],
) -> Iterator[dict[str, Any]]:
    """`starts` are the first months of the years that the levels are of."""
    first_month = starts[0] % 12 + 1
    recorded = dict(zip(*history.annual_peaks(first_month), strict=True))
    # A year that the plan knew in part would flatter it.
    new = {
        at: start
        for at, start in enumerate(starts)
        if start >= site.data_end and start // 12 in recorded
    }
    weather = _weather_effects(study, history.substation, first_month) if new else {}
    for at, start in new.items():
        actual, year = recorded[start // 12], planning_year(start, site.first_month)
        months = Message("{first} – {last}", first=month_label(start), last=month_label(start + 11))
        yield {
            "substation": history.substation,
            "year": year,
            "period": year_label(year, first_month) if first_month == site.first_month else months,
            "poe90": levels.poe90[at],
            "poe50": levels.poe50[at],
            "poe10": levels.poe10[at],
            "actual": actual,
            "corrected_peak": actual - weather.get(start // 12, np.nan),
            "model_poe50": levels.model_poe50[at] if levels.model_poe50 else np.nan,
            "unit": history.unit,
        }


def _weather_effects(study: Study, name: str, first_month: int) -> dict[int, float]:
    """What each year's weather added to its peak. Without temperatures there are none."""
    if name in study.weather_columns or study.original(name).climate:
        with suppress(InputError):
            case = study.case(name)
            years = weather_account(
                case.history, case.underlying, first_month, case.lessons
            ).years()
            return dict(zip(years["year"], years["peak"] - years["corrected_peak"], strict=True))
    return {}
