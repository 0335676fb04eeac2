"""The first page. Start the dashboard with `peakplan serve`."""

from peakplan.features.start import page
from peakplan.shell.frame import run_page

run_page("overview", page.draw, needs_study=False)
