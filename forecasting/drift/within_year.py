"""How the months of a future year stand to its yearly value. All results are [log]."""

import numpy as np

from forecasting.drift.model import DriftModel
from forecasting.drift.response import Response
from forecasting.drift.shocks import MONTH_PATHS, Shocks
from forecasting.numerics.arrays import Array, known_median

_FREAK = 1.5  # monthly spreads from the usual annual excess


def planning_year_offsets(model: DriftModel, first: float) -> Array:
    """The offsets, for a planning year that ends `first` [years] after the data do.

        offset'[m] = offset[m] + growth ([m < 12 first] - first)

    The fit's first months come last in such a year, and so have grown.
    """
    offsets = model.parts.offsets
    if not model.parts.has_months:
        return offsets
    return offsets + model.posterior.mean(model.growth) * (
        (np.arange(12) < round(12 * first)) - first
    )


def month_departures(model: DriftModel, shocks: Shocks, offsets: Array) -> Array:
    """offset[m] + stretch[m] e[m], as (columns, draws). With g a standard Gumbel draw:

        e = location + scale (exp(shape g) - 1) / shape

    Each draw has its own scale and shape, from their errors.
    """
    within = np.zeros((len(offsets), MONTH_PATHS), dtype=np.float32)
    for tail in model.tails:
        shape = np.clip(tail.shape + tail.shape_error * shocks.tail[0], -0.6, 0.3)
        shape[np.abs(shape) < 1e-6] = 1e-6
        scale = tail.scale * np.exp(tail.scale_error * shocks.tail[1])
        gumbel = shocks.months[np.flatnonzero(tail.columns)]
        values = np.expm1(shape * gumbel) * (scale / shape) + tail.location
        within[tail.columns] = values * tail.stretch[:, None].astype(np.float32)
    # The residuals' weighted mean is part of the yearly value, and so of the year effect.
    within -= model.parts.weights.astype(np.float32) @ within
    return within + offsets[:, None].astype(np.float32)


def replayed_weather(response: Response, first_month: int, shocks: Shocks) -> Array:
    """(12, draws). Each draw is one year of the record, the same at every station that has it."""
    effects = response.replays(first_month)[1].astype(np.float32)
    usable = np.flatnonzero(np.isfinite(effects[:, 0]))
    years = (shocks.weather[0] * len(effects)).astype(int)
    others = usable[(shocks.weather[1] * len(usable)).astype(int)]
    return effects[np.where(np.isin(years, usable), years, others)].T


def annual_excess(model: DriftModel, offsets: Array, simulated: float) -> float:
    """The typical annual peak over the yearly value.

        recorded[t] = max over m of (offset[m] + residual[t, m])
        excess      = (Σ recency[t] recorded[t] + worth simulated) / (Σ recency[t] + worth)

    A hot spell lifts neighbouring months together, so independent months (`simulated`) overstate
    it, and the recorded years say where it really lies. A freak year belongs in the tail and not in
    the middle, so it is winsorised.
    """
    parts, worth = model.parts, model.priors.excess_years
    departures = model.by_month(parts.residuals + offsets)
    lead = (model.settings.first_month - 1 - model.history.start) % 12
    whole = (len(departures) - lead) // 12
    recorded = departures[lead : lead + 12 * whole].reshape(whole, 12).max(axis=1)
    known = np.isfinite(recorded)
    if not known.any():
        return simulated
    usual, limit = known_median(recorded[None])[0], _FREAK * parts.spread
    weights = parts.recency[-whole:][known]
    total = weights @ recorded[known].clip(usual - limit, usual + limit)
    return float(total + worth * simulated) / float(weights.sum() + worth)
