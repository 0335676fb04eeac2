"""Daily peak: which of the coming days is safest for an outage."""

from peakplan.features.daily import page
from peakplan.shell.frame import run_page

run_page("daily", page.draw, needs_study=False)
