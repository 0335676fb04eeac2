"""A study's edits, known changes and transfers, reconciled with each other and with its data."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from forecasting.inputs.quality.edits import Edit, apply_edits
from forecasting.messages import InputError, Message
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.remembered import Remembered
from forecasting.risk.load_changes.coupling import TransferEstimate
from forecasting.risk.load_changes.moves import Moves, planned_moves
from forecasting.risk.load_changes.past_transfers import (
    block_of,
    explained,
    moves_at,
    not_applied,
    restating,
    settle,
)
from forecasting.study.load_changes import LoadChange, PastTransfer, Transfer

_corrected = Remembered(apply_edits)


@dataclass(frozen=True, eq=False)
class Adjustments:
    """The fields are as they were entered, by substation."""

    originals: Mapping[str, PeakHistory]
    edits: Mapping[str, tuple[Edit, ...]]
    changes: Mapping[str, tuple[LoadChange, ...]]
    transfers: tuple[Transfer, ...]
    past_transfers: tuple[PastTransfer, ...]

    def original(self, name: str) -> PeakHistory:
        return self.originals[name]

    def edited(self, name: str) -> PeakHistory:
        return _corrected(self.original(name), self.edits[name])

    def recorded(self, name: str) -> PeakHistory:
        """Edits that cannot be applied stop their own substation, and no other."""
        try:
            return self.edited(name)
        except InputError:
            return self.original(name)

    @cached_property
    def estimates(self) -> tuple[TransferEstimate, ...]:
        return self._settled(self.originals, self.past_transfers)

    @cached_property
    def moves(self) -> Moves:
        return planned_moves(self.changes, self.transfers, self.recorded)

    @cached_property
    def questions(self) -> dict[str, tuple[Message, ...]]:
        """By substation, of the transfers and reductions that are not applied as entered."""
        said = [(excess.names, excess.warning) for excess in self.moves.excesses]
        said += [
            ((estimate.transfer.source, estimate.transfer.target), not_applied(estimate))
            for estimate in self.estimates
            if not estimate.applied
        ]
        questions: dict[str, tuple[Message, ...]] = {}
        for names, text in said:
            questions |= {name: (*questions.get(name, ()), text) for name in names}
        return questions

    def cautions_of(self, name: str) -> tuple[Message, ...]:
        applied = self.edits_of(name)
        aside = (_set_aside(edit) for edit in self.edits[name] if edit not in applied)
        return (*self.questions.get(name, ()), *aside)

    def changes_of(self, name: str) -> tuple[LoadChange, ...]:
        return self.moves.changes.get(name, ())

    def edits_of(self, name: str) -> tuple[Edit, ...]:
        estimates = self.estimates if name in self._coupled else ()
        return self._edits(self.originals[name], estimates)

    def restated_before(self, month: int) -> dict[str, PeakHistory]:
        """The histories as they would have been edited and restated before a month number."""
        known, restated = {}, {}
        for name in sorted(self.originals):
            with suppress(InputError):
                known[name] = self.originals[name].before(month)
        estimates = self._settled(known, [t for t in self.past_transfers if t.date < month])
        for name, history in known.items():
            with suppress(InputError):
                restated[name] = apply_edits(history, self._edits(history, estimates))
        return restated

    @cached_property
    def _coupled(self) -> set[str]:
        return {name for t in self.past_transfers for name in (t.source, t.target)}

    def _settled(
        self, histories: Mapping[str, PeakHistory], past: Sequence[PastTransfer]
    ) -> tuple[TransferEstimate, ...]:
        usable = {}
        for name in self._coupled & histories.keys():
            with suppress(InputError):
                apply_edits(histories[name], self.edits[name])
                usable[name] = histories[name]
        return settle(usable, self.edits, past, self.transfers)

    def _edits(
        self, history: PeakHistory, estimates: Sequence[TransferEstimate]
    ) -> tuple[Edit, ...]:
        """A step counts once: a transfer or load that explains it takes the place of its edit."""
        name = history.substation
        moves = moves_at(name, estimates)
        moved = [(t.date, size) for t, size in moves]
        moved += [(t.back, -size) for t, size in moves if t.back is not None]
        stated = [
            (change.date, change.size * change.coincidence)
            for change in self.changes_of(name)
            if change.begun(history) and change.ramp_years == 1
        ]
        own = tuple(
            e
            for e in self.edits[name]
            if not explained(history, e, moved + stated)
            and not any(block_of(history, e, t) * size > 0 for t, size in moves)
        )
        return own + restating(apply_edits(history, own), estimates) if moved else own


def _set_aside(edit: Edit) -> Message:
    return Message(
        "The edit '{reason}' is set aside: a transfer or known load explains the same step, "
        "which counts once.",
        reason=edit.reason,
    )
