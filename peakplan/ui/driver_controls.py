"""Controls for the drivers. Each writes to the study only when the user has changed it."""

from collections.abc import Iterable
from dataclasses import replace

import streamlit as st

from forecasting import GrowthRate, PeakHistory
from forecasting.drivers.choices import TYPICAL, Choices, Rule, write_future, write_names
from forecasting.drivers.columns import column
from forecasting.drivers.evidence import GROWTH_RATE, TYPICAL_WEATHER
from forecasting.drivers.outlook import past_rate
from forecasting.methods.drivers import OPTIONS, choices_of, with_options
from peakplan.language import local, t
from peakplan.ui import session, show, widgets
from peakplan.ui.session import key


def _choices() -> Choices:
    return choices_of(session.study().settings)


def _store(**texts: str) -> None:
    session.change(settings=with_options(session.study().settings, **texts))


def option_choice(name: str) -> None:
    option, current = OPTIONS[name], getattr(_choices(), name)
    more = {"key": key(f"driver-{name}"), "help": show.plain(option.help)}
    chosen = widgets.choose(
        local(option.label), dict(option.choices), current, st.selectbox, **more
    )
    if chosen != current:
        _store(**{name: chosen})


def column_choice(history: PeakHistory) -> None:
    """A name that this substation lacks stays on offer, so that it can be seen and removed."""
    current = _choices().columns
    offered = list(dict.fromkeys([*history.drivers, *current]))
    label = local(OPTIONS["columns"].label)
    chosen = st.multiselect(
        label, offered, current, key=key("driver-columns"), placeholder=t("All")
    )
    if tuple(chosen) != current:
        _store(columns=write_names(chosen))


def reset_button() -> None:
    def reset() -> None:
        _store(**{name: str(option.default) for name, option in OPTIONS.items()})
        session.reset_controls()

    settings = session.study().settings
    if any(name.startswith("drivers.") for name, _ in settings.options):
        st.button(t("Restore the defaults"), on_click=reset)


def location_choice(history: PeakHistory) -> None:
    growth = session.study().growth_of(session.state().name)
    offered = {"": t("None")} | {name: name for name in (*history.drivers, growth.driver) if name}
    label = t("Driver in the fixed-curve GEV")
    chosen = widgets.choose(label, offered, growth.driver, key=key("driver-location"))
    if chosen != growth.driver:
        session.assume(growth=replace(growth, driver=chosen))


def future_controls(history: PeakHistory, names: Iterable[str]) -> None:
    """Runs the page again after a change, as the forecast above was drawn before it."""
    choices = _choices()
    future = dict(choices.future)
    for name in dict.fromkeys([*names, *future]):
        with show.guard():
            if rule := _rule(history, name, choices):
                future[name] = rule
            else:
                future.pop(name, None)
    if future != choices.future:
        _store(future=write_future(future))
        st.rerun()


def _rule(history: PeakHistory, name: str, choices: Choices) -> Rule | None:
    rule = choices.future.get(name)
    kinds = {"auto": t("Automatic"), TYPICAL: TYPICAL_WEATHER, "rate": GROWTH_RATE}
    current = "rate" if isinstance(rule, GrowthRate) else rule or "auto"
    first, *cells = st.columns([2, 1, 1, 1])
    with first:
        kind = widgets.choose(show.plain(name), kinds, current, key=key(f"driver-rule-{name}"))
    if kind != "rate":
        return TYPICAL if kind == TYPICAL else None
    if not isinstance(rule, GrowthRate):
        past = past_rate(column(history, name, choices))
        rule = GrowthRate(*(round(rate, 2) for rate in (past.central, past.low, past.high)))
    ends = {t("Low"): rule.low, t("Base"): rule.central, t("High"): rule.high}
    low, central, high = (
        cell.number_input(label, value=float(rate), step=0.5, key=key(f"driver-{at}-{name}"))
        for at, (cell, (label, rate)) in enumerate(zip(cells, ends.items(), strict=True))
    )
    return GrowthRate(central, low, high)


def true_drivers_choice() -> bool:
    """Kept for the Compare page, whose backtests follow it."""
    kept = session.state().kept
    label = t("Let backtests see the drivers' true later values")
    seen = st.checkbox(label, bool(kept.get("true_drivers")), key=key("true-drivers"))
    kept["true_drivers"] = seen
    return seen
