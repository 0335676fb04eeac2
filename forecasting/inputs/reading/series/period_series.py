"""From a table without months to a run of annual or seasonal peaks for each substation in it."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from forecasting.inputs.limits import check_substations
from forecasting.inputs.options import listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.contents import is_numeric
from forecasting.inputs.reading.cells.dates import NONE, month_named
from forecasting.inputs.reading.cells.merged import carried_down
from forecasting.inputs.reading.cells.period_labels import parse_period
from forecasting.inputs.reading.cells.quantities import quantity_named
from forecasting.inputs.reading.cells.table import Table, no_rows
from forecasting.inputs.reading.layout import Layout, describe
from forecasting.inputs.reading.meaning import roles
from forecasting.inputs.reading.meaning.axes import Axes
from forecasting.inputs.reading.meaning.columns import unused_role
from forecasting.inputs.reading.meaning.likeness import check_titles
from forecasting.inputs.reading.meaning.period_axes import PeriodAxes, find_period_axes
from forecasting.inputs.reading.meaning.period_cells import (
    SEASON_CODES,
    Labelling,
    PeriodCells,
    read_period_cells,
)
from forecasting.inputs.reading.meaning.period_columns import number_columns, peak_columns
from forecasting.inputs.reading.meaning.rating_columns import (
    RatingColumn,
    rating_kind,
)
from forecasting.inputs.reading.meaning.recognition import given_roles, with_given_roles
from forecasting.inputs.reading.meaning.row_labels import (
    read_labels,
    tells_apart,
    transformer_column,
)
from forecasting.inputs.reading.meaning.rows import data_rows, read_names
from forecasting.inputs.reading.meaning.stated_units import column_unit, row_units, unit_factor
from forecasting.inputs.reading.series.power import as_power
from forecasting.inputs.reading.series.series import (
    Series,
    rating_columns,
    row_groups,
    tell_columns,
)
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array

_QUARTER = re.compile(r"(?i)q[1-4]|[1-4]q|quarter ?[1-4]|.{0,60}trimestre.*")
_FINER = words.MONTH | words.DAY | words.HOUR | words.DATE | words.PERIOD
_FINER |= {"week", "semana", "quarter", "trimestre"}


@dataclass(frozen=True)
class PeriodSeries(Series):
    """`time` is the year as labelled; `season` and `kind` are codes, as in `PeriodCells`."""

    season: Array = field(kw_only=True)
    kind: Array = field(kw_only=True)
    labelling: Labelling = field(kw_only=True)


def read_period_series(sheet: Table) -> tuple[list[Series], Layout] | None:
    """None where the table has no years, or has parts of years that are not seasons."""
    table = with_given_roles(sheet)
    if (found := find_period_axes(table)) is None or _has_finer_headings(table):
        return None
    found, transformer = _with_transformer(table, found)
    numbers = [column for column in number_columns(table, found) if column != transformer]
    owners = peak_columns(table, found, numbers)
    loads, axes = list(owners), _as_axes(found, list(owners))
    check_titles(table, loads)
    dated = read_period_cells(table, found, loads).year != NONE
    keep = data_rows(table, axes, dated, loads, found.label)
    keep &= ~_group_totals(table, found)
    cells = read_period_cells(table, found, loads, keep)
    whole, table = table, table.where(keep)
    if not len(table):
        raise no_rows(table.place)
    names, codes = _names(table, found, cells)
    substations = [""] * len(names)
    if transformer:
        labels, codes = read_labels(table, found.label, transformer, [])
        names, substations = (
            [label.name for label in labels],
            [label.substation for label in labels],
        )
    if _has_finer_parts(table, found, cells, names, codes):
        return None
    values, decimal = table.matrix(loads)
    by_owner = defaultdict(list)
    for position, owner in enumerate(owners.values()):
        by_owner[owner].append(position)
    check_substations(len(names) * len(by_owner))
    plain = replace(axes, across=None)
    units, values = row_units(table, loads, found.unit, values, codes, len(names), plain)
    unused = [column for column in numbers if column not in owners]
    rated = rating_columns(table, unused, list(by_owner))
    resolution = cells.labelling.resolution
    measures = np.array(table.text(found.measure) if found.measure else [], object)

    series: list[Series] = []
    for owner, at in by_owner.items():
        stated = [column_unit(table, loads[column]) for column in at]
        unit = next(filter(None, stated), "")
        own = values[:, at] * [unit_factor(row_unit, unit, table.place) for row_unit in stated]
        kind_of_load, text = quantity_named(loads[at[0]]), loads[at[0]]
        if kind_of_load.role == "current" and kind_of_load.sure:
            own, unit = as_power(table, text, kind_of_load, unit, cells.year, own, {})
        ratings = _rating_columns(whole, keep, found, rated[owner], decimal)
        parts = cells.year[:, at], cells.season[:, at], cells.kind[:, at]
        for code, rows in enumerate(row_groups(codes, len(names))):
            year, season, kind = (part[rows].ravel() for part in parts)
            peaks = PeriodSeries(
                f"{names[code]} {owner}".strip(),
                table.place,
                resolution,
                units[code] or unit,
                year,
                own[rows].ravel(),
                np.repeat(table.rows[rows], len(at)),
                {},
                tuple(replace(r, time=r.time[rows], values=r.values[rows]) for r in ratings),
                substations[code],
                season=season,
                kind=kind,
                labelling=cells.labelling,
            )
            series.append(
                _by_measure(peaks, np.repeat(measures[rows], len(at))) if found.measure else peaks
            )
    several = len(by_owner) > 1 and not (found.label or found.headings)
    taken = {column for kinds in rated.values() for column in kinds}
    tell_columns(table, loads, [c for c in unused if c not in taken], several=several)
    unit = listing(dict.fromkeys(part.unit for part in series if part.unit))
    known = {column: unused_role(column, quantity_named(column)) for column in unused}
    known |= dict.fromkeys(taken, "rating") | {transformer or "": "transformer"}
    known |= dict.fromkeys((found.unit or "", found.measure or ""), "quantity") | given_roles(sheet)
    read = None, decimal, unit, resolution, None
    return series, describe(sheet, axes, found.label, loads, *read, known)


def _with_transformer(table: Table, found: PeriodAxes) -> tuple[PeriodAxes, str | None]:
    """The column of transformers, where they stand under the substations of another column."""
    used = {found.year, found.season, found.unit, found.measure, *found.headings, *found.dates}
    free = [column for column in table.columns if column not in used]
    part = transformer_column(table, [c for c in free if c != table.options.substation_column])
    if not part or (table.options.duplicates == "sum" and not table.options.transformers):
        return found, None
    label = found.label
    if label == part:
        places = words.PLACES[0] | words.PLACES[1] | words.NAME
        texts = (c for c in free if c != part and not is_numeric(table, c))
        label = next((column for column in texts if words.says(column, places)), None)
    periods = [column for column in (found.year, found.season, found.measure) if column]
    key = np.zeros(len(table), np.int64)
    for column in periods:
        key = key * len(table) + table.cells[column].encoded()[1]
    if label and tells_apart(table, part, [label], key):
        return replace(found, label=label), part
    return found, None


def _as_axes(found: PeriodAxes, loads: list[str]) -> Axes:
    down = {part: c for part, c in (("year", found.year), ("season", found.season)) if c}
    if loads[0] not in found.headings:
        return Axes(down, None, {})
    across = "season" if found.headings[loads[0]].year == NONE else "year"
    return Axes(down, across, dict(zip(loads, loads, strict=True)))


def _group_totals(table: Table, found: PeriodAxes) -> Array:
    """Rows such as "East total", which would take the name of the substation above them."""
    totals = np.zeros(len(table), bool)
    if found.group and found.label:
        texts, codes = table.cells[found.group].distinct()
        totals = np.array([words.says(text, words.SUMS) for text in texts])[codes]
        totals &= ~table.cells[found.label].filled()
    table.tell_left_out(np.flatnonzero(totals))
    return totals


def _names(table: Table, found: PeriodAxes, cells: PeriodCells) -> tuple[list[str], Array]:
    """Two companies may each have a Central. Those names then carry the company's."""
    names, codes = read_names(table, found.label)
    if not found.group:
        return names, codes
    texts, groups = table.cells[found.group].distinct()
    groups = carried_down(groups, ~table.cells[found.group].filled())
    period = {"name": codes, "year": cells.year[:, 0], "season": cells.season[:, 0]}
    rows = pd.DataFrame({**period, "group": groups}).drop_duplicates()
    shared = set(rows.name[rows.duplicated(list(period))])
    if not shared:
        return names, codes
    full = [
        f"{names[code]} ({texts[group]})" if code in shared else names[code]
        for code, group in zip(codes, groups, strict=True)
    ]
    codes, distinct = pd.factorize(np.array(full, object))
    return list(distinct), codes


def _has_finer_headings(table: Table) -> bool:
    """Months in a row of their own under the years, or quarters such as Q1 2024."""
    for row in table.grid.top(table.header.last + 1, 60):
        rests = [parse_period(cell).rest for cell in row]
        if sum(month_named(rest) != NONE or bool(_QUARTER.fullmatch(rest)) for rest in rests) > 2:
            return True
    return False


def _has_finer_parts(
    table: Table, found: PeriodAxes, cells: PeriodCells, names: list[str], codes: Array
) -> bool:
    """Quarters, or months in another language, must not pass for substations or for repeats."""
    if sum(bool(_QUARTER.fullmatch(n)) for n in names) > 2:
        return True
    if table.options.substation_column or table.options.duplicates:
        return False
    named = words.says(found.label or "", words.NAME.union(*words.PLACES))
    if found.year and codes.max() == 11 and not named and len(table.columns) == 3:
        return True
    finer = [c for c in table.columns if words.says(c, _FINER) and table.sample(c)]
    periods = pd.DataFrame({"name": codes, "year": cells.year[:, 0], "of": cells.season[:, 0]})
    repeats = 2 * periods.duplicated().sum() >= len(table)
    return bool(repeats and set(finer) - {found.year, found.season})


def _rating_columns(
    whole: Table, keep: Array, found: PeriodAxes, kinds: dict[str, str], decimal: str
) -> list[RatingColumn]:
    """A fault among the ratings is not a reason to refuse the loads."""
    columns, table = [], whole.where(keep)
    for column, kind in kinds.items():
        try:
            values = table.matrix([column], decimal)[0][:, 0]
        except InputError as error:
            table.notices.append(
                Message(
                    "Column '{column}' was left out. {reason}", column=column, reason=error.message
                )
            )
            continue
        cells = read_period_cells(whole, found, [column], keep)
        year, season, unit = cells.year[:, 0], cells.season[:, 0], table.unit_of(column)
        for code in np.unique(season):
            own = np.where(season == code, values, np.nan)
            columns.append(RatingColumn(column, kind, unit, SEASON_CODES[code], year, own))
    return columns


def _by_measure(series: PeriodSeries, measures: Array) -> PeriodSeries:
    """`measures` says what each value is: "Peak (MW)", "Firm capacity", "Utilisation %"."""
    ratings, unit, peaks = list(series.ratings), series.unit, np.zeros(len(measures), bool)
    load = series.load.copy()
    for text in dict.fromkeys(measures):
        own, stated = measures == text, words.unit_in(text)
        if kind := rating_kind(text):
            for code in np.unique(series.season[own]):
                at = own & (series.season == code)
                season = SEASON_CODES[code]
                ratings.append(RatingColumn(text, kind, stated, season, series.time[at], load[at]))
        elif not (roles.is_other(text) or words.says(text, words.LESSER)):
            unit = unit or stated
            load[own] *= unit_factor(stated, unit, series.name)
            peaks |= own
    return replace(series, unit=unit, load=np.where(peaks, load, np.nan), ratings=tuple(ratings))
