"""Dates, months and clock times as they are spelled. Each distinct text is parsed once."""

import datetime as dt
import re

from forecasting.inputs.options import CHOICES
from forecasting.inputs.reading.cells.stamps import STAMP, respelled
from forecasting.inputs.reading.cells.words import MONTHS
from forecasting.peaks.names import fold

DAY = 86_400
NONE = -1
# year, month, day (0 where a month alone is given), seconds into the day (NONE where not given)
Parts = tuple[int, int, int, int]

_CLOCK = re.compile(
    r"(\d\d?)(?:(?:[abx*]?:|h)(\d\d)(?::(\d\d(?:[.,]\d+)?))?|(?= ?[ap]))\s{0,9}(?:([ap])\.? ?m\.?)?"
    r"\s{0,9}(?:[a-z]{1,4}\.?)?\s{0,9}(?:[-+]\d\d?(?::?\d\d)?(?::\d\d)?"
    r"| ?(?:-|to|a) (?:\S+ )?\d\d?:\d\d)?\*?"
)
# A spreadsheet keeps a time alone as a moment of its day zero, so 24:00 falls on its day one.
_ON_FIRST_DAYS = re.compile(
    r"(?:(?P<one>1900-01-01|1904-01-02|0?1[/.-]0?1[/.-]1900|1 days?,?)"
    r"|1899-12-3[01]|1904-01-01|(?:3[01][/.-]12|12[/.-]3[01])[/.-]1899|0?[01][/.-]0?[01][/.-]1900"
    r"|0 days)(?:[ tT]+|$)"
)
_OTHER_MONTH_NAMES = (
    "janvier januar gennaio januari январь января",
    "fevrier februar febbraio februari февраль февраля",
    "mars marz maart mrt mrz март марта",
    "avril aprile апрель апреля",
    "mai maggio mei май мая",
    "juin juni giugno июнь июня",
    "juillet juli luglio июль июля",
    "aout augustus август августа",
    "septembre settembre сентябрь сентября",
    "octobre oktober ottobre октябрь октября",
    "novembre ноябрь ноября",
    "decembre dezember dicembre декабрь декабря",
)
_MONTHS = {
    fold(name)[:length]: number
    for number, names in enumerate(_OTHER_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"  # June or July
}
_MONTHS |= {f"{number}{sign}": number for number in range(1, 13) for sign in ("月", fold("월"))}
_MONTHS |= MONTHS
_FILLER = re.compile(
    r"\b(de|del|of|mon|tues?|wed|thur?s?|fri|sat|sun|[a-z]+day|lun|mie|jue|vie|sab|dom|lunes|martes"
    r"|miercoles|jueves|viernes|sabado|domingo|segunda|terca|quarta|quinta|sexta|feira)\b"
    r"|(?<=\d)(st|nd|rd|th|m(?=\d))"
)
_YEAR = re.compile(
    r"(fy|ano|year|yr)? ?(\d{1,4})(?:[.,]0+)?(?: ?[-/] ?(\d{4}|\d\d))? ?(fy|年度|年)?\*?"
)


def full_year(year: int) -> int:
    return year if year >= 100 else year + (2000 if year < 70 else 1900)


def month_named(text: str) -> int:
    return _MONTHS.get(fold(text).rstrip(".*"), NONE)


def _without_exponent(text: str) -> str:
    text = fold(text)
    if re.fullmatch(r"\d(?:[.,]\d+)?e\+?0?\d", text):
        return format(float(text.replace(",", ".")), ".15g")
    return text


def whole_number(text: str) -> int:
    found = re.fullmatch(r"(\d{1,6})(?:[.,]0+)?", _without_exponent(text))
    return int(found[1]) if found else NONE


def period_number(text: str) -> int:
    """The count in 7, HE07, P7 or 2*, the way markets mark the hour that the clocks repeat."""
    found = re.fullmatch(r"(?:h[ebr]?|s?p) ?(\d+)[*abx]?|(\d+) ?[*abhx]", fold(text))
    return whole_number(found[1] or found[2] if found else text)


def parse_month(text: str) -> int:
    if both := re.fullmatch(r"\d\d?[ .-]+([^\W\d]+)", text):  # "01 - January"
        return month_named(both[1])
    number = period_number(text)
    return number if 1 <= number <= 12 else month_named(text)


def parse_year(text: str) -> tuple[int, str]:
    """The year and its kind: "plain", "span" for 2019/20 (giving 2019), or "financial" for FY20."""
    found = _YEAR.fullmatch(re.sub(r"^([12])[,. ](\d{3})$", r"\1\2", _without_exponent(text)))
    if not found:
        return NONE, ""
    year, kind = int(found[2]), "financial" if {"fy", "年度"} & {found[1], found[4]} else "plain"
    if found[3]:
        if (year + 1) % 100 != int(found[3]) % 100:
            return NONE, ""
        kind = "span"
    year = year if kind == "plain" else full_year(year)
    return (year, kind) if year < 200 or 1900 <= year <= 2200 else (NONE, "")


def parse_clock(text: str) -> int:
    """Seconds into the day. A range gives its start; a time zone is ignored."""
    text = fold(text)
    if day := _ON_FIRST_DAYS.match(text):
        seconds = parse_clock(text[day.end() :] or "0:00")
        return DAY if day["one"] and seconds == 0 else seconds
    found = _CLOCK.fullmatch(re.sub(r"^(\d\d?) ?(?:[时時点]|uhr)$", r"\1:00", text))
    if not found:
        return NONE
    hour, minute = int(found[1]), int(found[2] or 0)
    if found[4]:
        hour = hour % 12 + 12 * (found[4] == "p")
    elif not found[2]:
        return NONE
    seconds = 3600 * hour + 60 * minute + round(float((found[3] or "0").replace(",", ".")))
    return seconds if minute < 60 and seconds <= DAY else NONE


def parse_date(text: str, order: str, *, serials: bool = False) -> Parts | None:
    """`order` settles only what the spelling leaves open. `serials` admits Excel's day numbers."""
    text = fold(text if text.isascii() else re.sub("[年月日년월일]|г\\.?$", " ", text))
    if len(text) > 50 or re.match(r"\d\d?:\d\d", text):  # 10:30 is not October 2030
        return None
    if serials and (moment := _serial(text)):
        return moment
    if serials and (run := re.fullmatch(r"(\d\d)?([0-3]\d)((?:19|20)\d\d)", text)):
        # 012024 and 31012024. With the year first, 19 or 20 would stand where the month does.
        numbers = [part for part in run.groups() if part]
        if (run[1] or int(run[2]) <= 12) and (parts := _in_figures(numbers, order)):
            return parts
    text = re.sub(r"^(\d{4})-(\d\d)-(\d\d)[ t](\d\d)$", r"\1\2\3\4", text)
    if packed := re.fullmatch(
        r"((?:19|20)\d\d)(\d\d)(?:(\d\d)(?:[ t]?(\d\d)(\d\d)?(?:00)?)?)?(?:\.00?)?", text
    ):
        year, month, day, hour, minute = (int(part or 0) for part in packed.groups())
        parts = _valid(year, month, day if packed[3] else None)
        clock = 3600 * hour + 60 * minute if packed[4] else NONE
        return (*parts[:3], clock) if parts and clock <= DAY else None
    tokens = re.findall(r"[0-9]+|[^\W\d_]+", _FILLER.sub(" ", text))
    numbers = [token for token in tokens if token[0] in "0123456789"]
    names = [token for token in tokens if token not in numbers]
    if len(names) == 2 and names[0] == "mar":  # martes
        names.pop(0)
    if len(names) == 1 and names[0] in _MONTHS:
        return _with_month_name(numbers, _MONTHS[names[0]], order)
    return None if names else _in_figures(numbers, order)


def _serial(text: str) -> Parts | None:
    if re.fullmatch(r"[2-7]\d{4}([.,]\d+)?", text):
        seconds = round(float(text.replace(",", ".")) * 1440) * 60
        moment = dt.datetime(1899, 12, 30) + dt.timedelta(seconds=seconds)
    elif re.fullmatch(r"1[0-8]\d{8}(\d{3})?", text):  # Unix time
        seconds = int(text[:10])
        moment = dt.datetime(1970, 1, 1) + dt.timedelta(seconds=seconds)
    else:
        return None
    return moment.year, moment.month, moment.day, seconds % DAY


def _year(token: str) -> int:
    return full_year(int(token)) if len(token) == 2 else int(token) if len(token) == 4 else NONE


def _with_month_name(numbers: list[str], month: int, order: str) -> Parts | None:
    if len(numbers) == 1:
        return _valid(_year(numbers[0]), month, None)
    if len(numbers) != 2:
        return None
    year_first = len(numbers[0]) == 4 or (order == "ymd" and len(numbers[1]) != 4)
    year, day = numbers if year_first else numbers[::-1]
    return _valid(_year(year), month, int(day))


def _in_figures(numbers: list[str], order: str) -> Parts | None:
    if len(numbers) not in (2, 3):
        return None
    if len(numbers[0]) == 4:
        order = "ymd"
    elif len(numbers) == 2 and len(numbers[1]) == 4:
        order = "mdy"
    fields = dict(zip(order if len(numbers) == 3 else order.replace("d", ""), numbers, strict=True))
    if len(fields["m"]) > 2:
        return None
    return _valid(_year(fields["y"]), int(fields["m"]), int(fields["d"]) if "d" in fields else None)


def _valid(year: int, month: int, day: int | None) -> Parts | None:
    try:
        dt.date(year, month, 1 if day is None else day)
    except (ValueError, OverflowError):
        return None
    known = 1900 <= year <= 2200 or (year < 200 and day is None)
    return (year, month, day or 0, NONE) if known else None


def is_date(text: str, *, serials: bool = False) -> bool:
    """Whether a cell is a date, leaving out decimals such as 12.25 that only could be."""
    if serials and re.fullmatch(r"(0[1-9]|1[0-2]|[1-9])\.(19|20)\d\d", text):
        return True
    if re.fullmatch(r"-.*|\d{1,3}([., ]\d+)?|\d{1,3}([., ]\d{3})+([.,]\d+)?", text):
        return False
    if re.fullmatch(r"\d{4}[.,]\d+", text) and not serials:
        return False
    if ":" in text and _ON_FIRST_DAYS.match(text):
        return False
    found = re.match(STAMP, respelled(text))
    return bool(
        found and any(parse_date(found[1], o, serials=serials) for o in CHOICES["date_order"])
    )
