"""Options: the alternatives for expansion, with the known loads, transfers and end uses."""

from peakplan.features.changes import page
from peakplan.shell.frame import run_page

run_page("plan", page.draw)
