"""A study's adjustments, carried up to the supply points above each substation."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.inputs.options import listing
from forecasting.inputs.quality.edits import Edit, apply_edits
from forecasting.messages import InputError, Message
from forecasting.peaks.history import PeakHistory, is_counted
from forecasting.peaks.remembered import Remembered
from forecasting.peaks.units import ENERGY, POWER, REAL_POWER, USUAL_POWER_FACTOR, convert_power
from forecasting.risk.load_changes.adjustments import Adjustments
from forecasting.risk.load_changes.coupling import TransferEstimate
from forecasting.risk.load_changes.past_transfers import describe
from forecasting.risk.load_changes.recorded import split
from forecasting.risk.supply_points.history import Feed, Summed, summed_history
from forecasting.study.load_changes import LoadChange
from forecasting.study.study import Study

_restated = Remembered(apply_edits)


@dataclass(frozen=True, eq=False)
class NetworkAdjustments(Adjustments):
    """Answers for a supply point as for a substation. `edits` holds those of both."""

    study: Study

    def original(self, name: str) -> PeakHistory:
        return self.originals[name] if name in self.originals else self.summed(name).history

    def summed(self, name: str) -> Summed:
        """Of the sites that can be added. `check` says whether that is all of them."""
        if name not in self._sums:
            feeds = {site: self._edited_or_read(site) for site in self.feeds(name)}
            self._sums[name] = self._sum(name, feeds)
        return self._sums[name]

    def feeds(self, name: str) -> list[str]:
        """The nearest sites below it that have peaks of their own, the largest first."""
        if name not in self._feeds:
            self._feeds[name] = sorted(self._nearest(name), key=self._size, reverse=True)
        return self._feeds[name]

    def unit_of(self, name: str) -> str:
        return self.originals[name if name in self.originals else self.feeds(name)[0]].unit

    def scale(self, site: str, point: str) -> float:
        """What turns a site's loads into a supply point's unit."""
        unit, to = self.unit_of(site), self.unit_of(point)
        if unit == to:
            return 1.0
        if unit in POWER and to in POWER:
            return convert_power(1.0, unit, to, self._power_factor(site))
        return ENERGY[unit] / ENERGY[to] if unit in ENERGY and to in ENERGY else 1.0

    def check(self, name: str) -> None:
        """Raises InputError if a supply point's total would leave out a site, or its edits."""
        if name in self.originals:
            return
        feeds = self.feeds(name)
        for site in feeds:
            if not _alike(self.originals[site], self.originals[feeds[0]]):
                raise InputError(
                    Message(
                        "The peaks of {first} and {second} cannot be added, as their units or "
                        "periods differ. Load them alike, or load the peaks of {point} itself.",
                        first=feeds[0],
                        second=site,
                        point=name,
                    )
                )
            try:
                self._restated(site)
            except InputError as error:
                text = Message("{site}: {text}", site=site, text=error.message)
                raise InputError(text) from error

    def changes_of(self, name: str) -> tuple[LoadChange, ...]:
        """A transfer with both ends at or below a supply point is not among its changes."""
        if not self.study.network.is_supply_point(name):
            return super().changes_of(name)
        if name not in self._inherited:
            below = self._below(name)
            within = {name, *below}
            inner = {describe(t) for t in self.transfers if {t.source, t.target} <= within}
            moved = {describe(t) for t in self.transfers}
            changes = [change for change in self._entered(name) if change.name not in inner]
            for site in below:
                changes += [
                    replace(
                        change,
                        name=change.name if change.name in moved else f"{site}: {change.name}",
                        size=change.size * self.scale(site, name),
                    )
                    for change in self._settled_at(site)
                    if change.name not in inner and not self._never_comes(site, change, moved)
                ]
            self._inherited[name] = tuple(changes)
        return self._inherited[name]

    def _never_comes(self, site: str, change: LoadChange, transfers: set[Message]) -> bool:
        """A load that is still to come at a closed site. A transfer moves load that is there."""
        if not self.study.of(site).closed or change.name in transfers:
            return False
        return change.size > 0 and not change.begun(self.original(site))

    def edits_of(self, name: str) -> tuple[Edit, ...]:
        if not self.study.network.is_supply_point(name):
            return super().edits_of(name)
        return self._edits(self.original(name), self.estimates)

    def cautions_of(self, name: str) -> tuple[Message, ...]:
        own = super().cautions_of(name)
        if not self.study.network.is_supply_point(name):
            return own
        below = self._below(name)
        asked = dict.fromkeys(text for site in below for text in self.questions.get(site, ()))
        return (*own, *(text for text in asked if text not in own), *self._of_closed(name, below))

    def _of_closed(self, name: str, below: Sequence[str]) -> Iterator[Message]:
        """Their load goes somewhere, and only the planner knows whether it leaves this point."""
        end = self.original(name).end
        closed = [s for s in below if s in self.originals and self.study.of(s).closed]
        histories = (self._edited_or_read(site) for site in closed)
        if recent := [h.substation for h in histories if (h.peaks[h.months >= end - 12] > 0).any()]:
            yield Message(
                "The latest peaks include load at sites that have closed: {names}. That load is "
                "taken to stay below this supply point. If it has left, enter a reduction here.",
                names=listing(recent),
            )

    def basis_of(self, name: str) -> str:
        """As `Case.basis`."""
        if name not in self.originals:
            return self.summed(name).basis
        return "meter" if self.study.network.is_supply_point(name) else ""

    def basis_notes(self, name: str) -> tuple[Message, ...]:
        if name in self.originals:
            return ()
        notes, below = list(self.summed(name).notes), self._below(name)
        if lacking := [s for s in self.study.network.substations_under(name) if s not in below]:
            text = Message(
                "It leaves out the sites that have no peaks: {names}.", names=listing(lacking)
            )
            notes.append(text)
        real = self.unit_of(name) in REAL_POWER
        if other := [
            site for site in self.feeds(name) if (self.unit_of(site) in REAL_POWER) != real
        ]:
            notes.append(
                Message(
                    "The peaks of {names} were turned into {unit} at their ratings' power factor, "
                    "or else at {factor:g}.",
                    names=listing(other),
                    unit=self.unit_of(name),
                    factor=USUAL_POWER_FACTOR,
                )
            )
        return tuple(notes)

    def restated_before(self, month: int) -> dict[str, PeakHistory]:
        """Each total is made again, so that no later peak fills a gap in it."""
        restated = super().restated_before(month)
        for name in self.study.supply_points:
            feeds = {site: restated[site] for site in self.feeds(name) if site in restated}
            if feeds and name not in self.originals:
                with suppress(InputError):
                    history = self._sum(name, feeds).history
                    restated[name] = apply_edits(history, self._edits(history, ()))
        return restated

    def _edits(
        self, history: PeakHistory, estimates: Sequence[TransferEstimate]
    ) -> tuple[Edit, ...]:
        """A meter saw the past transfers across its boundary. A sum has them restated."""
        name = history.substation
        if self.study.network.is_supply_point(name):
            estimates = list(self._crossing(name, estimates)) if name in self.originals else ()
        return super()._edits(history, estimates)

    def _crossing(
        self, name: str, estimates: Sequence[TransferEstimate]
    ) -> Iterator[TransferEstimate]:
        within = {name, *self._below(name)}
        for estimate in estimates:
            t = estimate.transfer
            if (t.source in within) != (t.target in within):
                scale = self.scale(t.source if t.source in within else t.target, name)
                yield replace(
                    estimate,
                    transfer=replace(t, source=name)
                    if t.source in within
                    else replace(t, target=name),
                    size=estimate.size * scale,
                    amounts=tuple(amount * scale for amount in estimate.amounts),
                )

    def _sum(self, name: str, histories: Mapping[str, PeakHistory]) -> Summed:
        study, lead = self.study, next(iter(histories.values()))
        meters = study.supplement.readings.by_name
        feeds = tuple(
            Feed(
                history,
                self.scale(site, name),
                self._settled_at(site, whole=True),
                study.of(site).closed,
                meters.get(site),
                tuple(
                    (edit.first, edit.last)
                    for edit in self.edits[site]
                    if edit.action in ("exclude", "correct")
                ),
            )
            for site, history in histories.items()
            if _alike(history, lead)
        )
        direct = tuple(
            replace(change, size=change.size * self.scale(point, name))
            for point in self._unmetered(name)
            for change in self._entered(point)
        )
        return summed_history(name, self.unit_of(name), feeds, direct, study.network.coincidence)

    def _below(self, name: str) -> list[str]:
        return [site for site in self.study.network.descendants(name) if site in self.edits]

    def _nearest(self, name: str) -> Iterator[str]:
        for child in self.study.network.children(name):
            yield from [child] if child in self.originals else self._nearest(child)

    def _unmetered(self, name: str) -> Iterator[str]:
        """It and the points between it and its `feeds`."""
        yield name
        for child in self.study.network.children(name):
            if child in self.edits and child not in self.originals:
                yield from self._unmetered(child)

    def _size(self, site: str) -> float:
        history = self.originals[site]
        return float(np.fmax.reduce(history.peaks[-12:])) * POWER.get(history.unit, 1.0)

    def _power_factor(self, site: str) -> float:
        stated = (rating.power_factor for rating in self.study.of(site).ratings)
        return next(filter(None, stated), USUAL_POWER_FACTOR)

    def _entered(self, name: str) -> tuple[LoadChange, ...]:
        """Those of the site itself, and none from below it."""
        if name in self.originals:
            return super().changes_of(name)
        return tuple(load for load in self.study.of(name).changes if load.probability)

    def _settled_at(self, site: str, *, whole: bool = False) -> tuple[LoadChange, ...]:
        """A site's own peaks say best whether a doubtful load has come, so they decide for all."""
        changes = self.changes_of(site) if whole else self._entered(site)
        if site in self.originals and any(change.may_be_late for change in changes):
            with suppress(InputError):
                return split(self._restated(site), changes).changes
        return changes

    def _restated(self, site: str) -> PeakHistory:
        if site not in self._histories:
            self._histories[site] = _restated(self.originals[site], self.edits_of(site))
        return self._histories[site]

    def _edited_or_read(self, site: str) -> PeakHistory:
        try:
            return self._restated(site)
        except InputError:
            return self.originals[site]

    @cached_property
    def _histories(self) -> dict[str, PeakHistory]:
        return {}

    @cached_property
    def _sums(self) -> dict[str, Summed]:
        return {}

    @cached_property
    def _feeds(self) -> dict[str, list[str]]:
        return {}

    @cached_property
    def _inherited(self) -> dict[str, tuple[LoadChange, ...]]:
        return {}


def _alike(first: PeakHistory, second: PeakHistory) -> bool:
    units = {first.unit, second.unit}
    same_kind = len(units) == 1 or units <= POWER.keys() or units <= ENERGY.keys()
    same_years = is_counted(first.start // 12) == is_counted(second.start // 12)
    return same_kind and same_years and first.periods == second.periods
