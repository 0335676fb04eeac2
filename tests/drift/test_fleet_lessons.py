"""What is planted in a synthetic fleet must be learned, and nothing else."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting import Settings, fit
from forecasting.drift.fleet import built_in, learn
from forecasting.drift.hypotheses import CALM, CONNECTING, OWN
from forecasting.evaluation.backtest import backtest
from forecasting.planning import Study
from peakplan.cli import main
from tests.series import START, history_of, steady

YEARS = np.arange(120) / 12


def fleet(factors=1.0, count=24, kind="flat"):
    return tuple(
        history_of(steady(10, seed, kind=kind).peaks * factors, f"Site {seed}")
        for seed in range(count)
    )


@pytest.mark.parametrize(
    ("rate", "words"), [(-0.03, "has shrunk by"), (0, "has been flat"), (0.05, "has grown by")]
)
def test_a_newcomer_takes_the_fleets_growth(rate, words):
    *others, last = fleet(np.exp(rate * YEARS))
    newcomer = history_of(last.peaks[-24:], "New", START + 96)
    forecast = Study((*others, newcomer)).case("New").forecast()
    middle = forecast.annual((50,))[:, 0]
    assert np.log(middle[4] / middle[0]) / 4 == pytest.approx(rate, abs=0.008)
    assert words in forecast.evidence[0].verdict


def test_a_hot_year_that_all_share_is_weather_and_not_growth():
    weather = np.exp([0.05, -0.04, 0, -0.06, 0.07, -0.02, 0.03, -0.05, 0.02, 0.1]).repeat(12)
    hot = fleet(weather)
    lessons = learn(hot)
    assert lessons.shared.weather == pytest.approx(
        list(np.log(weather[::12] / weather.mean())), abs=0.03
    )

    def rise(taught):
        pairs = zip(hot, fleet(), strict=True)
        ratios = [fit(a, None, taught).annual((50,))[2] / fit(b).annual((50,))[2] for a, b in pairs]
        return np.mean(ratios) - 1

    assert rise(lessons) < 0.6 * rise(None)


def test_own_slopes_are_trusted_only_in_a_fleet_where_they_last():
    rates = np.linspace(-0.05, 0.08, 24)
    diverse = [
        replace(h, peaks=h.peaks * np.exp(r * YEARS)) for h, r in zip(fleet(), rates, strict=True)
    ]
    usual = built_in().shares.course[OWN]
    assert (
        learn(fleet()).shares.course[OWN]
        < 0.6 * usual
        < 2 * usual
        < learn(diverse).shares.course[OWN]
    )


def test_frequent_block_loads_are_learned():
    flat, busy = (learn(fleet(kind=kind)).shares.habit for kind in ("flat", "block-loads"))
    usual = built_in().shares.habit
    assert flat[CALM] > 1.4 * usual[CALM]
    assert busy[CONNECTING] > 1.4 * usual[CONNECTING]


def test_a_fast_growing_site_keeps_its_growth_in_a_flat_fleet():
    fast = steady(10, 99, "Fast", "fast")
    together = Study((*fleet(), fast)).case("Fast").forecast().annual((50, 10))[:10]
    assert together == pytest.approx(fit(fast).annual((50, 10))[:10], rel=0.05)


def test_names_order_units_and_calendar_years_teach_nothing():
    histories = fleet(kind="steady")
    others = [
        history_of(1000 * history.peaks, f"Other {at}", START + 12 * 37)
        for at, history in enumerate(reversed(histories))
    ]
    lessons, other = learn(histories), learn(others)
    assert replace(other, shared=replace(other.shared, end=lessons.shared.end)) == lessons


def test_series_of_other_times_and_too_short_ones_do_no_harm():
    old = steady(10, 1, "Old", "fast")
    odd = replace(old, start=12), history_of([5.0, 6.0], "Short"), history_of(np.zeros(60), "Dead")
    study = Study((steady(), *odd))
    assert study.case("North").forecast().annual((50,)) == pytest.approx(
        fit(steady()).annual((50,)), rel=0.05
    )


def test_alone_is_the_plain_fit():
    histories = fleet(np.exp(-0.03 * YEARS))
    plain = fit(histories[0]).annual((50, 10))
    alone, taught = (
        Study(histories, settings=Settings(alone=alone)).case("Site 0").forecast().annual((50, 10))
        for alone in (True, False)
    )
    assert (alone == plain).all()
    assert taught[-1, 0] < 0.97 * plain[-1, 0]


def test_a_backtest_sees_its_neighbours_past_and_never_their_future():
    def first_forecasts(neighbours):
        study = Study((fleet()[0], *neighbours[1:8]))
        case, lessons = study.case("Site 0"), study.past_lessons("Site 0")
        return backtest(case.history, case.settings, [START + 72], lessons=lessons).years

    usual = first_forecasts(fleet())
    assert usual.equals(first_forecasts(fleet(np.where(YEARS >= 6, 1.1**YEARS, 1))))
    assert (first_forecasts(fleet(1.05**YEARS)).poe50 != usual.poe50).all()


@pytest.mark.parametrize("command", [["backtest"], ["compare", "--methods", "gev-drift"]])
def test_the_commands_cut_the_whole_fleet_at_each_origin(command, tmp_path, capsys):
    def printed(neighbours, *flags):
        tables = [history.table() for history in (fleet()[0], *neighbours[1:6])]
        path = tmp_path / "fleet.csv"
        path.write_text("".join(t.to_csv(index=False, header=t is tables[0]) for t in tables))
        assert main([command[0], str(path), *command[1:], "--substation", "Site 0", *flags]) == 0
        return capsys.readouterr().out

    usual = printed(fleet())
    assert printed(fleet(np.where(YEARS >= 9, 1.5, 1))) == usual  # after the last origin
    assert printed(fleet(), "--alone") != usual
