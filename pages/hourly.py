"""Hourly curve: next month's typical day, and how the year's load is spread."""

from peakplan.features.hourly import page
from peakplan.shell.frame import run_page

run_page("hourly", page.draw, needs_study=False)
