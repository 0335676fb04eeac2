"""Everything that one substation's results depend on, as one hashable value."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from forecasting.drift.lessons import Lessons
from forecasting.forecast import Forecast
from forecasting.horizon import planning_year
from forecasting.inputs.quality.checks import Finding, check
from forecasting.inputs.quality.edits import Edit
from forecasting.messages import FitError, InputError, Message
from forecasting.methods import fit
from forecasting.peaks.history import PeakHistory, month_label, year_label
from forecasting.review.effects import Weighed, data_warning
from forecasting.risk.end_uses.additions import Additions
from forecasting.risk.end_uses.overlay import with_additions
from forecasting.risk.load_changes.recorded import Split, split, underlying_growth
from forecasting.risk.load_changes.scenarios import faster, grown, towards
from forecasting.settings import MOST_YEARS, Settings
from forecasting.shortterm.hourly.shapes import LoadShapes
from forecasting.study.economics import Economics
from forecasting.study.end_uses import SiteEndUses
from forecasting.study.load_changes import LoadChange, with_changes
from forecasting.study.ratings import ENERGY_FIELDS, Rating

_STALE_MONTHS = 12  # data that end longer than this before the fleet's are stale


@dataclass(frozen=True)
class Criterion:
    """The yearly chance, in percent, that the user accepts of passing each rating.

    The defaults mean POE10 within the normal rating and POE50 within the firm one.
    """

    normal_risk: float = 10
    firm_risk: float = 50
    lead_years: int = 3

    def __post_init__(self) -> None:
        if not (0 < self.normal_risk < 100 and 0 < self.firm_risk < 100 and self.lead_years >= 0):
            raise InputError(
                Message(
                    "Give the accepted risk in percent, between 0 and 100, "
                    "and a lead time of zero years or more."
                )
            )


@dataclass(frozen=True)
class Doubt:
    """A finding, and the edits of its substation's history that would resolve it."""

    finding: Finding
    edits: tuple[Edit, ...]

    @classmethod
    def of(cls, finding: Finding) -> "Doubt":
        return cls(finding, (finding.suggestion,) if finding.suggestion else ())


@dataclass(frozen=True)
class Case:
    """`history` already has the `edits` applied. `extra_growth` is a scenario's, in percent.

    `fleet_end` is the month number after the fleet's latest peak, where that is later than this
    substation's. `cautions` are the study's warnings about it. `doubts` are its findings as the
    whole fleet shows them; without them, it looks for those that its own history shows. A
    scenario has its findings weighed in the case that it is a `variant_of`.
    """

    history: PeakHistory
    settings: Settings = field(default_factory=Settings)
    ratings: tuple[Rating, ...] = ()
    changes: tuple[LoadChange, ...] = ()
    criterion: Criterion = field(default_factory=Criterion)
    edits: tuple[Edit, ...] = ()
    extra_growth: float = 0.0
    load_duration: tuple[float, ...] = ()
    lessons: Lessons | None = None
    fleet_end: int | None = None
    cautions: tuple[Message, ...] = ()
    doubts: tuple[Doubt, ...] | None = None
    variant_of: "Case | None" = field(default=None, compare=False, repr=False)
    economics: Economics = field(default_factory=Economics)
    load_shapes: LoadShapes | None = None
    end_uses: SiteEndUses | None = None

    @property
    def unpriced(self) -> "Case":
        """Without what only energy and its cost depend on: the key to results that are slow."""
        ratings = tuple(one.without(ENERGY_FIELDS) for one in self.ratings)
        if (ratings, self.economics) == (self.ratings, Economics()):
            return self
        return replace(self, ratings=ratings, economics=Economics())

    @property
    def now(self) -> int:
        """The month number from which the plan looks ahead."""
        return self.fleet_end or self.history.end

    @property
    def stale(self) -> bool:
        return self.now - self.history.end > _STALE_MONTHS

    @property
    def earliest_service_year(self) -> int:
        """The first whole planning year of something that is ordered when the data end."""
        ready = self.now + 12 * self.criterion.lead_years
        return planning_year(ready + 11, self.settings.first_month)

    def in_fleet(self, fleet_end: int) -> "Case":
        """With the horizon of a fleet whose data end there, as far as a forecast can reach."""
        if fleet_end <= self.history.end:
            return self
        first_month = self.settings.first_month
        own, latest = (planning_year(end - 1, first_month) for end in (self.history.end, fleet_end))
        years = self.settings.years + latest - own
        short = Message(
            "No forecast reaches over {most} years from its data, so this one stops in {year}, "
            "short of the fleet's horizon.",
            most=MOST_YEARS,
            year=year_label(own + MOST_YEARS, first_month),
        )
        return replace(
            self,
            settings=replace(self.settings, years=min(years, MOST_YEARS)),
            fleet_end=fleet_end,
            cautions=self.cautions + (short,) * (years > MOST_YEARS),
        )

    def stale_warning(self) -> Message:
        return Message(
            "The data are stale: they end in {own}, and the fleet's in {fleet}. Load newer peaks, "
            "or remove the substation if it has closed.",
            own=self._period_before(self.history.end),
            fleet=self._period_before(self.now),
        )

    def _period_before(self, end: int) -> str:
        periods = self.history.periods
        return periods.label(end - 1, end - 1) if periods else month_label(end - 1)

    def using(self, method: str) -> "Case":
        return replace(self, settings=replace(self.settings, method=method))

    @cached_property
    def _split(self) -> Split:
        return split(self.history, self.changes)

    @property
    def underlying(self) -> PeakHistory:
        """What is fitted: the history less the known loads and transfers that have begun."""
        return self._split.underlying

    @property
    def underlying_settings(self) -> Settings:
        """What it is fitted with: a ceiling less those loads, and the scenario's growth."""
        growth = underlying_growth(self.settings.growth, self.history, self._split)
        if self.settings.method == "gev-drift":
            growth = faster(growth, self.extra_growth)
        same = growth == self.settings.growth
        return self.settings if same else replace(self.settings, growth=growth)

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """Of the underlying load, so that a step which the user has explained is not a fault."""
        if self.doubts is not None:
            return tuple(doubt.finding for doubt in self.doubts)
        try:
            return check(self.underlying, self.edits)
        except InputError:
            return check(self.history, self.edits)

    @property
    def open_doubts(self) -> tuple[Doubt, ...]:
        return tuple(map(Doubt.of, self.findings)) if self.doubts is None else self.doubts

    def weighed(self, forecast: Forecast | None = None) -> tuple[Weighed, ...]:
        """Each finding with the effect of resolving it. The case's `forecast` saves a fit."""
        from forecasting.review.urgency import weigh

        if self.variant_of and self.findings:
            return self.variant_of.weighed()
        return weigh(self, forecast)

    def data_warnings(self, forecast: Forecast | None = None) -> tuple[Message, ...]:
        """The warning of any urgent findings, then the caution that a sum of peaks needs."""
        summed = (one.detail for one in self.findings if one.kind == "non-coincident")
        return (*data_warning(self.weighed(forecast)), *summed)

    def forecast(self, fitted: Forecast | None = None) -> Forecast:
        """With the known changes, the end uses and the data's warning.

        `fitted` saves a fit, and should be `fit(underlying, underlying_settings, lessons)`. One
        of the whole `history` gets only the load that is still to come.
        """
        history, parts, settings = self.history, self._split, self.underlying_settings
        if fitted is None or fitted.settings.growth != settings.growth:
            fitted = fit(parts.underlying, settings, self.lessons)
        forecast = fitted if settings.method == "gev-drift" else grown(fitted, self.extra_growth)
        taken_out = forecast.history == parts.underlying
        since = history.start if taken_out else history.end - 1
        forecast = with_changes(forecast, parts.changes, since)
        in_sample = forecast.fitted
        if in_sample is not None and forecast.history != history:
            in_sample = in_sample + np.nan_to_num(history.peaks - forecast.history.peaks)
        if (settings := forecast.settings).growth != self.settings.growth:
            settings = replace(settings, growth=self.settings.growth)
        stale = (self.stale_warning(),) if self.stale else ()
        own = (*stale, *self.cautions)
        forecast = replace(
            forecast,
            history=history,
            settings=settings,
            fitted=in_sample,
            warnings=own + forecast.warnings + parts.warnings,
        )
        first_year = planning_year(self.now, settings.first_month)
        if first_year > forecast.years[-1]:
            raise FitError(self.stale_warning())
        forecast = forecast.since(first_year)
        if self.end_uses:
            forecast = with_additions(forecast, Additions.of(self, self.end_uses, forecast.horizon))
        if about_data := self.data_warnings(forecast):
            return replace(forecast, warnings=about_data + forecast.warnings)
        return forecast

    def scenarios(self, spread: float = 1.0) -> dict[Message, "Case"]:
        """Low and high: growth `spread` points a year less or more, doubtful changes all one way.

        A stated growth rate gives its own range instead of `spread`. End uses go the same way.
        """
        return {
            Message("Low"): self._scenario(-spread, rising=False),
            Message("Base"): self,
            Message("High"): self._scenario(spread, rising=True),
        }

    def _scenario(self, extra: float, *, rising: bool) -> "Case":
        changes = tuple(
            replace(change, probability=float((change.size > 0) == rising))
            if 0 < change.probability < 1
            else change
            for change in self._split.changes
        )
        settings, stated = self.settings, self.settings.growth.rate
        if stated is not None and settings.method == "gev-drift":
            rate, extra = towards(stated, stated.high if rising else stated.low)
            settings = replace(settings, growth=replace(settings.growth, rate=rate))
        return replace(
            self,
            settings=settings,
            changes=changes,
            extra_growth=extra,
            variant_of=self,
            end_uses=self.end_uses and self.end_uses.in_scenario(rising=rising),
        )
