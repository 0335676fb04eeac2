"""Which season is hot, and what follows a change of seasons. All data are synthetic."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting import InputError, read_peaks
from forecasting.intake.season_names import (
    summer_is_unknown,
    with_recorded_summer,
    with_suggested_seasons,
    with_summer,
)
from forecasting.intake.setting_up import with_proposed_year
from forecasting.intake.year_checks import season_warnings
from forecasting.numerics.packed import Packed
from forecasting.peaks.seasons import DEFAULT_SEASONS, parse_seasons, seasons_text
from forecasting.peaks.weather import Station, Weather
from forecasting.planning import Network, NetworkSite, Rating, Study, Thermal, with_seasons
from forecasting.risk.cyclic.site import given_ambient
from peakplan.tables.season_months import seasons_in, with_season_months
from tests.series import START, peaking

NAME = "Site 0"
RATINGS = Rating(26, season="summer"), Rating(34, season="invierno")
AMBIENTS = ("summer", 35), ("winter", 15)


def rated():
    """It peaks in July, as a northern summer or a southern winter does."""
    study = Study((peaking({7: 0.3}),))
    return study.assuming(NAME, ratings=RATINGS, thermal=Thermal(ambients=AMBIENTS))


def ambient_in(study, month):
    season = next(s for s in study.settings_of(NAME).seasons if month in s.months)
    return given_ambient(study.of(NAME).thermal, season)


def test_the_high_season_has_most_of_the_suggested_one():
    """The CFE load is high from May to November, though its highest month is October."""
    study = with_proposed_year(Study(read_peaks("data/cfe_substation.csv").histories))
    assert seasons_text(study.settings.seasons) == "high=4-9,low=10-3"


def test_a_new_study_calls_no_season_summer_until_the_user_does():
    study = with_proposed_year(rated())
    assert seasons_text(study.settings.seasons) == "high=4-9,low=10-3"
    assert summer_is_unknown(study)
    told = with_summer(study, study.settings.seasons[1])
    assert seasons_text(told.settings.seasons) == "winter=4-9,summer=10-3"
    assert (told.of(NAME).ratings, ambient_in(told, 1)) == (RATINGS, 35)
    assert not summer_is_unknown(told)


def test_a_northern_winter_peak_is_not_questioned_once_the_user_has_answered():
    study = Study((peaking({1: 0.4}),)).assuming(NAME, ratings=RATINGS)
    assert season_warnings(study)
    assert not season_warnings(with_summer(study, DEFAULT_SEASONS[0]))


def test_the_temperatures_name_the_hot_season_and_contradict_a_wrong_one():
    highs = Packed.of((25 + 8 * np.cos(np.arange(120) * np.pi / 6)).round(1))  # January is hottest
    weather = Weather((Station(START - 12 * 1970, True, "C", highs),), (("Airport", 0),))
    named = with_recorded_summer(replace(with_proposed_year(rated()), weather=weather))
    assert seasons_text(named.settings.seasons) == "winter=4-9,summer=10-3"
    assert "temperatures show" in season_warnings(replace(rated(), weather=weather))[0]


def test_ratings_and_ambients_follow_a_renamed_season():
    for name in (None, NAME):
        study = with_seasons(rated(), parse_seasons("wet=4-9,dry=10-3"), name)
        assert [rating.season for rating in study.of(NAME).ratings] == ["wet", "dry"]
        assert (ambient_in(study, 7), ambient_in(study, 1)) == (35, 15)


def test_suggested_seasons_keep_the_ambients_and_a_summer_that_is_known():
    suggested = parse_seasons("high=5-8,low=9-4")
    assert ambient_in(with_suggested_seasons(rated(), suggested), 7) == 35
    southern = with_suggested_seasons(with_summer(rated(), DEFAULT_SEASONS[1]), suggested)
    assert seasons_text(southern.settings.seasons) == "winter=5-8,summer=9-4"
    assert ambient_in(southern, 1) == 35


def test_a_download_gives_each_substations_own_months_in_words():
    seasons = {"A": DEFAULT_SEASONS, "B": parse_seasons("winter=5-7+9,summer=10-4+8")}
    table = pd.DataFrame({"substation": ["A", "B"], "season": "winter"})
    months = with_season_months(table, seasons.get)["season_months"]
    assert list(months) == ["Oct to Mar", "May to Jul, Sep"]


def test_the_whole_years_months_start_with_the_planning_year():
    study = replace(rated(), settings=replace(rated().settings, first_month=10))
    table = pd.DataFrame({"season": ["all"]})
    months = with_season_months(table, lambda name: seasons_in(study, name))["season_months"]
    assert list(months) == ["Oct to Sep"]


def test_renaming_cannot_turn_the_guess_at_summer_into_a_fact():
    study = with_proposed_year(rated())
    for seasons in ("cold=4-9,low=10-3", "cold=4-9,hot=10-3"):
        with pytest.raises(InputError, match="Say which months are hot"):
            with_seasons(study, parse_seasons(seasons))
    told = with_summer(study, study.settings.seasons[1])
    renamed = with_seasons(told, parse_seasons("cold=4-9,hot=10-3"))
    assert [rating.season for rating in renamed.of(NAME).ratings] == ["hot", "cold"]


@pytest.mark.parametrize("new", [True, False], ids=["high and low", "the defaults"])
def test_the_answer_on_the_hot_months_reaches_a_site_with_its_own_seasons(new):
    study = with_proposed_year(rated()) if new else rated()
    study = with_seasons(study, study.settings.seasons, NAME)
    assert summer_is_unknown(study)
    told = with_summer(study, study.settings.seasons[1])
    assert seasons_text(told.settings_of(NAME).seasons) == "winter=4-9,summer=10-3"
    assert (ambient_in(told, 1), summer_is_unknown(told)) == (35, False)


def test_a_supply_points_ratings_follow_a_renamed_season():
    study = replace(rated(), network=Network((NetworkSite(NAME, "East"),)))
    study = with_seasons(study.assuming("East", ratings=RATINGS), parse_seasons("wet=4-9,dry=10-3"))
    assert [rating.season for rating in study.of("East").ratings] == ["wet", "dry"]
