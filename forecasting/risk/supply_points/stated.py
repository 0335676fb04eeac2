"""The planners' forecasts of the sites below a supply point, as a move of its own forecast."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from forecasting.forecast import Forecast
from forecasting.inputs.options import listing
from forecasting.messages import FitError, InputError, Message
from forecasting.risk.case import Case, StatedBelow
from forecasting.risk.override.overlay import Move, moved

_LEAST_SCALE = 0.01


def with_stated_below(
    case: Case, underlying: Forecast, forecast_of: Callable[[Case], Forecast]
) -> Forecast:
    """Its POE50 moves by as much as each planner's forecast differs from the model's."""
    if not case.stated_below:
        return underlying
    years = underlying.years
    shift = sum(
        _difference(below, forecast_of).reindex(years).ffill().fillna(0).to_numpy()
        for below in case.stated_below
    )
    typical = underlying.annual((50,))[:, 0]
    share = np.divide(shift, typical, out=np.zeros(len(years)), where=typical > 0)
    forecast = moved(underlying, Move(np.maximum(1 + share, _LEAST_SCALE), np.zeros(len(years))))
    names = listing(below.stated.history.substation for below in case.stated_below)
    note = Message("It includes what the planner has stated for {names}.", names=names)
    return replace(forecast, warnings=(*forecast.warnings, note))


@lru_cache(maxsize=256)
def _difference(below: StatedBelow, forecast_of: Callable[[Case], Forecast]) -> pd.Series:
    """By year, in the supply point's unit. Every level above the site asks for it."""
    try:
        stated, plain = forecast_of(below.stated), forecast_of(below.plain)
    except InputError as error:
        site = below.stated.history.substation
        raise FitError(Message("{site}: {text}", site=site, text=error.message)) from error
    difference = stated.annual((50,))[:, 0] - plain.annual((50,))[:, 0]
    return pd.Series(below.scale * difference, stated.years)
