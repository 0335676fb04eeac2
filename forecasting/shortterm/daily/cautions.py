"""Reasons to trust a daily forecast less than its band says."""

from collections.abc import Iterator

import pandas as pd

from forecasting.messages import Message
from forecasting.shortterm.daily.days import MOST_DAYS, Days
from forecasting.shortterm.daily.evaluation import Evaluation

_UNUSUAL = 4  # standard deviations from the time of year's mean
_WHOLE_YEAR = 350  # held-out days
_MISSES = 5  # of the last seven days


def about_temperatures(days: Days, given: pd.Series, usual: pd.DataFrame) -> Iterator[Message]:
    if given.isna().any():
        yield Message(
            "Days without a temperature: {count}. They use that of the time of year, "
            "with a wider range.",
            count=int(given.isna().sum()),
        )
    seen = days.past["temperature"]
    odd = (given - usual["mean"]).abs() > _UNUSUAL * usual["std"]
    if (odd | (given < seen.min()) | (given > seen.max())).any():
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
            "The range rests on only {count} held-out days, less than a year.",
            count=len(evaluation.held_out),
        )
