"""An array of numbers as a small, immutable value that compares and is saved exactly."""

import math
import zlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from forecasting.numerics.arrays import Array

_MOST_DECIMALS = 6
_WIDTH = 8  # bytes in a number


@dataclass(frozen=True)
class Packed:
    """`data` is zlib of little-endian doubles times 10^`decimals`: all first bytes, then all
    second bytes, and so on. Whole numbers end in zero bytes, which then cost next to nothing.
    """

    shape: tuple[int, ...]
    decimals: int
    data: bytes = field(repr=False)

    def __post_init__(self) -> None:
        if min(self.shape, default=0) < 1 or not 0 <= self.decimals <= _MOST_DECIMALS:
            raise ValueError("packed array")

    @classmethod
    def of(cls, values: ArrayLike) -> Self:
        array = np.asarray(values, dtype=float)
        flat = np.where(np.isnan(array), np.nan, array).ravel()  # one kind of NaN
        decimals = _decimals(flat)
        if decimals is not None:
            flat = np.rint(flat * 10**decimals)
        planes = flat.astype("<f8").view(np.uint8).reshape(-1, _WIDTH).T
        return cls(array.shape, decimals or 0, zlib.compress(planes.tobytes(), 1))

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @cached_property
    def is_whole(self) -> bool:
        return self._bytes() is not None

    def unpack(self) -> Array:
        if (content := self._bytes()) is None:
            raise ValueError("packed array")
        planes = np.frombuffer(content, np.uint8).reshape(_WIDTH, -1)
        return planes.T.copy().view("<f8").reshape(self.shape) / 10**self.decimals

    def _bytes(self) -> bytes | None:
        """Never unpacks more than the shape says, whatever the data hold."""
        stream, length = zlib.decompressobj(), _WIDTH * self.size
        try:
            content = stream.decompress(self.data, length + 1)
        except zlib.error:
            return None
        return content if stream.eof and len(content) == length else None


def _decimals(values: Array) -> int | None:
    """The fewest that give every value back exactly."""
    with np.errstate(over="ignore"):
        for decimals in range(_MOST_DECIMALS + 1):
            if all(
                np.array_equal(np.rint(part * 10**decimals) / 10**decimals, part, equal_nan=True)
                for part in (values[:100], values)
            ):
                return decimals
    return None
