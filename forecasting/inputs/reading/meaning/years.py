"""Turn year labels into calendar years, where the file's years may start in any month."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from forecasting.inputs.options import Ambiguous
from forecasting.inputs.reading.cells.dates import NONE, full_year, parse_year
from forecasting.inputs.reading.cells.table import Table
from forecasting.messages import Control, Message
from forecasting.numerics.arrays import Array


def label_years(labels: Sequence[str]) -> Array:
    years = np.array([parse_year(label)[0] for label in labels], np.int16)
    short = years[(years >= 0) & (years < 100)]
    # 98, 99, 00 and 08, 09, 10 are calendar years; 1, 2, 3 are counted and stay as they are.
    padded = short.size and short.min() != 1 and any(re.fullmatch(r"0\d", t) for t in labels)
    if padded or ((short >= 70).any() and not ((short >= 50) & (short < 70)).any()):
        return np.array([full_year(year) if year >= 0 else NONE for year in years], np.int16)
    return years


def calendar_years(
    table: Table,
    labels: Sequence[str],
    year: Array,
    month: Array,
    *,
    financial: bool,
    start: int | None = None,
) -> Array:
    """`financial` says that the column's name calls them financial years, from month `start`."""
    options = table.options
    kinds = {parse_year(label)[1]: label for label in reversed(labels)}
    spans = "span" in kinds
    year, month = np.broadcast_arrays(year, month)
    start = start or options.year_start or _first_month(year.ravel(), month.ravel())
    if start == 1 or (options.year_label == "calendar" and not spans):
        return year
    if start is None and not (financial or spans or "financial" in kinds or options.year_label):
        return year
    example = kinds.get("span") or kinds.get("financial") or kinds.get("plain")
    if start is None:
        question = Message(
            "{place}: {label} is a financial year, and the month it starts in is not clear.",
            place=table.place,
            label=example,
        )
        raise Ambiguous(question, "year_start", map(str, range(1, 13)))
    if not (spans or options.year_label):
        question = Message(
            "{place}: the years start in month {month}. {label} may be the year they start in, "
            "the year they end in, or the calendar year of each month.",
            place=table.place,
            month=start,
            label=example,
        )
        raise Ambiguous(question, "year_label")
    back = int(options.year_label == "end" and not spans)
    table.notices.append(
        Message(
            "{place}: {label} was read as the twelve months from {year}-{month:02d}. "
            "Change that with {control}.",
            place=table.place,
            label=example,
            year=parse_year(str(example))[0] - back,
            month=start,
            control=Control("year_start"),
        )
    )
    return np.where(year == NONE, NONE, year + (month < start) - back)


def first_of_run(months: Sequence[int]) -> int | None:
    """The month that starts the year, where one year's months run past December."""
    return _first_month(np.zeros(len(months), int), np.array(months, int))


def _first_month(year: Array, month: Array) -> int | None:
    """Where the months under one label run past December, as July to June do, the first of them."""
    known = (year != NONE) & (month != NONE)
    pairs = pd.unique(year[known].astype(np.int32) * 16 + month[known])
    runs = [pairs[pairs // 16 == label] % 16 for label in np.unique(pairs // 16)]
    longest = max(runs, key=len, default=pairs)
    for months in (longest, longest[::-1]):  # the newest may come first
        steps = np.diff(months)
        if len(months) > 2 and (steps < 0).sum() == 1 and (steps % 12).sum() < 12:
            # Rows in order of substation, the first of which began mid-year, wrap only once.
            wrapped = sum(_wraps(run) for run in runs)
            whole = sum(len(run) == len(longest) for run in runs)
            if 2 * wrapped > whole:
                return int(months[0])
    return None


def _wraps(months: Array) -> bool:
    steps = np.diff(months)
    return bool((steps < 0).any() and (steps > 0).any())
