"""Controls for the end uses: their uptake, their daily profiles and the peak day."""

import re
from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

import streamlit as st

from forecasting import InputError
from forecasting.messages import Message
from forecasting.planning import EndUse, PeakDays, Study
from forecasting.risk.end_uses.additions import years_to_halfway
from forecasting.risk.peak_days import own_peak_days
from forecasting.study.climates import CLIMATES
from forecasting.study.end_uses import HEMISPHERES, KINDS, localised
from forecasting.study.peak_days import TYPICAL_DAYS, TYPICAL_TITLES
from peakplan.features.end_uses import figures
from peakplan.features.end_uses.report import percents
from peakplan.shell import fields, grid, session, show, widgets
from peakplan.shell.binding import bind
from peakplan.wording.language import t

_Change = Callable[[Study, Any], Study]
_number = st.column_config.NumberColumn


def _in_fleet(field: str) -> _Change:
    return lambda study, value: replace(study, end_uses=replace(study.end_uses, **{field: value}))


def controls() -> None:
    study, own = session.study(), session.assumptions()
    fleet, name = study.end_uses, session.state().name
    left, middle, right = st.columns(3, vertical_alignment="bottom")
    with left:
        choices = HEMISPHERES if fleet.hemisphere else {"": t("Choose one"), **HEMISPHERES}
        text = t("Heat pumps and solar depend on which months are winter.")
        widgets.choice(
            t("Hemisphere"), fields.of_part("end_uses", "hemisphere"), choices, help=text
        )
    with middle:
        climates = {key: climate.title for key, climate in CLIMATES.items()}
        text = t("It sets when heat pumps heat and cool. Count air conditioners as heat pumps.")
        widgets.choice(t("Climate"), fields.of_part("end_uses", "climate"), climates, help=text)
    with right:
        widgets.number(
            t("Latitude, for solar (°)"),
            fields.of_part("end_uses", "latitude"),
            blank=True,
            placeholder=t("Blank: sun as in Britain"),
            help=t("Negative in the south. Mexico City is at 19.4, and Sydney at -33.9."),
        )
    if not (fleet.hemisphere or fleet.uses or own.end_uses):
        return
    off = bind("end_uses_off", own.end_uses_off, fields.assuming("end_uses_off"))
    widgets.toggle(t("Switch them off at this substation"), off)
    shared = len(study.histories) > 1 or bool(fleet.uses)
    if shared:
        show.heading(t("Every substation, for each MW of its peak today"))
        _uptake("fleet-end-uses", fleet.uses, _in_fleet("uses"), fleet_wide=True)
    show.heading(t("Totals at {name}", name=name))
    if shared:
        show.note(
            t(
                "A row here replaces the fleet's row for the same end use. To leave an end use "
                "out, enter 0 for both numbers."
            )
        )
    _uptake("end-uses", own.end_uses, fields.assuming("end_uses"), fleet_wide=False)
    with st.expander(t("The peak day and the daily profiles")):
        _peak_day()
        for at in range(len(fleet.uses)):
            _profile(fleet.uses, at, _in_fleet("uses"), fleet_wide=True)
        for at in range(len(own.end_uses)):
            _profile(own.end_uses, at, fields.assuming("end_uses"), fleet_wide=False)


def _uptake(name: str, held: tuple[EndUse, ...], change: _Change, *, fleet_wide: bool) -> None:
    case = session.case()

    def build(profile_of: str = "", **cells: Any) -> EndUse:
        use = EndUse(**cells)
        if use.grows:
            years_to_halfway(case, use)
        return use if use.kind == profile_of else replace(use, winter=(), summer=())

    def cells(use: EndUse) -> dict[str, Any]:
        return asdict(use) | {"profile_of": use.kind}

    needed = ["kind", "today", "eventual", "halfway_year"]
    grid.table(
        name, held, _columns(held), build, needed, change, cells=cells, fleet_wide=fleet_wide
    )


def _columns(held: tuple[EndUse, ...]) -> dict[str, Any]:
    size = t(
        "The average load of one unit among many, at its highest hour. If it is blank, it is "
        "{car:g} for a car and {pump:g} for a heat pump.",
        car=KINDS["cars"].kw_each,
        pump=KINDS["heat_pumps"].kw_each,
    )
    trend = t(
        "How many were added each year in the past. The trend already continues that growth, so "
        "it is not added again. If it is blank, it is a tenth of today's number."
    )
    return {
        "kind": st.column_config.SelectboxColumn(
            t("End use"),
            options=list(KINDS),
            format_func=lambda kind: figures.count_title(str(kind)),
            width=160,
        ),
        "today": _number(t("Today"), min_value=0.0, help=t("The number when the data end.")),
        "eventual": _number(t("Eventually"), min_value=0.0),
        "halfway_year": widgets.year_column(
            t("Half-way year"),
            [use.halfway_year for use in held],
            help=t("The year by which half of the future growth has happened."),
        ),
        "years": _number(
            t("Years, 10% to 90%"),
            min_value=1.0,
            default=15.0,
            help=t("The years that uptake takes to go from 10% to 90%."),
        ),
        "kw_each": _number(t("kW each"), min_value=0.0, help=size),
        "in_trend": _number(t("Past growth a year"), min_value=0.0, help=trend),
    }


def _shares(text: str) -> tuple[float, ...]:
    cells = re.split(r"[\s;]+|,\s+", text.strip()) if text.strip() else []
    if len(cells) in (0, 24) and all(re.fullmatch(r"\d+([.,]\d+)?%?", cell) for cell in cells):
        shares = tuple(float(cell.replace(",", ".").rstrip("%")) / 100 for cell in cells)
        if all(share <= 1 for share in shares):
            return shares
    raise InputError(
        Message("Give 24 percentages from 0 to 100, from midnight on, with spaces between them.")
    )


def _peak_day() -> None:
    study, name = session.study(), session.state().name
    if own_peak_days(study, name):
        show.note(t("This substation's peak days come from its hourly readings."))
        return
    own, fleet = study.of(name).peak_days, study.end_uses.peak_days
    typical: dict[Any, str] = {
        PeakDays.typical(day): TYPICAL_TITLES[key] for key, day in TYPICAL_DAYS.items()
    }
    left, right = st.columns(2)
    with left:
        bound = fields.of_part("end_uses", "peak_days")
        choices = typical | {fleet: typical.get(fleet, t("As typed"))}
        widgets.choice(t("Typical peak day of the fleet"), bound, choices)
    assume = fields.assuming("peak_days")
    with right:
        offered: dict[Any, str] = {"": t("The fleet's"), **typical}
        offered |= {own: typical.get(own, t("As typed"))} if own else {}
        bound = bind("peak_days", own or "", lambda study, days: assume(study, days or None))
        widgets.choice(t("At this substation"), bound, offered)

    def typed(study: Study, text: str) -> Study:
        shares = _shares(text)
        return assume(study, PeakDays.typical(shares) if shares else None)

    held = percents((own or fleet).of_month(1).tolist())
    widgets.text(t("Its load in each hour from midnight (%)"), bind("peak_day", held, typed))


def _profile(uses: tuple[EndUse, ...], at: int, change: _Change, *, fleet_wide: bool) -> None:
    fleet, key, name = session.study().end_uses, f"profile-{fleet_wide}-{at}", session.state().name
    use = localised(uses[at], fleet.climate, fleet.latitude)
    title = figures.count_title(use.kind)
    show.heading(t("{kind}, of the fleet", kind=title) if fleet_wide else title)
    left, right = st.columns([3, 2])
    labels = {
        "winter": t("Winter: each hour from midnight (% of the kW each)"),
        "summer": t("Summer: each hour from midnight (% of the kW each)"),
    }
    for (season, label), shares in zip(labels.items(), use.profiles, strict=True):

        def typed(study: Study, text: str, season: str = season) -> Study:
            day: dict[str, Any] = {season: _shares(text)}
            now = study.end_uses.uses if fleet_wide else study.of(name).end_uses
            return change(
                study, tuple(replace(u, **day) if n == at else u for n, u in enumerate(now))
            )

        with left:
            bound = bind(f"{key}-{season}", percents(shares.tolist()), typed, fleet_wide=fleet_wide)
            widgets.text(label, bound, help=t("Empty it to go back to the starting profile."))
    with right:
        show.chart(figures.profiles(use), key, t("Daily profile"))
