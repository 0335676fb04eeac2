"""Units of demand, and conversion between them."""

from forecasting.messages import Aside, InputError, Message, Reworded

REAL_POWER = {"W": 1e-6, "kW": 1e-3, "MW": 1.0, "GW": 1e3}
APPARENT_POWER = {"VA": 1e-6, "kVA": 1e-3, "MVA": 1.0, "GVA": 1e3}
ENERGY = {"kWh": 1e-3, "MWh": 1.0, "GWh": 1e3, "TWh": 1e6}
POWER = REAL_POWER | APPARENT_POWER
UNITS = POWER | ENERGY
USUAL_POWER_FACTOR = 0.95  # where none is stated


def unit_named(text: str) -> str:
    """The standard spelling of a unit typed in any case."""
    for unit in UNITS:
        if unit.lower() == text.strip().lower():
            return unit
    raise InputError(
        Message("'{text}' is not a unit. Use one of {units}.", text=text, units=", ".join(UNITS))
    )


def needs_factor(unit: str, peaks_unit: str) -> bool:
    return {unit, peaks_unit} <= POWER.keys() and (unit in REAL_POWER) != (peaks_unit in REAL_POWER)


def convert_power(value: float, unit: str, to: str, power_factor: float | None = None) -> float:
    """Express a rating in the unit of the peaks. An empty `unit` means that of the peaks."""
    if unit in ENERGY or to in ENERGY:
        raise InputError(
            Message(
                "{unit} measures energy, which cannot be compared with a capacity. "
                "Load peak demand in MW, MVA, kW or kVA.",
                unit=to if to in ENERGY else unit,
            )
        )
    if power_factor is not None and not 0 < power_factor <= 1:
        raise InputError(Message("The power factor must be above 0 and at most 1, such as 0.95."))
    if unit in ("", to):
        return value
    if not to:
        raise InputError(
            Reworded(
                Message(
                    "The capacity is in {unit} but the peaks have no unit. Pass --unit.", unit=unit
                ),
                Message(
                    "The capacity is in {unit} but the peaks have no unit. "
                    "Choose their unit on the Data page.",
                    unit=unit,
                ),
            )
        )
    scaled = value * POWER[unit] / POWER[to]
    if (unit in REAL_POWER) == (to in REAL_POWER):
        return scaled
    if power_factor is None:
        raise InputError(
            Message(
                "The capacity is in {unit} and the peaks are in {to}. "
                "Give the power factor{aside}, such as 0.95.",
                unit=unit,
                to=to,
                aside=Aside("power_factor"),
            )
        )
    return scaled * power_factor if to in REAL_POWER else scaled / power_factor
