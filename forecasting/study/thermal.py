"""What the user says of a substation's transformers and the air around them."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from forecasting.messages import InputError, Message, unknown_choice
from forecasting.peaks.units import convert_power
from forecasting.thermal.heating import COOLINGS, Characteristics

COLDEST_AIR, HOTTEST_AIR = -50, 60
_LARGEST = 2000  # MVA; a larger nameplate was typed in kVA


class Tested(NamedTuple):
    """A value of a test report, and the range in which it is believed."""

    label: Message
    low: float
    high: float


TESTED = {
    "top_oil_rise": Tested(Message("Top-oil rise (K)"), 10, 80),
    "hot_spot_rise": Tested(Message("Hot spot over top oil (K)"), 2, 50),
    "loss_ratio": Tested(Message("Load loss over no-load loss"), 1, 50),
    "oil_minutes": Tested(Message("Oil time constant (min)"), 20, 1000),
    "winding_minutes": Tested(Message("Winding time constant (min)"), 1, 30),
    "oil_exponent": Tested(Message("Oil exponent"), 0.5, 1.2),
    "winding_exponent": Tested(Message("Winding exponent"), 1, 2.2),
}


@dataclass(frozen=True)
class Thermal:
    """A substation's transformers and the air around them, for cyclic ratings.

    Parameters
    ----------
    nameplates : tuple of float
        Without them, today's rating gives them. [MVA]
    cooling : str
        The cooling class, such as "ONAN". It gives the usual value of each figure left blank.
    ambients : tuple of (str, float)
        Each season's name, blank for all, with the air temperature of its hottest month. [°C]
    upgraded_paper : bool
        True for thermally upgraded insulation.
    power_factor : float, optional
        Without it, today's rating gives it.
    top_oil_rise, hot_spot_rise : float, optional
        At nameplate load: top oil over the air, and hot spot over top oil. [K]
    loss_ratio : float, optional
        Load loss over no-load loss.
    oil_minutes, winding_minutes : float, optional
        Thermal time constants. [min]
    oil_exponent, winding_exponent : float, optional
        The exponents x and y of IEC 60076-7.
    yearly_ambient : float, optional
        The yearly weighted air temperature, at which ageing is judged. Without it, each season
        ages at its own ambient, or at 20 °C if no `ambients` are given either. [°C]
    adopted : bool
        True to plan on the cyclic rating in place of today's ratings, which stay as they are.
    """

    nameplates: tuple[float, ...] = ()
    cooling: str = "ONAN"
    ambients: tuple[tuple[str, float], ...] = ()
    upgraded_paper: bool = False
    power_factor: float | None = None
    top_oil_rise: float | None = None
    hot_spot_rise: float | None = None
    loss_ratio: float | None = None
    oil_minutes: float | None = None
    winding_minutes: float | None = None
    oil_exponent: float | None = None
    winding_exponent: float | None = None
    yearly_ambient: float | None = None
    adopted: bool = False

    def __post_init__(self) -> None:
        if self.cooling not in COOLINGS:
            raise unknown_choice(self.cooling, COOLINGS)
        convert_power(1, "MVA", "MVA", self.power_factor)
        if not all(0 < size <= _LARGEST for size in self.nameplates):
            raise InputError(
                Message(
                    "Each nameplate must be above 0 and at most {most} MVA. "
                    "Divide a size in kVA by 1,000.",
                    most=_LARGEST,
                )
            )
        for ambient in (*(degrees for _, degrees in self.ambients), self.yearly_ambient):
            if ambient is not None and not COLDEST_AIR <= ambient <= HOTTEST_AIR:
                raise InputError(
                    Message(
                        "An ambient temperature of {value:g} is out of range. "
                        "Give it in °C, from {low} to {high}.",
                        value=ambient,
                        low=COLDEST_AIR,
                        high=HOTTEST_AIR,
                    )
                )
        for name, value in self.tested.items():
            label, low, high = TESTED[name]
            if not low <= value <= high:
                raise InputError(
                    Message(
                        "{label}: {value:g} is out of range. Give {low:g} to {high:g}, "
                        "or leave it out for the usual value.",
                        label=label,
                        value=value,
                        low=low,
                        high=high,
                    )
                )

    @property
    def tested(self) -> dict[str, float]:
        """The figures that were given from a test report, by name."""
        return {name: value for name in TESTED if (value := getattr(self, name)) is not None}

    @property
    def characteristics(self) -> Characteristics:
        """The cooling class's usual figures, with the tested ones in their place."""
        return replace(COOLINGS[self.cooling], **self.tested)


def parse_nameplates(text: str) -> tuple[float, ...]:
    """Reads "20+31.5". A comma before three digits could mark thousands, so it is refused."""
    parts = [part.strip() for part in text.split("+")] if text.strip() else []
    if not all(re.fullmatch(r"\d+(\.\d+|,\d\d?)?", part) for part in parts):
        raise InputError(Message("Write the transformers' sizes joined by +, such as 25+25."))
    return tuple(float(part.replace(",", ".")) for part in parts)
