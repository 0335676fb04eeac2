"""Fleet: every substation ranked by its first year at risk."""

from peakplan.features.fleet import page as fleet_view
from peakplan.shell.frame import run_page

run_page("fleet", fleet_view.draw)
