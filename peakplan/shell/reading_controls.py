"""The one way to correct how any file is read: its header row, roles, unit and scale."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from forecasting import Ambiguous, InputError
from forecasting.inputs import Layout, Reading
from forecasting.inputs.options import FRACTIONAL, RANGES
from forecasting.inputs.reading.by_hand.glance import Column, Glance, glance_at
from forecasting.inputs.reading.by_hand.kinds import FileKind, choices_of
from forecasting.inputs.reading.ratings.file import RatingsFile
from peakplan.shell import session, show, uploading, widgets
from peakplan.shell.binding import Bound
from peakplan.shell.uploading import Intake
from peakplan.wording.controls import READING
from peakplan.wording.language import local, season_name, t

_CELLS = 4
_AT_ONCE = 15  # columns, as each is a widget
_USUAL = ("sheet", "header_row", "unit", "temperature_unit", "scale")


def draw(name: str, kind: FileKind) -> None:
    """For the files last given under `name`, whether they were read or refused."""
    if (intake := uploading.intake_of(name)) is None or uploading.holds_study(intake):
        return
    layout = _layout(name, intake)
    seen = _as_read(layout) if layout else _glance(name, intake, kind)
    show.note(*intake.notices)
    # A role does the work of an option that picks a column. One that was set can be taken back.
    options = [o for o in kind.options if "_column" not in o or getattr(intake.options, o)]
    options = [o for o in options if o != "sheet" or len(seen.sheets) > 1 or intake.options.sheet]
    if isinstance(intake.error, Ambiguous):  # the question has its own control
        options = [option for option in options if option != intake.error.option]
    usual = [option for option in _USUAL if option in options]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for option in usual:
            with st.container(width=380 if option == "header_row" else 170):
                _option(name, intake, option, seen, layout)
    _roles(name, intake, kind, seen.columns)
    if intake.error:
        _first_rows(seen)
    with st.expander(t("Advanced"), key=f"advanced-{name}"):
        if layout:
            show.note(layout.form)
        rarer = [option for option in READING if option in options and option not in usual]
        cells = [cell for _ in range(0, len(rarer), 3) for cell in st.columns(3)]
        for cell, option in zip(cells, rarer, strict=False):
            with cell:
                _option(name, intake, option, seen, layout)


def folded(name: str, kind: FileKind) -> None:
    """Where the page has more to show. It opens by itself when the file is refused."""
    if (intake := uploading.intake_of(name)) is None or uploading.holds_study(intake):
        return
    kept, key = session.state().kept, f"refused-{name}"
    if intake.error:
        kept[key] = intake.files
    title = show.plain(t("How {name} was read", name=intake.files[0].name))
    with st.expander(title, expanded=kept.get(key) is intake.files):
        draw(name, kind)


def _layout(name: str, intake: Intake[Any]) -> Layout | None:
    """Peaks come with an account of each sheet, which saves reading a large file again."""
    if not isinstance(reading := uploading.sound_result(name), Reading):
        return None
    places = {
        at: " · ".join(filter(None, (layout.source, layout.sheet)))
        for at, layout in enumerate(reading.layouts)
    }
    key = f"layout-{name}-{id(intake)}-{len(places)}"
    return reading.layouts[widgets.choose(t("Show"), places, key=key) if len(places) > 1 else 0]


def _as_read(layout: Layout) -> Glance:
    rows = [row for row in layout.preview[layout.header_row :] if any(row)]
    columns = (
        Column(column, tuple(row[at] for row in rows if at < len(row)), role)
        for (column, role), at in zip(layout.roles, layout.positions, strict=True)
    )
    return Glance(layout.sheets, layout.preview, layout.header_row, tuple(columns))


def _glance(name: str, intake: Intake[Any], kind: FileKind) -> Glance:
    kept, key, refusal = session.state().kept, f"glance-{name}", str(intake.error or "")
    if key not in kept or kept[key][:2] != (intake.files, intake.options):
        file = next((file for file in intake.files if file.name in refusal), intake.files[0])
        kept[key] = intake.files, intake.options, glance_at(file, intake.options, kind, refusal)
    seen: Glance = kept[key][2]
    return seen


def _first_rows(seen: Glance) -> None:
    if seen.rows:
        show.note(t("The first rows of the file, as written:"))
        rows = pd.DataFrame(seen.rows, index=range(1, len(seen.rows) + 1)).map(_short)
        st.dataframe(rows.rename(columns=lambda at: str(at + 1)), height=220, row_height=26)


def _short(cell: str, most: int = 60) -> str:
    return " ".join(cell[: 4 * most].split())[:most]


def _set(intake: Intake[Any], **changed: Any) -> None:
    try:
        options = replace(intake.options, **changed)
    except InputError as error:
        intake.error = error
    else:
        uploading.read_with(intake, options)


def _roles(name: str, intake: Intake[Any], kind: FileKind, columns: Sequence[Column]) -> None:
    def give(column: str, role: str) -> None:
        roles = intake.options.given_roles | {column: role}
        _set(intake, roles=tuple(pair for pair in roles.items() if pair[1]), rating_roles=())

    first, given, remarks = 0, intake.options.given_roles, _seasons(name)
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
                    {**offered, **kind.labels},
                    label_visibility="collapsed",
                )
                show.heading(_short(column.name) + remarks.get(column.name, ""))
                st.text("\n".join(_short(cell, 20) for cell in column.cells[:_CELLS]))


def _seasons(name: str) -> dict[str, str]:
    """The seasons that the headings of ratings were taken to name."""
    ratings = uploading.sound_result(name)
    roles = ratings.roles if isinstance(ratings, RatingsFile) else ()
    return {r.name: f" ({', '.join(map(season_name, r.seasons))})" for r in roles if r.seasons}


def _ends(columns: Sequence[Column]) -> tuple[str, str]:
    return columns[0].name, columns[-1].name


def _enter(intake: Intake[Any], option: str, value: Any) -> None:
    changed = {option: None if value == "" else value}
    if option in ("header_row", "sheet", "separator"):  # the columns then have other names
        changed |= {"roles": (), "rating_roles": ()}
    _set(intake, **changed)


def _choices(option: str, seen: Glance) -> dict[Any, str]:
    if option == "header_row":
        texts = (" | ".join(_short(cell, 30) for cell in row[:8] if cell) for row in seen.rows)
        rows = {at: f"{at} ({text})" for at, text in enumerate(texts, 1) if text}
        return {0: t("No header")} | rows
    columns = [column.name for column in seen.columns] if "_column" in option else ()
    choices = seen.sheets if option == "sheet" else columns or choices_of(option)
    return {choice: uploading.answer_text(option, choice) for choice in choices}


def _option(
    name: str, intake: Intake[Any], option: str, seen: Glance, layout: Layout | None
) -> None:
    """A blank option is worked out from the file, and says what was found."""
    label, value = local(READING[option]), getattr(intake.options, option)
    texts, hint = _choices(option, seen), "1" if option == "scale" else t("Automatic")
    found: Any = seen.header_row if option == "header_row" else getattr(layout, option, None)
    if isinstance(found, str | int) and found != "" and value is None:
        hint = t("Automatic: {found}", found=texts.get(found, str(found)))
    bound = Bound(f"option-{name}-{option}", value, partial(_enter, intake, option))
    if option in RANGES and not texts:
        step = 1.0 if option in FRACTIONAL else 1
        widgets.number(label, bound, *RANGES[option], step=step, blank=True, placeholder=hint)
    elif isinstance(value, tuple):
        widgets.multiselect(label, bound, texts, placeholder=hint)
    elif texts:
        shown = "" if value is None else value
        widgets.choice(label, bound._replace(value=shown), {"": hint, **texts})
    else:
        hint = "DD.MM.YYYY hh:mm" if option == "date_format" else hint
        widgets.text(label, bound._replace(value=value or ""), placeholder=hint)
