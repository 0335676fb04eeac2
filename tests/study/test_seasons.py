"""Synthetic fleets whose peak months are planted."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting import InputError, Settings, parse_seasons, read_peaks
from forecasting.intake.year_checks import calendar_warnings, season_warnings
from forecasting.peaks.history import Periods
from forecasting.peaks.seasons import DEFAULT_SEASONS, propose_seasons, seasons_text
from forecasting.planning import Case, PastTransfer, Rating, Study, assess
from tests.series import history_of, peaking

SEASONAL = Rating(30, season="summer"), Rating(40, season="winter")
SOUTHERN = (*(peaking({1: 0.4, 7: 0.2}, n) for n in range(4)), peaking({1: 0.2, 7: 0.4}, 4))


def test_a_fleet_with_two_peaks_gets_a_season_for_each_and_a_year_that_cuts_neither():
    (high, low), first_month = propose_seasons(SOUTHERN)
    assert {12, 1, 2} <= set(high.months)
    assert {6, 7, 8} <= set(low.months)
    assert first_month in (4, 5, 10, 11)
    assert propose_seasons(SOUTHERN[::-1]) == propose_seasons(SOUTHERN)


def test_commissioning_steps_and_faults_do_not_move_the_proposal():
    history = peaking({7: 0.3})
    peaks = history.peaks * np.minimum(np.arange(1, 121) / 18, 1)
    peaks[70:] *= 0.5
    peaks[[24, 95]], peaks[40:44] = 300, 0
    (high, _), first_month = propose_seasons([replace(history, peaks=peaks)])
    assert ({6, 7, 8} <= set(high.months) <= {5, 6, 7, 8, 9}, first_month) == (True, 1)


def test_loads_with_no_seasons_or_no_months_keep_what_they_have():
    for history in (peaking({}), history_of(np.full(60, 5.0)), history_of([1.0, 2.0])):
        assert propose_seasons([history]) == (DEFAULT_SEASONS, 1)
        assert calendar_warnings(Study((history,))) == ()
    assert propose_seasons([replace(SOUTHERN[0], periods=Periods((), 4))])[1] == 4


def test_the_real_fleet(shared):
    histories = read_peaks(shared / "backtest" / "substations.csv").histories
    (high, low), first_month = propose_seasons(histories)
    assert ({12, 1, 2} <= set(high.months), {6, 7, 8} <= set(low.months)) == (True, True)
    assert first_month in (4, 5, 9, 10)


@pytest.mark.parametrize("text", ["all=1-12", "high=11-3,low=4-10", "a=3-5+10,b=6-9+11-2"])
def test_seasons_are_written_as_they_are_read(text):
    assert seasons_text(parse_seasons(text)) == text


def test_warnings_appear_only_where_the_calendar_is_at_odds_with_the_loads():
    study = Study(SOUTHERN)
    (cut,) = calendar_warnings(study)
    assert "cuts through a peak season" in cut
    study = replace(study, settings=Settings(first_month=propose_seasons(SOUTHERN)[1]))
    assert calendar_warnings(study) == ()
    rated = study.assuming("Site 4", ratings=SEASONAL)
    (swapped,) = calendar_warnings(rated)
    assert "wrong way round" in swapped
    own = parse_seasons("summer=10-3,winter=4-9")
    assert calendar_warnings(rated.assuming("Site 4", seasons=own)) == ()
    assert rated.assuming("Site 4", seasons=own).case("Site 4").settings.seasons == own
    assert calendar_warnings(Study((peaking({7: 0.4}),)).assuming("Site 0", ratings=SEASONAL)) == ()
    autumn = Study((peaking({9.5: 0.4}),))
    assert season_warnings(autumn) == ()
    assert "April and October" in season_warnings(autumn, by_season=True)[0]


def test_a_summer_rating_meets_the_high_season_and_says_so():
    def assessed(seasons):
        return assess(
            Case(SOUTHERN[0], Settings(years=2, seasons=parse_seasons(seasons)), SEASONAL)
        )

    found, named = assessed("high=11-3,low=4-10"), assessed("summer=11-3,winter=4-10")
    assert np.array_equal(found.normal.limits, named.normal.limits)
    assert "--seasons summer=4-10,winter=11-3" in " ".join(found.warnings)
    assert "hot one" not in " ".join(named.warnings)
    with pytest.raises(InputError, match="season 'summer'"):
        assessed("wet=11-3,dry=4-10")


def test_annual_peaks_meet_the_lowest_rating_and_cannot_size_a_past_transfer():
    first, second = (
        replace(h, peaks=np.repeat(h.annual_peaks()[1], 12), periods=Periods())
        for h in SOUTHERN[:2]
    )
    result = assess(Case(first, Settings(years=2), SEASONAL))
    assert (result.normal.limits == 30).all()
    assert "lowest seasonal rating" in " ".join(result.warnings)
    for basis, said in (("month", "needs monthly data"), ("season", "from annual peaks")):
        with pytest.raises(InputError, match=said):
            result.forecast.levels(basis=basis)
    study = Study((first, second), past_transfers=(PastTransfer("Site 0", "Site 1", 2015),))
    assert "needs monthly peaks" in " ".join(study.case("Site 0").cautions)
