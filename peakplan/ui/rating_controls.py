"""Controls for the ratings and the planning criterion."""

import re
from dataclasses import asdict, replace
from typing import Any

import streamlit as st

from forecasting import InputError
from forecasting.messages import Message
from forecasting.planning import Case, Rating
from forecasting.units import REAL_POWER
from peakplan import results
from peakplan.figures.forecast import fan
from peakplan.language import season_name, t
from peakplan.tables import is_firm_only
from peakplan.ui import session, show, widgets
from peakplan.ui.session import key

UNITS = ("MW", "MVA", "kW", "kVA")


def is_simple(ratings: tuple[Rating, ...]) -> bool:
    return len(ratings) < 2 and not any(r.season or r.year or r.transformers for r in ratings)


def _peaks_unit() -> str:
    return session.study().original(session.state().name).unit


def simple_rating(*, firm: bool = True) -> None:
    """One installed capacity, which is enough to start."""
    ratings, own_unit = session.assumptions().ratings, _peaks_unit()
    rating = ratings[0] if ratings else None
    left, right = st.columns([5, 4])
    with left:
        normal = widgets.amount(t("Capacity"), rating.normal if rating else None, "capacity")
    shown = (rating and rating.unit) or own_unit
    units = {unit: unit or t("As the peaks") for unit in (*UNITS, own_unit, shown)}
    with right:
        unit = widgets.choose(t("Unit"), units, shown, key=key("capacity-unit"))
    factor = rating.power_factor if rating else None
    if own_unit and (unit in REAL_POWER) != (own_unit in REAL_POWER):
        factor = st.number_input(
            t("Power factor"), 0.1, 1.0, float(factor or 0.95), 0.01, key=key("factor")
        )
    backed = rating.firm if rating else None
    if firm:
        text = t("What can be carried with the largest transformer out (N-1).")
        backed = widgets.amount(
            t("Firm capacity"), backed, "firm", help=text, placeholder=t("Optional")
        )
    if normal is None and backed is None:
        session.assume(ratings=())
    elif not rating or (normal, backed, unit, factor) != (
        rating.normal,
        rating.firm,
        shown,
        rating.power_factor,
    ):
        session.assume(ratings=(Rating(normal, backed, unit, factor),))


def rating_table() -> None:
    config = st.column_config
    seasons = {season_name(s.name): s.name for s in session.settings().seasons}
    seasons |= {season_name(r.season): r.season for r in session.assumptions().ratings if r.season}
    columns = {
        "year": widgets.year_column(
            t("From year"),
            [rating.year for rating in session.assumptions().ratings],
            help=t("Blank for today's rating."),
        ),
        "season": config.SelectboxColumn(
            t("Season"), options=list(seasons), help=t("Blank for all year.")
        ),
        "normal": config.NumberColumn(t("Capacity")),
        "firm": config.NumberColumn(t("Firm capacity")),
        "transformers": config.TextColumn(
            t("Transformers"), help=t("Their sizes, such as 25+25, give any capacity left blank.")
        ),
        "unit": config.SelectboxColumn(t("Unit"), options=UNITS, default=_peaks_unit() or None),
        "power_factor": config.NumberColumn(t("Power factor"), min_value=0.1, max_value=1.0),
    }
    rows = [
        asdict(rating)
        | {
            "season": season_name(rating.season),
            "transformers": "+".join(f"{size:g}" for size in rating.transformers),
        }
        for rating in session.assumptions().ratings
    ]

    def build(transformers: str = "", season: str = "", **cells: Any) -> Rating:
        return Rating(
            **cells, season=seasons.get(season, season), transformers=_sizes(transformers)
        )

    with show.guard():
        session.assume(ratings=widgets.edit_rows("ratings", rows, columns, build, []))


def _sizes(text: str) -> tuple[float, ...]:
    parts = [part.strip() for part in text.split("+")] if text.strip() else []
    if not all(re.fullmatch(r"\d+(\.\d+|,\d\d?)?", part) for part in parts):
        raise InputError(Message("Write the transformers' sizes joined by +, such as 25+25."))
    return tuple(float(part.replace(",", ".")) for part in parts)


def criterion_controls() -> None:
    """An accepted risk for each kind of rating that the substation has."""
    criterion, ratings = session.study().criterion, session.assumptions().ratings
    text = t("The yearly chance of passing the capacity. 10% means planning to POE10.")
    limits: dict[str, Any] = {"min_value": 0.01, "max_value": 99.99, "step": 1.0, "format": "%g"}
    changed: dict[str, Any] = {}
    if not is_firm_only(ratings):
        label, value = t("Accepted risk (%)"), float(criterion.normal_risk)
        changed["normal_risk"] = st.number_input(
            label, value=value, key=key("risk"), help=text, **limits
        )
    if any(rating.size("firm") is not None for rating in ratings):
        label, value = t("Accepted risk, firm (%)"), float(criterion.firm_risk)
        changed["firm_risk"] = st.number_input(label, value=value, key=key("firm-risk"), **limits)
    changed["lead_years"] = st.number_input(
        t("Lead time (years)"), 0, None, criterion.lead_years, key=key("lead")
    )
    session.change(criterion=replace(criterion, **changed))


def ask_for_capacity(case: Case, top: Any, main: Any) -> None:
    """Until there is a capacity, the forecast stands alone."""
    with top:
        show.verdict(t("Enter the installed capacity to see the year of risk."))
        show.data_alert(case)
    with main:
        levels = {case.settings.method: results.levels_of(case, (90, 50, 10), "annual")}
        figure = fan(case.history, case.settings.first_month, levels)
        show.chart(figure, "unrated", t("Forecast"))
