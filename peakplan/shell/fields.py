"""The usual places in a study, bound for a widget. Each holds its substation from when drawn."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from forecasting.planning import Study
from peakplan.shell import session
from peakplan.shell.binding import Bound, bind


def with_settings(study: Study, **changed: Any) -> Study:
    return replace(study, settings=replace(study.settings, **changed))


def set_settings(**changed: Any) -> None:
    """A button's callback."""
    session.apply(lambda study: with_settings(study, **changed))


def of_study(name: str) -> Bound:
    def change(study: Study, value: Any) -> Study:
        return replace(study, **{name: value})

    return bind(name, getattr(session.study(), name), change, fleet_wide=True)


def of_part(part: str, name: str) -> Bound:
    """A field of the study's `settings`, `criterion`, `economics` or `network`."""

    def change(study: Study, value: Any) -> Study:
        return replace(study, **{part: replace(getattr(study, part), **{name: value})})

    held = getattr(getattr(session.study(), part), name)
    return bind(f"{part}.{name}", held, change, fleet_wide=True)


def assuming(name: str) -> Callable[[Study, Any], Study]:
    """Changes one assumption of the substation that is being drawn."""
    substation = session.state().name
    return lambda study, value: study.assuming(substation, **{name: value})


def growing(name: str) -> Callable[[Study, Any], Study]:
    """Changes one field of the growth of the substation that is being drawn."""
    substation = session.state().name

    def change(study: Study, value: Any) -> Study:
        growth = study.growth_of(substation)
        changed = replace(growth, **{name: value})
        return study if changed == growth else study.assuming(substation, growth=changed)

    return change


def of_growth(name: str) -> Bound:
    held = getattr(session.study().growth_of(session.state().name), name)
    return bind(f"growth.{name}", held, growing(name))
