"""A whole column of dates: the order of day and month, and what a spreadsheet did to them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyarrow.compute as pc

from forecasting.inputs.options import CHOICES, Ambiguous
from forecasting.inputs.reading.cells.dates import NONE, Parts, full_year, parse_clock, parse_date
from forecasting.inputs.reading.cells.stamps import STAMP, all_respelled
from forecasting.inputs.reading.files.grid import Cells
from forecasting.messages import Control, InputError, Message, setting
from forecasting.numerics.arrays import Array

_NO_DATE: Parts = (NONE, NONE, NONE, NONE)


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
    split = pc.extract_regex(all_respelled(stamps), STAMP)
    texts, date_codes = Cells.of(split.field("date")).distinct()
    clocks, clock_codes = Cells.of(split.field("clock")).distinct()
    as_written = order == "ymd" or len(set(clocks) - {""}) > 1
    parsed, order, notice = _in_best_order(texts, order, place)
    _check_has_years(texts, parsed, place)
    _check_not_swapped(texts, parsed, place)
    if not as_written and (months := _as_months(parsed)):
        text, date = [pair for pair in zip(texts, months, strict=True) if pair[1]][1]
        parsed, order = months, None
        notice = Message(
            "{place}: a spreadsheet seems to have swapped parts of the dates, so {text} was read "
            "as {month}, which gives one a month. To keep them as written, {setting}.",
            place=place,
            text=text,
            month="{}-{:02d}".format(*date or ()),
            setting=setting("date_order", "ymd"),
        )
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
        if len(texts) > 12 and len({date[1:3] for date in readings["ymd"] if date}) == 1:
            fitting.remove("ymd")  # a month of days, not the same day of many years
        elif steady == ["ymd"]:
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
            "Change that with {control}.",
            place=place,
            text=texts[differing[0]],
            order=monthly[0],
            control=Control("date_order"),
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


def _as_months(parsed: list[Parts | None]) -> list[Parts | None] | None:
    """The months that a spreadsheet took for days, if it did.

    In the wrong locale 01/02/2019 becomes 2 January, and Feb-19 becomes 19 February of this year.
    """
    dated = {date for date in parsed if date}
    years, months, days = ({date[at] for date in dated} for at in range(3))
    if len(dated) < 6 or 0 in days:
        return None
    if len(months) == 1 and len(years) > 1 and max(days) <= 12:
        turned = [date and (date[0], date[2], 0, NONE) for date in parsed]
        run = sorted({date for date in turned if date})
    elif len(years) == 1 and len(months) == 12 and 1 < len(days) < 28:
        turned = [date and (full_year(date[2]), date[1], 0, NONE) for date in parsed]
        run = [date for date in turned if date]  # as listed: in order of date, they are days
    else:
        return None
    steps = [abs(12 * (b[0] - a[0]) + b[1] - a[1]) for a, b in pairwise(run)]
    return turned if steps.count(1) > 0.85 * len(steps) else None
