"""Reports: notes, the study file, the server's copy, and the reports."""

from peakplan.features.study import page
from peakplan.shell.frame import run_page

run_page("study", page.draw, needs_study=False)
