"""Connections: whether a new load fits, and the register of loads."""

from dataclasses import replace
from functools import partial

import streamlit as st

from forecasting.fleet.connections.enquiry import connection_years
from forecasting.horizon import planning_year
from forecasting.planning import Connection, Study, assess_connection
from peakplan.computing import results
from peakplan.features.connections import figures, register, summary
from peakplan.features.seasons import proposal as season_proposal
from peakplan.shell import runtime, session, show, supplement, views, widgets
from peakplan.tables.presenting import load_text, with_unit
from peakplan.wording.language import deferred, t, year_text

_ENTER = "enter-load"


def draw() -> None:
    season_proposal.ask_for_summer()
    enquiry, loads = show.tabs("connections", t("Does it fit?"), t("Register of loads"))
    if enquiry.open:
        with enquiry, show.guard():
            _enquiry()
    if loads.open:
        with loads:
            register.draw()


def _enquiry() -> None:
    study = session.study()
    place, amount, when = st.columns([2, 1, 1])
    with place:
        names = {name: name for name in sorted(study.site_names)}
        chosen = views.substation("connect-at", names)
        name = widgets.choice(t("Substation"), chosen, names)
    case = study.case(name)
    with amount:
        label = with_unit(t("Load at the peak"), case.history.unit)
        size = widgets.number(label, views.number("connect-size"), 0, blank=True)
    first_month, year = case.settings.first_month, None
    if years := {year: year_text(year, first_month) for year in connection_years(case)}:
        with when:
            now = planning_year(case.planning_month, first_month)
            year = widgets.choice(t("From year"), views.choice("connect-from", years, now), years)
    if not size:
        show.verdict(
            t("Enter the size of the new load to see whether it fits."),
            t("Asking changes nothing in the study."),
        )
        return
    _answer(supplement.worked_out("connection", _assessed, study, name, size, year))


def _assessed(study: Study, name: str, size: float, year: int | None) -> Connection:
    forecast_of = results.unreviewed_forecast_of
    connection = assess_connection(study, name, size, year, forecast_of=forecast_of)
    connection.sentences()  # the projects are appraised here, under the spinner
    return connection


def _answer(connection: Connection) -> None:
    unit, first_month = connection.unit, connection.first_month
    headline, *paragraphs = connection.paragraphs()
    show.verdict(*headline)
    st.markdown("\n".join("- " + " ".join(map(show.plain, said)) for said in paragraphs))
    left, right = st.columns([5, 2])
    with right:
        _actions(connection)
    with left:
        if not connection.room.unknown:
            figure = figures.room_by_year(connection)
            show.chart(figure, "room", t("Room for new load"), first_month=first_month)
    show.cautions(connection.notes())
    if len(sites := summary.nearest(connection)):
        show.heading(t("Nearest sites where it fits"))
        show.table(sites, "nearest-sites", unit)
    elif not connection.nearby and not connection.fits and session.has_fleet():
        show.note(t("With a network that has positions or ties, nearby sites are tried too."))
    if not connection.room.unknown:
        show.heading(t("By year of connection"))
        table, full = summary.by_year(connection), connection.table()
        show.table(table, "connection", unit, full=full, first_month=first_month)


def _actions(connection: Connection) -> None:
    load, key = connection.load, session.key("load-name")
    usual = t(
        "{load} from {year}",
        load=load_text(load.size, connection.unit),
        year=year_text(connection.room.years[0], connection.first_month),
    )
    typed = st.text_input(t("Name of the load"), key=key, placeholder=usual).strip()
    label, enter = t("Enter in the register"), partial(_enter, connection, key, usual)
    st.button(label, _ENTER, type="primary", on_click=enter, width="stretch")
    show.refusal(_ENTER)
    if entered := session.state().kept.pop(_ENTER, None):
        said = t(
            "'{name}' is in the register as an enquiry, which changes no result.", name=entered
        )
        st.success(show.plain(said))
    page = deferred(summary.answer_page, connection, typed)
    name = f"connection-{connection.room.name}"
    show.download(t("Download the answer"), page, name, ".html", width="stretch")


def _enter(connection: Connection, key: str, usual: str) -> None:
    name = runtime.values()[key].strip() or usual
    if session.apply(lambda study: replace(connection, study=study).entered(name), at=_ENTER):
        session.state().kept[_ENTER] = name
