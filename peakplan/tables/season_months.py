"""A season's name does not say which months it has, so a table that leaves Peakplan does."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from forecasting.peaks.seasons import WHOLE_YEAR, Season, Seasons, months_text
from forecasting.planning import Study
from peakplan.wording.language import month_name, season_name, t


def months_in_words(months_as_text: str) -> str:
    """ "Oct to Mar" for 10-3, which a spreadsheet would take for a date."""
    runs = ([month_name(int(end)) for end in run.split("-")] for run in months_as_text.split("+"))
    return ", ".join(t("{first} to {last}", first=r[0], last=r[1]) if r[1:] else r[0] for r in runs)


def seasons_in(study: Study, name: str) -> Seasons:
    """With the whole year, from the month in which it starts."""
    settings = study.settings_of(name) if name in study.site_names else study.settings
    months = tuple((settings.first_month - 1 + step) % 12 + 1 for step in range(12))
    return (*settings.seasons, replace(WHOLE_YEAR, months=months))


def _span(season: Season) -> str:
    months = season.months
    whole = season.name == WHOLE_YEAR.name and len(months) == 12
    return f"{months[0]}-{months[-1]}" if whole else months_text(season)


def with_season_months(
    table: pd.DataFrame, seasons_of: Callable[[str], Seasons], name: str = ""
) -> pd.DataFrame:
    """`name` is the substation of a table that has no column of them."""
    if "season" not in table or {"month", "peak", "unit"} <= set(table):  # peaks are read back
        return table
    names = table["substation"] if "substation" in table else [name] * len(table)
    months = {
        (substation, label): months_in_words(_span(season))
        for substation in set(names)
        for season in (WHOLE_YEAR, *seasons_of(substation))
        for label in (season.name, season_name(season.name))
    }
    rows = zip(names, table["season"], strict=True)
    return table.assign(season_months=[months.get(row, "") for row in rows])
