"""Capacity: each year's chance of passing the ratings."""

from peakplan.features.capacity import page
from peakplan.shell.frame import run_page

run_page("capacity", page.draw)
