"""A fitted model in a table, and what it learned in a sentence."""

import numpy as np
import pandas as pd

from forecasting.drift.growth import reach
from forecasting.drift.hypotheses import COURSE, HABIT, Courses, Jumps
from forecasting.drift.model import DriftModel
from forecasting.messages import Message
from forecasting.numerics.arrays import Array

_DECADE = 10
_RECENT = 5  # years
_FLAT = 0.5  # percent a year
_FRACTIONS = {
    0.0: Message("almost nothing"),
    0.1: Message("a tenth"),
    0.2: Message("a fifth"),
    1 / 3: Message("a third"),
    0.5: Message("a half"),
    2 / 3: Message("two thirds"),
    0.8: Message("four fifths"),
}


def estimates(model: DriftModel) -> pd.DataFrame:
    """Posterior means and standard deviations, in percent but for the shapes."""
    posterior = model.posterior

    def summary(values: Array, variance: Array | float = 0.0) -> tuple[float, float]:
        mean = posterior.mean(values)
        return 100 * mean, 100 * np.sqrt(posterior.mean((values - mean) ** 2 + variance))

    rows = [
        (Message("Growth now (% a year)"), *summary(model.growth, posterior.state.growth_variance)),
        (Message("Yearly shift in level (%)"), *summary(posterior.shift)),
        (Message("Years with a jump (%)"), *summary(Jumps.of(model.priors).share[HABIT])),
        (Message("Year effect (%)"), *summary(posterior.year_effect)),
    ]
    for season, tail in zip(model.settings.seasons, model.tails, strict=False):
        scale, name = 100 * tail.scale, season.name
        rows += [
            (Message("GEV scale, {season} (%)", season=name), scale, scale * tail.scale_error),
            (Message("GEV shape, {season}", season=name), tail.shape, tail.shape_error),
        ]
    if response := model.response:
        names = Message("Load for each °C of heat (%)"), Message("Load for each °C of cold (%)")
        rows += zip(names, 100 * response.slopes, 100 * response.errors, strict=True)
    columns = [Message("Parameter"), Message("Estimate"), Message("Standard error")]
    return pd.DataFrame(rows, columns=columns)


def own_trend_weight(model: DriftModel) -> float:
    """The share of the substation's own slope that is carried through the next ten years.

    It is how much the data have narrowed the growth rate, times how much of that rate lasts.
    """
    courses, posterior = Courses.of(model.priors), model.posterior
    unknown = courses.spread[COURSE, None] ** 2
    narrowed = np.clip(1 - posterior.state.growth_variance / unknown, 0, 1)
    return posterior.mean(narrowed * reach(courses.damping, _DECADE)[COURSE, None] / _DECADE)


def what_was_learned(model: DriftModel) -> Message:
    growth, lessons = model.settings.growth, model.lessons
    if growth.rate is not None or growth.trend != "auto":
        own = Message("this substation follows the growth that you stated")
    else:
        weight = own_trend_weight(model)
        share = _FRACTIONS[min(_FRACTIONS, key=lambda fraction: abs(fraction - weight))]
        own = Message("this substation's own trend counts for {share}", share=share)
    if not lessons.substations:
        return Message(
            "There are no other substations to learn from, so built-in values apply; {own}.",
            own=own,
        )
    recent = lessons.shared.end - 12 * np.arange(_RECENT)
    rate = 100 * float(np.expm1(lessons.shared.growth_at(recent).mean()))
    if abs(rate) < _FLAT:
        return Message("This fleet has been flat; {own}.", own=own)
    if rate > 0:
        return Message("This fleet has grown by {rate:.1f}% a year; {own}.", rate=rate, own=own)
    return Message("This fleet has shrunk by {rate:.1f}% a year; {own}.", rate=-rate, own=own)
