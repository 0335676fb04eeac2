"""Where rows hold several quantities, choose those that are the load."""

from collections import defaultdict

import numpy as np

from forecasting.inputs.options import Ambiguous, NoPeaks, listing
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.row_labels import RowLabel
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.units import UNITS

Companions = dict[str, int]


def choose_channels(
    table: Table, labels: list[RowLabel], codes: Array, times: Array
) -> dict[int, Companions]:
    """The labels that are loads, each with those of the reactive power or voltage that it needs."""
    options = table.options
    by_name: defaultdict[str, list[int]] = defaultdict(list)
    for at, label in enumerate(labels):
        by_name[label.name].append(at)
    powered = [at for at, label in enumerate(labels) if label.quantity.role == "load"]
    amps = not powered or bool(options.voltage) or options.load_as in ("apparent", "current")
    chosen: dict[int, Companions] = {}
    for own in by_name.values():
        roles = {labels[at].quantity.role: at for at in own}
        loads = _power(table, labels, [at for at in own if labels[at].quantity.role == "load"])
        currents = [at for at in own if labels[at].quantity.role == "current"]
        if currents and amps and (not loads or options.load_as == "current"):
            volts = roles.get("voltage")
            best = _best_ranked(labels, currents)
            chosen |= {at: {} if volts is None else {"voltage": volts} for at in best}
            continue
        both = options.load_as == "apparent" and "reactive" in roles
        for at in loads:
            real = labels[at].quantity.measure != "apparent"
            chosen[at] = {"reactive": roles["reactive"]} if both and real else {}
    taken = times[np.isin(codes, list(chosen))]
    for at, label in enumerate(labels):
        if not label.quantity.role and _is_also_load(table, label, codes == at, times, taken):
            chosen[at] = {}
    left = [label.text for at, label in enumerate(labels) if at not in chosen]
    if not chosen:
        raise NoPeaks(
            Message(
                "{place}: none of {names} is a load. Export the power or the current.",
                place=table.place,
                names=listing(left),
            )
        )
    if left:
        table.notices.append(
            Message(
                "{place}: the rows of {names} were not taken as loads.",
                place=table.place,
                names=listing(left),
            )
        )
    return dict(sorted(chosen.items()))


def _power(table: Table, labels: list[RowLabel], loads: list[int]) -> list[int]:
    """One kind of power sooner than energy, and the peak sooner than the mean."""
    by_measure: defaultdict[str, list[int]] = defaultdict(list)
    for at in loads:
        by_measure[labels[at].quantity.measure].append(at)
    if table.options.load_as not in by_measure and {"real", "apparent"} <= by_measure.keys():
        real, apparent = (labels[by_measure[measure][0]] for measure in ("real", "apparent"))
        question = Message(
            "{name} has loads in both {first} and {second}. Keep one of the two.",
            name=real.name or table.place,
            first=real.quantity.unit or real.text,
            second=apparent.quantity.unit or apparent.text,
        )
        if table.options.load_as != "current":
            raise Ambiguous(question, "load_as", ("real", "apparent"))
    order = (table.options.load_as, "real", "apparent", "", "energy")
    measure = next((measure for measure in order if measure in by_measure), None)
    return [] if measure is None else _best_ranked(labels, by_measure[measure])


def _best_ranked(labels: list[RowLabel], found: list[int]) -> list[int]:
    best = max(labels[at].quantity.rank for at in found)
    return [at for at in found if labels[at].quantity.rank == best]


def _is_also_load(table: Table, label: RowLabel, rows: Array, times: Array, taken: Array) -> bool:
    """Rows of no known quantity measure something else if a load is given for the same times."""
    if not label.unknown:
        return True
    if np.isin(times[rows][:50], taken).mean() > 0.5:
        return False
    if label.unknown == label.name:
        return True
    raise InputError(
        Message(
            "{place}, row {row}: '{text}' is not a unit of load. "
            "Remove such rows, or use one of {units}.",
            place=table.place,
            row=int(table.rows[rows.argmax()]),
            text=label.unknown,
            units=listing(UNITS),
        )
    )
