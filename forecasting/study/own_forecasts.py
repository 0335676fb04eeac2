"""A forecast that the utility made, as a study holds it."""

import math
from dataclasses import dataclass

SYSTEM = ""  # in place of a substation's name


@dataclass(frozen=True)
class OwnForecast:
    """Typical annual `peaks` by planning year, in the study's unit, for years after `made`.

    `data_end` is the number of the first month that it did not know. Without it, the forecast knew
    the whole of `made`.
    """

    substation: str
    made: int
    peaks: tuple[tuple[int, float], ...]
    data_end: int | None = None

    def __post_init__(self) -> None:
        years = [self.made, *(year for year, _ in self.peaks)]
        sized = all(0 <= peak < math.inf for _, peak in self.peaks)
        if not (self.peaks and sized and years == sorted(set(years))):
            raise ValueError("own forecast")
