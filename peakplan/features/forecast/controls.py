"""What the Forecast page shows, as against what the study assumes."""

from typing import NamedTuple

import streamlit as st

from forecasting.distributions.swing import POE_RANGES
from forecasting.forecast import BASES
from forecasting.settings import INTERVALS
from peakplan.features.model import controls as model_controls
from peakplan.shell import fields, session, show, widgets
from peakplan.tables.columns import POE_HELP
from peakplan.wording.language import local, season_name, t

POE_CHOICES = (99, 95, 90, 75, 50, 25, 20, 10, 5, 2, 1)


class View(NamedTuple):
    methods: tuple[str, ...]
    basis: str
    season: str
    poe: tuple[float, ...]


def view_controls() -> View:
    peak, levels, ranges = st.columns(3, gap="medium")
    with peak:
        basis, season = _basis_choice(), "all"
        if basis != "annual":
            names = {held.name: season_name(held.name) for held in session.case().settings.seasons}
            season = widgets.choose(t("Season"), names, key=session.key("shown-season"))
        methods = model_controls.overlay_choice()
    with levels:
        poe = st.multiselect(
            "POE (%)", POE_CHOICES, (90, 50, 10), help=local(POE_HELP), **widgets.view("poe")
        )
        model_controls.horizon_choice()
    with ranges:
        _range_choice()
        if "gev" in methods:
            interval = fields.of_part("settings", "interval")
            widgets.choice(t("Intervals of the fixed curve"), interval, INTERVALS)
    return View(methods, basis, season, tuple(sorted(poe, reverse=True)) or (50,))


def _basis_choice() -> str:
    """Nothing finer than the data is offered."""
    periods = session.case().history.periods
    if periods and not periods.seasons:
        show.note(t("These are annual peaks. Seasonal and monthly levels need monthly data."))
        return "annual"
    if periods:
        bases = {name: BASES[name] for name in ("annual", "season")}
        text = t("These are seasonal peaks. One month's level needs monthly data.")
        return widgets.choose(t("Basis"), bases, help=text, **widgets.view("seasonal-basis"))
    text = t("Plan on the annual peak. A year has twelve chances to exceed one month's level.")
    return widgets.choose(t("Basis"), BASES, help=text, **widgets.view("basis"))


def _range_choice() -> None:
    text = t(
        "Many utilities publish POE10 as a harsh year on the central forecast, which is the swing "
        "alone. The choice holds for every table and chart. Risk, decisions and money always "
        "allow for everything."
    )
    widgets.choice(
        t("Range of POE levels"), fields.of_study("poe_range"), POE_RANGES, st.radio, help=text
    )
