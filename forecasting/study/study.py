"""A study: the data and every assumption. Pages, reports and commands are all views of one."""

from collections.abc import Iterable, KeysView, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from forecasting.distributions.swing import check_range
from forecasting.drift.lessons import Lessons
from forecasting.evaluation.backtest import PastLessons
from forecasting.inputs.quality.edits import Edit
from forecasting.messages import InputError, Message
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.seasons import Seasons, check_seasons
from forecasting.peaks.weather import Weather
from forecasting.settings import Growth, Settings
from forecasting.shortterm.hourly.shapes import LoadShapes
from forecasting.study.alternatives import Alternative
from forecasting.study.approvals import Approval
from forecasting.study.budget import Budget
from forecasting.study.catalogue import STARTING_CATALOGUE, CatalogueItem, check_catalogue
from forecasting.study.criterion import Criterion
from forecasting.study.economics import Economics
from forecasting.study.end_uses import EndUse, FleetEndUses
from forecasting.study.load_changes import LoadChange, PastTransfer, Transfer
from forecasting.study.network import Network
from forecasting.study.override import Override
from forecasting.study.own_forecasts import OwnForecast
from forecasting.study.peak_days import PeakDays
from forecasting.study.ratings import Rating
from forecasting.study.read_choices import ReadChoices
from forecasting.study.supplement import Supplement
from forecasting.study.thermal import Thermal

if TYPE_CHECKING:
    from forecasting.risk.case import Case
    from forecasting.risk.load_changes.coupling import TransferEstimate
    from forecasting.risk.study_cases import StudyCases
    from forecasting.risk.supply_points.adjustments import NetworkAdjustments


@dataclass(frozen=True)
class Assumptions:
    """What the user says of one substation.

    Parameters
    ----------
    growth : Growth, optional
        Replaces the study's growth.
    ratings : tuple of Rating
        Today's ratings, and those of upgrades that are decided.
    changes : tuple of LoadChange
        Block loads and reductions.
    alternatives : tuple of Alternative
        The projects to compare. Without any, the catalogue suggests some.
    edits : tuple of Edit
        Corrections of the recorded peaks.
    load_duration : tuple of float
        A year's hourly loads over its peak, falling from 1. It serves where there are no
        `load_shapes`.
    notes : str
        The user's own words, for reports.
    seasons : tuple of Season, optional
        Replace the study's seasons.
    load_shapes : LoadShapes, optional
        Each month's load-duration curve, as `with_load_shapes` takes them from readings.
    end_uses : tuple of EndUse
        Each replaces the fleet's end use of its kind.
    end_uses_off : bool
        True to apply no end uses here.
    peak_days : PeakDays, optional
        The hours of the peak day, to which end uses are added.
    thermal : Thermal, optional
        The transformers' nameplates and cooling, for cyclic ratings.
    closed : bool
        True for a substation that has closed. Its peaks are kept, but it is not planned.
    override : Override, optional
        The planner's forecast, which takes the place of the model's POE50.
    former_names : tuple of str
        What it was called before, and how files have spelt it. A newer file may use any of them.
    summed_names : tuple of str
        The substations whose loads were added to its own. A newer file's are added too.
    """

    growth: Growth | None = None
    ratings: tuple[Rating, ...] = ()
    changes: tuple[LoadChange, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    edits: tuple[Edit, ...] = ()
    load_duration: tuple[float, ...] = ()
    notes: str = ""
    seasons: Seasons | None = None
    load_shapes: LoadShapes | None = None
    end_uses: tuple[EndUse, ...] = ()
    end_uses_off: bool = False
    peak_days: PeakDays | None = None
    thermal: Thermal | None = None
    closed: bool = False
    override: Override | None = None
    former_names: tuple[str, ...] = ()
    summed_names: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.seasons is not None:
            check_seasons(self.seasons)


_NOTHING_SAID = Assumptions()


@dataclass(frozen=True)
class Study:
    """The peaks of one or more substations, and every assumption made about them.

    A study is immutable. Change it with `assuming` or `dataclasses.replace`.

    Parameters
    ----------
    histories : tuple of PeakHistory
        The peaks as they were read. There may be none if the `supplement` holds something.
    name, notes : str
        The user's own words, for reports.
    settings : Settings
        The forecast's method, horizon, seasons and growth.
    criterion : Criterion
        The risk that is accepted, and the lead time.
    economics : Economics
        Prices and outage rates for the whole fleet.
    assumptions : mapping of str to Assumptions
        What is said of each substation, by name.
    transfers, past_transfers : tuple of Transfer, tuple of PastTransfer
        Load that will move between substations, and load that has moved.
    scenario_spread : float
        How far the low and high scenarios' growth is from the base. [points a year]
    earlier_model : bool
        True for a study opened from a file of format 1, whose forecast has changed since.
    supplement : Supplement
        The inputs of daily, hourly and small-area forecasts.
    read_choices : tuple of ReadChoices
        How each file was read, to read next year's in the same way.
    weather : Weather, optional
        Temperatures. They replace any climate that a history has of its own.
    end_uses : FleetEndUses
        Electric cars, heat pumps and solar, for substations that state none.
    catalogue : tuple of CatalogueItem
        The transformers that may be bought.
    budget : Budget
        The capital that may be spent in each year.
    own_forecasts : tuple of OwnForecast
        The utility's forecasts, to score against Peakplan's.
    planning_date : datetime.date, optional
        The date from which lead times are counted. It is never before the end of the data, which is
        also its default.
    earlier_pricing : bool
        True for a priced study from a file of format 1 or 2, whose values have changed since.
    poe_range : {"all", "swing"}, default "all"
        What the POE levels of tables and charts allow for: everything that is uncertain, or only
        the swing from year to year. Risk, decisions and money always allow for everything.
    approvals : tuple of Approval
        The plans that were approved, in the order in which they were made. `approve` adds one.
    summer_stated : bool
        True once the user or the temperatures have said which season is summer.
    network : Network
        What feeds each substation, its region and position, and the ties between substations.

    Examples
    --------
    >>> from forecasting import read_peaks
    >>> from forecasting.planning import Rating, Study
    >>> study = Study(read_peaks("data/cfe_substation.csv").histories)
    >>> (name,) = study.originals
    >>> study.assuming(name, ratings=(Rating(47.5),)).case(name).ratings[0].normal
    47.5
    """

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
    supplement: Supplement = field(default_factory=Supplement)
    read_choices: tuple[ReadChoices, ...] = ()
    weather: Weather | None = None
    end_uses: FleetEndUses = field(default_factory=FleetEndUses)
    catalogue: tuple[CatalogueItem, ...] = STARTING_CATALOGUE
    budget: Budget = field(default_factory=Budget)
    own_forecasts: tuple[OwnForecast, ...] = ()
    planning_date: date | None = None
    earlier_pricing: bool = field(default=False, compare=False)
    poe_range: str = "all"
    approvals: tuple[Approval, ...] = ()
    summer_stated: bool = False
    network: Network = field(default_factory=Network)

    def __post_init__(self) -> None:
        check_catalogue(self.catalogue)
        check_range(self.poe_range)
        is_empty = not self.histories and self.supplement == Supplement()
        if is_empty or len(self.originals) != len(self.histories):
            raise InputError(Message("A study needs substations, each with a name of its own."))
        transfers: list[Transfer | PastTransfer] = [*self.transfers, *self.past_transfers]
        for transfer in transfers:
            ends = transfer.source, transfer.target
            if summed := [n for n in ends if n not in self.originals and n in self.supply_points]:
                raise InputError(
                    Message(
                        "{name} is a supply point. Enter the transfer between the substations "
                        "that give and take the load.",
                        name=summed[0],
                    )
                )
            units = {self.original(name).unit for name in ends}
            if len(units) > 1:
                raise InputError(Message("The two ends of a transfer must have the same unit."))

    @cached_property
    def originals(self) -> dict[str, PeakHistory]:
        """Each substation's history as it was read, by name."""
        return {history.substation: history for history in self.histories}

    @cached_property
    def supply_points(self) -> tuple[str, ...]:
        """The network's supply points that have peaks, or a substation with peaks below them."""
        network = self.network
        fed = {point for name in self.originals for point in (name, *network.ancestors(name))}
        return tuple(point for point in network.supply_points if point in fed)

    @cached_property
    def substations(self) -> tuple[str, ...]:
        """The names in the peaks that are not supply points. Their loads add up to the fleet's."""
        return tuple(name for name in self.originals if not self.network.is_supply_point(name))

    @property
    def site_names(self) -> KeysView[str]:
        """Every name that has a `case`: the substations, then the supply points."""
        return self._site_names.keys()

    @cached_property
    def _site_names(self) -> dict[str, None]:
        return dict.fromkeys((*self.substations, *self.supply_points))

    @cached_property
    def sites(self) -> dict[str, PeakHistory]:
        """The `original` of every substation and supply point, by name."""
        return {name: self.original(name) for name in self.site_names}

    def original(self, name: str) -> PeakHistory:
        """One substation's history as it was read. An unknown name raises `InputError`.

        That of a supply point with no meter is made from the edited peaks of its substations.
        """
        if name not in self.originals:
            if name in self.site_names:
                return self.adjustments.original(name)
            raise InputError(
                Message("There is no substation named '{name}'. Check the spelling.", name=name)
            )
        return self.originals[name]

    def of(self, name: str) -> Assumptions:
        """What the user says of one substation."""
        return self.assumptions.get(name, _NOTHING_SAID)

    def growth_of(self, name: str) -> Growth:
        """The substation's own growth if it has one, else the study's."""
        growth = self.settings.growth
        if self.network.is_supply_point(name):  # the study's loads are those of a substation
            growth = replace(growth, ceiling=None, horizon_points=())
        return self.of(name).growth or growth

    def assuming(self, name: str, /, **changed: Any) -> "Study":
        """This study with some of one substation's assumptions replaced."""
        if name not in self.site_names:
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

    def settings_of(self, name: str) -> Settings:
        """The study's settings, with the substation's own growth and seasons."""
        own, settings = self.of(name), self.settings
        if own.growth or own.seasons or self.network.is_supply_point(name):
            seasons = own.seasons or settings.seasons
            settings = replace(settings, growth=self.growth_of(name), seasons=seasons)
        return settings.suited_to(self.original(name))

    @cached_property
    def weather_columns(self) -> dict[str, str]:
        """For each substation that has temperatures, their name in the weather's file."""
        return self.weather.assigned(tuple(self.originals)) if self.weather else {}

    # Released methods. What they compute lives in the layers above.

    @cached_property
    def _cases(self) -> "StudyCases":
        from forecasting.risk.study_cases import StudyCases

        return StudyCases(self)

    def case(self, name: str) -> "Case":
        """Everything that one substation's results depend on, ready for `assess`."""
        return self._cases.case(name)

    def edited(self, name: str) -> PeakHistory:
        """A substation's history with the user's corrections applied."""
        return self.adjustments.edited(self.original(name).substation)

    def underlying(self, name: str) -> PeakHistory:
        """What is fitted: the edited history, less the known loads and transfers that began."""
        return self._cases.underlying(name)

    def underlying_before(self, month: int) -> dict[str, PeakHistory]:
        """The underlying histories as they would have been worked out before a month number."""
        return self._cases.underlying_before(month)

    @property
    def adjustments(self) -> "NetworkAdjustments":
        """The edits, block loads and transfers, reconciled with each other and with the data."""
        return self._cases.adjustments

    @property
    def transfer_estimates(self) -> "tuple[TransferEstimate, ...]":
        """The size of each past transfer. Not all are `applied`."""
        return self.adjustments.estimates

    @property
    def lessons(self) -> Lessons | None:
        """What the fleet teaches. None for a lone substation, or if the learning is off."""
        return self._cases.lessons

    def lessons_before(self, month: int) -> Lessons | None:
        """What the fleet taught before a month number. No later peak has any part in it."""
        return self._cases.lessons_before(month)

    def past_lessons(self, name: str, most: int | None = None) -> PastLessons:
        """The lessons for a backtest of one substation from its last `most` origins, or all."""
        return self._cases.past_lessons(name, most)

    def accepting_suggestions(self, names: Iterable[str] | None = None) -> "Study":
        """With the edit that each finding suggests, for the substations named or for all."""
        from forecasting.review.findings import accepting_suggestions

        return accepting_suggestions(self, self._cases.untaught_case, names)


def _same_load(old: PeakHistory, new: PeakHistory) -> bool:
    if old.periods != new.periods:  # edits and seasons of one kind mean nothing in another
        return False
    _, in_old, in_new = np.intersect1d(old.months, new.months, return_indices=True)
    agree = np.isclose(old.peaks[in_old], new.peaks[in_new], rtol=1e-3, equal_nan=True)
    return bool(2 * agree.sum() > len(agree))
