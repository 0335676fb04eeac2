"""Present value and net present value. Every sum of money over the years is discounted here."""

import numpy as np

from forecasting.numerics.arrays import Array


def discounted(amounts: Array, discount_rate: float) -> Array:
    """Each year's amount as it is worth in the first year, which is not discounted.

    The years run along the last axis, and `discount_rate` is in percent a year.
    """
    years_on = np.arange(np.shape(amounts)[-1], dtype=float)
    return amounts * (1 + discount_rate / 100) ** -years_on


def present_value(amounts: Array, discount_rate: float) -> Array:
    """The sum of the `discounted` amounts over the years."""
    return discounted(amounts, discount_rate).sum(axis=-1)


def net_present_value(benefits: Array, costs: Array, discount_rate: float) -> Array:
    """The present value of the benefits less the costs.

    Parameters
    ----------
    benefits, costs : numpy.ndarray
        Money by year, from the first forecast year, along the last axis. Any other axes hold
        separate plans.
    discount_rate : float
        [% a year]

    Returns
    -------
    numpy.ndarray
        A value for each plan, in money of the first forecast year.

    Examples
    --------
    >>> round(float(net_present_value(np.array([0, 55, 121]), np.array([100, 0, 0]), 10)), 6)
    50.0
    """
    return present_value(benefits - costs, discount_rate)
