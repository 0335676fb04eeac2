"""What ties a widget to the study, so that no stale value is written and no typed one is lost.

Streamlit calls back for values that the user did not change, after an interrupted run or a change
of page. So we note what each widget in the browser holds, and only another value is an action.
A widget keeps its key, and so the focus, until it has to show something else.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from typing import Any, NamedTuple

from forecasting.messages import Message
from forecasting.planning import Study
from peakplan.shell import runtime, session

_serial = count()


class Bound(NamedTuple):
    """For one widget: what it shows, what takes a new value, and why that was refused."""

    name: str
    value: Any
    enter: Callable[[Any], object]
    refusal: Message | None = None


@dataclass
class _Shown:
    key: str
    value: Any
    shape: object


@dataclass
class _Unused:
    """`over` is what the study held in each field when it was `typed`."""

    typed: dict[str, Any] = field(default_factory=dict)
    over: dict[str, Any] = field(default_factory=dict)
    refusal: Message | None = None


def scoped(name: str, fleet_wide: bool) -> str:
    return name if fleet_wide else f"{name}|{session.state().name}"


def new_key(name: str) -> str:
    return f"{name}|{next(_serial)}"


def wiring(bound: Bound, shape: object = None) -> dict[str, Any]:
    """A widget's key and callback. `shape` is whatever else the browser's value depends on."""
    state = session.state()
    shown = state.controls.get(bound.name)
    if shown is None or (shown.value, shown.shape) != (bound.value, shape):
        shown = state.controls[bound.name] = _Shown(new_key(bound.name), bound.value, shape)

    def changed() -> None:
        if shown.key not in runtime.values():  # its page was left as the run began
            return
        sent = runtime.values()[shown.key]
        sent = tuple(sent) if isinstance(sent, list) else sent
        with state.lock:
            if sent != shown.value:
                shown.value = sent
                bound.enter(sent)

    return {"key": shown.key, "on_change": changed}


class Group:
    """Fields that are valid only together, such as a range. `group[field]` is for a widget.

    `held` is what the study holds. `change` gets the study and only the fields that were typed.
    Those that it refuses stay on screen, and are offered again with the next one.
    """

    def __init__(
        self,
        name: str,
        held: Mapping[str, Any],
        change: Callable[[Study, dict[str, Any]], Study],
        *,
        fleet_wide: bool = False,
    ) -> None:
        self._name, self._held, self._change = scoped(name, fleet_wide), held, change
        unused = session.state().unused.get(self._name, _Unused())
        # Where an undo or another control has changed a field since, the study's value is shown.
        self.typed = {f: v for f, v in unused.typed.items() if held.get(f) == unused.over[f]}
        self.refusal = unused.refusal if self.typed else None
        if self.typed != unused.typed:
            session.state().unused[self._name] = _Unused(self.typed, unused.over, self.refusal)

    def __getitem__(self, name: str) -> Bound:
        value = self.typed.get(name, self._held[name])
        return Bound(f"{self._name}|{name}", value, partial(self._enter, name))

    def forget(self) -> None:
        """For a button that replaces all the fields."""
        session.state().unused.pop(self._name, None)

    def _enter(self, name: str, value: Any) -> None:
        state = session.state()
        typed = state.unused.pop(self._name, _Unused()).typed | {name: value}
        before = state.study
        session.apply(lambda study: self._change(study, typed), at=self._name)
        if state.study is before:  # refused, or of no effect yet, as a unit is without its number
            over = {value: self._held.get(value) for value in typed}
            state.unused[self._name] = _Unused(typed, over, state.refusals.pop(self._name, None))


def bind(
    name: str, value: Any, change: Callable[[Study, Any], Study], *, fleet_wide: bool = False
) -> Bound:
    """One field: the `value` that the study holds, and how a new one changes the study.

    Unless it is `fleet_wide`, each substation has a widget of its own.
    """
    group = Group(
        name, {"": value}, lambda study, typed: change(study, typed[""]), fleet_wide=fleet_wide
    )
    return group[""]._replace(refusal=group.refusal)
