"""Compare: each method's year of risk, beside how it did on years that it had not seen."""

from peakplan.features.compare import page
from peakplan.shell.frame import run_page

run_page("compare", page.draw)
