"""Compare's track record: past forecasts against what happened."""

from peakplan.features.trust import page
from peakplan.shell.frame import run_page

run_page("trust", page.draw)
