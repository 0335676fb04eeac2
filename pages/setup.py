"""Set-up: how the file was read, the planning year and seasons, and the ratings."""

from peakplan.features.setup import page
from peakplan.shell.frame import run_page

run_page("setup", page.draw)
