"""The controls that narrow Fleet and Programme to a region or a supply point, and group them."""

from typing import NamedTuple

import streamlit as st

from forecasting.fleet.groups import groupings, regions, sites_in
from peakplan.shell import session, widgets
from peakplan.wording.language import t


class NetworkView(NamedTuple):
    """`names` is None for the whole fleet, and `by` is blank for no grouping."""

    region: str = ""
    supply_point: str = ""
    names: list[str] | None = None
    by: str = ""


def choose() -> NetworkView:
    """Draws nothing for a study without regions or supply points."""
    study = session.study()
    if not (kinds := groupings(study)):
        return NetworkView()
    columns, region, point = iter(st.columns(4)), "", ""
    if "region" in kinds:
        with next(columns):
            region = _one_of(t("Region"), regions(study), "network-region")
    if "supply-point" in kinds:
        fed = {up for name in sites_in(study, region) for up in study.network.ancestors(name)}
        with next(columns):
            point = _one_of(t("Supply point"), sorted(fed), f"network-point-{region}")
    with next(columns):
        view = widgets.view(f"network-by-{'-'.join(kinds)}")
        by = widgets.choose(t("Group by"), {"": t("No grouping"), **kinds}, **view)
    names = sites_in(study, region, point) if region or point else None
    return NetworkView(region, point, names, by)


def _one_of(label: str, names: list[str], key: str) -> str:
    choices = {"": t("All"), **{name: name for name in names}}
    chosen = widgets.choose(label, choices, **widgets.view(key))
    return chosen if chosen in choices else ""  # it may have been renamed
