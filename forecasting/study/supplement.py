"""What a study holds beside its peaks: the inputs of daily, hourly and small-area forecasts."""

from dataclasses import dataclass, field, replace

from forecasting.messages import InputError, Message
from forecasting.shortterm.daily.inputs import DailyInputs
from forecasting.shortterm.hourly.inputs import HourlyInputs
from forecasting.shortterm.stored import Meters
from forecasting.spatial.inputs import AreaInputs

MOST_NUMBERS = 50_000_000  # 400 MB once unpacked
MOST_PACKED_MEGABYTES = 60  # 80 as text, which leaves room in a study file for the peaks


@dataclass(frozen=True)
class Supplement:
    """`readings` are the daily or finer ones that came with the peaks."""

    readings: Meters = field(default_factory=Meters)
    daily: DailyInputs = field(default_factory=DailyInputs)
    hourly: HourlyInputs = field(default_factory=HourlyInputs)
    areas: AreaInputs = field(default_factory=AreaInputs)

    def __post_init__(self) -> None:
        sets = self.readings, self.daily.own, self.hourly.own
        cells = [self.areas.cells] if self.areas.cells else []
        arrays = [array for part in sets for array in part.arrays()]
        arrays += [array for part in cells for array in part.arrays()]
        # Before anything is unpacked, as a small file can claim any size.
        if (
            sum(array.size for array in arrays) > MOST_NUMBERS
            or sum(len(array.data) for array in arrays) > MOST_PACKED_MEGABYTES * 1_000_000
        ):
            raise InputError(
                Message(
                    "A study holds up to {count} million readings, times included, in {most} MB. "
                    "Give fewer substations or years.",
                    count=MOST_NUMBERS // 1_000_000,
                    most=MOST_PACKED_MEGABYTES,
                )
            )
        meters = [meter for part in sets for meter in part.meters]
        if not (all(part.is_sound for part in meters) and all(part.is_sound for part in cells)):
            raise ValueError("packed array")

    @property
    def daily_readings(self) -> Meters:
        return self.daily.own or self.readings

    def with_daily_readings(self, own: Meters) -> "Supplement":
        """With none, the page goes back to those that came with the peaks."""
        carried = self.daily.carried(self.daily_readings, own or self.readings)
        return replace(self, daily=replace(carried, own=own))

    def with_readings(self, new: Meters, *, extend: bool = True) -> "Supplement":
        """Those of a file of peaks. They update their substations', and replace an example."""
        if not new:
            return self
        held = self.readings.by_name
        earlier = held if extend else {}
        updated = {name: meter.extending(earlier.get(name)) for name, meter in new.by_name.items()}
        readings = Meters(tuple((held | updated).values()))
        daily, hourly = self.daily, self.hourly
        if daily.own.synthetic or not daily.own:
            daily = daily.carried(self.daily_readings, readings)
        if hourly.own.synthetic:
            hourly = replace(hourly, own=Meters())
        return Supplement(readings, daily, hourly, self.areas)
