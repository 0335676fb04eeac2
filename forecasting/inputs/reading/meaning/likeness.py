"""Numbers with no unit that look more like temperatures or percentages than like loads."""

import numpy as np

from forecasting.inputs.options import Ambiguous, listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.quantities import quantity_named
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.profiles import ENOUGH, Profiles
from forecasting.inputs.reading.meaning.stated_units import column_unit
from forecasting.messages import Message
from forecasting.numerics.arrays import Array

_FEW = 12  # among more columns than this, an odd one is an odd substation
_SHORT = words.vocabulary("high low hi lo t tx tn tm ta hr share pu air ambient outside")
_AIR = (-45, 50)  # °C
_LOWEST_NIGHT = 0.2  # of its peak, below which a load seldom falls


def check_titles(table: Table, loads: list[str]) -> None:
    """A table that is titled as temperatures or percentages needs a unit to be read as loads."""
    if table.options.unit or table.options.load_columns or column_unit(table, loads[0]):
        return
    titles = [cell[:200] for row in table.header.titles[-5:] for cell in row[:20] if cell]
    texts = [*titles, table.grid.sheet or ""]
    if any(words.says(text, words.LOAD - words.PEAK) and "%" not in text for text in texts):
        return
    if words.says(loads[0], words.LOAD - words.PEAK - {"value", "values", "valor"}):
        return
    for text in texts:
        if (
            quantity_named(text).role == "temperature"
            or "(%)" in text
            or words.says(text, words.SHARES)
        ):
            question = Message(
                "{place}: '{text}' suggests temperatures or percentages, and no unit of load is "
                "given. If these are loads, give their unit.",
                place=table.place,
                text=text[:60],
            )
            raise Ambiguous(question, "unit")


def check_values(table: Table, loads: list[str], profiles: Profiles) -> None:
    """Of columns that would each become a substation."""
    if not 1 < len(loads) <= _FEW or table.options.unit or column_unit(table, loads[0]):
        return
    plain = [column for column in loads if not table.unit_of(column)]
    odd = [
        column
        for column in plain
        if set(words.words(column)) <= _SHORT | words.SUMMARIES
        and words.says(column, _SHORT)
        and not any(len(other) == 1 for other in loads if other != column)
    ]
    odd = odd or [column for column in plain if _stands_apart(column, loads, profiles)]
    if odd or (odd := loads * _add_up_to_whole([profiles.values(column) for column in loads])):
        question = Message(
            "{place}: {columns} could be temperatures or percentages, and no unit is given. Say "
            "which columns are loads.",
            place=table.place,
            columns=listing(odd, 4),
        )
        raise Ambiguous(question, "load_columns", loads)


def check_extremes(table: Table, loads: list[str], columns: list[str], profiles: Profiles) -> None:
    """A bare Max and Min are the air's where the Min often falls further than a load's would."""
    if len(loads) != 1 or table.options.unit or column_unit(table, loads[0]):
        return
    bare = [c for c in columns if set(words.words(c)) <= _SHORT | words.SUMMARIES]
    lows = [column for column in bare if words.says(column, words.LEAST | {"low", "lo"})]
    if loads[0] not in bare or not lows or lows[0] == loads[0]:
        return
    high, low = profiles.values(loads[0]), profiles.values(lows[0])
    high, low = high[known := np.isfinite(high + low)], low[known]
    if len(high) < ENOUGH or low.min() < _AIR[0] or high.max() > _AIR[1]:
        return
    if (low < _LOWEST_NIGHT * high).mean() > 0.1:
        question = Message(
            "{place}: {columns} could be temperatures, and no unit of load is given. If these are "
            "loads, give their unit.",
            place=table.place,
            columns=listing([loads[0], lows[0]]),
        )
        raise Ambiguous(question, "unit")


def _stands_apart(column: str, loads: list[str], profiles: Profiles) -> bool:
    """Frosts and warm days, or shares under one, beside columns of quite another size."""
    values = profiles.values(column)
    values = values[~np.isnan(values)]
    others = [other for other in loads if other != column]
    if len(values) < ENOUGH or words.says(column, words.LOAD.union(*words.PLACES)):
        return False
    rest = np.median([profiles.size(other) for other in others])
    if values.min() > 0 and values.max() <= 1.2:
        return bool(rest > 20 * values.max())
    if not (_AIR[0] <= values.min() and values.max() <= _AIR[1] and np.ptp(values) > 10):
        return False
    frosts = 0 < (values < 0).mean() < 0.5 and np.ptp(values) > 15
    exporting = any((profiles.values(other) < 0).any() for other in others)
    return bool((frosts and not exporting) or (rest > 10 * _AIR[1] and values.min() < 10))


def _add_up_to_whole(columns: list[Array]) -> bool:
    sums = np.sum(columns, axis=0)
    sums = sums[~np.isnan(sums)]
    varying = len(sums) >= ENOUGH and np.nanstd(columns[0]) > 0
    return bool(varying and any(np.allclose(sums, whole, rtol=0.003) for whole in (1, 100)))
