"""Plan: known changes, scenarios, transfers and the alternatives for expansion."""

from peakplan.features.changes import page
from peakplan.shell.frame import run_page

run_page("plan", page.draw)
