"""Choose the load among the columns of numbers, or ask."""

from collections import defaultdict

from forecasting.inputs.options import Ambiguous, NoPeaks, listing
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.contents import is_flag
from forecasting.inputs.reading.cells.quantities import (
    Quantity,
    measure_of,
    quantity_named,
    site_in,
    split_transformer,
)
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.axes import column_named
from forecasting.inputs.reading.meaning.likeness import check_extremes, check_values
from forecasting.inputs.reading.meaning.profiles import Profiles
from forecasting.inputs.reading.meaning.recognition import DOUBTFUL, MOST_JUDGED, recognise
from forecasting.inputs.reading.meaning.roles import names_load
from forecasting.messages import Control, Message
from forecasting.peaks.units import ENERGY

_PHASE = words.vocabulary("phase fase ph")
_OF_THE_ROW = words.vocabulary("max maximo maximum loading")  # the last may be a percentage
_PHASES = words.vocabulary("a b c r s t y ph")


def load_columns(
    table: Table, columns: list[str], *, labelled: bool, label: str | None = None
) -> list[str]:
    """One column, or one for each substation. `labelled` rows already name the substations."""
    if table.options.load_columns:
        chosen = (column_named(table, c, "load_columns") for c in table.options.load_columns)
        return list(dict.fromkeys(chosen))
    columns = [column for column in columns if not is_flag(table, column)]
    if not columns:
        raise NoPeaks(
            Message(
                "{place}: no column of numbers was found among {columns}. "
                "Add the load, or name its column with {control}.",
                place=table.place,
                columns=listing(table.columns),
                control=Control("load_columns"),
            )
        )
    profiles = Profiles(table, label)
    kinds = recognise(table, columns, profiles, labelled=labelled)
    if doubtful := [column for column in columns if kinds[column].role == DOUBTFUL]:
        question = Message(
            "{place}: the name and the values of {columns} disagree on whether it is a load.",
            place=table.place,
            columns=listing(doubtful, 4),
        )
        choices = [column for column in columns if kinds[column].is_load or column in doubtful]
        raise Ambiguous(question, "load_columns", choices)
    found = _candidates(table, kinds, profiles)
    parts = [c for c in found if not words.says(c, words.SUMS | words.DIFFERENCES)]
    if len(parts) > 1 and not labelled:
        found = parts
    loads = found if len(found) == 1 else _among(table, found, kinds, profiles, labelled)
    if 2 < len(loads) <= MOST_JUDGED and (total := profiles.total_among(loads)):
        loads = [column for column in loads if column != total]
    if not loads or _are_one_flow(loads, kinds, profiles):
        question = Message("{place}: it is not clear which column is the load.", place=table.place)
        raise Ambiguous(question, "load_columns", found or columns)
    check_values(table, loads, profiles)
    check_extremes(table, loads, columns, profiles)
    return loads


def _candidates(table: Table, kinds: dict[str, Quantity], profiles: Profiles) -> list[str]:
    """Power if there is any, else each owner's most loaded phase."""
    wanted = table.options.load_as
    found = [column for column, quantity in kinds.items() if quantity.is_load]
    found = [column for column in found if table.sample(column)] or found
    phases = defaultdict(list)
    for column, quantity in kinds.items():
        if quantity.role == "current" and table.sample(column):
            phased = words.says(column, _PHASE) or len(quantity.whose) == 1
            phases[quantity.whose - _PHASES if phased else quantity.whose].append(column)
    currents = [max(own, key=profiles.size) for own in phases.values()]
    if currents and (wanted == "current" or not found):
        return currents
    if not found:  # all that a site has may be what it generates
        return [column for column, quantity in kinds.items() if quantity.role == "generation"]
    measures = {c: measure_of(table.unit_of(c)) or kinds[c].measure for c in found if wanted}
    served = {kinds[column].whose for column, measure in measures.items() if measure == wanted}
    return [c for c in found if measures.get(c) == wanted or kinds[c].whose not in served]


def _without_lesser(loads: list[str], profiles: Profiles) -> list[str]:
    """A minimum gives way to its mean, and that to its peak. "Media Luna" is a name."""
    generic = words.LOAD | words.QUALIFIERS
    whose = {column: frozenset(words.without_unit(column)) - generic for column in loads}
    rank = {c: 2 - words.says(c, words.LESSER) - words.says(c, words.LEAST) for c in loads}
    best: dict[frozenset[str], int] = {}
    for column in loads:
        best[whose[column]] = max(best.get(whose[column], 0), rank[column])
    kept = [column for column in loads if rank[column] == best[whose[column]]]
    owned = [column for column in kept if whose[column]]
    for mean in (column for column in kept if rank[column] < 2 and not whose[column]):
        # Beside one smaller column it is no mean of substations: that may be its fluctuation.
        if len(owned) > 1 or (owned and profiles.size(owned[0]) >= profiles.size(mean)):
            return [column for column in kept if whose[column] or rank[column] == 2]
    return kept


def _are_quantities(columns: list[str]) -> bool:
    """P and S, or Value1 and Value2, measure one thing and do not name substations."""
    rests = [set(words.without_unit(column)) - words.LOAD for column in columns]
    numbered = all(
        words.says(column, words.LOAD) and all(map(str.isdigit, rest))
        for column, rest in zip(columns, rests, strict=True)
    )
    return numbered or ({"p"} in rests and ({"q"} in rests or {"s"} in rests))


def _are_one_flow(loads: list[str], kinds: dict[str, Quantity], profiles: Profiles) -> bool:
    """Whether a few columns, whatever their names, are one load measured in several ways."""
    if not 1 < len(loads) <= 6:
        return False
    real, apparent = ([c for c in loads if kinds[c].measure == m] for m in ("real", "apparent"))
    return profiles.are_one_flow(loads) or any(
        kinds[p].whose == kinds[s].whose
        or (
            profiles.likeness(p, s) > 0.98 and 0.7 < profiles.size(p) / (profiles.size(s) or 1) <= 1
        )
        for p in real
        for s in apparent
    )


def _among(
    table: Table, found: list[str], kinds: dict[str, Quantity], profiles: Profiles, labelled: bool
) -> list[str]:
    named = {c for c in found if names_load(table, c) or kinds[c].measure}
    loads = [column for column in found if column in named]
    plain = [column for column in found if column not in named]
    if len(loads) > 1:  # peaks before energy, and before the mean or minimum
        loads = [c for c in loads if table.unit_of(c) not in ENERGY] or loads
        loads = _without_lesser(loads, profiles)
    owners = [words.owner(column) for column in loads]
    if len(loads) == 1 and (labelled or not owners[0] or kinds[loads[0]].letter):
        rivals = [column for column in plain if not words.says(column, words.LESSER)]
        derived = len(rivals) > 1 and set(words.words(loads[0])) <= _OF_THE_ROW
        return [] if derived else loads
    if labelled:
        return _transformers(loads or plain)
    if any(column in table.unnamed for column in found) or _are_quantities(found):
        return []
    if not loads:
        return [column for column in plain if not set(words.words(column)) <= words.SUMMARIES]
    if len(set(owners)) < len(owners) or not all(any(map(str.isalpha, o)) for o in owners):
        return []
    if not plain or all(table.unit_of(column) for column in loads):
        return loads
    return [column for column in found if column in {*loads, *plain}] if len(plain) > 2 else []


def _transformers(columns: list[str]) -> list[str]:
    """Beside a column of substations, several loads can only be their transformers'."""
    columns = [column for column in columns if not words.says(column, words.SUMS)]
    parts = [split_transformer(column) for column in columns]
    distinct = len({part for _, part in parts}) == len(parts)
    bare = all(part and not quantity_named(rest).whose for rest, part in parts)
    return columns if distinct and bare else []


def load_owners(table: Table, loads: list[str]) -> list[str]:
    """Names for the load columns' series. A lone "Peak (MW)" names nothing."""
    owners = words.owners(loads)
    for at, column in enumerate(loads):
        kind = quantity_named(column)
        if kind.role == "current" and (kind.sure or not kind.whose) and not kind.letter:
            owners[at] = site_in(column, kind)
    if len(loads) == 1:
        return ["" if loads[0] in table.unnamed else owners[0]]
    named = len(set(owners)) == len(owners) and all(any(map(str.isalpha, o)) for o in owners)
    return owners if named else loads
