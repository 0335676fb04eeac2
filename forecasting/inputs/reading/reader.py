"""The one reader of peak demand, used by every page and command."""

import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from forecasting.inputs.limits import check_substations
from forecasting.inputs.options import NoPeaks, ReadOptions, listing
from forecasting.inputs.reading.by_hand.plain_table import plain_table
from forecasting.inputs.reading.cells.table import Table, no_rows, table_of
from forecasting.inputs.reading.files.grid import Grid
from forecasting.inputs.reading.files.sources import Source, Upload, name_of, read_grids
from forecasting.inputs.reading.layout import Layout, of_whole_table
from forecasting.inputs.reading.meaning.blocks import split_blocks
from forecasting.inputs.reading.meaning.period_axes import is_plainly_yearly
from forecasting.inputs.reading.meaning.rating_columns import StatedRating, latest_ratings
from forecasting.inputs.reading.notices import (
    no_peaks,
    tell_layout,
    tell_lookalikes,
    tell_remarks,
    tell_sparse,
)
from forecasting.inputs.reading.peaks_by_hand import PEAKS, as_stated
from forecasting.inputs.reading.series.monthly import Remarks, reduce_to_months
from forecasting.inputs.reading.series.period_series import PeriodSeries, read_period_series
from forecasting.inputs.reading.series.periods import reduce_to_periods
from forecasting.inputs.reading.series.series import Series, read_series
from forecasting.inputs.reading.series.substations import settle_substations
from forecasting.inputs.reading.sizes import check_headings, check_size
from forecasting.inputs.reading.tabs import (
    Sheet,
    fallback_names,
    stray_tabs,
    without_common_heading,
)
from forecasting.messages import InputError, Message, setting
from forecasting.peaks.history import PeakHistory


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
    r"""Read monthly, seasonal or annual peaks. Finer readings are reduced to monthly peaks.

    Parameters
    ----------
    sources : str, path, Upload, or a sequence of them
        CSV or Excel files. Several are joined by the substations' names.
    options : ReadOptions, optional
        Corrections to how the files are understood.
    allow_thin : bool, default False
        Accept readings that fill no month, for a caller that wants only `Reading.detail`.

    Returns
    -------
    Reading
        `histories` has a `PeakHistory` for each substation, in its `unit`. `notices` say what
        was assumed, and `detail` has any readings that came finer than monthly.

    Raises
    ------
    Ambiguous
        If an option must settle how to read a file.
    InputError
        If the data cannot be used.

    Examples
    --------
    >>> from forecasting import Upload, read_peaks
    >>> file = Upload("peaks.csv", b"substation,month,MW\nNorth,2024-01,30\nNorth,2024-02,32")
    >>> (history,) = read_peaks(file).histories
    >>> history.substation, history.unit, history.peaks.tolist()
    ('North', 'MW', [30.0, 32.0])
    """
    options = options or ReadOptions()
    files = [sources] if isinstance(sources, str | os.PathLike | Upload) else list(sources)
    if not files:
        raise InputError(Message("There is no file to read. Choose at least one."))
    notices: list[Message] = []
    sheets = [sheet for file in files for sheet in _read_file(file, options, notices)]
    sheets = without_common_heading(sheets)
    substations: defaultdict[str, list[Series]] = defaultdict(list)
    for (series, _), fallback in zip(sheets, fallback_names(sheets), strict=True):
        for part in series:
            substations[part.name or options.name or fallback].append(part)
    check_substations(len(substations))

    histories, detail, empty, remarks = [], {}, [], Remarks()
    fleet = settle_substations(substations, options, remarks)
    for name, parts in fleet.items():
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
    notices += tell_lookalikes(list(fleet))
    layouts = tuple(layout for _, layout in sheets)
    notices += [notice for layout in layouts for notice in tell_layout(layout, options)]
    notices += tell_sparse(histories)
    ratings = {h.substation: own for h in histories if (own := _rated(fleet[h.substation]))}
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
    told: dict[str, list[Message]] = {}
    faults: dict[str, InputError] = {}
    named: set[str] = set()
    for grid in read_grids(source, options, check_headings):
        table = None
        try:
            if grid.hidden:
                raise no_rows(grid.place)
            check_size(grid, options)
            table = plain_table(table_of(grid, options), PEAKS, one_of_several=True)
            sheets.append(as_stated(_read_dated(table), table))
            told[str(grid.sheet)] = table.notices
        except NoPeaks as error:
            undated.append((grid, table, error))
        except InputError as error:
            if table is None or len(grid.sheets) < 2:
                raise
            faults[str(grid.sheet)] = error
        else:
            named.update(part.name for part in sheets[-1][0])
            check_substations(len(named))
    several = len(sheets) + len(faults) > 1 and not options.sheet
    stray = stray_tabs(sheets, list(faults)) if several else set()
    for tab, fault in faults.items():
        if tab not in stray:
            raise fault
    sheets = [sheet for sheet in sheets if sheet[1].sheet not in stray]
    notices += [notice for tab, own in told.items() if tab not in stray for notice in own]
    if stray:
        notices.append(
            Message(
                "{name}: these sheets do not seem to hold substations' loads, and were left out: "
                "{sheets}. To read one, {setting}.",
                name=name_of(source),
                sheets=listing(sorted(stray)),
                setting=setting("sheet"),
            )
        )
    monthly, skipped, reasons = bool(sheets), [], []
    for grid, table, reason in undated:
        try:
            if monthly or table is None:
                raise reason
            table.notices.clear()
            if not (sheet := read_period_series(table)):
                raise reason
            sheets.append(as_stated(sheet, table))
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


def _read_dated(table: Table) -> Sheet:
    """A table of months or of finer readings."""
    if not (blocks := split_blocks(table)):
        if is_plainly_yearly(table):
            raise no_rows(table.place)
        return read_series(table)
    series = []
    for block in blocks:
        own, layout = read_series(block.table)
        series += [replace(part, name=f"{part.name} {block.name}".strip()) for part in own]
    return series, of_whole_table(layout, table, blocks)
