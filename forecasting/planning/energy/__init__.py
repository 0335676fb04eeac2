"""Energy at risk: the load through the hours of each year, against what outages leave."""

from forecasting.planning.energy.annual_curve import energy_at_risk, with_durations
from forecasting.planning.energy.attaching import with_load_shapes
from forecasting.planning.energy.pricing import energy_table, year_table
from forecasting.shortterm.hourly.duration import duration_hours, load_duration

__all__ = [
    "duration_hours",
    "energy_at_risk",
    "energy_table",
    "load_duration",
    "with_durations",
    "with_load_shapes",
    "year_table",
]
