"""Approved plans: approve the study, read what was approved, and see how it did."""

from peakplan.features.approvals import page
from peakplan.shell.frame import run_page

run_page("approved", page.draw, shared=page.draw_shared)
