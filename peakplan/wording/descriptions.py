"""A study's assumptions in words."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from forecasting import METHODS, Edit, PeakHistory, Settings
from forecasting.inputs.quality.edits import ACTIONS
from forecasting.messages import Message
from forecasting.numerics.growth_curves import TRENDS
from forecasting.peaks.history import is_counted, year_and_month
from forecasting.planning import Assessment, Criterion, LoadChange, Rating, Study
from forecasting.risk.study_cases import data_ends
from forecasting.study.rating_fields import OPTIONAL_FIELDS
from peakplan.wording.language import (
    local,
    month_name,
    month_text,
    number,
    season_name,
    t,
    year_text,
)

CLOSED = Message("This substation has closed. Its peaks are kept, but it is not planned.")


def fleet_first_month(study: Study) -> int:
    """For tables of many substations: January, unless every one's years span two."""
    return min(study.settings.suited_to(history).first_month for history in study.histories)


def span_text(first: int, last: int) -> str:
    return " – ".join(dict.fromkeys(map(month_text, (first, last))))


def _data_span(history: PeakHistory | None, first: int, last: int, season: str = "") -> str:
    """In years, where the data have no months."""
    if history is None or history.periods is None:
        return span_text(first, last)
    return local(history.periods.label(first, last, season_name(season)))


def peaks_title(history: PeakHistory) -> str:
    if history.periods is None:
        return t("Monthly peaks")
    return t("Seasonal peaks") if history.periods.seasons else t("Annual peaks")


def describe_data(history: PeakHistory) -> str:
    return f"{peaks_title(history)}, {_data_span(history, history.start, history.end - 1)}"


def describe_histories(histories: Sequence[PeakHistory]) -> str:
    """Such as "33 substations, May 2004 to April 2023, MW"."""
    first = min(histories, key=lambda history: history.start)
    last = max(histories, key=lambda history: history.end)
    units = dict.fromkeys(history.unit or t("no unit stated") for history in histories)
    count = t("{count} substations", count=len(histories))
    span = t(
        "{first} to {last}", first=_period(first, first.start), last=_period(last, last.end - 1)
    )
    return ", ".join((count if len(histories) > 1 else first.substation, span, " / ".join(units)))


def _period(history: PeakHistory, month: int) -> str:
    year, within = year_and_month(month)
    if history.periods or is_counted(year):
        return _data_span(history, month, month)
    return f"{month_name(within, 'wide')} {year}"


def describe_edit(edit: Edit, history: PeakHistory | None = None) -> str:
    value = "" if edit.value is None else f" ({number(edit.value, '.5g')})"
    action = local(ACTIONS[edit.action]) + value
    span = _data_span(history, edit.first, edit.last, edit.season)
    return f"{span}: {action}. {local(edit.reason)}"


def describe_rating(rating: Rating, unit: str, first_month: int = 1) -> str:
    parts = [
        f"{name} {number(size)} {rating.unit or unit}".strip()
        for name, size in ((t("normal"), rating.size("normal")), (t("firm"), rating.size("firm")))
        if size is not None
    ]
    if rating.transformers:
        parts.append(" + ".join(map(number, rating.transformers)))
    if rating.power_factor:
        parts.append(t("power factor {factor:g}", factor=rating.power_factor))
    for described in OPTIONAL_FIELDS:
        if (value := getattr(rating, described.name)) is not None:
            text = local(described.choices[value]) if described.choices else number(value)
            parts.append(f"{local(described.label)} {text}")
    parts += [season_name(rating.season)] if rating.season else []
    parts += [t("from {year}", year=year_text(rating.year, first_month))] if rating.year else []
    return "; ".join(parts)


def describe_change(change: LoadChange, unit: str) -> str:
    values: dict[str, Any] = {
        "name": change.name,
        "size": change.size,
        "unit": unit,
        "month": month_text(change.date),
        "coincidence": change.coincidence,
        "probability": change.probability,
    }
    if change.ramp_years == 1:
        return t(
            "{name}: {size:+g} {unit} from {month}, coincidence {coincidence:g}, probability "
            "{probability:g}",
            **values,
        )
    return t(
        "{name}: {size:+g} {unit} from {month} over {ramp} years, coincidence "
        "{coincidence:g}, probability {probability:g}",
        ramp=change.ramp_years,
        **values,
    )


def energy_note(*, hourly: bool) -> str:
    if hourly:
        return t(
            "Hours and energy at risk come from the recorded load shapes, scaled to each future "
            "peak."
        )
    return t(
        "Without hourly data, any hours and energy at risk are estimates from a typical shape."
    )


def shows_seasons(history: PeakHistory) -> bool:
    return history.periods is None or bool(history.periods.seasons)


def data_end(study: Study) -> date | None:
    """The day after the study's last month. Years counted 1, 2, 3 have no calendar for one."""
    year, month = year_and_month(max(map(data_ends(study).fleet_end, study.histories)))
    return None if is_counted(year) else date(year, month, 1)


def planning_day(study: Study) -> date | None:
    end = data_end(study)
    return end and max(end, study.planning_date or end)


def describe_next_stage(study: Study, result: Assessment) -> tuple[Message, ...]:
    """What to add, only where that is the project which the decision foresees."""
    decision = result.decision
    addition = decision.order_by is not None and result.addition(study.catalogue)
    return (addition.describe(),) if addition and addition.year == decision.service_year else ()


def describe_criterion(criterion: Criterion) -> str:
    return (
        t(
            "POE{normal:g} must be within the normal rating, and POE{firm:g} within the firm "
            "rating if there is one. The lead time is 1 year.",
            normal=criterion.normal_risk,
            firm=criterion.firm_risk,
        )
        if criterion.lead_years == 1
        else t(
            "POE{normal:g} must be within the normal rating, and POE{firm:g} within the firm "
            "rating if there is one. The lead time is {lead} years.",
            normal=criterion.normal_risk,
            firm=criterion.firm_risk,
            lead=criterion.lead_years,
        )
    )


def describe_settings(
    settings: Settings, unit: str = "", *, seasonal: bool = True
) -> list[tuple[str, str]]:
    """Names and values. Seasons play no part unless the data are `seasonal` or finer."""
    growth = settings.growth
    seasons = [
        f"{season_name(season.name)}: {', '.join(map(month_name, season.months))}"
        for season in settings.seasons
    ]
    rows = [
        (t("Method"), local(METHODS[settings.method].title)),
        (t("Trend"), local(TRENDS[growth.trend])),
        (t("Years ahead"), str(settings.years)),
        *[(t("Seasons"), "; ".join(seasons))] * seasonal,
        (t("First month of the planning year"), month_name(settings.first_month)),
    ]
    if growth.ceiling is not None:
        rows.append((t("Ceiling"), f"{number(growth.ceiling)} {unit}"))
    if growth.trend == "willis":
        points = (
            f"{year_text(year, settings.first_month)}: {number(load)} {unit}"
            for year, load in growth.horizon_points
        )
        rows.append((t("Horizon-year points"), "; ".join(points)))
    if rate := growth.rate:
        rows.append(
            (
                t("Growth (% a year)"),
                f"{number(rate.central)} ({number(rate.low)} – {number(rate.high)})",
            )
        )
    if settings.warming:
        rows.append((t("Warming (°C a decade)"), number(settings.warming)))
    if growth.driver:
        rows.append((t("Driver"), growth.driver))
    for method in dict.fromkeys([settings.method, *["drivers"] * bool(growth.driver)]):
        for option in METHODS[method].options:
            if value := dict(settings.options).get(f"{method}.{option.name}"):
                rows.append((local(option.label), local(dict(option.choices).get(value, value))))
    return rows
