"""Hourly curve: next month's typical day, and how the year's load is spread."""

from peakplan.hourly import page
from peakplan.ui.frame import run_page

run_page("hourly", page.draw, needs_study=False)
