"""Which of a study's names a file means, however it spells them."""

from collections import Counter
from collections.abc import Callable, Collection

from forecasting.inputs.reading.cells import words
from forecasting.peaks.names import loosely


def matcher(names: Collection[str]) -> Callable[[str], str | None]:
    """Exactly, or else apart from case, accents and spacing where that is unambiguous."""
    exact, counts = set(names), Counter(map(loosely, names))
    loose = {loosely(name): name for name in names if counts[loosely(name)] == 1}
    return lambda text: text if text in exact else loose.get(loosely(words.unescaped(text)))
