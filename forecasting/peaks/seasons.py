"""The split of the year into seasons, each with its own extreme-value distribution."""

import re
from collections.abc import Sequence
from itertools import combinations, takewhile

import numpy as np

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory, Periods, Season
from forecasting.peaks.year_shapes import cuts_peak, peak_shapes

MOST_SEASONS = 4
_SHORTEST_SUGGESTED = 3  # months; fewer leave too few peaks to fit a tail
_SECOND_PEAK = 0.3  # of the year's range: the least rise that makes a peak of its own

Seasons = tuple[Season, ...]
_Runs = tuple[tuple[int, ...], tuple[int, ...]]
HIGH, LOW = Message("high"), Message("low")
WHOLE_YEAR = Season(Message("all"), tuple(range(1, 13)))
DEFAULT_SEASONS = (
    Season(Message("summer"), (4, 5, 6, 7, 8, 9)),
    Season(Message("winter"), (10, 11, 12, 1, 2, 3)),
)


def check_seasons(seasons: Seasons) -> None:
    """Every month must be in exactly one season."""
    names = {season.name.strip().casefold() for season in seasons} - {""}
    if not 1 <= len(names) == len(seasons) <= MOST_SEASONS:
        raise InputError(Message("Give one to four seasons, each with a name of its own."))
    for season in seasons:
        if not season.months or not set(season.months) <= set(WHOLE_YEAR.months):
            raise InputError(
                Message(
                    "Season '{name}' needs one or more months, numbered 1 to 12.", name=season.name
                )
            )
    for month in WHOLE_YEAR.months:
        holders = [season.name for season in seasons for held in season.months if held == month]
        if not holders:
            raise InputError(
                Message("Month {month} is in no season. Add it to one of them.", month=month)
            )
        if len(holders) > 1:
            raise InputError(
                Message(
                    "Month {month} is in two seasons, '{first}' and '{second}'. Keep it in one.",
                    month=month,
                    first=holders[0],
                    second=holders[1],
                )
            )


def parse_seasons(text: str) -> Seasons:
    """Read a split of the year into seasons.

    Parameters
    ----------
    text : str
        Each season's name and months, such as ``"summer=4-9,winter=10-3"``. Join separate runs of
        months with a plus sign or a comma: ``"mild=3-5+10"``.

    Returns
    -------
    tuple of Season
        In the order written.

    Raises
    ------
    InputError
        Unless there are one to four seasons, and every month is in exactly one.

    Examples
    --------
    >>> parse_seasons("wet=11-2,dry=3-10")[0]
    Season(name='wet', months=(11, 12, 1, 2))
    """
    seasons = []
    for part in re.split(r"[,;](?=[^,;]*=)", text):
        name, _, months = part.partition("=")
        runs = [re.fullmatch(r"\s*(\d+)\s*(?:-\s*(\d+)\s*)?", r) for r in re.split("[+,]", months)]
        ends = [(int(run[1]), int(run[2] or run[1])) for run in runs if run]
        if len(ends) < len(runs) or not all(1 <= end <= 12 for pair in ends for end in pair):
            raise InputError(
                Message(
                    "'{text}' is not a season. Write its name and its months from 1 to 12, "
                    "as in summer=4-9,winter=10-3.",
                    text=part,
                )
            )
        seasons.append(Season(name.strip(), sum((_run(*pair) for pair in ends), ())))
    check_seasons(tuple(seasons))
    return tuple(seasons)


def seasons_text(seasons: Seasons) -> str:
    """As `parse_seasons` reads them."""
    return ",".join(f"{season.name}={months_text(season)}" for season in seasons)


def months_text(season: Season) -> str:
    held = set(season.months)
    firsts = [month for month in season.months if (month - 2) % 12 + 1 not in held] or [1]
    runs = [list(takewhile(held.__contains__, _run(first, first - 1))) for first in firsts]
    return "+".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def _run(first: int, last: int) -> tuple[int, ...]:
    return tuple((first - 1 + step) % 12 + 1 for step in range((last - first) % 12 + 1))


def in_season(season: Season, months: Array) -> Array:
    """Which of these month numbers fall in the season."""
    return np.array([month in season.months for month in range(1, 13)])[months % 12]


def monthly_profile(history: PeakHistory) -> Array:
    """Each calendar month's typical ratio to the trend, January first; NaN if never seen."""
    known = np.isfinite(history.peaks) & (history.peaks > 0)
    months = history.months[known]
    if not months.size:
        return np.full(12, np.nan)
    dummies = np.eye(12)[months % 12]
    time = (months - months.mean()) / 120
    trend = np.vander(time, 3)[:, :-1] if len(months) >= 24 else np.empty((len(months), 0))
    offsets = np.linalg.lstsq(np.hstack([dummies, trend]), np.log(history.peaks[known]))[0][:12]
    seen = dummies.any(axis=0)
    return np.where(seen, np.exp(offsets - offsets[seen].mean()), np.nan)


def propose_seasons(histories: Sequence[PeakHistory]) -> tuple[Seasons, int]:
    """A fleet's high and low season, and a first month for its planning year.

    Loads cannot tell a hot season from a cold one, so neither is called summer. The year starts
    in January unless that would cut through a peak. Annual and seasonal peaks keep what they have.
    """
    shapes = peak_shapes(histories)
    if not len(shapes):
        periods = next((history.periods for history in histories if history.periods), Periods())
        return periods.seasons or DEFAULT_SEASONS, periods.first_month
    shape = shapes.mean(axis=0)
    runs = _between_troughs(shape) or _most_unlike(shape)
    peaking = shapes.argmax(axis=1) + 1
    low, high = sorted(runs, key=lambda run: (np.isin(peaking, run).sum(), _of(shape, run).max()))
    first_month = _quietest_start(shapes) if cuts_peak(shapes, 1) else 1
    return (Season(HIGH, high), Season(LOW, low)), first_month


def _quietest_start(shapes: Array) -> int:
    """The month with the least load on either side of its first day, and next to those."""
    shape = shapes.mean(axis=0)
    apart = np.abs((np.arange(12) - np.arange(12)[:, None] + 6.5) % 12 - 6)
    load = np.exp(-apart) @ shape
    return min(range(1, 13), key=lambda month: (cuts_peak(shapes, month), load[month - 1]))


def _of(shape: Array, months: tuple[int, ...]) -> Array:
    return shape[np.subtract(months, 1)]


def _splits() -> list[_Runs]:
    return [
        (_run(start, stop - 1), _run(stop, (start - 2) % 12 + 1))
        for start, stop in combinations(range(1, 13), 2)
        if _SHORTEST_SUGGESTED <= stop - start <= 12 - _SHORTEST_SUGGESTED
    ]


def _most_unlike(shape: Array) -> _Runs:
    return min(_splits(), key=lambda runs: sum(_of(shape, run).var() * len(run) for run in runs))


def _between_troughs(shape: Array) -> _Runs | None:
    """A season for each peak, if the year has two."""
    at_start = (shape + np.roll(shape, 1)) / 2

    def rise(runs: _Runs) -> float:
        lesser_peak = min(_of(shape, run).max() for run in runs)
        return float(lesser_peak - max(at_start[run[0] - 1] for run in runs))

    def depth(runs: _Runs) -> float:
        return float(sum(at_start[run[0] - 1] for run in runs))

    apart = [runs for runs in _splits() if rise(runs) > _SECOND_PEAK * np.ptp(shape)]
    return min(apart, key=depth, default=None)
