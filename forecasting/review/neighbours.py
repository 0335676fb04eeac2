"""Which substations are close enough, or are known, to have passed load to each other."""

from collections.abc import Sequence

import numpy as np

from forecasting.numerics.arrays import Array
from forecasting.study.network import Network

NEAREST, FARTHEST = 8, 50.0  # substations, and km
_EARTH_RADIUS = 6371.0  # km


def possible_partners(network: Network, names: Sequence[str]) -> Array:
    """As (names, names), true for each pair between which load may have moved.

    Ties decide where both ends have some. Otherwise positions do, where both are known. Failing
    that, a substation that has ties has no other partner, and of the rest nothing is known.
    """
    rows = {name: row for row, name in enumerate(names)}
    tied = np.zeros((len(names), len(names)), dtype=bool)
    for tie in network.ties:
        if tie.first in rows and tie.second in rows:
            tied[rows[tie.first], rows[tie.second]] = tied[rows[tie.second], rows[tie.first]] = True
    listed, apart = tied.sum(axis=1) > 0, _distances(network, names)
    unlisted = np.where(np.isnan(apart), ~(listed[:, None] | listed), _near(apart))
    possible = tied | (unlisted & ~(listed[:, None] & listed))
    np.fill_diagonal(possible, False)
    return possible


def _distances(network: Network, names: Sequence[str]) -> Array:
    """Along the chord, which at these lengths is the great circle. NaN without a position. [km]"""
    north, east = np.radians([network.position(name) or (np.nan, np.nan) for name in names]).T
    points = np.column_stack(
        [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    )
    return _EARTH_RADIUS * np.sqrt(np.maximum(2 - 2 * points @ points.T, 0))


def _near(apart: Array) -> Array:
    apart = np.nan_to_num(apart, nan=np.inf)
    reach = np.sort(apart, axis=1)[:, min(NEAREST, len(apart) - 1)]  # the nearest is itself
    near = apart <= np.minimum(reach, FARTHEST)[:, None]
    return near | near.T
