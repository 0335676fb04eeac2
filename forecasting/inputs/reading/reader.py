"""The one reader of peak demand, used by every page and command."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import PurePath

import numpy as np
import pandas as pd

from forecasting.history import PeakHistory
from forecasting.inputs.limits import check_substations
from forecasting.inputs.options import NoPeaks, ReadOptions, listing
from forecasting.inputs.reading.cells.dates import NONE, is_date, month_named
from forecasting.inputs.reading.cells.period_labels import season_named
from forecasting.inputs.reading.cells.table import Table, no_rows, table_of
from forecasting.inputs.reading.files.grid import Grid
from forecasting.inputs.reading.files.sources import Source, Upload, name_of, read_grids
from forecasting.inputs.reading.layout import Layout
from forecasting.inputs.reading.meaning.period_axes import is_plainly_yearly
from forecasting.inputs.reading.meaning.rating_columns import StatedRating, latest_ratings
from forecasting.inputs.reading.notices import (
    no_peaks,
    tell_layout,
    tell_lookalikes,
    tell_remarks,
    tell_sparse,
)
from forecasting.inputs.reading.series.monthly import Remarks, reduce_to_months
from forecasting.inputs.reading.series.period_series import PeriodSeries, read_period_series
from forecasting.inputs.reading.series.periods import reduce_to_periods
from forecasting.inputs.reading.series.series import Series, read_series
from forecasting.messages import InputError, Message

_PERIOD_IN_NAME = re.compile(r"[ _-]*(?:FY)?(?<!\d)(?:19|20)\d\d(?:[_-]?\d\d){0,2}(?!\d)")

Sheet = tuple[list[Series], Layout]


@dataclass(frozen=True, eq=False)
class Reading:
    """What was read, how each sheet was understood, and what the user should be told.

    `detail` has the readings of each substation that came finer than monthly, indexed by the start
    of the interval: `load`, then the file's other numeric columns. `attrs["unit"]` is its unit.
    `ratings` has the latest capacities of each substation whose file gives them beside its peaks.
    """

    histories: tuple[PeakHistory, ...]
    layouts: tuple[Layout, ...]
    notices: tuple[Message, ...]
    detail: dict[str, pd.DataFrame]
    ratings: dict[str, tuple[StatedRating, ...]] = field(default_factory=dict)


def read_peaks(
    sources: Source | Sequence[Source],
    options: ReadOptions | None = None,
    *,
    allow_thin: bool = False,
) -> Reading:
    """Monthly, seasonal or annual peaks from one file or several, joined by the substations' names.

    Raises Ambiguous where an option must settle how to read a file, and InputError for bad data.
    `allow_thin` accepts readings that fill no month, for callers that want only the detail.
    """
    options = options or ReadOptions()
    files = [sources] if isinstance(sources, str | os.PathLike | Upload) else list(sources)
    if not files:
        raise InputError(Message("There is no file to read. Choose at least one."))
    notices: list[Message] = []
    sheets = [sheet for file in files for sheet in _read_file(file, options, notices)]
    sheets = _without_common_heading(sheets)
    substations: defaultdict[str, list[Series]] = defaultdict(list)
    for (series, _), fallback in zip(sheets, _fallback_names(sheets), strict=True):
        for one in series:
            substations[one.name or options.name or fallback].append(one)
    check_substations(len(substations))

    histories, detail, empty, remarks = [], {}, [], Remarks()
    for name, parts in substations.items():
        if any(isinstance(part, PeriodSeries) for part in parts):
            history, frame = reduce_to_periods(name, parts, options, remarks), None
        else:
            history, frame = reduce_to_months(name, parts, options, remarks)
        if frame is not None:
            detail[name] = frame
        if history is None:
            empty.append(name)
        else:
            histories.append(history)
    told = tell_remarks(remarks, options)
    if not histories and not (allow_thin and detail):
        raise InputError(told[0] if remarks.thin else no_peaks(empty))
    notices += [*told, *([no_peaks(empty)] if empty and histories else [])]
    notices += tell_lookalikes(list(substations))
    layouts = tuple(layout for _, layout in sheets)
    notices += [notice for layout in layouts for notice in tell_layout(layout, options)]
    notices += tell_sparse(histories)
    ratings = {h.substation: own for h in histories if (own := _rated(substations[h.substation]))}
    return Reading(tuple(histories), layouts, tuple(dict.fromkeys(notices)), detail, ratings)


def _rated(parts: list[Series]) -> tuple[StatedRating, ...]:
    columns = [column for part in parts for column in part.ratings]
    if not columns:
        return ()
    until = max(part.time[~np.isnan(part.load)].max(initial=0) for part in parts)
    return latest_ratings(columns, until)


def _read_file(source: Source, options: ReadOptions, notices: list[Message]) -> list[Sheet]:
    """Beside a sheet of months, a sheet of years is taken for a summary of it."""
    sheets: list[Sheet] = []
    undated: list[tuple[Grid, Table | None, NoPeaks]] = []
    for grid in read_grids(source, options):
        table = None
        try:
            if grid.hidden:
                raise no_rows(grid.place)
            table = table_of(grid, options)
            if is_plainly_yearly(table):
                raise no_rows(grid.place)
            sheets.append(read_series(table))
            notices += table.notices
        except NoPeaks as error:
            undated.append((grid, table, error))
    monthly, skipped, reasons = bool(sheets), [], []
    for grid, table, reason in undated:
        try:
            if monthly or table is None:
                raise reason
            table.notices.clear()
            if not (sheet := read_period_series(table)):
                raise reason
            sheets.append(sheet)
            notices += table.notices
        except NoPeaks as error:
            size = sum(map(len, grid.columns))
            reasons.append((size, error))
            skipped += [grid.sheet] if size else []
    if not sheets:  # the largest sheet is the one that was meant
        raise max(reasons, key=lambda pair: pair[0])[1] if reasons else no_rows(name_of(source))
    if skipped:
        notices.append(
            Message(
                "{name}: these sheets are hidden or have no dated loads, and were left out: "
                "{sheets}.",
                name=name_of(source),
                sheets=listing(skipped),
            )
        )
    return sheets


def _without_common_heading(sheets: list[Sheet]) -> list[Sheet]:
    """A heading that several tabs have over the same months says what the load is, not whose."""
    alike = defaultdict(list)
    for at, (series, layout) in enumerate(sheets):
        seasonal_tab = season_named(layout.sheet or "")
        if len(series) == 1 and layout.sheet and not (layout.substation_column or seasonal_tab):
            alike[layout.source, series[0].name].append(at)
    result = list(sheets)
    for tabs in alike.values():
        spans = sorted((sheets[at][0][0].time.min(), sheets[at][0][0].time.max()) for at in tabs)
        if any(later[0] < earlier[1] for earlier, later in pairwise(spans)):
            for at in tabs:
                result[at] = [replace(sheets[at][0][0], name="")], sheets[at][1]
    return result


def _fallback_names(sheets: list[Sheet]) -> list[str]:
    """Names for unnamed series: the sheet's if a workbook has several, else the file's.

    Names that differ only by a period, as north_2023 and north_2024 do, are one substation's.
    """
    per_file = Counter(layout.source for _, layout in sheets)
    names, stems = [], []
    for _, layout in sheets:
        stem, sheet = PurePath(layout.source).stem, layout.sheet or ""
        tabbed = per_file[layout.source] > 1 and sheet
        a_period = is_date(sheet) or (month_named(sheet) != NONE and len(sheets) >= 12)
        a_period |= layout.resolution == "seasonal" and bool(season_named(sheet))
        names.append(sheet if tabbed and not a_period else stem)
        stems.append(stem if tabbed else "")
    bare = [_PERIOD_IN_NAME.sub("", name).strip(" _-") for name in names]
    variants = Counter(short for short, _ in set(zip(bare, names, strict=True)))
    return [
        (short or stem or names[bare.index(short)]) if variants[short] > 1 else name
        for name, short, stem in zip(names, bare, stems, strict=True)
    ]
