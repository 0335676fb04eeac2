"""The editable alternatives, their prices, and the catalogue of transformers."""

from dataclasses import asdict, replace
from functools import partial
from typing import Any

import streamlit as st

from forecasting.planning import Alternative, CatalogueItem, Study
from forecasting.study.alternatives import KINDS, MOST_COUNT
from forecasting.study.catalogue import is_placeholder
from peakplan.shell import fields, grid, session, show, widgets
from peakplan.shell.widgets import whole_column, year_column
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import local, t

_number, _text = st.column_config.NumberColumn, st.column_config.TextColumn
_choice = st.column_config.SelectboxColumn
_money = partial(_number, format="localized", min_value=0.0)


def suggestion_button(suggested: tuple[Alternative, ...]) -> None:
    """Adds those that the substation does not have yet, named in the reader's language."""
    name, held = (
        session.state().name,
        {alternative.name for alternative in session.assumptions().alternatives},
    )
    named = (
        replace(alternative, name=local(alternative.name), after=local(alternative.after))
        for alternative in suggested
    )
    if not (new := tuple(alternative for alternative in named if alternative.name not in held)):
        return

    def change(study: Study) -> Study:
        own = study.of(name).alternatives
        return study.assuming(
            name,
            alternatives=own + tuple(alternative for alternative in new if alternative not in own),
        )

    def add() -> None:
        session.apply(change)

    label = t("Add the suggested alternatives")
    st.button(label, type="secondary" if held else "primary", on_click=add)


def alternative_table() -> None:
    study, held = session.study(), session.assumptions().alternatives
    name = session.state().name
    unit = study.original(name).unit
    units = {
        unit,
        *(alternative.unit for alternative in held),
        *(("MW", "MVA") if unit else ()),
    } - {""}
    columns = {
        "name": _text(t("Name")),
        "after": _text(
            t("After"), width=90, help=t("For a later stage, give the name of the stage before it.")
        ),
        "kind": _choice(
            t("Kind"),
            options=list(KINDS),
            format_func=lambda kind: local(KINDS[str(kind)]),
            default="capacity",
            width=135,
            help=t("Added capacity raises the normal rating alone. Transformers raise both."),
        ),
        "size": _number(
            t("Size"),
            help=t("The size of each transformer, or the load that is taken off the peak."),
        ),
        "unit": _choice(
            t("Unit"), options=sorted(units), help=t("Leave it blank to use the unit of the peaks.")
        ),
        "count": whole_column(
            t("Count"),
            min_value=1,
            max_value=MOST_COUNT,
            help=t("Leave it blank to add one transformer, or to replace all of them."),
        ),
        "year": year_column(
            t("Year"),
            [alternative.year for alternative in held],
            help=t("Leave it blank, and Peakplan finds the best year."),
        ),
        "cost": _money(with_unit(t("Cost"), study.economics.currency)),
        "yearly_cost": _money(t("Yearly cost")),
        "life": whole_column(
            t("Life"),
            min_value=1,
            help=t("The life in years. If it is blank, it is 45, or 15 for a battery."),
        ),
        "hours": _number(
            t("Hours"), help=t("The hours a day for which a battery or demand response can run.")
        ),
        "target": _choice(
            t("To"), options=[substation for substation in study.originals if substation != name]
        ),
    }
    if len(study.histories) < 2:
        del columns["target"]
    needed, change = ["name", "size", "cost"], fields.assuming("alternatives")
    grid.table("alternatives", held, columns, _alternative, needed, change, cells=_cells)


def _cells(alternative: Alternative) -> dict[str, Any]:
    blanks = {"yearly_cost": alternative.yearly_cost or None, "unit": alternative.unit or None}
    return (
        asdict(alternative)
        | blanks
        | {"placeholder": alternative.cost if alternative.placeholder else None}
    )


def _alternative(
    year: int | None = None, placeholder: float | None = None, **cells: Any
) -> Alternative:
    """A cost is a placeholder until another is typed over it."""
    return Alternative(year=year, placeholder=placeholder == cells["cost"], **cells)


def prices() -> None:
    of = partial(fields.of_part, "economics")
    value, rate, overload, currency = st.columns([3, 2, 3, 2])
    with value:
        text = t("For the whole study. A substation's ratings may give it a value of its own.")
        label = t("Value of a lost MWh")
        widgets.number(label, of("lost_load_value"), 0, step=1000.0, blank=True, help=text)
    with rate:
        widgets.number(t("Discount rate (%)"), of("discount_rate"), 0, 100, step=0.5)
    with overload:
        text = t(
            "Charged on each year's largest excess over the normal rating, per MVA if the peaks "
            "are in MVA or kVA."
        )
        label = t("Cost of overload, per MW")
        widgets.number(label, of("overload_cost"), 0, step=1000.0, help=text)
    with currency:
        widgets.text(t("Currency"), of("currency"), max_chars=12)
    text = t(
        "By default, the risk of a distant year is priced with the uncertainty of the first year "
        "in which a project could be in service. Any further growth would be seen in time to "
        "build for it."
    )
    widgets.toggle(t("Price the full range"), of("full_spread"), help=text)


def catalogue_table() -> None:
    catalogue = session.study().catalogue
    if starting := sum(map(is_placeholder, catalogue)):
        show.note(
            t(
                "One of these sizes still has a placeholder cost, which is not a real "
                "price. Type your own, and delete the sizes that you do not buy."
            )
            if starting == 1
            else t(
                "{count} of these sizes still have a placeholder cost, which is not a "
                "real price. Type your own, and delete the sizes that you do not buy.",
                count=starting,
            )
        )
    columns = {
        "mva": _number(with_unit(t("Size"), "MVA")),
        "cost": _money(t("Cost to add one"), help=t("The installed cost, with its bay.")),
        "replacement_cost": _money(
            t("Cost to replace one"),
            help=t("Leave it blank if it is the same as the cost to add one."),
        ),
    }
    grid.table(
        "catalogue",
        catalogue,
        columns,
        CatalogueItem,
        ["mva", "cost"],
        lambda study, items: replace(study, catalogue=items),
        fleet_wide=True,
    )
