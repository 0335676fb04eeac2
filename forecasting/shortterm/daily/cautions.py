"""Reasons to trust a daily forecast less than its band says."""

from collections.abc import Iterator

import pandas as pd

from forecasting.messages import Message, plural
from forecasting.peaks.temperature import from_celsius
from forecasting.shortterm.daily.days import MOST_DAYS, Days
from forecasting.shortterm.daily.evaluation import Evaluation
from forecasting.shortterm.daily.weather import WeatherModel

_UNUSUAL = 4  # standard deviations from the time of year's mean
_WHOLE_YEAR = 350  # held-out days
_MISSES = 5  # of the last seven days
_NOTICEABLE = 0.005  # of the peak


def about_record(days: Days, evaluation: Evaluation, future: pd.DataFrame) -> Iterator[Message]:
    """A run of hot days can be beyond the record even if no single one is."""
    seen, model = days.past.dropna(subset="peak")["temperature"], evaluation.model
    if isinstance(model, WeatherModel):
        low, high = model.regression.terms.record
    else:
        low, high = seen.min(), seen.max()
    beyond = ~future["temperature"].between(low, high) | (model.held_back(future) > _NOTICEABLE)
    if not beyond.any():
        return
    ends = {"low": from_celsius(low, days.scale), "high": from_celsius(high, days.scale)}
    yield Message(
        "The coming weather is more extreme than any on record, on one day or over several. The "
        "recorded maxima run from {low:.1f} to {high:.1f} °{scale}.",
        scale=days.scale,
        **ends,
    )
    if isinstance(model, WeatherModel):
        yield Message(
            "Beyond the record, each degree counts as a quarter of one, and the range is wider. "
            "Treat those days' peaks as rough."
        )
    else:
        yield Message("This method carries its straight line on beyond the record, with no limit.")


def about_temperatures(days: Days, given: pd.Series, usual: pd.DataFrame) -> Iterator[Message]:
    if given.isna().any():
        yield plural(
            int(given.isna().sum()),
            Message(
                "One day has no temperature. It uses the usual one for the time of year, with"
                " a wider range."
            ),
            Message(
                "{count} days have no temperature. They use the usual one for the time of "
                "year, with a wider range.",
                count=int(given.isna().sum()),
            ),
        )
    if ((given - usual["mean"]).abs() > _UNUSUAL * usual["std"]).any():
        yield Message(
            "A coming temperature is outside the record for the time of year. "
            "Check that it is in °{scale}.",
            scale=days.scale,
        )
    if days.table["temperature"].iloc[days.end + MOST_DAYS :].notna().any():
        yield Message("Only the first {most} days are forecast.", most=MOST_DAYS)


def about_history(days: Days, evaluation: Evaluation) -> Iterator[Message]:
    if evaluation.held_out.index.dayofweek.nunique() < 7:
        yield Message("Some days of the week have no readings, so their forecasts are untested.")
    week_ago = days.table.index[days.end - 7]
    if (evaluation.bad_days["date"] >= week_ago).any():
        yield Message("Some of the last days were left out as bad. Check that they were faults.")
    last = evaluation.held_out[evaluation.held_out.index >= week_ago]
    # Twice the band's reach, as errors run together and a week just outside it is common.
    ratio, reach = last["actual"] / last["peak"], (last["upper"] / last["peak"]) ** 2
    if max((ratio > reach).sum(), (ratio < 1 / reach).sum()) >= _MISSES:
        yield Message(
            "Last week was far from its forecast. If load was moved, the range is too narrow."
        )
    if len(evaluation.held_out) < _WHOLE_YEAR:
        yield Message(
            "The range comes from tests on only {count} past days, which is less than a year.",
            count=len(evaluation.held_out),
        )
