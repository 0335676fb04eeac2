"""Overview of one substation of a fleet."""

from peakplan.features.overview import page as overview
from peakplan.shell.frame import run_page

run_page("substation", overview.draw)
