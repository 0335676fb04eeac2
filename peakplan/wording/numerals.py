"""Numbers as people type them, and very small and large ones written so that anyone can read."""

import math
import re

from forecasting.inputs.reading.cells.numbers import value_of
from forecasting.messages import InputError, Message
from peakplan.wording.language import number, separators

_SMALLEST, _LARGEST = 1e-6, 1e15
_DOUBTFUL = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def p_value_text(p: float, places: int = 3) -> str:
    least = 10.0**-places
    return "<" + number(least, f".{places}f") if p < least else number(p, f".{places}f")


def plain_number(value: float) -> str:
    """Four digits, or all the whole ones. Only the extremes take a power of ten."""
    size = abs(value)
    if size == 0 or not math.isfinite(size):
        return number(size if size == 0 else value)
    if not _SMALLEST <= size < _LARGEST:
        digits, power = f"{value:.1e}".split("e")
        return f"{number(float(digits))} \u00d7 10{str(int(power)).translate(_RAISED)}"
    places = max(3 - math.floor(math.log10(size)), 0)
    text = number(value, f"{',' if size >= 1e4 else ''}.{places}f")
    return text.rstrip("0").rstrip(".,") if places else text


def field_text(value: float | None, *, grouped: bool = False) -> str:
    """For a field or a cell: text that `read_number` takes back without a question."""
    if value is None or math.isnan(value):
        return ""
    text = f"{value:{'_' * grouped}.15g}".replace("_", "\u00a0")
    text = text.replace(".", separators()[0])
    return text + "0" if _DOUBTFUL.fullmatch(text) else text


def read_number(
    text: str, low: float | None = None, high: float | None = None, *, whole: bool = False
) -> float:
    """Either decimal mark is taken in either language, as keyboards and habits vary.

    A number such as 1,200 is refused with a question, unless the limits leave it one meaning.
    """
    text = text.strip()
    if not (readings := _readings(text)):
        if not text:
            raise InputError(Message("Enter a number."))
        raise InputError(
            Message("'{text}' is not a number. Write it like {like:g}.", text=text[:60], like=12.5)
        )
    if whole and not (readings := [value for value in readings if value.is_integer()]):
        raise InputError(Message("'{text}' is not a whole number.", text=text[:60]))
    least, most = -math.inf if low is None else low, math.inf if high is None else high
    if not (readings := [value for value in readings if least <= value <= most]):
        raise InputError(_limits(low, high))
    if len(readings) > 1:
        small, large = map(field_text, sorted(readings, key=abs))
        raise InputError(
            Message(
                "Does '{text}' mean {large} or {small}? Type it in one of those two ways.",
                text=text,
                large=large,
                small=small,
            )
        )
    return int(readings[0]) if whole else readings[0]


def _readings(text: str) -> list[float]:
    return list(filter(math.isfinite, {value_of(text, mark) for mark in ("point", "comma")}))


def _limits(low: float | None, high: float | None) -> Message:
    if high is None:
        return Message("Enter {low} or more.", low=field_text(low))
    if low is None:
        return Message("Enter {high} or less.", high=field_text(high))
    return Message(
        "Enter a number from {low} to {high}.", low=field_text(low), high=field_text(high)
    )
