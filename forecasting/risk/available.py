"""The largest steady load that a substation can take on with its criterion still met."""

from weakref import WeakKeyDictionary

import numpy as np

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import Season, year_label
from forecasting.peaks.seasons import in_season
from forecasting.risk.assessment import Assessment
from forecasting.risk.need import Limits, Need
from forecasting.risk.schedule import season_named

_by_year: WeakKeyDictionary[Assessment, Array] = WeakKeyDictionary()


def available_by_year(result: Assessment) -> Array:
    """For each forecast year on its own. It is NaN where the action is to check the data."""
    if result.decision.action == "check-data":
        return np.full(len(result.forecast.years), np.nan)
    if result not in _by_year:
        need = Need(result)
        _by_year[result] = _known(need.margins(need.limits()))
    return _by_year[result].copy()


def available_in_season(result: Assessment, season: Season, all_year: Array) -> Array:
    """By year, for a load that is there in this season alone. `all_year` is `available_by_year`.

    A year that fails already has room in no season: each has its own shortfall, or zero.
    """
    need, months = Need(result), in_season(season, result.forecast.horizon.months)
    if months.all() or np.isnan(all_year).all():
        return all_year
    short = all_year < 0
    limits = need.limits()
    judged = (np.where(short[:, None] & ~months, np.inf, limit) for limit in limits)
    margins = need.margins(Limits(*judged), months=months)
    return _known(np.where(short, np.minimum(margins, 0), np.maximum(margins, all_year)))


def available_load(
    result: Assessment, year: int | None = None, last_year: int | None = None, season: str = ""
) -> float:
    """Find the largest steady load that can be added with the planning criterion still met.

    It allows for both ratings at their accepted risks, the security class, and the ratings and
    known changes of each season and year. It uses neither the tolerance nor any project that is
    not in the ratings.

    Parameters
    ----------
    result : Assessment
        From `assess`.
    year : int, optional
        The planning year from which the load is there. By default, that of the planning date.
    last_year : int, optional
        The last year in which the criterion must hold. By default, the last of the ten that a
        decision looks at. Give the same as `year` for that year alone.
    season : str, optional
        The name of the only season in which the load is there. By default, it is there all year.

    Returns
    -------
    float
        Negative for a shortfall. It is NaN if the substation's action is "check-data", and
        ``result.decision.problem`` then says why. [unit of the peaks]

    Raises
    ------
    InputError
        If a year is outside the forecast, or there is no such season.

    Examples
    --------
    >>> from forecasting import read_peaks
    >>> from forecasting.planning import Rating, Study, assess, available_load
    >>> study = Study(read_peaks("data/cfe_substation.csv").histories)
    >>> (name,) = study.originals
    >>> result = assess(study.assuming(name, ratings=(Rating(47.5),)).case(name))
    >>> result.first_year_at_risk
    11
    >>> available_load(result, last_year=10) > 0 > available_load(result, last_year=11)
    True
    """
    need, forecast = Need(result), result.forecast
    year = max(need.this_year, int(need.years[0])) if year is None else year
    last_year = max(need.last_year, year) if last_year is None else last_year
    if not need.years[0] <= year <= last_year <= need.years[-1]:
        first, last = (
            year_label(end, forecast.settings.first_month) for end in need.years[[0, -1]]
        )
        raise InputError(Message("Choose years from {first} to {last}.", first=first, last=last))
    periods = forecast.history.periods
    if season and periods and not periods.seasons:
        raise InputError(Message("Annual peaks do not show the seasons. Ask for the whole year."))
    months = season_named(season, forecast.settings.seasons)
    loads = available_in_season(result, months, available_by_year(result))
    return float(np.fmin.reduce(loads[(need.years >= year) & (need.years <= last_year)]))


def _known(loads: Array) -> Array:
    """Months with no rating say nothing of what can be added."""
    return np.where(np.isfinite(loads), loads, np.nan)
