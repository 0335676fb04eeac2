"""Choices of what a page shows. They are no part of the study, so the address keeps them."""

import math
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from peakplan.shell import session
from peakplan.shell.binding import Bound

_PREFIX = "view."


def parameters() -> dict[str, str]:
    """For the address, from which a new session takes them."""
    kept = session.state().kept
    if "views" not in kept:
        kept["views"] = {k: v for k, v in st.query_params.items() if k.startswith(_PREFIX)}
    held: dict[str, str] = kept["views"]
    return held


def _keep(name: str, value: Any) -> None:
    if value is None:
        parameters().pop(_PREFIX + name, None)
    else:
        parameters()[_PREFIX + name] = str(value)


def _bound(name: str, value: Any) -> Bound:
    return Bound(_PREFIX + name, value, lambda new: _keep(name, new))


def choice(name: str, choices: Collection[Any] | Mapping[Any, str], default: Any = None) -> Bound:
    """An address may be old or mistyped, so what is not on offer gives `default`, or the first."""
    usual = default if default in choices else next(iter(choices))
    by_text = {str(key): key for key in choices}
    return _bound(name, by_text.get(parameters().get(_PREFIX + name, str(usual)), usual))


def switch(name: str) -> Bound:
    return choice(name, (False, True))


def number(name: str) -> Bound:
    """Blank until it is typed."""
    with suppress(KeyError, ValueError):
        if math.isfinite(value := float(parameters()[_PREFIX + name])):
            return _bound(name, value)
    return _bound(name, None)


def substation(name: str, names: Collection[str]) -> Bound:
    """It starts at the study's substation, and again when another is chosen there."""
    state = session.state()
    if state.kept.get(f"{name}-follows", state.name) != state.name and state.name in names:
        _keep(name, None)
    state.kept[f"{name}-follows"] = state.name
    bound = choice(name, names, state.name)
    # Even if it was not chosen here, as this page's address does not name the study's substation.
    _keep(name, bound.value)
    st.query_params[_PREFIX + name] = bound.value
    return bound
