"""Forecast: future peaks at chosen probabilities, and return levels."""

from peakplan.features.forecast import page
from peakplan.shell.frame import run_page

run_page("forecast", page.draw)
