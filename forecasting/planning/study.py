"""A study: the data and every assumption. Pages, reports and commands are all views of one."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from forecasting.history import PeakHistory
from forecasting.inputs.checks import suggestions
from forecasting.inputs.edits import Edit, apply_edits
from forecasting.messages import InputError, Message
from forecasting.planning.alternatives import Alternative, Economics
from forecasting.planning.case import Case, Criterion
from forecasting.planning.changes import LoadChange, Transfer
from forecasting.planning.coupling import PastTransfer, TransferEstimate, estimate_transfers
from forecasting.planning.ratings import Rating
from forecasting.settings import Growth, Settings


@dataclass(frozen=True)
class Assumptions:
    """What the user says of one substation. `growth` overrides the study's.

    `load_duration` is a year's hourly loads over its peak, as `energy.load_duration` gives them.
    """

    growth: Growth | None = None
    ratings: tuple[Rating, ...] = ()
    changes: tuple[LoadChange, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    edits: tuple[Edit, ...] = ()
    load_duration: tuple[float, ...] = ()
    notes: str = ""


@dataclass(frozen=True)
class Study:
    """`histories` are as they were read. `scenario_spread` is in points of growth a year."""

    histories: tuple[PeakHistory, ...]
    name: str = ""
    settings: Settings = field(default_factory=Settings)
    criterion: Criterion = field(default_factory=Criterion)
    economics: Economics = field(default_factory=Economics)
    assumptions: Mapping[str, Assumptions] = field(default_factory=dict)
    transfers: tuple[Transfer, ...] = ()
    past_transfers: tuple[PastTransfer, ...] = ()
    scenario_spread: float = 1.0
    notes: str = ""
    earlier_model: bool = field(default=False, compare=False)  # opened from a file of format 1

    def __post_init__(self) -> None:
        if not 0 < len(self.originals) == len(self.histories):
            raise InputError(Message("A study needs substations, each with a name of its own."))
        transfers: list[Transfer | PastTransfer] = [*self.transfers, *self.past_transfers]
        for transfer in transfers:
            units = {self.original(name).unit for name in (transfer.source, transfer.target)}
            if len(units) > 1:
                raise InputError(Message("The two ends of a transfer must have the same unit."))

    @cached_property
    def originals(self) -> dict[str, PeakHistory]:
        return {history.substation: history for history in self.histories}

    def original(self, name: str) -> PeakHistory:
        if name not in self.originals:
            raise InputError(
                Message("There is no substation named '{name}'. Check the spelling.", name=name)
            )
        return self.originals[name]

    def of(self, name: str) -> Assumptions:
        return self.assumptions.get(name, Assumptions())

    def growth_of(self, name: str) -> Growth:
        return self.of(name).growth or self.settings.growth

    def assuming(self, name: str, /, **changed: Any) -> "Study":
        """This study with some of one substation's assumptions replaced."""
        self.original(name)
        return replace(
            self, assumptions={**self.assumptions, name: replace(self.of(name), **changed)}
        )

    def with_histories(self, histories: tuple[PeakHistory, ...]) -> "Study":
        """New data under the same assumptions, less the transfers that have lost an end."""
        names = {history.substation for history in histories}
        return replace(
            self,
            histories=histories,
            transfers=tuple(t for t in self.transfers if {t.source, t.target} <= names),
            past_transfers=tuple(t for t in self.past_transfers if {t.source, t.target} <= names),
        )

    def accepting_suggestions(self, names: Iterable[str] | None = None) -> "Study":
        """With the edit that each finding suggests, for the substations named or for all."""
        assumptions = dict(self.assumptions)
        for name in self.originals if names is None else names:
            if suggested := suggestions(self.case(name).findings):
                assumptions[name] = replace(self.of(name), edits=self.of(name).edits + suggested)
        return replace(self, assumptions=assumptions)

    def updated(self, histories: tuple[PeakHistory, ...]) -> "Study | None":
        """This study on a newer file of the same substations, or None if it is of others.

        A name alone proves nothing, as unrelated files share names such as Sheet1.
        """
        others = {
            new.substation
            for new in histories
            if new.substation in self.originals
            and not _same_load(self.originals[new.substation], new)
        }
        if not {history.substation for history in histories} & self.originals.keys() - others:
            return None
        kept = {name: own for name, own in self.assumptions.items() if name not in others}
        return replace(self.with_histories(histories), assumptions=kept)

    def edited(self, name: str) -> PeakHistory:
        return apply_edits(self.original(name), self.of(name).edits)

    @cached_property
    def transfer_estimates(self) -> tuple[TransferEstimate, ...]:
        names = {name for t in self.past_transfers for name in (t.source, t.target)}
        return estimate_transfers({name: self.edited(name) for name in names}, self.past_transfers)

    def case(self, name: str) -> Case:
        own = self.of(name)
        edits = own.edits + self._transfer_edits(name)
        return Case(
            apply_edits(self.original(name), edits),
            replace(self.settings, growth=self.growth_of(name)),
            own.ratings,
            own.changes + self._transfer_changes(name),
            self.criterion,
            edits,
            load_duration=own.load_duration,
        )

    def _transfer_edits(self, name: str) -> tuple[Edit, ...]:
        """Earlier months are restated as if today's boundaries had always held."""
        if not any(name in (t.source, t.target) for t in self.past_transfers):
            return ()
        return tuple(
            Edit("add", self.original(name).start, t.date - 1, _describe(t), sign * estimate.size)
            for estimate in self.transfer_estimates
            if (sign := _sign(t := estimate.transfer, name))
        )

    def _transfer_changes(self, name: str) -> tuple[LoadChange, ...]:
        return tuple(
            LoadChange(_describe(t), sign * t.size, t.year, t.month)
            for t in self.transfers
            if (sign := _sign(t, name))
        )


def _same_load(old: PeakHistory, new: PeakHistory) -> bool:
    _, in_old, in_new = np.intersect1d(old.months, new.months, return_indices=True)
    agree = np.isclose(old.peaks[in_old], new.peaks[in_new], rtol=1e-3, equal_nan=True)
    return bool(2 * agree.sum() > len(agree))


def _sign(transfer: Transfer | PastTransfer, name: str) -> int:
    return (name == transfer.target) - (name == transfer.source)


def _describe(transfer: Transfer | PastTransfer) -> Message:
    return Message(
        "Transfer from {source} to {target}", source=transfer.source, target=transfer.target
    )
