"""Years and seasons as they are written in cells and headings: 2019/20, FY20, Summer 2019."""

import re
from dataclasses import dataclass
from functools import lru_cache

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import NONE, month_named, parse_month, parse_year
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
    r"(?: ?FY|年度|年)?(?!\d|\.\d)"
)
_FINANCIAL = re.compile(r"(?i)\b(f\.y\.?|(financial|fiscal) year|a[nñ]o fiscal|ejercicio)\W*$")
_YEAR_WORD = re.compile(r"(?i)\b(year|a[nñ]o|de|del)\W*$")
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
        year, kind = parse_year(_plain_year(written[0]))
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


def _plain_year(written: str) -> str:
    return re.sub(r"(?i)(?<=fy)[_'-]|(?<=[-–/_ ])fy ?(?=\d)", "", written).replace("_", "/")


def split_year(text: str) -> tuple[str, str]:
    """The one year label in a text, empty if there is none, and the rest of the text."""
    written = _YEAR.findall(text)
    if len(written) != 1 or parse_year(label := _plain_year(written[0]))[0] < 1900:
        return "", text
    before, after = _YEAR.split(text)
    if not label.lower().startswith("fy") and (named := _FINANCIAL.search(before)):
        label, before = f"FY{label}", before[: named.start()]
    return label, _tidy(_YEAR_WORD.sub("", before) + " " + after)


def split_month(text: str) -> tuple[str, str]:
    """The one month that a text names, empty if there is none, and the rest of the text."""
    tokens = re.finditer(r"\d\d?[月월]|[^\W\d_]+\.?", text)
    found = [token for token in tokens if month_named(token[0]) != NONE]
    if len(found) != 1:
        return "", text
    return found[0][0], _tidy(text[: found[0].start()] + " " + text[found[0].end() :])


def month_of_financial_year(text: str) -> tuple[str, str]:
    """The year's label and the month in "January 2020/21" or "FY21 P10". Else both are empty."""
    year, month = split_year(text)
    financial = year and parse_year(year)[1] != "plain" and parse_month(month) != NONE
    return (year, month) if financial else ("", "")


def _tidy(text: str) -> str:
    return " ".join(re.sub(r"\(\s*\)|\[\s*\]", "", text).split()).strip(" _-–,:*/|'")
