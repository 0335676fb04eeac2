"""The date from which lead times count: a notice when it is old, and its control."""

from dataclasses import replace
from datetime import date

import streamlit as st

from forecasting import InputError
from forecasting.horizon import planning_year
from forecasting.messages import Message
from forecasting.peaks.history import month_number, year_label
from forecasting.planning import Study
from peakplan.shell import notes, session, show, widgets
from peakplan.shell.binding import bind
from peakplan.wording.descriptions import data_end, fleet_first_month, planning_day
from peakplan.wording.language import month_name, t

_OLD_MONTHS = 15


def _month(day: date) -> int:
    return month_number(day.year, day.month)


def _moved(study: Study, day: date | None) -> Study:
    end, first_month = data_end(study), fleet_first_month(study)
    if day is None or end is None or day <= end:
        return replace(study, planning_date=None)
    last = planning_year(_month(end) - 1, first_month) + study.settings.years
    if planning_year(_month(day), first_month) > last:
        raise InputError(
            Message(
                "The forecast ends in {year}, before that date. Lengthen the horizon, or load "
                "newer peaks.",
                year=year_label(last, first_month),
            )
        )
    return replace(study, planning_date=day)


def _move(day: date | None) -> None:
    session.apply(lambda study: _moved(study, day))


def notice() -> None:
    """Says so if the date is old, or has been moved from the end of the data."""
    study = session.study()
    if (day := planning_day(study)) is None:
        return
    old, moved = _month(date.today()) - _month(day) > _OLD_MONTHS, day != data_end(study)
    month = t("{month} {year}", month=month_name(day.month, "wide"), year=day.year)

    def draw() -> None:
        with st.container(horizontal=True, vertical_alignment="center"):
            if old:
                text = t(
                    "The planning date is in {month}, over {count} months ago.",
                    month=month,
                    count=_OLD_MONTHS,
                )
                st.markdown(f"**{show.plain(text)}**", width="content")
                st.button(t("Plan from today"), on_click=lambda: _move(date.today()))
            else:
                text = t("The planning date has been moved to {month}.", month=month)
                st.caption(show.plain(text), width="content")
            if moved:
                st.button(t("Plan from the end of the data"), on_click=_move, args=(None,))

    if old or moved:
        notes.add("planning-date", notes.Rank.WARNING if old else notes.Rank.ADVICE, draw)


def control() -> None:
    study = session.study()
    if (day := planning_day(study)) is None:
        return
    widgets.text(
        t("Planning date"),
        bind("planning-date", day, _moved, fleet_wide=True),
        st.date_input,
        min_value=data_end(study),
        max_value=date.max,
        format="YYYY-MM-DD",
        help=t("Lead times count from this date. By default it is the end of the data."),
    )
