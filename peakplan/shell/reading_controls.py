"""A file's first rows under each column's role, and the rarer corrections beneath them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from forecasting import InputError
from forecasting.inputs import CHOICES, ROLES, Layout, read_table
from forecasting.inputs.options import RANGES
from forecasting.study.rating_fields import FILE_FIELDS
from peakplan.shell import session, show, uploading, widgets
from peakplan.shell.binding import Bound
from peakplan.shell.uploading import Intake
from peakplan.wording.controls import OF_RATINGS, READING
from peakplan.wording.language import local, season_name, t

_ROWS = 4
_AT_ONCE = 15  # columns, as each is a widget
_OF_ANY_TABLE = ("unit", "sheet", "header_row", "decimal", "separator", "encoding", "duplicates")
_OF_WEATHER = ("date_column", "date_order", "substation_column", *_OF_ANY_TABLE[1:-1])


class _Column(NamedTuple):
    name: str
    cells: Sequence[str]
    role: str = ""
    remark: str = ""


def of_peaks(name: str) -> None:
    if (intake := uploading.intake_of(name)) is None or uploading.holds_study(intake):
        return
    reading, layout = uploading.sound_result(name), None
    if reading:
        places = {
            at: " · ".join(filter(None, (layout.source, layout.sheet)))
            for at, layout in enumerate(reading.layouts)
        }
        key = f"layout-{name}-{id(intake)}-{len(places)}"
        layout = reading.layouts[
            widgets.choose(t("Show"), places, key=key) if len(places) > 1 else 0
        ]
    columns, sheets = (_columns(layout), layout.sheets) if layout else _unread(name, intake)
    _roles(name, intake, columns, "roles", ROLES)
    rarer = [option for option in READING if option not in ("roles", *OF_RATINGS)]
    _advanced(name, intake, rarer, columns, sheets, layout)


def of_ratings(name: str) -> None:
    if (intake := uploading.intake_of(name)) is None or uploading.holds_study(intake):
        return
    columns, sheets = _unread(name, intake)
    if ratings := uploading.sound_result(name):
        columns = [
            _Column(role.name, role.cells, role.role, ", ".join(map(season_name, role.seasons)))
            for role in ratings.roles
        ]
    _roles(name, intake, columns, "rating_roles", FILE_FIELDS.labels)
    rarer = [*_OF_ANY_TABLE, "substation_column", *(o for o in OF_RATINGS if o != "rating_roles")]
    _advanced(name, intake, rarer, columns, sheets, None)


def of_weather(name: str) -> None:
    if intake := uploading.intake_of(name):
        _advanced(name, intake, _OF_WEATHER, *_unread(name, intake), None)


def _columns(layout: Layout) -> list[_Column]:
    rows = [row for row in layout.preview[layout.header_row :] if any(row)]
    return [
        _Column(column, [row[at] for row in rows if at < len(row)], role)
        for (column, role), at in zip(layout.roles, layout.positions, strict=True)
    ]


def _unread(name: str, intake: Intake[Any]) -> tuple[list[_Column], Sequence[str]]:
    """The columns and sheets of a file that may have been refused, so that it can be explained."""
    kept, key = session.state().kept, f"unread-{name}"
    if key not in kept or kept[key][:2] != (intake.files, intake.options):
        columns: list[_Column] = []
        sheets: Sequence[str] = ()
        with suppress(InputError):
            table = read_table(intake.files[0], intake.options)
            top = table.where(table.rows <= table.rows[:_ROWS].max(initial=0))
            columns, sheets = [_Column(c, top.text(c)) for c in top.columns], table.grid.sheets
        kept[key] = intake.files, intake.options, columns, sheets
    return kept[key][2], kept[key][3]


def _set(intake: Intake[Any], option: str, value: Any) -> None:
    changed: dict[str, Any] = {option: None if value == "" else value}
    try:
        options = replace(intake.options, **changed)
    except InputError as error:
        intake.error = error
    else:
        uploading.read_with(intake, options)


def _roles(
    name: str, intake: Intake[Any], columns: list[_Column], option: str, roles: Mapping[str, str]
) -> None:
    def give(column: str, role: str) -> None:
        given = dict(getattr(intake.options, option)) | {column: role}
        _set(intake, option, tuple(pair for pair in given.items() if pair[1]))

    first, given = 0, dict(getattr(intake.options, option))
    if len(columns) > _AT_ONCE:
        starts = range(0, len(columns), _AT_ONCE)
        spans = {at: " – ".join(_ends(columns[at : at + _AT_ONCE])) for at in starts}
        first = widgets.choose(t("Columns"), spans, key=f"columns-{name}-{len(columns)}")
    with st.container(horizontal=True, wrap=False, key=f"roles-{name}"):
        for column in columns[first : first + _AT_ONCE]:
            role = given.get(column.name, column.role)
            # "Automatic" takes back a role that was given by hand.
            offered = {"": t("Automatic")} if column.name in given or not role else {}
            with st.container(width=165, gap=None):
                widgets.choice(
                    show.plain(t("Role of {column}", column=column.name)),
                    Bound(f"role-{name}-{column.name}", role, partial(give, column.name)),
                    {**offered, **roles},
                    label_visibility="collapsed",
                )
                show.heading(column.name + (f" ({column.remark})" if column.remark else ""))
                st.text("\n".join(" ".join(cell.split())[:20] for cell in column.cells[:_ROWS]))


def _ends(columns: Sequence[_Column]) -> tuple[str, str]:
    return columns[0].name, columns[-1].name


def _advanced(
    name: str,
    intake: Intake[Any],
    options: Sequence[str],
    columns: Sequence[_Column],
    sheets: Sequence[str],
    layout: Layout | None,
) -> None:
    """A blank option is worked out from the file, and says what was found."""
    known = {"sheet": sheets, **CHOICES}
    with st.expander(t("Advanced"), key=f"advanced-{name}"):
        if layout:
            show.note(layout.form)
        cells = [cell for _ in range(0, len(options), 3) for cell in st.columns(3)]
        for cell, option in zip(cells, options, strict=False):
            choices = [c.name for c in columns] if "column" in option else known.get(option, ())
            found = getattr(layout, option, None)
            with cell:
                _option(name, intake, option, choices, found)


def _option(
    name: str, intake: Intake[Any], option: str, choices: Sequence[str], found: object
) -> None:
    label, value, hint = local(READING[option]), getattr(intake.options, option), t("Automatic")
    if found and isinstance(found, str | int) and not value:
        hint = t("Automatic: {found}", found=uploading.answer_text(option, str(found)))
    bound = Bound(f"option-{name}-{option}", value, partial(_set, intake, option))
    texts = {choice: uploading.answer_text(option, choice) for choice in choices}
    if option in RANGES:
        step = 1.0 if option in ("voltage", "min_coverage") else 1
        widgets.number(label, bound, *RANGES[option], step=step, blank=True, placeholder=hint)
    elif isinstance(value, tuple):
        widgets.multiselect(label, bound, texts, placeholder=hint)
    elif choices:
        widgets.choice(label, bound._replace(value=value or ""), {"": hint, **texts})
    else:
        widgets.text(label, bound._replace(value=value or ""), placeholder=hint)
