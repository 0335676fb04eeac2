"""The Forecast page: the seasons beside the return-level plot, and what the plot draws."""

import json
from dataclasses import replace

import numpy as np
import pytest

from forecasting import Settings
from forecasting.planning import Rating, Study
from forecasting.risk.return_periods import POES, return_levels
from peakplan.examples import cfe_example
from peakplan.features.return_levels.figures import return_level_plot
from tests.app.pages import control, opened, problems, study_in
from tests.series import history_of, steady


def test_moving_a_seasons_start_shortens_its_neighbour_and_redraws_the_plot():
    app = opened("model", cfe_example())  # the released address
    before = app.get("plotly_chart")[0].proto.spec
    control(app, "selectbox", "Start of summer").select(10).run()
    assert "same month" in problems(app)[0]
    assert study_in(app).settings == Settings()
    control(app, "selectbox", "Start of winter").select(2).run()
    summer, winter = study_in(app).settings.seasons
    assert (summer.months, winter.months) == ((10, 11, 12, 1), tuple(range(2, 10)))
    assert problems(app) == []
    after = app.get("plotly_chart")[0].proto.spec
    assert after != before
    assert "Season: winter" in [trace["name"] for trace in json.loads(after)["data"]]


def test_the_further_curves_are_those_of_the_tables():
    case = cfe_example().case("CFE")
    forecast, plot = case.forecast(), return_levels(case, year=12)
    assert set(plot.table().point) == {"curve", "observed", "normal"}
    table = plot.table(all_curves=True)
    swing = forecast.levels(POES, "annual", [12], "swing")
    assert list(table.peak[table.point == "other_range"]) == pytest.approx(list(swing.peak))
    seasons = forecast.levels(POES, "season", [12])
    drawn = table[table.point == "season"]
    assert list(drawn.season) == list(seasons.season)
    assert list(drawn.peak) == pytest.approx(list(seasons.peak))
    assert np.ptp(plot.by_range["swing"]) < np.ptp(plot.by_range["all"])


@pytest.mark.parametrize("method", ["gev", "gev-drift"])
@pytest.mark.parametrize("year", [9, 28])
def test_no_curve_or_band_leaves_the_axis(method, year):
    figure = return_level_plot(return_levels(cfe_example().case("CFE").using(method), year=year))
    low, high = figure.layout.yaxis.range
    assert any(trace.fill for trace in figure.data)
    assert all(low <= min(trace.y) and max(trace.y) <= high for trace in figure.data)


def test_a_year_is_left_out_for_a_step_but_not_because_growth_slowed():
    assert 8 not in return_levels(cfe_example().case("CFE")).stepped
    peaks = steady().peaks.copy()
    peaks[-12:] *= 0.7  # a feeder is moved away for good
    history = history_of(peaks)
    assert return_levels(Study((history,)).case("North")).stepped == (history.end // 12 - 1,)


def test_with_no_year_at_risk_the_plot_stays_within_the_first_ten_years():
    case = cfe_example().assuming("CFE", ratings=(Rating(100),)).case("CFE")
    case = replace(case, criterion=replace(case.criterion, normal_risk=50))
    assert return_levels(case).year == 18
