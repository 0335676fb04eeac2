"""Everything that a user gives for the hourly curve."""

from dataclasses import dataclass, field

from forecasting.shortterm.hourly.choices import Choices
from forecasting.shortterm.stored import Meters


@dataclass(frozen=True)
class HourlyInputs:
    """Without `own` readings, those that came with the study's peaks are used."""

    own: Meters = field(default_factory=Meters)
    choices: Choices = field(default_factory=Choices)
