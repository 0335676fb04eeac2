"""The planner's forecast of a substation, which takes the place of the model's POE50."""

import math
from dataclasses import dataclass
from datetime import date

from forecasting.messages import InputError, Message
from forecasting.study.load_changes import LoadChange

_FASTEST = 50  # percent a year, either way


@dataclass(frozen=True)
class KnownThen:
    """What the study held when a forecast was stated. Whatever is entered later goes on top.

    `data_end` is the month number after the last peak. `changes` include the planned transfers.
    """

    data_end: int
    changes: tuple[LoadChange, ...] = ()
    end_uses: bool = False


@dataclass(frozen=True)
class Override:
    """The planner's forecast of one substation. The model still gives the spread and the seasons.

    Put it in a study with `with_override`, which also records the date and the loads known then.

    Parameters
    ----------
    reason : str
        Why the model's forecast is replaced. It is required, and reports print it.
    peaks : tuple of (int, float)
        The annual POE50 of each planning year. One pair is a starting level, and several are a
        series. Years in between are interpolated. [unit of the peaks]
    growth : tuple of (int, float)
        The first planning year of each period, and its growth. It applies after the last of the
        `peaks`, and the last period has no end. Known loads, transfers and end uses go on top.
        Without it, the load grows as the model's does. [% a year]
    includes_known : bool, default True
        Whether the `peaks` include the known loads, transfers and end uses. If not, they are added.
    who : str
        The person who stated it.
    when : datetime.date, optional
        The day on which it was stated.
    known : KnownThen, optional
        What the study held on that day. By default, whatever it holds now.

    Examples
    --------
    >>> Override("The mill has closed.", peaks=((2026, 31.5),), growth=((2027, 0),)).peaks
    ((2026, 31.5),)
    """

    reason: str
    peaks: tuple[tuple[int, float], ...] = ()
    growth: tuple[tuple[int, float], ...] = ()
    includes_known: bool = True
    who: str = ""
    when: date | None = None
    known: KnownThen | None = None

    def __post_init__(self) -> None:
        if not self.reason.strip():
            raise InputError(Message("Give a reason for replacing the model's forecast."))
        if not (self.peaks or self.growth):
            raise InputError(Message("State a peak or a growth rate for at least one year."))
        for name in ("peaks", "growth"):
            object.__setattr__(self, name, _by_year(getattr(self, name)))
        if not all(0 < peak < math.inf for _, peak in self.peaks):
            raise InputError(Message("Each stated peak must be above zero."))
        if not all(abs(rate) <= _FASTEST for _, rate in self.growth):
            raise InputError(
                Message("Give growth in percent a year, from -{most} to {most}.", most=_FASTEST)
            )
        if self.peaks and len(self.growth) > 1 and self.growth[1][0] <= self.peaks[-1][0] + 1:
            raise InputError(
                Message(
                    "The growth from {year} would have no effect, as growth applies only after "
                    "the last stated peak. Remove that period, or the later peaks.",
                    year=self.growth[0][0],
                )
            )


def _by_year(pairs: tuple[tuple[int, float], ...]) -> tuple[tuple[int, float], ...]:
    years = [year for year, _ in pairs]
    for year in years:
        if not (0 <= year < 10_000 and year == int(year)):
            raise InputError(Message("{year} is not a year. Check it.", year=year))
        if years.count(year) > 1:
            raise InputError(Message("{year} comes twice. Keep one of them.", year=year))
    return tuple(sorted((int(year), float(value)) for year, value in pairs))
