"""A new study's first settings, and what the user has said since, when its file is read again."""

from dataclasses import fields, replace
from typing import Any

from forecasting.intake.readings import relabelled
from forecasting.intake.season_names import with_recorded_summer, without_assumed_summer
from forecasting.intake.year_checks import year_warnings
from forecasting.peaks.seasons import DEFAULT_SEASONS, propose_seasons
from forecasting.study.study import Assumptions, Study


def with_proposed_year(study: Study) -> Study:
    """Where the planning year cuts the peak in two: the year and seasons that the loads suggest.

    Seasons stay if they were chosen. Loads cannot tell which is the hot one, so none is summer.
    """
    if not year_warnings(study):
        return without_assumed_summer(study)
    seasons, first_month = propose_seasons(study.histories)
    if study.summer_stated or study.settings.seasons != DEFAULT_SEASONS:
        seasons = study.settings.seasons
    settings = replace(study.settings, seasons=seasons, first_month=first_month)
    return with_recorded_summer(replace(study, settings=settings))


def carried_over(first: Study, edited: Study, reread: Study) -> Study:
    """`reread`, with whatever was changed in going from `first` to `edited`.

    What was said of a substation that is no longer read is left out.
    """
    assumptions = {
        name: own
        for name in reread.originals
        if (own := _merged(first.of(name), edited.of(name), reread.of(name))) != Assumptions()
    }
    trimmed = edited.with_histories(reread.histories)
    study: Study = _merged(
        first,
        trimmed,
        reread,
        assumptions=assumptions,
        settings=_merged(first.settings, edited.settings, reread.settings),
        supplement=_merged(first.supplement, edited.supplement, reread.supplement),
    )
    given = (
        edited.originals.get(history.substation) for history in first.histories if not history.unit
    )
    unit = next((history.unit for history in given if history), "")
    return relabelled(study, "", unit) if unit else study


def _merged(first: Any, edited: Any, reread: Any, **settled: Any) -> Any:
    names = (field.name for field in fields(first) if field.name not in settled)
    changed = {n: getattr(edited, n) for n in names if getattr(edited, n) != getattr(first, n)}
    return replace(reread, **changed, **settled)
