"""Whether a study's planning year and seasons suit its loads: one warning for the whole fleet."""

from forecasting.intake.season_names import contradiction, needs_summer
from forecasting.messages import Aside, Message
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.seasons import DEFAULT_SEASONS, propose_seasons, seasons_text
from forecasting.peaks.year_shapes import cuts_peak, near_peak, peak_shapes
from forecasting.study.study import Study

_SOUTHERN_SUMMER = (12, 1, 2)


def calendar_warnings(study: Study) -> tuple[Message, ...]:
    return year_warnings(study) + season_warnings(study)


def year_warnings(study: Study) -> tuple[Message, ...]:
    first_month = study.settings.first_month
    if not cuts_peak(shapes := peak_shapes(study.histories), first_month):
        return ()
    if cuts_peak(shapes, better := propose_seasons(study.histories)[1]):
        return ()
    return (
        Message(
            "The planning year starts in month {month}, which cuts through a peak season, so one "
            "such season can count in two years. Start it in month {better}{aside}.",
            month=first_month,
            better=better,
            aside=Aside("first_month", "auto"),
        ),
    )


def season_warnings(study: Study, *, by_season: bool = False) -> tuple[Message, ...]:
    """Of the default seasons, where a seasonal rating or, with `by_season`, a table uses them."""
    if (by_season or needs_summer(study)) and (wrong := contradiction(study)):
        return wrong
    if study.settings.seasons != DEFAULT_SEASONS:
        return ()
    rated = [history for history in study.histories if _rated_by_season(study, history)]
    if not rated and not by_season:
        return ()
    # A substation that peaks in a southern winter shows the fault only through its neighbours.
    groups = peak_shapes(study.histories), peak_shapes(rated)
    assumed = rated and not study.summer_stated
    if assumed and any(near_peak(shapes, _SOUTHERN_SUMMER) for shapes in groups):
        return (
            Message(
                "Summer ratings are applied from April to September, but loads peak in December "
                "to February. If those are the hot months, the ratings are the wrong way round. "
                "Set the seasons{aside}.",
                aside=Aside("seasons", "summer=10-3,winter=4-9"),
            ),
        )
    starts = [season.months[0] for season in DEFAULT_SEASONS]
    if any(cuts_peak(shapes, month) for shapes in groups for month in starts):
        return (
            Message(
                "The seasons change in April and October, which cuts through a peak season. "
                "The data suggest {seasons}{aside}.",
                seasons=seasons_text(propose_seasons(study.histories)[0]),
                aside=Aside("seasons", "auto"),
            ),
        )
    return ()


def _rated_by_season(study: Study, history: PeakHistory) -> bool:
    own = study.of(history.substation)
    return not (history.periods or own.seasons) and any(rating.seasonal for rating in own.ratings)
