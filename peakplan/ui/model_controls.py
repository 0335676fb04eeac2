"""Controls for the method, the growth assumptions and the seasons."""

from typing import Any

import streamlit as st

from forecasting import METHODS, Growth, GrowthRate, InputError, Season
from forecasting.curves import SATURATING, TRENDS
from forecasting.methods import Method
from forecasting.planning.year_checks import calendar_warnings
from forecasting.seasons import MOST_SEASONS, WHOLE_YEAR, propose_seasons
from forecasting.settings import MOST_YEARS
from forecasting.year_shapes import peak_shapes
from peakplan.language import local, month_name, season_name, t
from peakplan.results import GEV_METHODS
from peakplan.tables import load_text, with_unit
from peakplan.ui import session, show, widgets
from peakplan.ui.session import key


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
    chosen = widgets.choose(t("Method"), offered, current, st.radio, key=key("method"), help=text)
    session.change_settings(method=chosen)


def overlay_choice() -> tuple[str, ...]:
    """The methods to draw: the study's, and on request the other GEV."""
    current = session.study().settings.method
    others = [name for name in _usable_gevs() if name != current]
    both = others and st.checkbox(t("Overlay the other GEV"), **widgets.view("overlay"))
    return (current, others[0]) if both else (current,)


def learning_switch() -> None:
    """Offered for a fleet whose method can learn from it."""
    study, name = session.study(), key("learning")
    if len(study.histories) < 2 or not METHODS[study.settings.method].learns:
        return
    st.toggle(
        t("Learn from the fleet"),
        not study.settings.alone,
        key=name,
        on_change=lambda: session.change_settings(alone=not st.session_state[name]),
        help=t(
            "Typical growth, noise and jumps come from the study's other substations. Turned "
            "off, every substation is fitted alone, on built-in values."
        ),
    )


def horizon_choice() -> None:
    years = session.study().settings.years
    session.change_settings(
        years=st.slider(t("Years ahead"), 1, MOST_YEARS, years, key=key("years"))
    )


def growth_controls() -> None:
    growth = session.study().growth_of(session.state().name)
    text = t(
        "Automatic follows recent growth and lets it fade. The fixed-curve GEV then uses a line."
    )
    trend = widgets.choose(t("Trend"), TRENDS, growth.trend, key=key("trend"), help=text)
    with show.guard():
        changed = Growth(
            trend,
            _ceiling(growth.ceiling, needed=trend in SATURATING),
            _horizon_points(growth) if trend == "willis" else growth.horizon_points,
            _rate(growth.rate),
            growth.driver,
        )
        if changed != growth:
            session.assume(growth=changed)


def _ceiling(ceiling: float | None, *, needed: bool) -> float | None:
    unit = session.study().original(session.state().name).unit
    text = t("The load when the area is fully built up. A hot year can still pass it a little.")
    label = with_unit(t("Ceiling"), unit)
    hint = t("Needed for this trend") if needed else t("Optional")
    typed = widgets.amount(label, ceiling, "ceiling", help=text, placeholder=hint)
    with st.expander(t("Ceiling from area")):
        area = widgets.amount(t("Area (ha)"), None, "area")
        density = widgets.amount(
            with_unit(t("Load density"), f"{unit}/ha"), None, "density", step=0.01
        )
        if area and density:
            values = {key("ceiling"): float(f"{area * density:.6g}")}
            label = t("Use {load}", load=load_text(area * density, unit))
            st.button(label, on_click=st.session_state.update, args=(values,))
    return typed


def _horizon_points(growth: Growth) -> tuple[tuple[int, float], ...]:
    show.note(t("The load expected in one to three future years:"))
    columns = {
        "year": widgets.year_column(t("Year"), [year for year, _ in growth.horizon_points]),
        "load": st.column_config.NumberColumn(t("Peak")),
    }
    rows = [{"year": year, "load": load} for year, load in growth.horizon_points]
    return widgets.edit_rows(
        "points", rows, columns, lambda year, load: (year, load), list(columns)
    )


def _rate(rate: GrowthRate | None) -> GrowthRate | None:
    if not st.checkbox(t("State a growth rate"), rate is not None, key=key("has-rate")):
        return None
    rate = rate or GrowthRate(2.0, 1.0, 3.0)
    central = st.number_input(
        t("Growth (% a year)"), value=float(rate.central), step=0.5, key=key("rate")
    )
    text = t("You are 80% sure that the rate lies between these.")
    left, right = st.columns(2)
    low = left.number_input(t("Low"), value=float(rate.low), step=0.5, key=key("low"), help=text)
    high = right.number_input(t("High"), value=float(rate.high), step=0.5, key=key("high"))
    return GrowthRate(central, low, high)


def season_controls() -> None:
    study, own = session.study(), session.assumptions().seasons is not None
    history = study.original(session.state().name)
    if history.periods:
        text = t(
            "Annual and seasonal peaks keep the years and seasons of their file. These years "
            "start in {month}. If that is wrong, correct it where the Data page says how the "
            "file was understood.",
            month=month_name(history.periods.first_month, "wide"),
        )
        show.note(text)
        return
    months = {month: month_name(month) for month in range(1, 13)}
    left, right = st.columns(2)
    count = left.number_input(
        t("Seasons"), 1, MOST_SEASONS, len(session.settings().seasons), key=key("seasons")
    )
    with right:
        label, text = (
            t("First month of the planning year"),
            t("Choose it so that no peak season is cut in two. It holds for the whole study."),
        )
        current = study.settings.first_month
        first = widgets.choose(label, months, current, key=key("first"), help=text)
    session.change_settings(first_month=first)
    if own or len(study.histories) > 1:
        label = t("This substation has its own seasons")
        st.toggle(label, own, key=key("own-seasons"), on_change=_own_seasons, args=(not own,))
    seasons = tuple(_season(index, count, months) for index in range(count))
    try:
        (session.assume if own else session.change_settings)(seasons=seasons)
    except InputError as error:
        st.error(show.plain(error.message) + " " + t("Until then, the earlier seasons apply."))
    show.cautions(calendar_warnings(session.study()))
    _suggestion(own=own)


def _own_seasons(wanted: bool) -> None:
    session.assume(seasons=session.study().settings.seasons if wanted else None)
    session.reset_controls()


def _suggestion(*, own: bool) -> None:
    """From the substation's peaks for its `own` seasons, and otherwise from the whole fleet's."""
    study = session.study()
    histories = [study.original(session.state().name)] if own else study.histories
    if not len(peak_shapes(histories)):
        show.note(t("These peaks show no clear seasons."))
        return
    seasons, start = propose_seasons(histories)
    first, last = (month_name(seasons[0].months[end], "wide") for end in (0, -1))

    def use() -> None:
        if own:
            session.assume(seasons=seasons)
        else:
            session.change_settings(seasons=seasons, first_month=start)
        session.reset_controls()

    show.note(
        t(
            "This substation's peaks suggest a high season from {first} to {last}.",
            first=first,
            last=last,
        )
        if own
        else t(
            "The data suggest a high season from {first} to {last}, and a year from {start}.",
            first=first,
            last=last,
            start=month_name(start, "wide"),
        )
    )
    st.button(t("Use the suggestion"), on_click=use)


def _season(index: int, count: int, months: dict[int, str]) -> Season:
    existing = session.settings().seasons
    season = existing[index] if index < len(existing) else Season(t("season {n}", n=index + 1), ())
    if count == 1:
        return existing[0] if len(existing) == 1 else WHOLE_YEAR
    left, right = st.columns([1, 3])
    shown = season_name(season.name)
    name = left.text_input(t("Name"), shown, key=key(f"season-{index}"))
    held = right.multiselect(
        t("Months"),
        months,
        season.months,
        months.__getitem__,
        key=key(f"months-{index}"),
        placeholder="",
    )
    return Season(season.name if name == shown else name.strip(), tuple(held))


def option_controls(method: Method) -> None:
    """A control for each of a method's own options."""
    options = dict(session.study().settings.options)
    for option in method.options:
        name = f"{method.name}.{option.name}"
        value, label = option.parse(options.get(name, str(option.default))), local(option.label)
        more: dict[str, Any] = {"key": key(name), "help": show.plain(option.help)}
        if option.choices:
            value = widgets.choose(label, dict(option.choices), str(value), **more)
        elif isinstance(value, int):
            value = st.number_input(label, *option.limits, value, **more)
        else:
            value = st.text_input(label, value, **more)
        if value != option.default or name in options:
            options[name] = str(value)
    session.change_settings(options=tuple(options.items()))
