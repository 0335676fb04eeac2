"""Model: the method, growth and seasons, and whether they fit."""

from peakplan.features.model import page
from peakplan.shell.frame import run_page

run_page("model", page.draw)
