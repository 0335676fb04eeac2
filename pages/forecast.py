"""Forecast: the seasons, the trend and the model, beside the return levels that they give."""

from peakplan.features.forecast import page
from peakplan.shell.frame import run_page

run_page("forecast", page.draw)
