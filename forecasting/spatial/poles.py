"""Urban poles and roads: growth lands first on the free land that is nearest to them."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np

from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.cells import Cells

_LEAST_PULL = 1e-6  # of the strongest, so that remote land does fill in the end
_REACH = 5  # radii


@dataclass(frozen=True)
class Pole:
    """An urban centre. Growth lands first on the free land that is nearest to it.

    Parameters
    ----------
    x, y : float
        The centre. [km]
    radius : float
        The distance over which the pull falls by a factor of e. [km]
    weight : float, default 1
        The pull at the centre, relative to other poles and roads. [unitless]
    """

    x: float
    y: float
    radius: float
    weight: float = 1.0

    def __post_init__(self) -> None:
        finite = np.isfinite([self.x, self.y, self.radius, self.weight]).all()
        if not (finite and self.radius > 0 and self.weight > 0):
            raise InputError(Message("A pole's radius and weight must be above zero."))

    def distances(self, positions: Array) -> Array:
        return np.hypot(*(positions - (self.x, self.y)).T)


@dataclass(frozen=True)
class Road:
    """A straight stretch of road, which pulls all along it as a pole does.

    Parameters
    ----------
    x, y, to_x, to_y : float
        Its two ends. [km]
    radius : float
        The distance over which the pull falls by a factor of e. [km]
    weight : float, default 1
        The pull on the road, relative to other poles and roads. [unitless]
    """

    x: float
    y: float
    to_x: float
    to_y: float
    radius: float
    weight: float = 1.0

    def __post_init__(self) -> None:
        if not (np.isfinite(astuple(self)).all() and self.radius > 0 and self.weight > 0):
            raise InputError(Message("A road's radius and weight must be above zero."))

    def distances(self, positions: Array) -> Array:
        offsets = positions - (self.x, self.y)
        along = np.array([self.to_x - self.x, self.to_y - self.y])
        shares = np.clip(offsets @ along / (along @ along or 1), 0, 1)
        return np.hypot(*(offsets - shares[:, None] * along).T)


def central_pole(cells: Cells) -> Pole:
    """At today's centre of load, with a radius of half the load's mean distance from it."""
    load = cells.demand[-1].sum(1)
    weights = load if load.any() else None
    centre = np.average(cells.positions, 0, weights)
    distance = np.average(np.hypot(*(cells.positions - centre).T), weights=weights)
    return Pole(float(centre[0]), float(centre[1]), max(float(distance) / 2, cells.side or 0.1))


def attraction(positions: Array, poles: Sequence[Pole | Road]) -> Array:
    """Each cell's pull, 1 for the strongest."""
    pull = np.zeros(len(positions))
    for pole in poles:
        radii = pole.distances(positions) / pole.radius
        if radii.min() > _REACH:
            raise InputError(far_away(Message("{x:g}; {y:g}", x=pole.x, y=pole.y)))
        pull += pole.weight * np.exp(-radii)
    return np.maximum(pull / pull.max(), _LEAST_PULL)


def far_away(name: str) -> Message:
    return Message("'{name}' is far from every cell. Check its position and unit.", name=name)


def allocate(total: float, room: Array, pull: Array) -> Array:
    """Shares out `total`, or as much as fits. Each cell's room fills at a rate set by its pull."""
    from scipy.optimize import brentq

    if total <= 1e-12 * room.sum():
        return np.zeros_like(room)
    if total >= (1 - 1e-12) * room.sum():
        return room

    def taken(log_time: float) -> Array:
        return -room * np.expm1(-np.exp(log_time) * pull)

    return taken(brentq(lambda log_time: taken(log_time).sum() - total, -40, 40))
