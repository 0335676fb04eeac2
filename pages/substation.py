"""Overview of one substation of a fleet."""

from peakplan.ui import overview
from peakplan.ui.frame import run_page

run_page("substation", overview.draw)
