"""The one reader of peak demand, used by every page and command."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import PurePath

import pandas as pd

from forecasting.history import PeakHistory
from forecasting.inputs.dates import NONE, is_date, month_named
from forecasting.inputs.layout import Layout
from forecasting.inputs.limits import check_substations
from forecasting.inputs.monthly import MIN_COVERAGE, Remarks, reduce_to_months
from forecasting.inputs.options import NoPeaks, ReadOptions, listing
from forecasting.inputs.series import Series, read_series
from forecasting.inputs.sources import Source, Upload, name_of, read_grids
from forecasting.inputs.table import no_rows, table_of
from forecasting.inputs.words import fold
from forecasting.messages import InputError, Message
from forecasting.units import ENERGY

_PERIOD_IN_NAME = re.compile(r"[ _-]*(?:FY)?(?<!\d)(?:19|20)\d\d(?:[_-]?\d\d){0,2}(?!\d)")

MERGES = {
    "max": Message("highest"),
    "first": Message("first"),
    "last": Message("last"),
    "sum": Message("sum"),
}

Sheet = tuple[list[Series], Layout]


@dataclass(frozen=True, eq=False)
class Reading:
    """What was read, how each sheet was understood, and what the user should be told.

    `detail` has the readings of each substation that came finer than monthly, indexed by the start
    of the interval: `load`, then the file's other numeric columns. `attrs["unit"]` is its unit.
    """

    histories: tuple[PeakHistory, ...]
    layouts: tuple[Layout, ...]
    notices: tuple[Message, ...]
    detail: dict[str, pd.DataFrame]


def read_peaks(
    sources: Source | Sequence[Source],
    options: ReadOptions | None = None,
    *,
    allow_thin: bool = False,
) -> Reading:
    """Monthly peaks from one file or several, joined by the substations' names.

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
        history, frame = reduce_to_months(name, parts, options, remarks)
        if frame is not None:
            detail[name] = frame
        if history is None:
            empty.append(name)
        else:
            histories.append(history)
    told = _tell(remarks, options)
    if not histories and not (allow_thin and detail):
        raise InputError(told[0] if remarks.thin else _no_peaks(empty))
    notices += [*told, *([_no_peaks(empty)] if empty and histories else [])]
    notices += _tell_lookalikes(list(substations))
    layouts = tuple(layout for _, layout in sheets)
    notices += [notice for layout in layouts for notice in _tell_layout(layout, options)]
    return Reading(tuple(histories), layouts, tuple(dict.fromkeys(notices)), detail)


def _read_file(source: Source, options: ReadOptions, notices: list[Message]) -> list[Sheet]:
    sheets, skipped, reasons = [], [], []
    for grid in read_grids(source, options):
        try:
            if grid.hidden:
                raise no_rows(grid.place)
            table = table_of(grid, options)
            sheets.append(read_series(table))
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
        if len(series) == 1 and layout.sheet and not layout.substation_column:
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
        names.append(sheet if tabbed and not a_period else stem)
        stems.append(stem if tabbed else "")
    bare = [_PERIOD_IN_NAME.sub("", name).strip(" _-") for name in names]
    variants = Counter(short for short, _ in set(zip(bare, names, strict=True)))
    return [
        (short or stem or names[bare.index(short)]) if variants[short] > 1 else name
        for name, short, stem in zip(names, bare, stems, strict=True)
    ]


def _no_peaks(names: list[str]) -> Message:
    return Message("No month has a peak for {names}. Fill in the load.", names=listing(names))


def _tell_lookalikes(names: list[str]) -> list[Message]:
    keys = ["".join(fold(name).split()) for name in names]
    counts = Counter(keys)
    alike = [name for name, key in zip(names, keys, strict=True) if counts[key] > 1]
    notice = Message(
        "These names differ only in case, accents or spaces, and were kept apart: {names}. "
        "Spell them alike if they are one substation.",
        names=listing(alike),
    )
    return [notice] if alike else []


def _tell(remarks: Remarks, options: ReadOptions) -> list[Message]:
    notices = {
        Message(
            "Months with readings for less than {needed:g}% of their time were left out: {months}. "
            "Add the missing readings, or lower --min-coverage.",
            needed=MIN_COVERAGE if options.min_coverage is None else options.min_coverage,
            months=listing(remarks.thin),
        ): remarks.thin,
        Message(
            "Repeated times, as from a clock change or overlapping files, were merged ({rule}), "
            "starting at: {times}.",
            rule=MERGES[options.duplicates or "max"],
            times=listing(remarks.repeats),
        ): remarks.repeats,
        Message(
            "Negative readings were kept as reverse flow for {names}.",
            names=listing(remarks.negative),
        ): remarks.negative,
        Message(
            "Readings such as -9999 were taken as missing for {names}.",
            names=listing(remarks.blanked),
        ): remarks.blanked,
        Message(
            "Loads were converted to one unit for {names}.", names=listing(remarks.converted)
        ): remarks.converted,
    }
    return [notice for notice, cases in notices.items() if cases]


def _tell_layout(layout: Layout, options: ReadOptions) -> list[Message]:
    notices = []
    if not options.encoding and not (layout.encoding or "utf").startswith("utf"):
        notices.append(
            Message(
                "{name} was read as {encoding} text. If names look wrong, pass --encoding.",
                name=layout.source,
                encoding=layout.encoding,
            )
        )
    if options.unit and layout.unit not in ("", options.unit):
        notices.append(
            Message(
                "{name} says {stated}, but its numbers were taken as {unit} without conversion.",
                name=layout.source,
                stated=layout.unit,
                unit=options.unit,
            )
        )
    if layout.resolution != "monthly" and (options.unit or layout.unit) in ENERGY:
        notices.append(
            Message(
                "{name} holds energy per interval. Each month's value is that of its highest "
                "interval, not the month's total.",
                name=layout.source,
            )
        )
    return notices
