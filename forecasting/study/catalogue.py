"""The transformers that a utility buys, and what they cost."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from forecasting.messages import InputError, Message

# The R10 series of preferred numbers, in which transformers are commonly rated.
STANDARD_MVA = tuple(
    round(step * decade, 3)
    for decade in (0.1, 1, 10, 100)
    for step in (1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8)
)
_SCALE = 0.65  # the power of its size by which a unit's cost is taken to grow


@dataclass(frozen=True)
class CatalogueItem:
    """A size of transformer that the utility buys, with its installed cost.

    Parameters
    ----------
    mva : float
        The nameplate rating. [MVA]
    cost : float
        Of one unit with a new bay, in the study's currency.
    replacement_cost : float, optional
        Of one unit in place of an old one. By default, the same as `cost`.
    """

    mva: float
    cost: float
    replacement_cost: float | None = None

    def __post_init__(self) -> None:
        costs = (self.cost, self.replacement_cost or 0)
        if not (0 < self.mva < math.inf and all(0 <= cost < math.inf for cost in costs)):
            raise InputError(
                Message("A catalogue's transformer needs a size above zero and a cost.")
            )

    def cost_as(self, kind: str) -> float:
        """The cost of one unit in an alternative of that `kind`: "transformer" or "replacement"."""
        replacing = kind == "replacement" and self.replacement_cost is not None
        return (self.replacement_cost or 0.0) if replacing else self.cost


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


# Placeholders in no currency, so that the method can be tried. They are no one's prices.
STARTING_CATALOGUE = tuple(
    CatalogueItem(float(mva), *(_rounded(each * mva**_SCALE, 2) for each in (400e3, 300e3)))
    for mva in (0.4, 1, 2.5, 5, 10, 16, 20, 25, 31.5, 40, 50, 63, 80, 100, 160, 250, 400)
)
_STARTING = {item.mva: item for item in STARTING_CATALOGUE}


class Price(NamedTuple):
    cost: float
    placeholder: bool


def is_placeholder(item: CatalogueItem, kind: str = "transformer") -> bool:
    return item.mva in _STARTING and item.cost_as(kind) == _STARTING[item.mva].cost_as(kind)


def check_catalogue(catalogue: Sequence[CatalogueItem]) -> None:
    if len({item.mva for item in catalogue}) < len(catalogue):
        raise InputError(Message("The catalogue has a size twice. Give each size one row."))


def price_of(catalogue: Sequence[CatalogueItem], mva: float, kind: str) -> Price:
    """Of one unit. A size that is not listed is priced from those on either side of it."""
    items = sorted(catalogue or STARTING_CATALOGUE, key=lambda item: item.mva)
    below = [item for item in items if item.mva <= mva * (1 + 1e-9)][-1:]
    above = [item for item in items if item.mva >= mva * (1 - 1e-9)][:1]
    near = below + above
    placeholder = any(is_placeholder(item, kind) for item in near)
    if below == above:
        return Price(near[0].cost_as(kind), placeholder)
    if len(near) == 1:
        cost = near[0].cost_as(kind) * (mva / near[0].mva) ** _SCALE
    else:
        cost = float(
            np.interp(mva, [item.mva for item in near], [item.cost_as(kind) for item in near])
        )
    return Price(_rounded(cost, 3), placeholder)
