"""The standard transformers that cover a shortfall."""

from collections.abc import Sequence
from dataclasses import dataclass

from forecasting.messages import Message
from forecasting.planning.ratings import Rating
from forecasting.units import POWER, convert_power

# The R10 series of preferred numbers, in which transformers are commonly rated.
STANDARD_MVA = tuple(
    round(step * decade, 3)
    for decade in (0.1, 1, 10, 100)
    for step in (1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8)
)
USUAL_POWER_FACTOR = 0.95
_MOST_UNITS = 4


@dataclass(frozen=True)
class Addition:
    """`guessed` says that the transformers already there are not known."""

    count: int
    mva: float
    power_factor: float
    guessed: bool = False

    def describe(self) -> Message:
        text = Message(
            "Adding {count} × {mva:g} MVA lasts to the horizon, at power factor {factor:g}.",
            count=self.count,
            mva=self.mva,
            factor=self.power_factor,
        )
        if not self.guessed:
            return text
        return Message(
            "{text} The transformers there now were guessed from the firm rating: list them to "
            "be sure.",
            text=text,
        )


def smallest_addition(
    normal_need: float, firm_need: float, largest: float, unit: str, ratings: Sequence[Rating]
) -> Addition | None:
    """The fewest units, then the smallest. None if the peaks have no unit or nothing will do.

    `largest` is the unit whose loss sets the firm rating. A new one that is larger takes its place.
    """
    if unit not in POWER:
        return None
    factor = next((r.power_factor for r in ratings if r.power_factor), USUAL_POWER_FACTOR)
    for count in range(1, _MOST_UNITS + 1):
        for mva in STANDARD_MVA:
            size = convert_power(mva, "MVA", unit, factor)
            if count * size >= normal_need and count * size - max(size - largest, 0) >= firm_need:
                return Addition(count, mva, factor)
    return None
