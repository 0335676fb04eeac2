"""Dates, months and clock times as they are spelled. Each distinct text is parsed once."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyarrow.compute as pc

from forecasting.arrays import Array
from forecasting.inputs.options import CHOICES, Ambiguous
from forecasting.inputs.reading.cells.words import MONTHS, fold
from forecasting.inputs.reading.files.grid import Cells
from forecasting.messages import InputError, Message

DAY = 86_400
NONE = -1
# year, month, day (0 where a month alone is given), seconds into the day (NONE where not given)
Parts = tuple[int, int, int, int]
_NO_DATE: Parts = (NONE, NONE, NONE, NONE)

_STAMP = r"^(?P<date>.*?)(?:[ T_,:]+(?P<clock>\d\d?[:h]\d\d.*|\d\d? ?[AaPp]\.? ?[Mm]\.?))?$"
_CLOCK = re.compile(
    r"(\d\d?)(?:[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?|(?= ?[ap]))\s*(?:([ap])\.? ?m\.?)?"
    r"\s*(?:[a-z]{1,4}\.?)?\s*(?:[-+]\d\d?(?::?\d\d)?(?::\d\d)?"
    r"| ?(?:-|to|a) (?:\S+ )?\d\d?:\d\d)?\*?"
)
_FILLER = re.compile(
    r"\b(de|del|of|mon|tues?|wed|thur?s?|fri|sat|sun|[a-z]+day|lun|mie|jue|vie|sab|dom|lunes|martes"
    r"|miercoles|jueves|viernes|sabado|domingo|segunda|terca|quarta|quinta|sexta|feira)\b"
    r"|(?<=\d)(st|nd|rd|th|m(?=\d))"
)
_YEAR = re.compile(r"(fy|ano|year|yr)? ?(\d{1,4})(?:[.,]0+)?(?: ?[-/] ?(\d{4}|\d\d))? ?(fy)?\*?")


def full_year(year: int) -> int:
    return year if year >= 100 else year + (2000 if year < 70 else 1900)


def month_named(text: str) -> int:
    return MONTHS.get(fold(text).rstrip(".*"), NONE)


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
    found = re.fullmatch(r"(?:h[ebr]?|s?p) ?(\d+)|(\d+) ?[*hx]", fold(text))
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
    year, kind = int(found[2]), "financial" if "fy" in (found[1], found[4]) else "plain"
    if found[3]:
        if (year + 1) % 100 != int(found[3]) % 100:
            return NONE, ""
        kind = "span"
    year = year if kind == "plain" else full_year(year)
    return (year, kind) if year < 200 or 1900 <= year <= 2200 else (NONE, "")


def parse_clock(text: str) -> int:
    """Seconds into the day. A range gives its start; a time zone is ignored."""
    found = _CLOCK.fullmatch(fold(text))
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
    text = fold(text)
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
        r"((?:19|20)\d\d)(\d\d)(?:(\d\d)(?:[ t]?(\d\d)(\d\d)?(?:00)?)?|\.0)?", text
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
    if len(names) == 1 and names[0] in MONTHS:
        return _with_month_name(numbers, MONTHS[names[0]], order)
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
    found = re.match(_STAMP, text)
    return bool(
        found and any(parse_date(found[1], o, serials=serials) for o in CHOICES["date_order"])
    )


@dataclass(frozen=True)
class Dates:
    """One entry a cell, NONE where it is not a date. `order` is None where it did not matter."""

    year: Array
    month: Array
    day: Array
    clock: Array
    order: str | None
    notice: Message | None


def read_dates(cells: Cells, order: str | None, place: str) -> Dates:
    stamps, codes = cells.encoded()
    split = pc.extract_regex(stamps, "(?s)" + _STAMP)
    texts, date_codes = Cells.of(split.field("date")).distinct()
    clocks, clock_codes = Cells.of(split.field("clock")).distinct()
    parsed, order, notice = _in_best_order(texts, order, place)
    _check_has_years(texts, parsed, place)
    _check_not_swapped(texts, parsed, place)
    parts = np.array([date or _NO_DATE for date in parsed], np.int32).reshape(-1, 4)[date_codes]
    timed = np.array([bool(text) for text in clocks], bool)[clock_codes]
    seconds = np.array([parse_clock(text) for text in clocks], np.int32)[clock_codes]
    parts[timed, 3] = seconds[timed]
    parts[timed & (seconds == NONE)] = NONE
    year, month, day = (parts[:, at].astype(np.int16)[codes] for at in range(3))
    return Dates(year, month, day, parts[:, 3][codes], order, notice)


def _in_best_order(
    texts: Sequence[str], order: str | None, place: str
) -> tuple[list[Parts | None], str | None, Message | None]:
    def parsed(order: str) -> list[Parts | None]:
        return [parse_date(text, order, serials=True) for text in texts]

    if order or not any(re.match(r"\D*\d\d?\D+\d|\d{4}(19|20)\d\d$", text) for text in texts):
        return parsed(order or "ymd"), order, None
    readings = {order: parsed(order) for order in CHOICES["date_order"]}
    if readings["dmy"] == readings["mdy"] == readings["ymd"]:
        return readings["dmy"], None, None
    failures = {order: dates.count(None) for order, dates in readings.items()}
    fitting = [order for order in readings if failures[order] == min(failures.values())]
    if "ymd" in fitting and len(fitting) > 1:
        # With two-digit years nearly any date can be turned round, but it then jumps about.
        steady = [order for order in fitting if _in_sequence(readings[order])]
        if steady == ["ymd"]:
            fitting = steady
        elif steady and "ymd" not in steady:
            fitting.remove("ymd")
    first = readings[fitting[0]]
    differing = [
        at for at in range(len(texts)) if any(readings[o][at] != first[at] for o in fitting)
    ]
    if not differing:
        return first, fitting[0], None
    monthly = [order for order in fitting if _month_after_month(readings[order])]
    if len(monthly) == 1:
        notice = Message(
            "{place}: dates such as {text} were read as {order}, which gives one a month. "
            "Change that with --date-order.",
            place=place,
            text=texts[differing[0]],
            order=monthly[0],
        )
        return readings[monthly[0]], monthly[0], notice
    raise Ambiguous(
        Message(
            "{place}: in dates such as {text}, the order of day, month and year is not clear.",
            place=place,
            text=texts[differing[0]],
        ),
        "date_order",
        fitting,
    )


def _in_sequence(dates: list[Parts | None]) -> bool:
    known = [date for date in dates if date]
    return sorted(known) in (known, known[::-1])


def _month_after_month(dates: list[Parts | None]) -> bool:
    """More than a year of the same day each month. Turned round, it is twelve days a year."""
    known = sorted({date for date in dates if date})
    steps = [12 * (b[0] - a[0]) + b[1] - a[1] for a, b in pairwise(known)]
    same_day = len({date[2] for date in known}) == 1 and known[0][2] > 0
    return len(known) > 12 and same_day and steps.count(1) > 0.7 * len(steps)


def _check_has_years(texts: Sequence[str], parsed: list[Parts | None], place: str) -> None:
    """A run of days, Jan-01 to Jan-31, must not pass for the Januaries of 2001 to 2031."""
    short = {
        date[0]: text
        for text, date in zip(texts, parsed, strict=True)
        if date and not date[2] and not re.search(r"\d{4}", text)
    }
    whole_months = short.keys() >= set(range(2010, 2029)) and 2030 <= max(short) <= 2031
    few_days = len(short) >= 7 and len({date[1] for date in parsed if date}) <= 2
    if whole_months or few_days:
        raise InputError(
            Message(
                "{place}: dates such as {text} have no year. Write them in full, as 2024-01-31.",
                place=place,
                text=short[max(short)],
            )
        )


def _check_not_swapped(texts: Sequence[str], parsed: list[Parts | None], place: str) -> None:
    """A spreadsheet in the wrong locale turns 03/04 round, and leaves 13/04 as text."""
    dated = [(text, date) for text, date in zip(texts, parsed, strict=True) if date and date[2]]
    converted = [date for text, date in dated if re.match(r"\d{4}-|\d{5}(?!\d)", text)]
    left = [(text, date) for text, date in dated if re.match(r"\d\d?[/.-]\d", text)]
    if (
        left
        and all(date[2] > 12 for _, date in left)
        and all(date[2] <= 12 for date in converted)
        and any(date[1] != date[2] for date in converted)
    ):
        raise InputError(
            Message(
                "{place}: dates such as {text} are text, while those up to the 12th were "
                "converted, probably with day and month swapped. Use the original export.",
                place=place,
                text=left[0][0],
            )
        )
