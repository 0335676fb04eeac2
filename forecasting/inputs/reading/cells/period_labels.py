"""Years and seasons as they are written in cells and headings: 2019/20, FY20, Summer 2019."""

import re
from dataclasses import dataclass
from functools import lru_cache

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import NONE, parse_year
from forecasting.messages import Message

SEASONS = {
    "summer": Message("summer"),
    "autumn": Message("autumn"),
    "winter": Message("winter"),
    "spring": Message("spring"),
}
_SPELLINGS = {
    "summer": "summer|verano|estival|ver[aã]o",
    "autumn": "autumn|fall|oto[nñ]o|outono",
    "winter": "winter|invierno|invernal|inverno",
    "spring": "spring|primavera",
}
SEASON_WORDS = frozenset({"season", "seasons", "temporada", "estacion", "estacao", "epoca"})
_SEASON = re.compile(
    r"(?i)(?<![^\W\d_])(?:"
    + "|".join(f"(?P<{name}>{spelt})" for name, spelt in _SPELLINGS.items())
    + r")(?![^\W\d_])"
)
_SECOND = r"(?: ?[-–/_] ?(?:FY ?)?(?:\d{4}|\d\d))"
_YEAR = re.compile(
    rf"(?i)(?<![\d.])(?:FY[ _'-]?(?:\d{{4}}|\d\d){_SECOND}?|(?:19|20)\d\d{_SECOND}?|\d\d/\d\d)"
    r"(?: ?FY)?(?!\d|\.\d)"
)
_AHEAD = re.compile(r"(?i)\(?(f|fc|fcst|proj)\.?\)?")  # as in 2026F
_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")


@dataclass(frozen=True)
class Period:
    """What a text says of a period, and the `rest` of it. `kind` is that of `parse_year`."""

    year: int = NONE
    kind: str = ""
    season: str = ""
    rest: str = ""


@lru_cache(maxsize=1 << 12)
def parse_period(text: str) -> Period:
    year, kind = parse_year(text)
    if kind:
        return Period(year, kind)
    season, spaced = "", _CAMEL.sub(" ", text)
    if len(named := list(_SEASON.finditer(spaced))) == 1:
        season, text = str(named[0].lastgroup), _SEASON.sub(" ", spaced)
    if len(written := _YEAR.findall(text)) == 1:
        label = re.sub(r"(?i)(?<=fy)[_'-]|(?<=[-–/_ ])fy ?(?=\d)", "", written[0])
        year, kind = parse_year(label.replace("_", "/"))
        text = _YEAR.sub(" ", text) if kind else text
    rest = re.sub(r"\(\s*\)|\[\s*\]", "", text)
    rest = " ".join(rest.split()).strip(" _-–,:*")
    return Period(year, kind, season, "forecast" if kind and _AHEAD.fullmatch(rest) else rest)


def period_in_cell(text: str) -> Period:
    """A cell must be a period and nothing else: "Summer Hill" is a substation."""
    period = parse_period(text)
    fillers = SEASON_WORDS | words.YEAR | words.LOAD | words.RECORDED | {"de", "del", "do", "of"}
    return period if set(words.without_unit(period.rest)) <= fillers else Period(rest=text)


def season_named(text: str) -> str:
    """The English name for Summer, verano or verão; empty for what is no season."""
    return period_in_cell(text).season
