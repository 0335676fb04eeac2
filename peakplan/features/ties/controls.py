"""The ties: an upload, a template and a grid."""

import streamlit as st

from forecasting import ReadOptions, Upload
from forecasting.inputs.ties import TIES, TieRows
from forecasting.intake.ties import checked_tie, having_ties
from forecasting.peaks.units import POWER
from forecasting.planning import Tie, read_ties, with_ties
from peakplan.examples import template
from peakplan.shell import grid, reading_controls, session, show, uploading
from peakplan.wording.language import t

_NAME = "ties"


def _read(files: tuple[Upload, ...], options: ReadOptions) -> TieRows:
    rows = read_ties(files[0], options)
    with_ties(session.study(), rows)  # so that a refusal is shown beside the file
    return rows


def _take(rows: TieRows) -> None:
    session.apply(lambda study: uploading.keeping(_NAME, with_ties(study, rows)))


def draw() -> None:
    study = session.study()
    show.note(
        t(
            "A tie is the most load that two substations can take from each other. Peakplan "
            "suggests a transfer before a transformer, as far as the neighbour has room for it."
        )
    )
    label = t("Ties: substation, neighbour and size. The file replaces those below.")
    uploading.uploader(_NAME, label, reader=uploading.remembering(_NAME, TIES, _read), then=_take)
    uploading.problems(_NAME)
    reading_controls.folded(_NAME, TIES)
    if rows := uploading.sound_result(_NAME):
        show.reading_notes(rows.notices)
    choice, names = st.column_config.SelectboxColumn, sorted(study.substations)
    columns = {
        "first": choice(t("Substation"), options=names),
        "second": choice(t("Neighbour"), options=names),
        "size": st.column_config.NumberColumn(t("Size"), min_value=0.0),
        "unit": choice(t("Unit"), options=list(POWER)),
    }
    grid.table(
        "ties",
        study.network.ties,
        columns,
        lambda **cells: checked_tie(session.study(), Tie(**cells)),
        ["first", "second", "size"],
        having_ties,
        fleet_wide=True,
    )
    show.download(t("Template"), template("ties"), "ties-template", ".csv")
