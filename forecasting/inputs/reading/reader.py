"""The one reader of peak demand, used by every page and command."""

import os
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa

from forecasting.inputs.limits import check_substations
from forecasting.inputs.options import ReadOptions, listing
from forecasting.inputs.reading.files.sources import Source, Upload, name_of
from forecasting.inputs.reading.layout import Layout
from forecasting.inputs.reading.meaning.forecasts import only_forecasts
from forecasting.inputs.reading.meaning.rating_columns import StatedRating, latest_ratings
from forecasting.inputs.reading.notices import (
    no_peaks,
    tell_layout,
    tell_lookalikes,
    tell_remarks,
    tell_sparse,
)
from forecasting.inputs.reading.series.future import recorded_readings, split_at_today
from forecasting.inputs.reading.series.monthly import Remarks, reduce_to_months
from forecasting.inputs.reading.series.period_series import PeriodSeries
from forecasting.inputs.reading.series.periods import reduce_to_periods
from forecasting.inputs.reading.series.series import Series
from forecasting.inputs.reading.series.substations import Fleet, settle_substations
from forecasting.inputs.reading.sheets import read_file
from forecasting.inputs.reading.tabs import (
    Sheet,
    fallback_names,
    without_common_heading,
)
from forecasting.messages import InputError, Message
from forecasting.peaks.history import PeakHistory


@dataclass(frozen=True, eq=False)
class Reading:
    """What was read, how each sheet was understood, and what the user should be told.

    `detail` has the readings of each substation that came finer than monthly, indexed by the start
    of the interval: `load`, then the file's other numeric columns. `attrs["unit"]` is its unit.
    `ratings` has the latest capacities of each substation whose file gives them beside its peaks.
    `forecasts` has the typical (POE50) peaks that were left out of `histories` as forecasts.
    """

    histories: tuple[PeakHistory, ...]
    layouts: tuple[Layout, ...]
    notices: tuple[Message, ...]
    detail: dict[str, pd.DataFrame]
    ratings: dict[str, tuple[StatedRating, ...]] = field(default_factory=dict)
    forecasts: tuple[PeakHistory, ...] = ()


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
    parts = [read_file(file, options, notices) for file in files]
    sheets = without_common_heading([sheet for recorded, _ in parts for sheet in recorded])
    remarks, unnamed = Remarks(), fallback_names(sheets)
    fleet = _fleet(sheets, unnamed, options, remarks)
    histories, detail, empty = _reduced(fleet, options, remarks)
    forecasts: list[PeakHistory] = []
    if options.doubtful_readings != "keep":
        histories, forecasts, said = split_at_today(histories)
        if forecasts and not histories:
            raise only_forecasts(listing(map(name_of, files), 3))
        detail = {name: recorded_readings(frame) for name, frame in detail.items()}
        notices += said
    owners = {(s[1].source, s[1].sheet): name for s, name in zip(sheets, unnamed, strict=True)}
    marked = [sheet for _, ahead in parts for sheet in ahead]
    with suppress(InputError):  # a fault in a forecast is no reason to refuse the peaks
        names = [owners[layout.source, layout.sheet] for _, layout in marked]
        forecasts += _reduced(_fleet(marked, names, options, Remarks()), options, Remarks())[0]
    recorded = {history.substation for history in histories}
    unrecorded = [h.substation for h in forecasts if h.substation not in recorded]
    empty = list(dict.fromkeys([*empty, *unrecorded]))
    told = tell_remarks(remarks, options)
    if not histories and not (allow_thin and detail):
        raise InputError(told[0] if remarks.thin else no_peaks(empty))
    notices += [*told, *([no_peaks(empty)] if empty and histories else [])]
    notices += tell_lookalikes(list(fleet))
    layouts = tuple(layout for _, layout in sheets)
    notices += [notice for layout in layouts for notice in tell_layout(layout, options)]
    notices += tell_sparse(histories)
    ratings = {h.substation: own for h in histories if (own := _rated(fleet[h.substation]))}
    kept = tuple(forecast for forecast in forecasts if forecast.substation in recorded)
    pa.default_memory_pool().release_unused()  # else it keeps several times the file's size
    return Reading(tuple(histories), layouts, tuple(dict.fromkeys(notices)), detail, ratings, kept)


def _fleet(
    sheets: list[Sheet], fallbacks: list[str], options: ReadOptions, remarks: Remarks
) -> Fleet:
    substations: defaultdict[str, list[Series]] = defaultdict(list)
    for (series, _), fallback in zip(sheets, fallbacks, strict=True):
        for part in series:
            substations[part.name or options.name or fallback].append(part)
    check_substations(len(substations))
    return settle_substations(substations, options, remarks)


def _reduced(
    fleet: Fleet, options: ReadOptions, remarks: Remarks
) -> tuple[list[PeakHistory], dict[str, pd.DataFrame], list[str]]:
    """The histories, the finer readings, and the names that have no peak."""
    histories, detail, empty = [], {}, []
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
    return histories, detail, empty


def _rated(parts: list[Series]) -> tuple[StatedRating, ...]:
    columns = [column for part in parts for column in part.ratings]
    if not columns:
        return ()
    until = max(part.time[~np.isnan(part.load)].max(initial=0) for part in parts)
    return latest_ratings(columns, until)
