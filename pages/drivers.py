"""Drivers: the peak as a regression on weather, population or the economy."""

from peakplan.features.drivers import page
from peakplan.shell.frame import run_page

run_page("drivers", page.draw, needs_study=False)
