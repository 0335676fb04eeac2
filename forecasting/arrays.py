"""The array type of the numerical code."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


def frozen(values: ArrayLike) -> Array:
    """A read-only float copy, so that a value holding it stays immutable."""
    array = np.array(values, dtype=float)
    array.flags.writeable = False
    return array
