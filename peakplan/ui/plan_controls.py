"""Editable tables of known changes, transfers and alternatives."""

from dataclasses import asdict, replace
from functools import partial

import streamlit as st

from forecasting.planning import Alternative, Economics, LoadChange, PastTransfer, Transfer
from peakplan.language import t
from peakplan.tables import with_unit
from peakplan.ui import session, show
from peakplan.ui.session import key
from peakplan.ui.widgets import edit_rows, whole_column, year_column

_number, _text = st.column_config.NumberColumn, st.column_config.TextColumn


def _size_label() -> str:
    return with_unit(t("Size"), session.study().original(session.state().name).unit)


def _date_columns() -> dict[str, object]:
    month = whole_column(t("Month"), min_value=1, max_value=12, default=1)
    return {"year": whole_column(t("Calendar year")), "month": month}


def change_table() -> None:
    show.heading(t("Known changes of load"))
    share = partial(_number, min_value=0.0, max_value=1.0, default=1.0)
    columns = {
        "name": _text(t("Name")),
        "size": _number(_size_label(), help=t("Negative for a reduction.")),
        **_date_columns(),
        "ramp_years": whole_column(t("Ramp (years)"), min_value=1, default=1),
        "coincidence": share(
            t("Coincidence"), help=t("The share drawn at the substation's peak, 0 to 1.")
        ),
        "probability": share(t("Probability"), help=t("The chance that it goes ahead, 0 to 1.")),
    }
    rows = map(asdict, session.assumptions().changes)
    with show.guard():
        session.assume(
            changes=edit_rows("changes", rows, columns, LoadChange, ["name", "size", "year"])
        )


def scenario_spread() -> None:
    text = t(
        "In the low and high scenarios doubtful changes also all go one way. A stated growth rate"
        " uses its own range."
    )
    label, spread = (
        t("Growth in the low and high scenarios (± points a year)"),
        session.study().scenario_spread,
    )
    typed = st.number_input(
        label, 0.0, 20.0, float(spread), 0.5, key=key("spread"), help=text, width=420
    )
    session.change(scenario_spread=typed)


def transfer_tables() -> None:
    study = session.study()
    if len(study.histories) < 2:
        st.info(t("A transfer needs two substations. Load a file that has both."))
        return
    place = partial(st.column_config.SelectboxColumn, options=list(study.originals))
    columns = {"source": place(t("From")), "target": place(t("To")), **_date_columns()}
    needed = ["source", "target", "year"]
    show.heading(t("Planned transfers"))
    with show.guard():
        sized, rows = columns | {"size": _number(_size_label())}, map(asdict, study.transfers)
        session.change(transfers=edit_rows("transfers", rows, sized, Transfer, [*needed, "size"]))
    show.heading(t("Past transfers"))
    if not study.past_transfers and all(history.periods for history in study.histories):
        show.note(
            t("Estimating a past transfer needs monthly peaks. Enter it above, with its size.")
        )
        return
    show.note(
        t(
            "Give the date. The size is estimated from both histories, so that it is not taken "
            "for growth."
        )
    )
    with show.guard():
        past = edit_rows("past", map(asdict, study.past_transfers), columns, PastTransfer, needed)
        if past != study.past_transfers:
            # One that cannot be estimated must stay out of the study, or it would stop every page.
            replace(study, past_transfers=past).transfer_estimates  # noqa: B018
            session.change(past_transfers=past)


def alternative_table() -> None:
    columns = {
        "name": _text(t("Name")),
        "size": _number(_size_label(), help=t("Added to the normal rating.")),
        "year": year_column(t("Year"), [one.year for one in session.assumptions().alternatives]),
        "cost": _number(t("Cost")),
    }
    rows = map(asdict, session.assumptions().alternatives)
    with show.guard():
        session.assume(
            alternatives=edit_rows("alternatives", rows, columns, Alternative, list(columns))
        )
    economics = session.study().economics
    left, right = st.columns(2)
    rate = left.number_input(
        t("Discount rate (%)"), 0.0, 100.0, float(economics.discount_rate), 0.5, key=key("discount")
    )
    text = t(
        "Charged on each year's largest excess over the normal rating, per MVA if the peaks are "
        "in MVA or kVA."
    )
    cost = right.number_input(
        t("Cost of overload, per MW"),
        0.0,
        None,
        float(economics.overload_cost),
        1000.0,
        key=key("cost"),
        help=text,
    )
    session.change(economics=Economics(rate, cost))
