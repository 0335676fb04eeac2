"""Everything that one substation's results depend on, as one hashable value."""

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from forecasting.drift.lessons import Lessons
from forecasting.forecast import Forecast
from forecasting.horizon import planning_year
from forecasting.inputs.quality.checks import Finding
from forecasting.inputs.quality.edits import Edit
from forecasting.messages import Message
from forecasting.methods import method_named
from forecasting.peaks.history import PeakHistory, is_counted, month_label, month_number, year_label
from forecasting.risk.data_ends import STALE_MONTHS
from forecasting.risk.load_changes.recorded import Split, split, underlying_growth
from forecasting.risk.load_changes.scenarios import faster, towards
from forecasting.settings import MOST_YEARS, Settings
from forecasting.shortterm.hourly.shapes import LoadShapes
from forecasting.study.alternatives import Alternative
from forecasting.study.catalogue import STARTING_CATALOGUE, CatalogueItem
from forecasting.study.criterion import Criterion
from forecasting.study.economics import Economics
from forecasting.study.end_uses import SiteEndUses
from forecasting.study.load_changes import LoadChange
from forecasting.study.override import Override
from forecasting.study.rating_fields import ENERGY_FIELDS
from forecasting.study.ratings import Rating, has_price

if TYPE_CHECKING:
    from forecasting.review.effects import WeighedFinding


@dataclass(frozen=True)
class Doubt:
    """A finding, and the edits of its substation's history that would resolve it."""

    finding: Finding
    edits: tuple[Edit, ...]

    @classmethod
    def of(cls, finding: Finding) -> "Doubt":
        return cls(finding, (finding.suggestion,) if finding.suggestion else ())


class StatedBelow(NamedTuple):
    """A site with what the planner has stated, and without. `scale` converts its unit."""

    stated: "Case"
    plain: "Case"
    scale: float


@dataclass(frozen=True)
class Case:
    """Everything that one substation's results depend on. Get one from `Study.case`.

    Parameters
    ----------
    history : PeakHistory
        The peaks, with the `edits` already applied.
    settings, ratings, changes, criterion, edits, economics, load_duration, load_shapes
        As in `Study` and `Assumptions`. `changes` include the planned transfers, and
        `ratings` any cyclic rating that is adopted.
    extra_growth : float
        A scenario's growth on top of the forecast's. [% a year]
    lessons : Lessons, optional
        What the fleet teaches.
    fleet_end : int, optional
        The month number after the fleet's latest peak, where that is later than this
        substation's.
    cautions : tuple of Message
        The study's warnings about this substation.
    doubts : tuple of Doubt, optional
        Its data findings as the whole fleet shows them. Without them, the review looks for
        those that its own history shows. No forecast reads them.
    variant_of : Case, optional
        For a scenario, the case in which its findings are weighed.
    end_uses : SiteEndUses, optional
        The end uses that grow here.
    planning_date, alternatives, catalogue
        As in `Study` and `Assumptions`.
    neighbours : tuple of (str, Case or Message)
        Each substation to which an alternative would transfer load, or why it has no case.
    poe_range : {"all", "swing"}
        As in `Study`. Only tables and charts read it.
    override : Override, optional
        The planner's forecast. `modelled` is the case without it.
    stated_for : Case, optional
        For a variant, the case whose POE50 the planner stated. `for_variants` sets it.
    misdated : Finding, optional
        Its last peaks, if they are dated far beyond the rest of the fleet's data.
    stated_below : tuple of StatedBelow
        For a supply point, the sites below it that have a planner's forecast or growth rate.
    basis : {"", "meter", "readings", "daily", "estimate"}
        Where a supply point's history comes from. It is blank for a substation.
    basis_notes : tuple of Message
        How that history was made.
    ties : tuple of Alternative
        The transfers over its ties for which the fleet has set capacity aside, in order.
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
    planning_date: date | None = None
    alternatives: tuple[Alternative, ...] = ()
    catalogue: tuple[CatalogueItem, ...] = STARTING_CATALOGUE
    neighbours: "tuple[tuple[str, Case | Message], ...]" = ()
    poe_range: str = "all"
    override: Override | None = None
    stated_for: "Case | None" = field(default=None, repr=False)
    misdated: Finding | None = None
    stated_below: tuple[StatedBelow, ...] = field(default=(), repr=False)
    basis: str = ""
    basis_notes: tuple[Message, ...] = ()
    ties: tuple[Alternative, ...] = ()

    @property
    def overridden(self) -> bool:
        """Whether the planner's forecast drives it. One whose years have all passed does not."""
        if self.override is None:
            return False
        this_year = planning_year(self.now, self.settings.first_month)
        return bool(self.override.growth) or self.override.peaks[-1][0] >= this_year

    @property
    def modelled(self) -> "Case":
        """Without the planner's forecast, so that its results are the model's own."""
        return replace(self, override=None, stated_for=None) if self.override else self

    @property
    def for_variants(self) -> "Case":
        """Ready to be varied: a change then moves the planner's forecast, and is not absorbed."""
        if self.override is None or self.stated_for:
            return self
        return replace(self, stated_for=self.unpriced)

    @property
    def unpriced(self) -> "Case":
        """Without prices and alternatives: the key to slow results, but not to a decision."""
        # Under N-1 switched, the risk depends on the transfer capacity too.
        fields = [name for name in ENERGY_FIELDS if name != "transfer_capacity"]
        bare = replace(
            self,
            ratings=tuple(rating.without(fields) for rating in self.ratings),
            economics=Economics(),
            alternatives=(),
            catalogue=STARTING_CATALOGUE,
            neighbours=(),
            ties=(),
        )
        return self if bare == self else bare

    @property
    def now(self) -> int:
        """The month number from which the plan looks ahead."""
        return self.fleet_end or self.history.end

    @property
    def planning_month(self) -> int:
        """The month number of the planning date. Years counted 1, 2, 3 have no calendar for one."""
        when = self.planning_date
        if when is None or is_counted(when.year) != is_counted(self.now // 12):
            return self.now
        return max(month_number(when.year, when.month), self.now)

    @property
    def standard(self) -> str:
        """Whether it is planned to the "criterion", or is "economic", which needs a price."""
        economic = self.criterion.standard != "criterion" and has_price(
            self.economics, self.ratings
        )
        return "economic" if economic else "criterion"

    @property
    def stale(self) -> bool:
        """Whether its data end over a year before the fleet's."""
        return self.now - self.history.end > STALE_MONTHS

    @property
    def earliest_service_year(self) -> int:
        """The first whole planning year of something that is ordered on the planning date."""
        ready = self.planning_month + 12 * self.criterion.lead_years
        return planning_year(ready + 11, self.settings.first_month)

    def in_fleet(self, fleet_end: int) -> "Case":
        """With the horizon of a fleet whose data end there, as far as a forecast can reach."""
        if fleet_end <= self.history.end:
            return self
        first_month = self.settings.first_month
        own, latest = (planning_year(end - 1, first_month) for end in (self.history.end, fleet_end))
        years = self.settings.years + latest - own
        short = Message(
            "A forecast can reach at most {most} years beyond its data. So this one stops in "
            "{year}, before the fleet's horizon.",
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
        """Says when its data end, and what to do about it."""
        return Message(
            "The data are stale: they end in {own}, and the fleet's in {fleet}. Load newer peaks, "
            "or say that the substation has closed.",
            own=self.period_before(self.history.end),
            fleet=self.period_before(self.now),
        )

    def period_before(self, end: int) -> str:
        """The name of the month, season or year that comes just before a month number."""
        periods = self.history.periods
        return periods.label(end - 1, end - 1) if periods else month_label(end - 1)

    def using(self, method: str) -> "Case":
        """The same case under another forecast method."""
        return replace(self, settings=replace(self.settings, method=method))

    @cached_property
    def split_history(self) -> Split:
        """The history, parted into the underlying load and the known changes that have begun."""
        return split(self.history, self.changes)

    @property
    def underlying(self) -> PeakHistory:
        """What is fitted: the history less the known loads and transfers that have begun."""
        return self.split_history.underlying

    @property
    def underlying_settings(self) -> Settings:
        """What it is fitted with: a ceiling less those loads, and the scenario's growth."""
        growth = underlying_growth(self.settings.growth, self.history, self.split_history)
        if method_named(self.settings.method).takes_growth:
            growth = faster(growth, self.extra_growth)
        same = growth == self.settings.growth
        return self.settings if same else replace(self.settings, growth=growth)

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
            for change in self.split_history.changes
        )
        settings, stated = self.settings, self.settings.growth.rate
        if stated is not None and method_named(settings.method).takes_growth:
            rate, extra = towards(stated, stated.high if rising else stated.low)
            settings = replace(settings, growth=replace(settings.growth, rate=rate))
        return replace(
            self.for_variants,
            settings=settings,
            changes=changes,
            extra_growth=extra,
            variant_of=self,
            end_uses=self.end_uses and self.end_uses.in_scenario(rising=rising),
        )

    # Released methods. They bring in the data findings, which the review works out.

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """What the data checks find in the underlying load, in order of date."""
        from forecasting.review.findings import findings_in

        return findings_in(self)

    @property
    def open_doubts(self) -> tuple[Doubt, ...]:
        """Each finding with the edits that would resolve it."""
        return tuple(map(Doubt.of, self.findings)) if self.doubts is None else self.doubts

    def weighed(self, forecast: Forecast | None = None) -> "tuple[WeighedFinding, ...]":
        """Each finding with the effect of resolving it. The case's `forecast` saves a fit."""
        from forecasting.review.urgency import weigh

        return weigh(self, forecast)

    def data_warnings(self, forecast: Forecast | None = None) -> tuple[Message, ...]:
        """The warning of any urgent findings, then the caution that a sum of peaks needs."""
        from forecasting.review.results import data_warnings

        return data_warnings(self, forecast)

    def forecast(self, fitted: Forecast | None = None) -> Forecast:
        """The forecast with the known changes and end uses, and with a warning of suspect data.

        Parameters
        ----------
        fitted : Forecast, optional
            ``fit(underlying, underlying_settings, lessons)``, for a caller that keeps its fits.

        Returns
        -------
        Forecast
            In the unit of the peaks.
        """
        from forecasting.review.results import reviewed_forecast

        return reviewed_forecast(self, fitted)
