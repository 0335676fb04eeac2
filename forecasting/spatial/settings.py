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
    """`spread` is the percentage by which the low and high scenarios vary each change in load.

    `usage_growth` is that of demand per customer in percent a year; None takes each class's own.
    With no `poles` there is one, at the centre of load.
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
