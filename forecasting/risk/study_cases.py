"""From a study to each substation's case: entries reconciled, and the fleet's lessons learned."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from forecasting.drift.fleet import learn
from forecasting.drift.lessons import Lessons
from forecasting.evaluation.backtest import PastLessons, origins
from forecasting.inputs.quality.edits import apply_edits
from forecasting.messages import InputError, Message
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.remembered import Remembered
from forecasting.risk.case import Case, StatedBelow
from forecasting.risk.cyclic.adoption import ratings_in_use
from forecasting.risk.data_ends import DataEnds
from forecasting.risk.load_changes.recorded import split
from forecasting.risk.supply_points.adjustments import NetworkAdjustments
from forecasting.risk.supply_points.end_uses import end_uses_of
from forecasting.risk.supply_points.readings import shapes_of
from forecasting.risk.ties import TieAllocation
from forecasting.risk.weather.lending import with_climate
from forecasting.study.load_changes import LoadChange
from forecasting.study.study import Study

_restated = Remembered(apply_edits)
_underlying = Remembered[LoadChange](lambda history, changes: split(history, changes).underlying)


@dataclass(frozen=True, eq=False)
class StudyCases:
    """What is worked out once for a study, and then serves each of its substations."""

    study: Study

    @cached_property
    def adjustments(self) -> NetworkAdjustments:
        edits = {name: self.study.of(name).edits for name in self.study.site_names}
        changes = {name: self.study.of(name).changes for name in self.study.originals}
        return NetworkAdjustments(
            self.study.originals,
            edits,
            changes,
            self.study.transfers,
            self.study.past_transfers,
            self.study,
        )

    def case(self, name: str) -> Case:
        return self._allocation.case(name) if self.study.network.ties else self.untied_case(name)

    @cached_property
    def _allocation(self) -> TieAllocation:
        return TieAllocation(self.study, self.untied_case)

    def untied_case(self, name: str) -> Case:
        case = self._case(name, self.lessons)
        targets = sorted({stage.target for stage in case.alternatives} - {""})
        if not targets:
            return case
        return replace(case, neighbours=tuple((other, self._neighbour(other)) for other in targets))

    def _neighbour(self, name: str) -> Case | Message:
        try:
            return self._case(name, self.lessons)
        except InputError as error:
            return error.message

    def underlying(self, name: str) -> PeakHistory:
        """What is fitted: the edited history, less the known loads and transfers that began."""
        history = _restated(self._lent(name), self.adjustments.edits_of(name))
        return _underlying(history, self.adjustments.changes_of(name))

    @cached_property
    def lessons(self) -> Lessons | None:
        """What the fleet teaches. None for a lone substation, or if the learning is off."""
        if not self._learns:
            return None
        histories = []
        for name in sorted(self.study.substations):
            with suppress(InputError):
                histories.append(self.underlying(name))
        return learn(histories)

    def lessons_before(self, month: int) -> Lessons | None:
        """What the fleet taught before a month number. No later peak has any part in it."""
        if not self._learns:
            return None
        if month not in self._earlier_lessons:
            earlier, network = self.underlying_before(month), self.study.network
            histories = [earlier[name] for name in earlier if not network.is_supply_point(name)]
            self._earlier_lessons[month] = learn(histories)
        return self._earlier_lessons[month]

    def past_lessons(self, name: str, most: int | None = None) -> PastLessons:
        """For a backtest of one substation from its last `most` origins, or from all."""
        case = self.untaught_case(name)
        months = origins(case.history, case.settings.first_month, most)
        return tuple((month, taught) for month in months if (taught := self.lessons_before(month)))

    def underlying_before(self, month: int) -> dict[str, PeakHistory]:
        """The underlying histories as they would have been worked out before a month number."""
        histories = {}
        for name, history in self.adjustments.restated_before(month).items():
            if self.study.weather and (climate := self._lent(name).climate):
                history = replace(history, climate=climate.before(month))
            with suppress(InputError):
                histories[name] = split(history, self.adjustments.changes_of(name)).underlying
        return histories

    def _lent(self, name: str) -> PeakHistory:
        original = self.study.original(name)
        if self.study.weather is None:
            return original
        # A supply point with no temperatures of its own has those of its largest substation.
        sites, columns = (name, *self.adjustments.feeds(name)), self.study.weather_columns
        if (column := next((columns[site] for site in sites if site in columns), None)) is None:
            return original
        station = self.study.weather.by_column[column]
        meter = self.study.supplement.readings.by_name.get(name)
        return with_climate(original, station, meter, self.study.of(name).edits)

    @property
    def _learns(self) -> bool:
        return len(self.study.substations) > 1 and not self.study.settings.alone

    @cached_property
    def _earlier_lessons(self) -> dict[int, Lessons]:
        return {}

    def untaught_case(self, name: str) -> Case:
        """Without what the fleet teaches, which is slow to learn and which no check needs."""
        return self._case(name, None)

    def _case(self, name: str, lessons: Lessons | None) -> Case:
        original, own, adjusted = self._lent(name), self.study.of(name), self.adjustments
        adjusted.check(name)
        edits = adjusted.edits_of(name)
        meter = None if name in self.study.originals else adjusted.summed(name).meter
        ratings, about_ratings = ratings_in_use(self.study, name)
        case = Case(
            _restated(original, edits),
            self.study.settings_of(name),
            ratings,
            adjusted.changes_of(name),
            self.study.criterion,
            edits,
            load_duration=own.load_duration,
            lessons=lessons,
            cautions=adjusted.cautions_of(name) + about_ratings,
            end_uses=end_uses_of(self.study, name),
            economics=self.study.economics,
            load_shapes=own.load_shapes or (shapes_of(meter) if meter else None),
            planning_date=self.study.planning_date,
            poe_range=self.study.poe_range,
            alternatives=own.alternatives,
            catalogue=self.study.catalogue,
            override=own.override,
            misdated=self.ends.misdated.get(name),
            stated_below=tuple(self._stated_below(name, name, lessons)),
            basis=adjusted.basis_of(name),
            basis_notes=adjusted.basis_notes(name),
        )
        return case.in_fleet(self.ends.fleet_end(case.history))

    def _stated_below(
        self, name: str, point: str, lessons: Lessons | None
    ) -> Iterator[StatedBelow]:
        """What is stated for a lower supply point holds what is stated below that."""
        study = self.study
        for child in study.network.children(name):
            own = study.of(child)
            rated = own.growth is not None and own.growth.rate is not None
            if (own.override or rated) and child in study.site_names and not own.closed:
                stated = replace(self._case(child, lessons).unpriced, cautions=())
                if stated.overridden or rated:
                    usual = replace(study.settings.growth, ceiling=None, horizon_points=())
                    growth = usual if rated else stated.settings.growth
                    settings = replace(stated.settings, growth=growth)
                    plain = replace(stated.modelled, settings=settings, stated_below=())
                    yield StatedBelow(stated, plain, self.adjustments.scale(child, point))
                    continue
            yield from self._stated_below(child, point, lessons)

    @cached_property
    def ends(self) -> DataEnds:
        recorded = {name: self.adjustments.recorded(name) for name in self.study.originals}
        return DataEnds(recorded, self.adjustments.edits)


def data_ends(study: Study) -> DataEnds:
    """Worked out once for a study."""
    return study._cases.ends


def untied_case(study: Study, name: str) -> Case:
    """Without the transfers over ties, which take fits of the substation and its neighbours."""
    return study._cases.untied_case(name)
