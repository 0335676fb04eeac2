"""The Capacity page's tab for cyclic ratings."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from forecasting import InputError
from forecasting.peaks.seasons import Season
from forecasting.peaks.units import REAL_POWER
from forecasting.planning import Study, Thermal, adopting_cyclic_rating, cyclic_rating
from forecasting.risk.cyclic.adoption import adoption_warnings, is_adopted
from forecasting.risk.cyclic.site import (
    ASSUMED_AMBIENT,
    given_ambient,
    plant_of,
    recorded_ambients,
    recorded_yearly_ambient,
    season_months,
    yearly_ambient,
)
from forecasting.risk.cyclic.station import SCOPE, CyclicRating
from forecasting.risk.peak_days import own_peak_days, peak_days_of
from forecasting.study.peak_days import TYPICAL_DAYS, TYPICAL_TITLES, PeakDays
from forecasting.study.thermal import TESTED, parse_nameplates
from forecasting.thermal.heating import COOLINGS
from peakplan.features.cyclic import summary
from peakplan.features.cyclic.figures import temperatures
from peakplan.shell import fields, session, show, widgets
from peakplan.shell.binding import Bound, bind
from peakplan.wording.language import number, season_name, t


def cyclic_tab() -> None:
    study, name = session.study(), session.state().name
    thermal = study.of(name).thermal or Thermal()
    answer = st.container()
    _plant_controls(study, name, thermal)
    result = st.container()
    _advanced_controls(study, name, thermal)
    try:
        rating = cyclic_rating(study, name)
    except InputError as error:
        with answer:
            st.info(show.plain(error.message))
            if thermal.adopted:
                _adoption(study, name)
        return
    with answer:
        show.heading(rating.verdict())
        _adoption(study, name)
    with result:
        _chart(rating)
        show.table(summary.shown_ratings(rating), "cyclic", "MVA", full=rating.table())
        show.cautions([*rating.warnings, *adoption_warnings(study, rating)])
        show.note(SCOPE)


def _apply(change: session.Change) -> None:
    session.apply(change)


def _with(study: Study, name: str, **changed: Any) -> Study:
    return study.assuming(name, thermal=replace(study.of(name).thermal or Thermal(), **changed))


def _field(name: str, field: str, held: Any, read: Callable[[Any], Any] = lambda v: v) -> Bound:
    return bind(f"thermal.{field}", held, lambda study, v: _with(study, name, **{field: read(v)}))


def _plant_controls(study: Study, name: str, thermal: Thermal) -> None:
    seasons = study.settings_of(name).seasons
    sizes, cooling, *airs, year = st.columns(3 + len(seasons), vertical_alignment="bottom")
    with sizes:
        held = "+".join(f"{size:.15g}" for size in thermal.nameplates)
        widgets.text(
            t("Nameplates (MVA)"),
            _field(name, "nameplates", held, parse_nameplates),
            placeholder=_listed(study, name),
            help=t(
                "For example, 20+20. If it is blank, the transformers of today's rating are used."
            ),
        )
    with cooling:
        text = t("The cooling at which the nameplate holds. OF and OD have pumped oil.")
        choices = {kind: kind for kind in COOLINGS}
        widgets.choice(t("Cooling"), _field(name, "cooling", thermal.cooling), choices, help=text)
    for column, season in zip(airs, seasons, strict=True):
        with column:
            widgets.number(
                show.plain(t("Ambient, {season} (°C)", season=season_name(season.name))),
                _ambient(name, thermal, season),
                blank=True,
                placeholder=number(ASSUMED_AMBIENT),
            )
    with year:
        assumed = yearly_ambient(replace(thermal, yearly_ambient=None))
        widgets.number(
            t("Yearly ambient (°C)"),
            _field(name, "yearly_ambient", thermal.yearly_ambient),
            blank=True,
            placeholder=t("Optional") if assumed is None else number(assumed),
            help=t(
                "Ageing is judged at this weighted mean of the year. The temperature limits are "
                "judged at each season's ambient, which is that of its hottest month."
            ),
        )
    show.note(*season_months(seasons))
    recorded, yearly = recorded_ambients(study, name), recorded_yearly_ambient(study, name)
    if recorded and (recorded, yearly) != (thermal.ambients, thermal.yearly_ambient):
        listed = "; ".join(
            f"{season_name(season)} {number(value)} °C" for season, value in recorded
        )
        st.button(
            show.plain(t("Use the study's temperatures: {listed}", listed=listed)),
            help=t("The usual high of each season's hottest month, held all day."),
            on_click=_apply,
            args=(lambda study: _with(study, name, ambients=recorded, yearly_ambient=yearly),),
        )


def _listed(study: Study, name: str) -> str:
    try:
        return "+".join(map(number, plant_of(study, name).nameplates))
    except InputError:
        return ""


def _ambient(name: str, thermal: Thermal, season: Season) -> Bound:
    def change(study: Study, value: float | None) -> Study:
        held = study.of(name).thermal or Thermal()
        values = {
            str(season.name): given_ambient(held, season)
            for season in study.settings_of(name).seasons
        }
        values[str(season.name)] = value
        given = tuple(
            (season, degrees) for season, degrees in values.items() if degrees is not None
        )
        return _with(study, name, ambients=given)

    return bind(f"thermal.ambient.{season.name}", given_ambient(thermal, season), change)


def _advanced_controls(study: Study, name: str, thermal: Thermal) -> None:
    with st.expander(t("Advanced")):
        if not own_peak_days(study, name):
            _typical_day(peak_days_of(study, name))
        paper = _field(name, "upgraded_paper", thermal.upgraded_paper)
        widgets.toggle(t("Thermally upgraded paper"), paper)
        show.note(t("From the test report. A blank takes the usual value for the cooling."))
        cells = [cell for _ in range(3) for cell in st.columns(3)]
        for cell, (field, tested) in zip(cells, TESTED.items(), strict=False):
            with cell:
                widgets.number(
                    show.plain(tested.label),
                    _field(name, field, getattr(thermal, field)),
                    step=0.1,
                    blank=True,
                    placeholder=number(getattr(COOLINGS[thermal.cooling], field)),
                )
        if study.original(name).unit in REAL_POWER:
            with cells[len(TESTED)]:
                factor = _field(name, "power_factor", thermal.power_factor)
                widgets.number(t("Power factor of the load"), factor, step=0.01, blank=True)


def _typical_day(held: PeakDays) -> None:
    typical = {PeakDays.typical(day): TYPICAL_TITLES[key] for key, day in TYPICAL_DAYS.items()}
    widgets.choice(
        t("Typical peak day"),
        bind("thermal.peak_days", held, fields.assuming("peak_days")),
        typical | {held: typical.get(held, t("As typed"))},
        help=t("Electric cars, heat pumps and rooftop solar are added to the same day."),
    )


def _chart(rating: CyclicRating) -> None:
    names = {at: season_name(season.season.name) for at, season in enumerate(rating.seasons)}
    chosen = rating.seasons.index(rating.lowest)
    if len(names) > 1:
        chosen = widgets.choose(
            t("Season"),
            {at: show.plain(text) for at, text in names.items()},
            chosen,
            st.radio,
            horizontal=True,
            label_visibility="collapsed",
            key=session.key(f"cyclic-season-{len(names)}"),
        )
    show.chart(temperatures(rating.seasons[chosen]), "cyclic", t("Temperatures on the peak day"))


def _adoption(study: Study, name: str) -> None:
    adopted = is_adopted(study, name)

    def switched(study: Study, on: bool) -> Study:
        return adopting_cyclic_rating(study, name, adopted=on)

    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.toggle(
            t("Adopt as the rating"),
            bind("thermal.adopted", adopted, switched),
            help=t(
                "The cyclic rating replaces today's capacity and firm capacity. What you entered "
                "is kept."
            ),
        )
        if not adopted:
            show.note(summary.NOT_IN_USE)
