"""What the user chooses about a small-area forecast."""

from dataclasses import dataclass

from forecasting.messages import InputError, Message, unknown_choice
from forecasting.settings import MOST_YEARS
from forecasting.spatial.poles import Pole, Road

TECHNIQUES = {"saturation": Message("Saturation factor"), "land-use": Message("Land-use index")}
LAWS = {
    "arithmetic": Message("Arithmetic"),
    "uniform": Message("Uniform rate"),
    "geometric": Message("Geometric"),
    "logistic": Message("Logistic"),
}
SCENARIOS = {"low": Message("Low"), "base": Message("Base"), "high": Message("High")}


@dataclass(frozen=True)
class AreaSettings:
    """What the user chooses about a small-area forecast.

    Parameters
    ----------
    technique : {"land-use", "saturation"}, default "land-use"
        How each cell's peak is worked out.
    law : {"arithmetic", "uniform", "geometric", "logistic"}, default "arithmetic"
        How the number of customers grows.
    years : int, default 20
        How far ahead to forecast, up to 30. [years]
    spread : float, default 25
        How much the low and high scenarios vary each change in load. [%]
    usage_growth : float, optional
        The growth of demand per customer. The default is each class's own. [% a year]
    poles : tuple of Pole, optional
        Centres that attract growth. With none there is one, at the centre of load.
    roads : tuple of Road, optional
        Roads that attract growth.
    """

    technique: str = "land-use"
    law: str = "arithmetic"
    years: int = 20
    spread: float = 25.0
    usage_growth: float | None = None
    poles: tuple[Pole, ...] = ()
    roads: tuple[Road, ...] = ()

    def __post_init__(self) -> None:
        for choice, choices in ((self.technique, TECHNIQUES), (self.law, LAWS)):
            if choice not in choices:
                raise unknown_choice(choice, choices)
        if not 1 <= self.years <= MOST_YEARS:
            raise InputError(Message("Forecast 1 to {most} years ahead.", most=MOST_YEARS))
        if not 0 <= self.spread <= 100:
            raise InputError(Message("The scenarios' spread must be from 0 to 100%."))
        if not abs(self.usage_growth or 0) <= 10:
            raise InputError(Message("Demand per customer may change by -10 to 10% a year."))
