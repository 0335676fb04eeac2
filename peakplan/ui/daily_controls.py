"""The Daily peak page's data and settings, which outlive a page change, and their controls."""

import secrets
from dataclasses import dataclass, field, replace

import pandas as pd
import streamlit as st
from babel import Locale
from streamlit.delta_generator import DeltaGenerator

from forecasting import Ambiguous, ReadOptions, Upload, read_peaks
from forecasting.inputs import Reading
from forecasting.messages import Message
from forecasting.shortterm import daily
from forecasting.shortterm.daily import DayOptions, Days, Evaluation, synthetic
from forecasting.shortterm.daily.days import no_days
from forecasting.shortterm.daily.days_off import countries
from forecasting.shortterm.daily.outlook import MOST_TEMPERATURE_ERROR
from peakplan import background, examples
from peakplan.figures.daily import short_day_text
from peakplan.language import language, t
from peakplan.tables import with_unit
from peakplan.ui import session, show, uploading, widgets

_SCALES = {"C": "°C", "F": "°F"}


@dataclass
class Plans:
    """What the user has typed for one substation. `cells` is keyed by date and column."""

    rating: float | None = None
    count: int | None = None
    cells: dict[tuple[pd.Timestamp, str], float | bool | None] = field(default_factory=dict)


@dataclass
class Desk:
    """One set of readings and the settings for it. `source` says where they came from."""

    detail: dict[str, pd.DataFrame]
    source: Message
    name: str
    options: DayOptions = field(default_factory=DayOptions)
    method: str = "weather"
    temperature_error: float = 0.0
    plans: dict[str, Plans] = field(default_factory=dict)
    serial: str = field(default_factory=lambda: secrets.token_hex(4))

    @property
    def plan(self) -> Plans:
        return self.plans.setdefault(self.name, Plans())

    def key(self, name: str) -> str:
        return f"daily-{name}|{self.serial}|{self.name}|{language()}"


def _open(detail: dict[str, pd.DataFrame], source: Message) -> Desk:
    state = session.state()
    desk = Desk(detail, source, state.name if state.name in detail else next(iter(detail)))
    state.kept["daily"] = desk
    return desk


def _open_example() -> None:
    uploading.forget("daily")
    source = Message("Synthetic data, made by a seeded simulation.")
    desk = _open({"Synthetic": synthetic.synthetic_readings()}, source)
    desk.plan.rating = synthetic.RATING


def _open_shared() -> None:
    uploading.forget("daily")
    _open(session.state().detail, Message("Readings from the Data page."))


def _read(files: tuple[Upload, ...], options: ReadOptions) -> Reading:
    # Part months matter only to monthly peaks.
    reading = read_peaks(files, replace(options, min_coverage=0), allow_thin=True)
    if not reading.detail:
        raise no_days()
    return reading


def current_desk() -> Desk | None:
    """The readings that came last, whether here or on the Data page."""
    state = session.state()
    seen = state.kept.get("daily-seen")
    if seen is not state.detail:
        state.kept["daily-seen"] = state.detail
        if state.detail:
            _open_shared()
        elif "daily" in state.kept and state.kept["daily"].detail is seen:
            del state.kept["daily"]  # the Data page no longer has them
    if reading := uploading.read("daily", _read):
        _open(reading.detail, Message("Readings from {name}.", name=reading.layouts[0].source))
    desk: Desk | None = state.kept.get("daily")
    intake = uploading.intake_of("daily")
    if desk and intake and intake.error:
        show.note(t("The data below are those that were already loaded."))
    return desk


def sources(desk: Desk | None) -> None:
    left, right = st.columns([3, 2], vertical_alignment="bottom")
    with left:
        uploading.uploader("daily", t("Daily or hourly loads, with temperatures"), many=True)
    with right, st.container(horizontal=True):
        label = t("Open the synthetic example")
        st.button(label, type="secondary" if desk else "primary", on_click=_open_example)
        show.download(t("Template"), examples.template("daily"), "daily-template", ".csv")
        shared = session.state().detail
        if desk and shared and desk.detail is not shared:
            st.button(t("Use the Data page's readings"), on_click=_open_shared)
    if intake := uploading.intake_of("daily"):
        with st.expander(t("How the file was understood")):
            if intake.result and not intake.error:
                uploading.understood(intake.result.layouts)
            uploading.corrections("daily", intake.result.layouts if intake.result else ())


def reading_notices() -> tuple[Message, ...]:
    intake = uploading.intake_of("daily")
    return intake.result.notices if intake and intake.result and not intake.error else ()


def substation_choice(desk: Desk) -> None:
    if len(desk.detail) > 1:
        names = {name: name for name in desk.detail}
        desk.name = widgets.choose(t("Substation"), names, desk.name, key=f"daily-{desk.serial}")


def days_of(desk: Desk) -> Days | None:
    """None while a question about the temperatures is open."""
    try:
        days = daily.read_days(desk.detail[desk.name], desk.options)
    except Ambiguous as doubt:
        st.warning(show.plain(doubt.question))
        for choice in doubt.choices:
            if st.button(show.plain(_SCALES.get(choice, choice)), key=f"daily-answer-{choice}"):
                desk.options = replace(desk.options, **{doubt.option: choice})
                st.rerun()
        return None
    state = session.state()
    if state.study and desk.detail is state.detail and desk.name in state.study.originals:
        return replace(days, unit=state.study.original(desk.name).unit)  # as set on the Data page
    return days


def evaluation_of(desk: Desk, days: Days) -> Evaluation:
    with st.spinner(t("Working…")):
        return background.remembered(daily.evaluate, days, desk.method).result()


def rating_and_days(desk: Desk, days: Days) -> None:
    plan, (left, right) = desk.plan, st.columns([3, 2])
    with left:
        label = with_unit(t("Reduced rating"), days.unit)
        text = t("What can be carried during the outage.")
        plan.rating = widgets.amount(label, plan.rating, desk.key("rating"), help=text)
    count = plan.count or days.days_given
    plan.count = right.number_input(t("Days"), 1, daily.MOST_DAYS, count, key=desk.key("count"))


def coming_days(desk: Desk, days: Days) -> pd.DataFrame:
    """An editable table. Only cells that differ from the file's are remembered."""
    plan, kept = desk.plan, session.state().kept
    given = days.coming(plan.count)
    key = desk.key(f"coming-{plan.count}-{desk.options}")
    if key not in st.session_state or kept.get("daily-rows", ("",))[0] != key:
        # The editor holds its changes against the table it began with, so that must not move.
        start = given.assign(day=list(map(short_day_text, given.index)))
        for (day, column), value in plan.cells.items():
            if day in start.index:
                start.loc[day, column] = value
        kept["daily-rows"] = key, start[["day", "temperature", "holiday"]]
    columns = {
        "day": st.column_config.TextColumn(t("Day"), disabled=True),
        "temperature": st.column_config.NumberColumn(
            t("Maximum (°{scale})", scale=days.scale), format="localized"
        ),
        "holiday": st.column_config.CheckboxColumn(t("Holiday")),
    }
    edited = st.data_editor(
        kept["daily-rows"][1],
        key=key,
        column_config=columns,
        hide_index=True,
        placeholder="",
        row_height=28,
        height=38 + 28 * len(given),
    )
    for cell, value in edited[given.columns].stack(future_stack=True).items():
        plan.cells.pop(cell, None)
        if value != given.loc[cell] and (pd.notna(value) or pd.notna(given.loc[cell])):
            plan.cells[cell] = value
    return edited[given.columns]


def settings(desk: Desk) -> None:
    methods = {name: method.title for name, method in daily.METHODS.items()}
    cells = st.columns(3)
    with cells[0]:
        desk.method = widgets.choose(t("Method"), methods, desk.method, key=desk.key("method"))
    _holiday_choice(desk, *cells[1:])
    with st.expander(t("Advanced")):
        _temperature_choices(desk)


def _holiday_choice(desk: Desk, left: DeltaGenerator, right: DeltaGenerator) -> None:
    country, _, region = (desk.options.country or "").partition("-")
    names = Locale(language()).territories
    named = sorted((names.get(code, code), code) for code in countries())
    choices = {"": t("From the file only")} | {code: name for name, code in named}
    with left:
        country = widgets.choose(t("Holidays"), choices, country, key=desk.key("country"))
    regions = {"": t("None")} | {code: code for code in countries().get(country, ())}
    with right:
        key = desk.key(f"region-{country}")
        region = widgets.choose(t("Region"), regions, region, key=key, disabled=not country)
    desk.options = replace(desk.options, country="-".join(filter(None, (country, region))) or None)


def _temperature_choices(desk: Desk) -> None:
    options, automatic, cells = desk.options, {"": t("Automatic")}, st.columns(3)
    columns = automatic | {name: name for name in desk.detail[desk.name] if name != "load"}
    # The keys hold the values, since the answer to a question sets them too.
    column, scale = options.temperature_column, options.temperature_unit
    with cells[0]:
        label, key = t("Temperature column"), desk.key(f"column-{column}")
        column = widgets.choose(label, columns, column, key=key) or None
    with cells[1]:
        label, key = t("Temperature unit"), desk.key(f"scale-{scale}")
        scale = widgets.choose(label, automatic | _SCALES, scale, key=key) or None
    desk.temperature_error = cells[2].number_input(
        t("Error of the weather forecast (degrees)"),
        0.0,
        MOST_TEMPERATURE_ERROR,
        desk.temperature_error,
        format="%g",
        key=desk.key("error"),
        help=t("Its standard deviation. It widens the range."),
    )
    desk.options = replace(options, temperature_column=column, temperature_unit=scale)
    if desk.options != options:
        for plan in desk.plans.values():
            plan.cells.clear()  # typed on the earlier scale
        st.rerun()
