"""What the bare address shows: the welcome, a fleet, or the only substation."""

from peakplan.features.fleet import page as fleet_view
from peakplan.features.overview import page as overview
from peakplan.features.start import welcome
from peakplan.shell import recent, session, show


def draw() -> None:
    with show.guard():
        if not session.has_peaks():
            welcome.draw()
        elif session.has_fleet():
            fleet_view.draw()
        else:
            overview.draw()
    recent.draw()
