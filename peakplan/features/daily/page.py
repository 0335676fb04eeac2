"""Daily peak: which of the coming days is safest for an outage."""

import pandas as pd
import streamlit as st

from forecasting.messages import Message
from forecasting.shortterm.daily import ACCEPTED_RISK, Days, Evaluation, Outlook, forecast_days
from forecasting.shortterm.stored import Meters
from peakplan.features.daily import controls, figures
from peakplan.features.daily.coming_days import coming_days
from peakplan.shell import show
from peakplan.tables.presenting import load_text
from peakplan.wording.language import percent, t

HEADINGS = {
    "date": Message("Day"),
    "week": Message("Week"),
    "weeks": Message("Weeks"),
    "days": Message("Days"),
    "mape": Message("Mean error (%)"),
    "holiday": Message("Holiday"),
    "p_exceed": Message("Risk"),
    "reason": Message("Reason"),
    "t": Message("t statistic"),
}
MEANINGS = {
    "weather": Message("Effects on the logarithm of the peak: 0.01 is about 1%. Degrees are °C."),
    "two-stage": Message("Effects per unit of the month's peak. Degrees are °C."),
}


def verdict(days: Days, outlook: Outlook, name: str) -> None:
    """`name` is blank where there is only one substation."""

    def described(day: pd.Series) -> dict[str, str]:
        rated = outlook.rating is not None
        value = percent(day["p_exceed"]) if rated else load_text(day["peak"], days.unit)
        return {"day": figures.day_text(day.name), "value": value}

    best, working = outlook.safest, outlook.safest_working
    more = []
    if working is not None and working.name != best.name:
        more.append(t("Best working day: {day} ({value}).", **described(working)))
    if outlook.rating is None:
        answer = t("The lightest day is {day}, at about {value}.", **described(best))
        more.append(t("Enter the reduced rating to see each day's risk."))
    else:
        values = described(best) | {"rating": load_text(outlook.rating, days.unit)}
        answer = (
            t("The safest day is {day}: {value} risk of exceeding {rating}.", **values)
            if best["p_exceed"] <= ACCEPTED_RISK
            else t(
                "No day is safe. The least risk of exceeding {rating} is {value}, on {day}.",
                **values,
            )
        )
    show.verdict(f"{name} · {answer}" if name else answer, *more)


def table(frame: pd.DataFrame, name: str, unit: str = "", full: pd.DataFrame | None = None) -> None:
    dates = {
        column: frame[column].map(figures.day_text) for column in frame.select_dtypes("datetime")
    }
    shown = frame.assign(**dates).rename(columns=HEADINGS)
    show.table(shown, f"daily-{name}", unit, full=frame if full is None else full)


def forecast_table(days: Days, outlook: Outlook) -> None:
    full = outlook.table.reset_index()
    shown = full.drop(columns=["typical", "holiday"]).round({"temperature": 1})
    if outlook.rating is not None:
        shown["p_exceed"] = shown["p_exceed"].map(percent)
    shown = shown.rename(columns={"temperature": Message("Maximum (°{scale})", scale=days.scale)})
    table(shown, "forecast", days.unit, full.assign(unit=days.unit, temperature_unit=days.scale))


def held_out(evaluation: Evaluation) -> None:
    show.note(t("Each week was forecast from earlier days only, with the true temperatures."))
    if pd.notna(share := evaluation.scores()["in_band"]):
        show.note(t("The 80% range held {share:.0f}% of the peaks.", share=share))
    show.chart(figures.weekly_errors(evaluation), "daily-weeks", t("Mean error (%)"))
    table(evaluation.weeks().round({"mape": 1}), "weeks", full=evaluation.weeks())


def details(days: Days, evaluation: Evaluation, outlook: Outlook) -> None:
    bad = t("Bad days ({count})", count=len(evaluation.bad_days))
    tabs = show.tabs("daily", t("Forecast"), t("Past accuracy"), t("Advanced"), bad)
    if tabs[0].open:
        with tabs[0]:
            forecast_table(days, outlook)
    if tabs[1].open:
        with tabs[1]:
            held_out(evaluation)
    if tabs[2].open:
        with tabs[2]:
            show.note(MEANINGS[evaluation.method])
            table(evaluation.model.coefficients(), "coefficients")
    if tabs[3].open:
        with tabs[3]:
            table(evaluation.bad_days, "bad-days", days.unit)


def results(readings: Meters) -> None:
    top = st.container()
    main, side = st.columns([2, 1])
    with side:
        meter = controls.substation_choice(readings)
    controls.settings(meter)
    inputs = controls.inputs()
    outage = inputs.outage(meter.substation)
    below = st.container()
    with top, show.guard():
        if (days := controls.days_of(meter)) is None:
            return
        with side:
            controls.rating_and_days(outage, days)
            coming = coming_days(outage, days)
        evaluation = controls.evaluation_of(days)
        error = inputs.temperature_error
        outlook = forecast_days(
            days, evaluation, coming, rating=outage.rating, temperature_error=error
        )
        verdict(days, outlook, meter.substation if len(readings.meters) > 1 else "")
        with main:
            show.chart(figures.coming_days(days, outlook), "daily", t("Daily peak"))
            exact = (
                []
                if error or outlook.table["typical"].all()
                else [t("The range takes the given temperatures as exact.")]
            )
            show.note(controls.source_note(), evaluation.summary(), *exact)
            show.cautions(outlook.warnings)
        with below:
            details(days, evaluation, outlook)


def draw() -> None:
    with st.container():
        controls.questions()
    with st.container():
        if readings := controls.readings():
            results(readings)
        else:
            show.needs_finer_data()
            st.markdown(
                t(
                    "Find the safest day for an outage. This needs three months or more of daily "
                    "or hourly loads with temperatures. Rows without a load give the coming days."
                )
            )
    controls.sources()
