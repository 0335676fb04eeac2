"""What changed: the substations that have moved since an earlier plan, and why."""

from peakplan.features.what_changed import page
from peakplan.shell.frame import run_page

run_page("changes", page.draw)
