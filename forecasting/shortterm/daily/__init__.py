"""The peaks of the coming days, for choosing a day for maintenance. See docs/daily-peak.md."""

from forecasting.shortterm.daily.days import MOST_DAYS, DayOptions, Days, read_days
from forecasting.shortterm.daily.evaluation import METHODS, Evaluation, evaluate
from forecasting.shortterm.daily.outlook import ACCEPTED_RISK, Outlook, forecast_days

__all__ = [
    "ACCEPTED_RISK",
    "METHODS",
    "MOST_DAYS",
    "DayOptions",
    "Days",
    "Evaluation",
    "Outlook",
    "evaluate",
    "forecast_days",
    "read_days",
]
