"""Apparent power from amps and volts, or from real and reactive power."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.inputs.options import VOLTAGES, Ambiguous
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.quantities import Quantity, measure_of
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.series.faults import sentinels
from forecasting.messages import Control, InputError, Message, setting
from forecasting.numerics.arrays import Array
from forecasting.peaks.units import REAL_POWER

_APPARENT = {"W": "VA", "kW": "kVA", "MW": "MVA", "GW": "GVA"}
_REACTIVE = {"var": 1e-6, "kvar": 1e-3, "mvar": 1.0}
_MOST_KILOVOLTS = 800


@dataclass(frozen=True)
class Companion:
    """The reactive power or the voltage that goes with a load. `text` is its heading or tag."""

    text: str
    time: Array
    values: Array

    def at(self, time: Array) -> Array:
        values = np.where(sentinels(self.values, monthly=False), np.nan, self.values)
        if np.array_equal(time, self.time):
            return values
        return pd.Series(values).groupby(self.time).max().reindex(time).to_numpy()


def as_power(
    table: Table,
    text: str,
    kind: Quantity,
    unit: str,
    time: Array,
    load: Array,
    companions: dict[str, Companion],
) -> tuple[Array, str]:
    """The load that the options ask for, and its unit."""
    if kind.role == "current":
        return _from_current(table, text, time, load, companions.get("voltage"))
    if table.options.load_as != "apparent" or (measure_of(unit) or kind.measure) == "apparent":
        return load, unit
    unit = unit or table.options.unit or ""
    if "reactive" not in companions or (unit and unit not in REAL_POWER):
        raise InputError(
            Message(
                "{place}: apparent power cannot be worked out for {name}, which needs both real "
                "and reactive power. Add them, or leave out {control}.",
                place=table.place,
                name=text,
                control=Control("load_as"),
            )
        )
    reactive = companions["reactive"]
    stated = [_REACTIVE[word] for word in words.words(reactive.text) if word in _REACTIVE]
    factor = stated[0] / REAL_POWER[unit] if stated and unit else 1.0
    table.notices.append(
        Message("{place}: apparent power was worked out as √(P² + Q²).", place=table.place)
    )
    # With the sign of the real power, so that export does not become demand.
    return np.copysign(np.hypot(load, factor * reactive.at(time)), load), _APPARENT.get(unit, "")


def _from_current(
    table: Table, text: str, time: Array, amps: Array, volts: Companion | None
) -> tuple[Array, str]:
    options = table.options
    asked = options.voltage or options.load_as == "apparent"
    if options.load_as == "current" or (options.load_columns and not asked):
        table.notices.append(
            Message(
                "{place}: the load is a current, and was left in amps. For MVA, {setting}.",
                place=table.place,
                setting=setting("voltage"),
            )
        )
        return amps, ""
    kilovolts = options.voltage or (_kilovolts(volts, time) if volts else None)
    if kilovolts is None:
        question = Message(
            "{place}: {name} is in amps. To give MVA, it needs the voltage between lines in kV.",
            place=table.place,
            name=text,
        )
        raise Ambiguous(question, "voltage", VOLTAGES)
    usual = float(f"{np.median(kilovolts):.3g}")
    if not asked:  # a voltage to earth, or that of the other winding, would give a wrong MVA
        question = Message(
            "{place}: {name} is in amps. It can be kept as a current, or give apparent power if "
            "the file's voltage, about {kilovolts:g} kV, is that between its lines. "
            "If it is not, {setting}.",
            place=table.place,
            name=text,
            kilovolts=usual,
            setting=setting("voltage"),
        )
        raise Ambiguous(question, "load_as", ("apparent", "current"))
    table.notices.append(
        Message(
            "{place}: amps were converted to MVA as √3 × V × I, at about {kilovolts:g} kV.",
            place=table.place,
            kilovolts=usual,
        )
    )
    kiloamps = amps if "ka" in words.words(text) else amps / 1000
    return np.sqrt(3) * kilovolts * kiloamps, "MVA"


def _kilovolts(volts: Companion, time: Array) -> Array | None:
    """The usual voltage stands in where the reading is missing or far from it."""
    values = volts.at(time)
    if not (values > 0).any():
        return None
    usual = np.median(values[values > 0])
    values = np.where(np.abs(values / usual - 1) < 0.2, values, usual)
    said = words.words(volts.text)
    # "Volts" often heads kV, but no feeder runs at under 200 V.
    in_volts = usual > _MOST_KILOVOLTS or (usual >= 200 and "kv" not in said)
    return values / 1000 if in_volts else values
