"""The capital that may be spent in each year."""

import math
from dataclasses import dataclass

import numpy as np

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array


@dataclass(frozen=True)
class Budget:
    """The capital that may be spent in each year, in the study's currency.

    Parameters
    ----------
    yearly : float, optional
        The limit of any year that `by_year` does not name. By default there is none.
    by_year : tuple of (int, float), optional
        Planning years, each with its own limit.
    """

    yearly: float | None = None
    by_year: tuple[tuple[int, float], ...] = ()

    def __post_init__(self) -> None:
        amounts = [self.yearly or 0, *(amount for _, amount in self.by_year)]
        if not all(0 <= amount < math.inf for amount in amounts):
            raise InputError(Message("Give a budget of zero or more."))
        if len(dict(self.by_year)) < len(self.by_year):
            raise InputError(Message("The budget has a year twice. Give each year one amount."))

    def __bool__(self) -> bool:
        return self.yearly is not None or bool(self.by_year)

    def limits(self, years: Array) -> Array:
        """Each year's limit.

        Parameters
        ----------
        years : numpy.ndarray
            Planning years.

        Returns
        -------
        numpy.ndarray
            Infinite for a year with no limit.

        Examples
        --------
        >>> Budget(by_year=((2031, 8e6),)).limits(np.array([2030, 2031])).tolist()
        [inf, 8000000.0]
        """
        named, usual = dict(self.by_year), math.inf if self.yearly is None else self.yearly
        return np.array([named.get(year, usual) for year in years.tolist()], dtype=float)
