"""Joint distributions of future monthly peaks, which every method returns in one form."""

from forecasting.distributions.base import Band, PeakDistribution, Target
from forecasting.distributions.paths import MonthlyPaths

__all__ = ["Band", "MonthlyPaths", "PeakDistribution", "Target"]
