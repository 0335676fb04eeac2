"""The controls of the Daily peak page."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st
from babel import Locale
from streamlit.delta_generator import DeltaGenerator

from forecasting import Ambiguous, ReadOptions, Upload, read_peaks
from forecasting.inputs import Reading
from forecasting.inputs.daily_columns import given_temperature
from forecasting.inputs.reading.peaks_by_hand import PEAKS
from forecasting.intake.readings import daily_readings, with_temperatures
from forecasting.shortterm import daily
from forecasting.shortterm.daily import Days, Evaluation
from forecasting.shortterm.daily.days import no_days
from forecasting.shortterm.daily.inputs import DailyInputs, Outage, synthetic_inputs
from forecasting.shortterm.daily.outlook import MOST_TEMPERATURE_ERROR
from forecasting.shortterm.public_holidays import countries
from forecasting.shortterm.stored import Meter, Meters
from forecasting.study.supplement import Supplement
from peakplan import examples
from peakplan.computing import background
from peakplan.shell import reading_controls, session, show, supplement, uploading, views, widgets
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import language, t

_NAME = "daily"
_KIND = replace(PEAKS, name=_NAME)
_SCALES = {"C": "°C", "F": "°F"}


def inputs() -> DailyInputs:
    return supplement.held().daily


def readings() -> Meters:
    study = session.state().study
    return daily_readings(study) if study else Meters()


def _of_daily(how: Callable[[DailyInputs], DailyInputs]) -> supplement.Change:
    return lambda held: replace(held, daily=how(held.daily))


def _set(**fields: Any) -> supplement.Change:
    return _of_daily(lambda now: replace(now, **fields))


def _set_options(**options: str) -> supplement.Change:
    return _of_daily(lambda now: now.with_options(**{k: v or None for k, v in options.items()}))


def _set_outage(name: str, **fields: Any) -> supplement.Change:
    return _of_daily(lambda now: now.with_outage(replace(now.outage(name), **fields)))


def _holds_work() -> bool:
    now = inputs()
    return not now.own.synthetic and bool(now.own or now.outages)


def _open_example() -> None:
    example = synthetic_inputs()
    supplement.offer(_NAME, lambda held: replace(held, daily=example), replaces_work=_holds_work())


def _open_shared() -> None:
    supplement.offer(
        _NAME, lambda held: held.with_daily_readings(Meters()), replaces_work=_holds_work()
    )


def _read(files: tuple[Upload, ...], options: ReadOptions) -> Reading:
    # Part months matter only to monthly peaks.
    reading = read_peaks(files, replace(options, min_coverage=0), allow_thin=True)
    if not reading.detail:
        raise no_days()
    return reading


def _take(reading: Reading) -> None:
    own = Meters.of(reading.detail, reading.layouts[0].source)
    intake = uploading.intake_of(_NAME)
    column = intake and given_temperature(intake.options)

    def change(held: Supplement) -> Supplement:
        held = held.with_daily_readings(own)
        return _set_options(temperature_column=column)(held) if column else held

    supplement.take_file(_NAME, change, replaces_work=_holds_work())


def questions() -> None:
    question = t(
        "Replace this page's readings? What was typed for a substation stays only if the new "
        "ones have it too, with the same unit and columns."
    )
    supplement.questions(_NAME, question)
    if readings() and (intake := uploading.intake_of(_NAME)) and intake.error:
        show.note(t("The data below are those that were already loaded."))


def source_note() -> str:
    own = inputs().own
    if own.synthetic:
        return t("Synthetic data, made by a seeded simulation.")
    return t("Readings from {name}.", name=own.source) if own else t("Readings from the Data page.")


def sources() -> None:
    left, right = st.columns([3, 2], vertical_alignment="bottom")
    with left:
        label = t("Daily or hourly loads, with temperatures")
        uploading.uploader(
            _NAME, label, many=True, reader=uploading.remembering(_NAME, _KIND, _read), then=_take
        )
    with right, st.container(horizontal=True):
        label = t("Open the synthetic example")
        st.button(label, type="secondary" if readings() else "primary", on_click=_open_example)
        show.download(t("Template"), examples.template(_NAME), "daily-template", ".csv")
        if inputs().own and supplement.held().readings:
            st.button(t("Use the Data page's readings"), on_click=_open_shared)
    if intake := uploading.intake_of(_NAME):
        sound = None if intake.error else intake.result
        reading_controls.folded(_NAME, _KIND)
        show.note(*(sound.notices if sound else ()))


def substation_choice(meters: Meters) -> Meter:
    names = {name: name for name in meters.by_name}
    if len(names) == 1:
        return meters.meters[0]
    bound = views.substation("daily-substation", names)
    return meters.by_name[widgets.choice(t("Substation"), bound, names)]


def _answer(option: str, choice: str) -> None:
    session.apply(supplement.on_study(_set_options(**{option: choice})))


def days_of(meter: Meter) -> Days | None:
    """None while a question about the temperatures is open."""
    try:
        frame = with_temperatures(session.state().study, meter.substation, meter.frame())
        return daily.read_days(frame, inputs().options)
    except Ambiguous as doubt:
        st.warning(show.plain(doubt.question))
        for choice in doubt.choices:
            st.button(
                show.plain(_SCALES.get(choice, choice)),
                key=f"daily-answer-{choice}",
                on_click=_answer,
                args=(doubt.option, choice),
            )
        return None


def evaluation_of(days: Days) -> Evaluation:
    with st.spinner(t("Working…")):
        return background.result_of(background.remembered(daily.evaluate, days, inputs().method))


def rating_and_days(outage: Outage, days: Days) -> None:
    name, (left, right) = outage.substation, st.columns([3, 2])
    with left:
        widgets.number(
            with_unit(t("Reduced rating"), days.unit),
            supplement.bind(
                f"daily-rating-{name}",
                outage.rating,
                lambda rating: _set_outage(name, rating=rating),
            ),
            help=t("What can be carried during the outage."),
            blank=True,
        )
    with right:
        widgets.number(
            t("Days"),
            supplement.bind(
                f"daily-count-{name}",
                outage.days or days.days_given,
                lambda count: _set_outage(name, days=count),
            ),
            1,
            daily.MOST_DAYS,
            step=1,
        )


def settings(meter: Meter) -> None:
    methods = {name: method.title for name, method in daily.METHODS.items()}
    cells = st.columns(3)
    with cells[0]:
        widgets.choice(
            t("Method"),
            supplement.bind("daily-method", inputs().method, lambda method: _set(method=method)),
            methods,
        )
    _holiday_choice(*cells[1:])
    with st.expander(t("Advanced")):
        _temperature_choices(meter)


def _holiday_choice(left: DeltaGenerator, right: DeltaGenerator) -> None:
    country, _, region = (inputs().options.country or "").partition("-")
    names = Locale(language()).territories
    named = sorted((names.get(code, code), code) for code in countries())
    choices = {"": t("From the file only")} | {code: name for name, code in named}
    with left:
        widgets.choice(
            t("Holidays"),
            supplement.bind("daily-country", country, lambda code: _set_options(country=code)),
            choices,
        )
    regions = {"": t("None")} | {code: code for code in countries().get(country, ())}
    with right:
        widgets.choice(
            t("Region"),
            supplement.bind(
                f"daily-region-{country}",
                region,
                lambda code: _set_options(country=f"{country}-{code}" if code else country),
            ),
            regions,
            disabled=not country,
        )


def _temperature_choices(meter: Meter) -> None:
    now, automatic, cells = inputs(), {"": t("Automatic")}, st.columns(3)
    column = now.options.temperature_column or ""
    columns = {name: name for name in (*meter.columns, column) if name not in ("", "load")}
    with cells[0]:
        widgets.choice(
            t("Temperature column"),
            supplement.bind(
                "daily-column", column, lambda name: _set_options(temperature_column=name)
            ),
            automatic | columns,
        )
    with cells[1]:
        widgets.choice(
            t("Temperature unit"),
            supplement.bind(
                "daily-scale",
                now.options.temperature_unit or "",
                lambda scale: _set_options(temperature_unit=scale),
            ),
            automatic | _SCALES,
        )
    with cells[2]:
        widgets.number(
            t("Error of the weather forecast (degrees)"),
            supplement.bind(
                "daily-error", now.temperature_error, lambda error: _set(temperature_error=error)
            ),
            0.0,
            MOST_TEMPERATURE_ERROR,
            help=t("Its standard deviation. It widens the range."),
        )
