"""Fleet: every substation ranked by its first year at risk."""

from peakplan.ui import fleet_view
from peakplan.ui.frame import run_page

run_page("fleet", fleet_view.draw)
