"""Controls for the method and the growth assumptions."""

from dataclasses import asdict, replace
from functools import partial
from typing import Any

import streamlit as st

from forecasting import METHODS, Growth
from forecasting.methods import Method
from forecasting.numerics.growth_curves import SATURATING, TRENDS
from forecasting.planning import Study
from forecasting.risk.load_changes.scenarios import rate_around
from forecasting.settings import MOST_YEARS
from peakplan.computing.results import GEV_METHODS
from peakplan.shell import fields, grid, session, show, widgets
from peakplan.shell.binding import Group, bind
from peakplan.shell.session import key
from peakplan.tables.presenting import load_text, with_unit
from peakplan.wording.language import local, t


def _usable_gevs() -> list[str]:
    monthly = session.study().original(session.state().name).periods is None
    return [name for name in GEV_METHODS if monthly or not METHODS[name].needs_months]


def method_choice() -> None:
    current = session.study().settings.method
    offered = {name: METHODS[name].title for name in (*_usable_gevs(), current)}
    if len(offered) == 1:
        show.note(
            t("Method: {title}. The fixed curve needs monthly peaks.", title=offered[current])
        )
        return
    text = " ".join(
        f"{local(METHODS[name].title)}: {local(METHODS[name].suits)}" for name in offered
    )
    widgets.choice(t("Method"), fields.of_part("settings", "method"), offered, st.radio, help=text)


def use_button(method: str) -> None:
    st.button(
        t("Use this method for the study"),
        f"use-{method}",
        on_click=partial(fields.set_settings, method=method),
        disabled=method == session.study().settings.method,
    )


def overlay_choice() -> tuple[str, ...]:
    """The methods to draw: the study's, and on request the other GEV."""
    current = session.study().settings.method
    others = [name for name in _usable_gevs() if name != current]
    both = others and st.checkbox(t("Overlay the other GEV"), **widgets.view("overlay"))
    return (current, others[0]) if both else (current,)


def learning_switch() -> None:
    """Offered for a fleet whose method can learn from it."""
    study = session.study()
    if len(study.histories) < 2 or not METHODS[study.settings.method].learns:
        return

    def change(study: Study, learn: bool) -> Study:
        return fields.with_settings(study, alone=not learn)

    widgets.toggle(
        t("Learn from the fleet"),
        bind("learning", not study.settings.alone, change, fleet_wide=True),
        help=t(
            "Typical growth, noise and jumps come from the study's other substations. Turned "
            "off, every substation is fitted alone, on built-in values."
        ),
    )


def horizon_choice() -> None:
    widgets.slider(t("Years ahead"), fields.of_part("settings", "years"), 1, MOST_YEARS)


def trend_controls() -> None:
    growth = session.study().growth_of(session.state().name)
    text = t(
        "Automatic follows recent growth and lets it fade. The fixed-curve GEV then uses a line."
    )
    widgets.choice(t("Trend"), fields.of_growth("trend"), TRENDS, help=text)
    _ceiling(needed=growth.trend in SATURATING)
    if growth.trend == "willis":
        _horizon_points(growth)


def _ceiling(*, needed: bool) -> None:
    unit = session.study().original(session.state().name).unit
    text = t("The load when the area is fully built up. A hot year can still exceed it a little.")
    label = with_unit(t("Ceiling"), unit)
    hint = t("Needed for this trend") if needed else t("Optional")
    ceiling = fields.of_growth("ceiling")
    widgets.number(label, ceiling, blank=True, help=text, placeholder=hint)
    with st.popover(t("Ceiling from area"), type="tertiary", key="from-area"):
        area = widgets.view_number(t("Area (ha)"), key=key("area"))
        label = with_unit(t("Load density"), f"{unit}/ha")
        density = widgets.view_number(label, key=key("density"))
        if area and density:
            load = float(f"{area * density:.6g}")
            label = t("Use {load}", load=load_text(load, unit))

            def use() -> None:
                ceiling.enter(load)

            st.button(label, key(f"use-{load}"), on_click=use)


def _horizon_points(growth: Growth) -> None:
    show.note(t("The load expected in one to three future years:"))
    columns = {
        "year": widgets.year_column(t("Year"), [year for year, _ in growth.horizon_points]),
        "load": st.column_config.NumberColumn(t("Peak")),
    }
    grid.table(
        "points",
        growth.horizon_points,
        columns,
        lambda year, load: (year, load),
        list(columns),
        fields.growing("horizon_points"),
        cells=lambda point: dict(zip(columns, point, strict=True)),
    )


def rate_controls() -> None:
    rate = session.study().growth_of(session.state().name).rate
    substation, grow = session.state().name, fields.growing("rate")

    def change(study: Study, typed: dict[str, Any]) -> Study:
        held = study.growth_of(substation).rate
        if (central := typed.get("central", held and held.central)) is None:
            return grow(study, None)
        return grow(study, replace(rate_around(central, held), **typed))

    ends = Group("rate", asdict(rate) if rate else {"central": None}, change)
    text = t("Leave it blank to learn the growth from the data.")
    label, hint = t("Growth (% a year)"), t("Optional")
    widgets.number(label, ends["central"], step=0.5, blank=True, help=text, placeholder=hint)
    if rate is None:
        show.unused(ends.refusal)
        return
    left, right = st.columns(2)
    with left:
        text = t("You are 80% sure that the rate lies between these.")
        widgets.number(t("Low"), ends["low"], step=0.5, help=text)
    with right:
        widgets.number(t("High"), ends["high"], step=0.5)
    show.unused(ends.refusal)


def option_controls(method: Method) -> None:
    """A control for each of a method's own options."""
    options = dict(session.study().settings.options)
    for option in method.options:
        name, label = f"{method.name}.{option.name}", local(option.label)
        value = option.parse(options.get(name, str(option.default)))
        bound = bind(name, value, partial(_with_option, name, option.default), fleet_wide=True)
        text = show.plain(option.help)
        if option.choices:
            widgets.choice(label, bound, dict(option.choices), help=text)
        elif isinstance(value, int):
            widgets.number(label, bound, *option.limits, step=1, help=text)
        else:
            widgets.text(label, bound, help=text)


def _with_option(name: str, default: int | str, study: Study, value: int | str) -> Study:
    options = dict(study.settings.options) | {name: str(value)}
    if value == default:  # so that equal assumptions make equal settings
        del options[name]
    return fields.with_settings(study, options=tuple(options.items()))
