"""Small areas: where load will grow, and what each substation's area holds when built up."""

from peakplan.features.areas import page
from peakplan.shell.frame import run_page

run_page("areas", page.draw, needs_study=False)
