"""Small areas: where load will grow, and what each substation's area holds when built up."""

from peakplan.areas import page
from peakplan.ui.frame import run_page

run_page("areas", page.draw, needs_study=False)
