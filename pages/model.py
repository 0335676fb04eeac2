"""The released address of the model's controls, which are on the Forecast page."""

from peakplan.features.forecast import page
from peakplan.shell.frame import run_page

run_page("forecast", page.draw)
