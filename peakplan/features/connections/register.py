"""The register of loads: one grid for the fleet, its upload and its template."""

from typing import Any

import streamlit as st

from forecasting import ReadOptions, Upload
from forecasting.inputs.loads import LOADS
from forecasting.intake.loads import Entry, entries, with_entries
from forecasting.messages import Message
from forecasting.planning import LoadChange, Study, check_entry, load_register, with_loads
from peakplan.examples import template
from peakplan.features.changes.controls import load_cells, load_columns
from peakplan.shell import grid, reading_controls, session, show, uploading
from peakplan.tables.exports import csv_bytes
from peakplan.wording.language import t

_UPLOAD = "loads"
_Read = tuple[Study, tuple[Message, ...]]


def draw() -> None:
    study = session.study()
    held = entries(study)
    if held:
        counted = sum(load.probability > 0 for _, load in held)
        said = t(
            "Loads in the register: {count}. Counted in the forecasts: {counted}.",
            count=len(held),
            counted=counted,
        )
        show.verdict(said)
    else:
        show.verdict(t("The register is empty. Add a row, or upload a file of loads."))
    show.note(
        t(
            "Unless you type a probability, an enquiry or a lapsed load has 0, an offered load "
            "0.5, and a committed or connected load 1."
        )
    )
    _grid(study, held)
    _files(study)


def _grid(study: Study, held: tuple[Entry, ...]) -> None:
    units = {history.unit for history in study.histories}
    place = st.column_config.SelectboxColumn(t("Substation"), options=sorted(study.site_names))
    columns = load_columns(next(iter(units)) if len(units) == 1 else "", "enquiry")
    first = {name: columns[name] for name in ("name", "size", "status", "year")}
    columns = {"substation": place} | first | columns
    needed = ["substation", "name", "size", "year"]
    grid.table("loads", held, columns, _entry, needed, _changed, cells=_cells, fleet_wide=True)
    if len(units) > 1:
        show.note(t("Each size is in the unit of its substation's peaks."))


def _cells(entry: Entry) -> dict[str, Any]:
    return {"substation": entry[0], **load_cells(entry[1])}


def _entry(substation: str, **cells: Any) -> Entry:
    return substation, LoadChange(**cells)


def _changed(study: Study, typed: tuple[Entry, ...]) -> Study:
    check_entry(study, changed := with_entries(study, typed))
    return changed


def _read(files: tuple[Upload, ...], options: ReadOptions) -> _Read:
    """A corrected reading takes the place of the first, unless the register was edited since."""
    study, intake = session.study(), uploading.intake_of(_UPLOAD)
    kept = session.state().kept
    if intake and intake.result and entries(intake.result[0]) == entries(study):
        study = with_entries(study, kept["loads-before"])
    read = with_loads(study, files[0], options)
    kept["loads-before"] = entries(study)
    return read


def _take(read: _Read) -> None:
    session.apply(lambda study: uploading.keeping(_UPLOAD, with_entries(study, entries(read[0]))))


def _files(study: Study) -> None:
    label = t("A file of loads: substation, name, size, year and status")
    uploading.uploader(
        _UPLOAD, label, reader=uploading.remembering(_UPLOAD, LOADS, _read), then=_take
    )
    uploading.problems(_UPLOAD)
    reading_controls.folded(_UPLOAD, LOADS)
    # After an undo or an edit, the account of the file no longer describes the register.
    if (read := uploading.sound_result(_UPLOAD)) and entries(read[0]) == entries(study):
        show.reading_notes(read[1])
    with st.container(horizontal=True):
        show.download(t("Template"), template("loads"), "loads-template", ".csv")
        if len(table := load_register(study)):
            show.download(t("Download the register"), csv_bytes(table), "loads", ".csv")
