"""A file of the network on its way into the study, and the network that the study holds."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from forecasting import ReadOptions, Upload
from forecasting.inputs.network import NETWORK, NetworkRows
from forecasting.intake.network import network_notices
from forecasting.planning import Study, read_network, with_network
from peakplan.features.supply_points.summary import describe_network, sites_table
from peakplan.shell import fields, reading_controls, session, show, uploading, widgets
from peakplan.wording.language import t

_NAME = "network"


def draw() -> None:
    label = t("Optional: a file of substations with their parent, region, latitude or longitude")
    uploading.uploader(_NAME, label, reader=uploading.remembering(_NAME, NETWORK, _read))
    if uploading.intake_of(_NAME):
        _preview()
    elif session.study().network.sites:
        _held(session.study())


def _read(files: tuple[Upload, ...], options: ReadOptions) -> NetworkRows:
    return read_network(files[0], options)


def _preview() -> None:
    uploading.problems(_NAME)
    rows: NetworkRows | None = uploading.sound_result(_NAME)
    changed = None
    if rows:
        with show.guard():
            changed = with_network(session.study(), rows)
            show.heading(describe_network(changed))
    with st.container(horizontal=True, vertical_alignment="center"):
        if changed:
            st.button(t("Use this network"), type="primary", on_click=_take)
        st.button(t("Cancel"), "cancel-network", on_click=uploading.discard, args=(_NAME,))
        show.note(t("Nothing has been changed yet."))
    reading_controls.draw(_NAME, NETWORK)
    if rows and changed:
        show.reading_notes((*rows.notices, *network_notices(changed)))
        _sites(sites_table(changed))


def _take() -> None:
    rows = uploading.sound_result(_NAME)
    # A second click finds no rows.
    if rows and session.apply(lambda study: uploading.keeping(_NAME, with_network(study, rows))):
        uploading.discard(_NAME)


def _held(study: Study) -> None:
    show.heading(describe_network(study))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if study.supply_points:
            text = t(
                "A supply point's peak divided by the sum of its substations' peaks. It is used "
                "where there is neither a meter nor readings."
            )
            with st.container(width=240):
                bound = fields.of_part("network", "coincidence")
                widgets.number(t("Coincidence factor"), bound, step=0.01, help=text)
        st.button(t("Remove the network"), on_click=_remove)
    show.cautions(network_notices(study))
    _sites(sites_table(study))


def _sites(table: pd.DataFrame) -> None:
    show.table(table.drop(columns=["latitude", "longitude"]), "network", full=table)


def _remove() -> None:
    session.apply(_without_sites)


def _without_sites(study: Study) -> Study:
    """What was said of a supply point with no meter goes with it. Undo brings both back."""
    gone = set(study.supply_points) - study.originals.keys()
    said = {name: own for name, own in study.assumptions.items() if name not in gone}
    return replace(study, network=replace(study.network, sites=()), assumptions=said)
