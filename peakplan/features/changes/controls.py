"""Editable tables of known changes and transfers."""

from collections.abc import Callable
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import streamlit as st

from forecasting.planning import LoadChange, PastTransfer, Study, Transfer, check_entry
from forecasting.risk.load_changes.past_transfers import not_applied
from forecasting.study.load_changes import LOAD_STATUSES
from peakplan.shell import fields, grid, session, show, widgets
from peakplan.shell.widgets import whole_column
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import local, t

_Entry = Callable[[Study, Any], Study]
_number, _text = st.column_config.NumberColumn, st.column_config.TextColumn


def _checked(change: _Entry) -> _Entry:
    def checked(study: Study, records: Any) -> Study:
        changed = change(study, records)
        check_entry(study, changed)
        return changed

    return checked


def _date_columns() -> dict[str, object]:
    month = whole_column(t("Month"), min_value=1, max_value=12, default=1)
    return {"year": whole_column(t("Calendar year")), "month": month}


def load_columns(unit: str, status: str | None = None) -> dict[str, Any]:
    """A new row has this `status`."""
    share = partial(_number, min_value=0.0, max_value=1.0)
    statuses: dict[Any, str] = {
        key: f"{local(label)} ({chance:.0%})" for key, (label, chance) in LOAD_STATUSES.items()
    }
    chance = t(
        "The chance that it goes ahead, 0 to 1. If it is blank, the status sets it, or else it is"
        " 1."
    )
    return {
        "name": _text(t("Name")),
        "size": _number(
            with_unit(t("Size"), unit), help=t("Enter a negative size for a reduction.")
        ),
        **_date_columns(),
        "ramp_years": whole_column(t("Ramp (years)"), min_value=1, default=1),
        "coincidence": share(
            t("Coincidence"),
            default=1.0,
            help=t("The share drawn at the substation's peak, 0 to 1."),
        ),
        "probability": share(t("Probability"), help=chance),
        "status": st.column_config.SelectboxColumn(
            t("Status"),
            width=140,
            options=list(statuses),
            format_func=statuses.__getitem__,
            default=status,
        ),
    }


def load_cells(load: LoadChange) -> dict[str, Any]:
    """The usual probability is left blank, so that it follows a change of status."""
    own = None if not load.status and load.probability == 1 else load.own_probability
    return asdict(load) | {"status": load.status or None, "probability": own}


def change_table() -> None:
    show.heading(t("Known changes of load"))
    columns = load_columns(session.study().original(session.state().name).unit)
    held, change = session.assumptions().changes, _checked(fields.assuming("changes"))
    needed = ["name", "size", "year"]
    grid.table("changes", held, columns, LoadChange, needed, change, cells=load_cells)


def scenario_spread() -> None:
    text = t(
        "The high scenario counts every uncertain new load, and the low scenario counts none. A "
        "stated growth rate uses its own range."
    )
    label = t("Growth in the low and high scenarios (± points a year)")
    widgets.number(label, fields.of_study("scenario_spread"), 0, 20, step=0.5, help=text, width=420)


def transfer_tables() -> None:
    study = session.study()
    if len(study.histories) < 2:
        show.note(t("A transfer needs two substations. Load a file that has both."))
        return
    place = partial(st.column_config.SelectboxColumn, options=list(study.substations))
    columns = {"source": place(t("From")), "target": place(t("To")), **_date_columns()}
    needed = ["source", "target", "year"]
    show.heading(t("Planned transfers"))
    # A transfer's size is in its source's unit, which need not be the chosen substation's.
    units = {history.unit for history in study.histories}
    size = with_unit(t("Size"), units.pop() if len(units) == 1 else "")
    grid.table(
        "transfers",
        study.transfers,
        columns | {"size": _number(size)},
        Transfer,
        [*needed, "size"],
        _checked(lambda study, planned: replace(study, transfers=planned)),
        fleet_wide=True,
    )
    show.heading(t("Past transfers"))
    if all(history.periods for history in study.histories):
        show.note(t("Estimating a past transfer needs monthly peaks, so give its size."))
    else:
        show.note(
            t(
                "Give the date, so that the step is not taken for growth. A size left blank is "
                "estimated from both histories."
            )
        )
    grid.table(
        "past-transfers",
        study.past_transfers,
        columns | {"size": _number(size)} | _past_columns(),
        _past_transfer,
        needed,
        _checked(lambda study, past: replace(study, past_transfers=past)),
        cells=_past_cells,
        fleet_wide=True,
    )
    _questions(study)


def _past_columns() -> dict[str, object]:
    share = t("In place of a size: the share of the source's load that moved, 0 to 1.")
    end = t("For a temporary transfer: the last month in which it held.")
    return {
        "share": _number(t("Share"), min_value=0.0, max_value=1.0, help=share),
        "end_year": whole_column(t("Last year"), help=end),
        "end_month": whole_column(t("Last month"), min_value=1, max_value=12, help=end),
    }


def _past_cells(transfer: PastTransfer) -> dict[str, Any]:
    return asdict(transfer) | ({"end_month": None} if transfer.back is None else {})


def _past_transfer(**cells: Any) -> PastTransfer:
    """A changed row has another estimate, which the user has not confirmed."""
    return replace(PastTransfer(**cells), confirmed=False)


def _questions(study: Study) -> None:
    for index, estimate in enumerate(study.transfer_estimates):
        transfer = estimate.transfer
        if estimate.applied:
            continue
        st.warning(show.plain(not_applied(estimate)))
        if not transfer.stated and not transfer.confirmed and estimate.size > 0:
            st.button(
                t("Use the estimate anyway"),
                f"confirm-{index}-{hash(transfer)}",
                on_click=_confirm,
                args=(transfer,),
            )


def _confirm(transfer: PastTransfer) -> None:
    def change(study: Study) -> Study:
        confirmed = replace(transfer, confirmed=True)
        past = tuple(confirmed if held == transfer else held for held in study.past_transfers)
        return replace(study, past_transfers=past)

    session.apply(change)
