"""Programme: the fleet's projects by benefit over cost, within a yearly budget."""

from peakplan.features.programme import page
from peakplan.shell.frame import run_page

run_page("programme", page.draw)
