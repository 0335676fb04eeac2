"""What a user said about how to read a file, as a study keeps it."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from forecasting.inputs import ReadOptions

_Value = bool | int | float | str | tuple[str, ...] | tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class ReadChoices:
    """The options that were set for a file of some `kind`, such as "peaks", and what it was like.

    `source` is its name, and `shape` whatever else a later file must share for them to apply.
    Only options that were set are held, so that a reader with more of them still takes these.
    """

    kind: str
    chosen: tuple[tuple[str, _Value], ...]
    source: str
    sheets: tuple[str, ...]
    columns: tuple[str, ...]
    shape: tuple[str, ...]

    def __post_init__(self) -> None:
        try:
            self.options()
        except (AttributeError, TypeError) as error:
            raise ValueError("chosen") from error

    def options(self, over: ReadOptions | None = None) -> ReadOptions:
        """Whatever is set in `over` prevails."""
        chosen: dict[str, Any] = dict((*self.chosen, *(chosen_in(over) if over else ())))
        return ReadOptions(**chosen)


def chosen_in(options: ReadOptions) -> tuple[tuple[str, _Value], ...]:
    unset = ReadOptions()
    values = {field.name: getattr(options, field.name) for field in fields(options)}
    return tuple(
        (name, tuple(value.items()) if isinstance(value, Mapping) else value)
        for name, value in values.items()
        if value != getattr(unset, name)
    )
