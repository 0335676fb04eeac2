"""Compare: each method against the capacity, then its scores, then the track record."""

from peakplan.features.compare import page
from peakplan.shell.frame import run_page

run_page("compare", page.draw)
