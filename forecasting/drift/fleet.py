"""What a fleet's histories teach about any one of its substations."""

from collections.abc import Sequence
from dataclasses import dataclass

from forecasting.history import PeakHistory


@dataclass(frozen=True)
class Lessons:
    substations: int = 0


def learn(histories: Sequence[PeakHistory], first_month: int = 1) -> Lessons:
    return Lessons(len(histories))
