"""The words that mark a heading or a row as a forecast: POE50, 2026F, Projected (high)."""

import re

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.period_labels import SEASON_WORDS, parse_period

RECORDED, TYPICAL, OTHER_CASE = range(3)

_LEVEL = re.compile(
    r"(?i)(?<![^\W_])(?:([159]0) ?%? ?[_-]?poe|poe[ _-]?(?:([159]0) ?%?)?)(?![^\W_])"
)
_CASES = words.vocabulary("high low extreme alto alta bajo baja baixo optimista pesimista")
_FILLERS = words.vocabulary(
    "base case scenario escenario cenario central medium annual anual unconstrained underlying "
    "weather normal typical"
)
_FILLERS |= words.LOAD | words.QUALIFIERS | words.YEAR | SEASON_WORDS | _CASES


def says_forecast(text: str) -> bool:
    """Poe Street is a place, and a heading over both kinds of year says nothing of either."""
    level = _LEVEL.search(text)
    rest = set(words.without_unit(parse_period(_LEVEL.sub(" ", text)).rest))
    if rest & (words.RECORDED - {"real"}):
        return False
    return bool(rest & words.FORECAST or (level and (level[1] or level[2] or rest <= _FILLERS)))


def mark_of(text: str) -> int:
    """What a text says that is a mark and no more, apart from a period or a unit."""
    if len(text) > 80 or not says_forecast(text):
        return RECORDED
    rest = set(words.without_unit(parse_period(_LEVEL.sub(" ", text)).rest))
    return case_of(text) if rest <= _FILLERS | words.FORECAST else RECORDED


def case_of(text: str) -> int:
    """Whether a forecast is the typical (POE50) one."""
    level = _LEVEL.search(text)
    other = words.says(text, _CASES) or (level and (level[1] or level[2] or "50") != "50")
    return OTHER_CASE if other else TYPICAL


def unmarked(text: str) -> str:
    """The text without its mark: "2026" for "2026F" or "POE50 2026"."""
    text = re.sub(r"(?i)(?<=\d) ?\(?(f|fc|proj)\.?\)?$", "", _LEVEL.sub(" ", text))
    text = re.sub(r"[^\W\d_]+", lambda w: "" if words.says(w[0], words.FORECAST) else w[0], text)
    return " ".join(re.sub(r"\( *\)", "", text).split()).strip(" _-,:")
