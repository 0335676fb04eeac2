"""The user's corrections to a history. The original is never changed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from forecasting.messages import InputError, Message, unknown_choice
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.seasons import in_season

ACTIONS = {
    "exclude": Message("Exclude"),
    "correct": Message("Replace with a value"),
    "scale": Message("Multiply by a factor"),
    "add": Message("Add an amount"),
    "keep": Message("Keep as real"),
}


@dataclass(frozen=True)
class Edit:
    """A correction to a run of months, with its reason.

    To adjust for a step, scale or add to the months before it. Of annual or seasonal peaks, an
    edit applies to the whole of each period that it touches.

    Parameters
    ----------
    action : {"exclude", "correct", "scale", "add", "keep"}
        ``keep`` changes nothing, and settles the findings that lie within its months.
    first, last : int
        The first and last months, both included, as `month_number` gives them.
    reason : str
        Why it was made. Reports show it.
    value : float, optional
        The new peak for ``correct`` or the amount for ``add`` [unit of the peaks], or the factor
        for ``scale`` [unitless].
    season : str, optional
        Of seasonal peaks, the only season to change.

    Examples
    --------
    >>> from forecasting import Edit, month_number
    >>> june = month_number(2021, 6)
    >>> Edit("exclude", june, june, "Carried a neighbour's load").action
    'exclude'
    """

    action: str
    first: int
    last: int
    reason: str
    value: float | None = None
    season: str = ""

    def __post_init__(self) -> None:
        if self.action not in ACTIONS:
            raise unknown_choice(self.action, ACTIONS)
        if self.last < self.first:
            raise InputError(Message("The last month of an edit cannot come before its first."))
        if not self.reason.strip():
            raise InputError(Message("Give a reason for the edit. It will appear in reports."))
        if self.action in ("correct", "scale", "add"):
            if self.value is None or not math.isfinite(self.value):
                raise InputError(Message("This edit needs a value."))
            if self.action != "add" and self.value <= 0:
                raise InputError(Message("The value must be above zero."))


@dataclass(frozen=True)
class MonthlyAmounts(Edit):
    """Adds one of `amounts` to each month from `first` on. It is worked out, and never stored."""

    amounts: tuple[float, ...] = ()


def apply_edits(history: PeakHistory, edits: Sequence[Edit]) -> PeakHistory:
    """The history after each edit in turn."""
    if not edits:
        return history
    peaks = history.peaks.copy()
    for edit in edits:
        held = _held(history, edit)
        if isinstance(edit, MonthlyAmounts):
            peaks[held] += np.take(edit.amounts, history.months[held] - edit.first, mode="clip")
        elif edit.action == "scale":
            peaks[held] *= edit.value
        elif edit.action == "add":
            peaks[held] += edit.value
        elif edit.action != "keep":
            peaks[held] = edit.value if edit.action == "correct" else np.nan
    return replace(history, peaks=peaks)


def _held(history: PeakHistory, edit: Edit) -> Array:
    months, periods = history.months, history.periods
    held = (months >= edit.first) & (months <= edit.last)
    seasons = {season.name: season for season in (periods.seasons if periods else ())}
    if edit.season and edit.season not in seasons:
        raise InputError(
            Message(
                "An edit is for season '{name}', which these peaks do not have. Undo it.",
                name=edit.season,
            )
        )
    if periods is None:
        return held
    numbers = periods.numbers(months)
    held = np.isin(numbers, numbers[held])
    return held & in_season(seasons[edit.season], months) if edit.season else held
