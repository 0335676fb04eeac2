"""The orders of a seasonal ARIMA model: typed, or chosen from the data."""

import re
from typing import NamedTuple

import numpy as np

from forecasting.messages import FitError, InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.numerics.quiet import quietly
from forecasting.preparation.baseline import baseline


class Orders(NamedTuple):
    """(p,d,q)(P,D,Q), with a season of twelve months."""

    p: int = 0
    d: int = 0
    q: int = 0
    P: int = 0
    D: int = 0
    Q: int = 0

    def __str__(self) -> str:
        return "({},{},{})({},{},{})".format(*self)

    @property
    def terms(self) -> tuple[int, int, int, int]:
        """How many AR, MA, seasonal AR and seasonal MA coefficients there are."""
        return self.p, self.q, self.P, self.Q

    @property
    def lost(self) -> int:
        """Months that differencing uses up."""
        return self.d + 12 * self.D

    def difference(self, values: Array) -> Array:
        """Along the first axis."""
        for lag in [1] * self.d + [12] * self.D:
            values = values[lag:] - values[:-lag]
        return values

    def integrate(self, past: Array, differences: Array) -> Array:
        """The values that follow `past` and have these differences."""
        weights = self.difference(np.eye(self.lost + 1))[0, :-1]
        values = np.concatenate([past[len(past) - self.lost :], differences])
        for lag_zero in range(self.lost, len(values) if self.lost else 0):
            values[lag_zero] -= weights @ values[lag_zero - self.lost : lag_zero]
        return values[self.lost :]


_HIGHEST = Orders(5, 2, 5, 2, 1, 2)


def parse_orders(text: str) -> Orders:
    """Read "(1,0,0)(0,1,1)", with or without brackets or a final 12. Three numbers: no season."""
    words = re.findall(r"[^\s,;()\[\]]+", text)
    if words[6:] == ["12"]:
        words.pop()
    if len(words) in (3, 6) and all(re.fullmatch("[0-9]", word) for word in words):
        orders = Orders(*map(int, words))
        if all(order <= most for order, most in zip(orders, _HIGHEST, strict=True)):
            return orders
    raise InputError(
        Message(
            "'{text}' is not a set of ARIMA orders. Type auto, or orders such as "
            "(1,0,0)(0,1,1), up to {highest}.",
            text=text,
            highest=str(_HIGHEST),
        )
    )


def choose_orders(values: Array) -> Orders:
    """(p,d,q) by statsforecast's stepwise AICc search, for a series without gaps.

    The seasonal part is always (0,1,1): a yearly pattern that may change slowly. On a few years
    of data a free search either lets season and growth die away or takes noise for season.
    """
    from statsforecast.arima import auto_arima_f

    departures = values - baseline(values)
    try:
        with quietly():
            model = auto_arima_f(
                departures / np.std(departures),
                seasonal=False,
                max_d=1,
                max_p=2,
                max_q=2,
                start_p=1,
                start_q=1,
                allowdrift=False,
                allowmean=False,
                approximation=False,
            )
    except (ValueError, RuntimeError) as error:
        raise FitError(
            Message("No ARIMA model suits these peaks. Type the orders or try another method.")
        ) from error
    p, q, _, _, _, d, _ = map(int, model["arma"])
    return Orders(p, d, q, 0, 1, 1)
