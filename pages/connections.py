"""Connections: whether a new load fits, and the register of loads."""

from peakplan.features.connections import page
from peakplan.shell.frame import run_page

run_page("connections", page.draw)
