"""Very small and very large numbers, written so that anyone can read them."""

import math

from peakplan.wording.language import number

_SMALLEST, _LARGEST = 1e-6, 1e15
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
