from peakplan.features.help import page
from peakplan.shell.frame import run_page

run_page("help", page.draw, needs_study=False)
