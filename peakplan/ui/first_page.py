"""What the bare address shows: the welcome, a fleet, or the only substation."""

from peakplan.ui import fleet_view, overview, recent, session, show, welcome


def draw() -> None:
    with show.guard():
        if not session.has_peaks():
            welcome.draw()
        elif session.has_fleet():
            fleet_view.draw()
        else:
            overview.draw()
    recent.draw()
