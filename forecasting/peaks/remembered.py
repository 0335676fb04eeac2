"""Work on a history, kept from one study to the next."""

from collections.abc import Callable
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from forecasting.peaks.history import PeakHistory

Item = TypeVar("Item")


class Remembered(Generic[Item]):
    """Keeps each history's last result for as long as the history lives.

    Every edit makes a new study, which would otherwise work out all its substations again.
    """

    def __init__(self, function: Callable[[PeakHistory, tuple[Item, ...]], PeakHistory]) -> None:
        self._function = function
        self._last: WeakKeyDictionary[PeakHistory, tuple[tuple[Item, ...], PeakHistory | None]]
        self._last = WeakKeyDictionary()

    def __call__(self, history: PeakHistory, items: tuple[Item, ...]) -> PeakHistory:
        if not items:
            return history
        last = self._last.get(history)
        if last is None or last[0] != items:
            result = self._function(history, items)
            # An entry that held its own key would never be dropped.
            last = self._last[history] = items, None if result == history else result
        return last[1] or history
