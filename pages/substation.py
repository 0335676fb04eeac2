"""Overview of one substation of a fleet."""

from peakplan.features.overview import page
from peakplan.shell.frame import run_page

run_page("substation", page.draw)
