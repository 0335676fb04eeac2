"""What can be chosen for a forecast of the hourly curve."""

from dataclasses import dataclass

from forecasting.messages import InputError, Message, unknown_choice

METHODS = {
    "pooled": Message("Same month, recent years"),
    "last-month": Message("Last month"),
    "last-year": Message("Same month last year"),
    "arima": Message("ARIMA for each hour"),
}
BANDS = {
    "errors": Message("95% range of a day's load, from past errors"),
    "day-residual": Message("95% range of a day's load, residual variance"),
    "day-gsjs": Message("95% range of a day's load, GSJS variance"),
    "mean-residual": Message("95% interval of the mean curve, residual variance"),
    "mean-gsjs": Message("95% interval of the mean curve, GSJS variance"),
}
ARIMA_BAND = Message("95% range of a day's load, from the ARIMA")


@dataclass(frozen=True)
class Choices:
    """`growth` is in percent a year, for last year's curve. `country` gives the holidays."""

    method: str = "pooled"
    band: str = "errors"
    growth: float = 0.0
    country: str = ""

    def __post_init__(self) -> None:
        for chosen, known in ((self.method, METHODS), (self.band, BANDS)):
            if chosen not in known:
                raise unknown_choice(chosen, known)
        if not -100 < self.growth <= 100:
            raise InputError(Message("Give the growth in percent a year, between -100 and 100."))
