"""Everything that one substation's results depend on, as one hashable value."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from forecasting.drift.fleet import Lessons
from forecasting.forecast import Forecast
from forecasting.history import PeakHistory
from forecasting.inputs.checks import Finding, check, data_warning
from forecasting.inputs.edits import Edit
from forecasting.messages import InputError, Message
from forecasting.methods import fit
from forecasting.planning.changes import LoadChange, with_changes
from forecasting.planning.ratings import Rating
from forecasting.settings import Settings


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
class Case:
    """`history` already has the `edits` applied. `extra_growth` is a scenario's, in percent."""

    history: PeakHistory
    settings: Settings = field(default_factory=Settings)
    ratings: tuple[Rating, ...] = ()
    changes: tuple[LoadChange, ...] = ()
    criterion: Criterion = field(default_factory=Criterion)
    edits: tuple[Edit, ...] = ()
    extra_growth: float = 0.0
    load_duration: tuple[float, ...] = ()
    lessons: Lessons | None = None

    def using(self, method: str) -> "Case":
        return replace(self, settings=replace(self.settings, method=method))

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        return check(self.history, self.edits)

    def forecast(self, fitted: Forecast | None = None) -> Forecast:
        """With the known changes and the data's warning. `fitted` saves fitting it again."""
        forecast = fitted or fit(self.history, self.settings, self.lessons)
        forecast = with_changes(forecast, self.changes, self.extra_growth)
        return replace(forecast, warnings=data_warning(self.findings) + forecast.warnings)

    def scenarios(self, spread: float = 1.0) -> dict[Message, "Case"]:
        """Low and high: growth `spread` points a year less or more, doubtful changes all one way.

        A stated growth rate gives its own range instead of `spread`.
        """
        rate = self.settings.growth.rate if self.settings.method == "gev-drift" else None
        low, high = -spread, spread
        if rate is not None:
            low, high = (
                100 * (100 + end) / (100 + rate.central) - 100 for end in (rate.low, rate.high)
            )
        return {
            Message("Low"): self._scenario(low, rising=False),
            Message("Base"): self,
            Message("High"): self._scenario(high, rising=True),
        }

    def _scenario(self, extra_growth: float, *, rising: bool) -> "Case":
        changes = tuple(
            replace(change, probability=float((change.size > 0) == rising))
            if 0 < change.probability < 1
            else change
            for change in self.changes
        )
        return replace(self, changes=changes, extra_growth=extra_growth)
