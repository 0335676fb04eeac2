"""Energy at risk: the load through the hours of each year, against what outages leave."""

from forecasting.planning.energy.annual_curve import energy_at_risk, with_durations, year_table
from forecasting.shortterm.hourly.duration import duration_hours, load_duration

__all__ = ["duration_hours", "energy_at_risk", "load_duration", "with_durations", "year_table"]
