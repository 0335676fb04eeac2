"""Fleet: every substation ranked by its first year at risk."""

from peakplan.features.fleet import page
from peakplan.shell.frame import run_page

run_page("fleet", page.draw)
