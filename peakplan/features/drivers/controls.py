"""Controls for the drivers."""

from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

import streamlit as st

from forecasting import GrowthRate, PeakHistory
from forecasting.drivers.choices import TYPICAL, Choices, Rule, write_future, write_names
from forecasting.drivers.columns import column
from forecasting.drivers.evidence import GROWTH_RATE, TYPICAL_WEATHER
from forecasting.drivers.outlook import past_rate
from forecasting.methods.drivers import OPTIONS, choices_of, with_options
from forecasting.planning import Study
from peakplan.shell import fields, session, show, views, widgets
from peakplan.shell.binding import Group, bind
from peakplan.wording.language import local, t


def _choices() -> Choices:
    return choices_of(session.study().settings)


def _with(study: Study, **texts: str) -> Study:
    return replace(study, settings=with_options(study.settings, **texts))


def option_choice(name: str) -> None:
    def change(study: Study, chosen: int | str) -> Study:
        return _with(study, **{name: str(chosen)})

    option = OPTIONS[name]
    bound = bind(f"driver-{name}", getattr(_choices(), name), change, fleet_wide=True)
    label, text = local(option.label), show.plain(option.help)
    if option.choices:
        widgets.choice(label, bound, dict(option.choices), help=text)
    else:
        widgets.number(label, bound, *option.limits, step=1, help=text)


def column_choice(history: PeakHistory) -> None:
    """A name that this substation lacks stays on offer, so that it can be seen and removed."""

    def change(study: Study, names: tuple[str, ...]) -> Study:
        return _with(study, columns=write_names(names))

    bound = bind("driver-columns", _choices().columns, change, fleet_wide=True)
    offered = {name: name for name in history.drivers}
    widgets.multiselect(local(OPTIONS["columns"].label), bound, offered, placeholder=t("All"))


def reset_button() -> None:
    def reset(study: Study) -> Study:
        return _with(study, **{name: str(option.default) for name, option in OPTIONS.items()})

    def restore() -> None:
        session.apply(reset)

    if any(name.startswith("drivers.") for name, _ in session.study().settings.options):
        st.button(t("Restore the defaults"), on_click=restore)


def location_choice(history: PeakHistory) -> None:
    offered = {"": t("None")} | {name: name for name in history.drivers}
    widgets.choice(t("Driver in the fixed-curve GEV"), fields.of_growth("driver"), offered)


def future_controls(history: PeakHistory, names: Iterable[str]) -> None:
    for name in dict.fromkeys([*names, *_choices().future]):
        _rule(history, name)


def _with_rule(study: Study, name: str, rule: Rule | None) -> Study:
    future = {**choices_of(study.settings).future, name: rule}
    return _with(study, future=write_future({n: values for n, values in future.items() if values}))


def _rule(history: PeakHistory, name: str) -> None:
    def rate_in(study: Study) -> GrowthRate:
        choices = choices_of(study.settings)
        if isinstance(held := choices.future.get(name), GrowthRate):
            return held
        past = past_rate(column(history, name, choices))
        return GrowthRate(*(round(rate, 2) for rate in (past.central, past.low, past.high)))

    def change_kind(study: Study, kind: str) -> Study:
        other = TYPICAL if kind == TYPICAL else None
        return _with_rule(study, name, rate_in(study) if kind == "rate" else other)

    def change_rate(study: Study, typed: dict[str, Any]) -> Study:
        return _with_rule(study, name, replace(rate_in(study), **typed))

    rule = _choices().future.get(name)
    rate = asdict(rule) if isinstance(rule, GrowthRate) else {}
    kinds = {"auto": t("Automatic"), TYPICAL: TYPICAL_WEATHER, "rate": GROWTH_RATE}
    current = "rate" if rate else rule or "auto"
    first, *cells = st.columns([2, 1, 1, 1])
    with first:
        bound = bind(f"driver-rule-{name}", current, change_kind, fleet_wide=True)
        widgets.choice(show.plain(name), bound, kinds)
    ends = Group(f"driver-rate-{name}", rate, change_rate, fleet_wide=True)
    if rate:
        labels = {"low": t("Low"), "central": t("Base"), "high": t("High")}
        for cell, (end, label) in zip(cells, labels.items(), strict=True):
            with cell:
                widgets.number(label, ends[end], step=0.5)
        show.unused(ends.refusal)


def true_drivers_choice() -> bool:
    """Kept for the Compare page, whose backtests follow it."""
    label = t("Let backtests see the drivers' true later values")
    return bool(widgets.toggle(label, views.switch("true-drivers"), st.checkbox))
