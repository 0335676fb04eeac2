"""Data: load the peaks, see them, and deal with their faults."""

from peakplan.features.data import page
from peakplan.shell.frame import run_page

run_page("data", page.draw, needs_study=False)
