"""How a column's numbers behave, judged on a sample of rows."""

from functools import cached_property

import numpy as np

from forecasting.inputs.reading.cells import numbers
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.files.grid import Cells
from forecasting.numerics.arrays import Array

_ROWS = 200  # from the top, and as many again from all the way down
ENOUGH = 12  # values, below which they are no evidence


class Profiles:
    """The same rows of every column. `label` is the column that says whose each row is."""

    def __init__(self, table: Table, label: str | None = None) -> None:
        self._table, self._label = table, label
        self._values: dict[str, Array] = {}

    @cached_property
    def _spots(self) -> Array:
        count = len(self._table)
        if count <= 2 * _ROWS:
            return np.arange(count)
        # Not evenly spaced, which could meet the same hour of every day.
        return np.union1d(np.arange(_ROWS), np.random.default_rng(0).integers(0, count, _ROWS))

    def _cells(self, column: str) -> Cells:
        cells = self._table.cells[column]
        typed = None if cells.typed is None else cells.typed[self._spots]
        return Cells(cells.text.take(self._spots), typed)

    def values(self, column: str) -> Array:
        """NaN for whatever is not a number."""
        if column not in self._values:
            cells = self._cells(column)
            decimal = self._table.options.decimal or numbers.weigh(cells).decimal or "point"
            values = numbers.parse(cells, decimal)[0]
            self._values[column] = np.where(np.abs(values) < 1e15, values, np.nan)
        return self._values[column]

    def _known(self, column: str) -> Array:
        values = self.values(column)
        return values[~np.isnan(values)]

    def is_known(self, column: str) -> bool:
        return len(self._known(column)) >= ENOUGH

    def is_binary(self, column: str) -> bool:
        return self.is_known(column) and bool(np.isin(self._known(column), (0, 1)).all())

    def is_whole(self, column: str) -> bool:
        return bool((self._known(column) % 1 == 0).all())

    def is_steady(self, column: str) -> bool:
        """The same from one row of a substation to its next, but for a rare step: a rating."""
        values = self.values(column)
        groups = self._cells(self._label).encoded()[1] if self._label else np.zeros(len(values))
        order = np.flatnonzero(~np.isnan(values))
        order = order[np.argsort(groups[order], kind="stable")]
        steps = np.diff(values[order])[np.diff(groups[order]) == 0]
        rare = len(steps) >= ENOUGH - 1 and (steps != 0).mean() <= 0.1
        return bool(rare and np.median(values[order]) > 0)

    def swing(self, column: str) -> float:
        """The range of the middle 90% as a share of its size: a few percent for a voltage."""
        if not self.is_known(column):
            return np.nan
        low, high = np.quantile(self._known(column), (0.05, 0.95))
        return float((high - low) / max(abs(low), abs(high), 1e-12))

    def varies(self, column: str) -> bool:
        return self.swing(column) > 0.08 and not (self.is_steady(column) or self.is_binary(column))

    def is_like_load(self, column: str) -> bool:
        """Varying, and seldom near zero, as rain and sunshine often are."""
        return 0.03 < self.swing(column) < 0.9 and not self.is_steady(column)

    def size(self, column: str) -> float:
        known = self._known(column)
        return float(np.median(np.abs(known))) if known.size else 0.0

    def _together(self, columns: list[str]) -> Array:
        values = np.column_stack([self.values(column) for column in columns])
        return values[~np.isnan(values).any(axis=1)]

    def likeness(self, first: str, second: str) -> float:
        """The correlation of ranks, which a few wild readings do not upset."""
        values = self._together([first, second])
        if len(values) < ENOUGH or not np.ptp(values, axis=0).all():
            return 0.0
        ranks = [np.searchsorted(np.sort(column), column) for column in values.T]
        return float(np.corrcoef(ranks)[0, 1])

    def total_among(self, columns: list[str]) -> str | None:
        """The column that is the sum of the others. Columns in fixed proportion prove nothing."""
        total = max(columns, key=self.size)
        values = self._together([total, *(column for column in columns if column != total)])
        values = values[values[:, 0] != 0]
        if len(values) < ENOUGH or len(columns) < 3:
            return None
        shares = values[:, 1:] / values[:, :1]
        misfit = np.quantile(np.abs(shares.sum(axis=1) - 1), 0.9)
        return (
            total if misfit < 0.005 and shares.std(axis=0).max() > max(3 * misfit, 2e-3) else None
        )

    def are_one_flow(self, columns: list[str]) -> bool:
        """Whether three of them are P, Q and S, in that S² = P² + Q² throughout."""
        for apparent in columns:
            rest = [column for column in columns if column != apparent]
            for at, real in enumerate(rest):
                for reactive in rest[:at]:
                    s, p, q = self._together([apparent, real, reactive]).T
                    close = np.abs(np.hypot(p, q) - s) < 0.004 * s
                    minor = min(self.size(real), self.size(reactive)) > 0.1 * self.size(apparent)
                    if len(s) >= ENOUGH and minor and close.mean() > 0.9:
                        return True
        return False
