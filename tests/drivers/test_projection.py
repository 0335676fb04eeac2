from dataclasses import replace

import numpy as np
import pytest

from forecasting import GrowthRate, InputError
from forecasting.drivers.choices import Choices, read_future, read_names, write_future, write_names
from forecasting.drivers.columns import column, zero_warnings
from forecasting.drivers.outlook import outlook
from forecasting.drivers.projection import project
from tests.drivers.planted import planted, typical_heat

ODD_NAMES = ("GDP, real", "a=b", 'say "x"', "<b>$T$</b>", " padded ", "two\nlines", "1/2")


def paths_of(values, scenario="base", effect=1.0, rule=None, steps=120):
    history = replace(planted(), drivers={"x": values})
    outlooks = {"x": outlook(history, "x", Choices(future={"x": rule} if rule else {}))}
    rng = np.random.default_rng(0)
    return project(history, outlooks, {"x": effect}, scenario, steps, rng)["x"][1:]


def test_any_name_survives_the_options_text():
    assert read_names(write_names(ODD_NAMES)) == ODD_NAMES
    future = dict.fromkeys(ODD_NAMES, GrowthRate(2.125, -1.0, 3.0)) | {"heat": "typical"}
    assert read_future(write_future(future)) == future
    assert read_future("gdp=2, heat=typical") == {"gdp": GrowthRate(2, 2, 2), "heat": "typical"}


@pytest.mark.parametrize("text", ["gdp", "gdp=fast", "gdp=1/2", "=2", "gdp=3/2/1", "g=nan", '"g=2'])
def test_unreadable_futures_are_refused(text):
    with pytest.raises(InputError):
        read_future(text)


def test_only_implausible_zeros_are_blanked():
    heat = typical_heat(120)
    drivers = {
        "heat": np.where(np.arange(120) == 5, 0, heat),
        "degree days": np.maximum(heat - 26, 0),
        "switch": 1.0 * (np.arange(120) > 5),
    }
    history = replace(planted(), drivers=drivers)
    assert [np.isnan(column(history, name, Choices())).sum() for name in drivers] == [1, 0, 0]
    flagged = [warning.values["names"] for warning in zero_warnings(history, drivers, Choices())]
    assert flagged == ["heat", "degree days"]


def test_weather_keeps_its_monthly_means_and_spread():
    heat = planted().drivers["heat"]
    paths = paths_of(heat, steps=12)
    assert paths.mean(axis=1) == pytest.approx(heat.reshape(-1, 12).mean(axis=0), abs=0.1)
    assert paths.std(axis=1).mean() == pytest.approx(1.5, rel=0.15)


def test_a_stated_range_is_the_80_percent_range_and_the_scenarios():
    people, rate = planted().drivers["people"], GrowthRate(2, 1, 5)
    expected = people[-1] * np.array([1.01, 1.02, 1.05]) ** 10
    last = paths_of(people, rule=rate)[-1]
    assert np.quantile(last, [0.1, 0.5, 0.9]) == pytest.approx(expected, rel=0.02)
    for effect in (1, -1):
        middles = [
            np.median(paths_of(people, s, effect, rate)[-1]) for s in ("low", "base", "high")
        ]
        assert middles == pytest.approx(expected[::effect], rel=0.01)


def test_future_rows_are_used_and_growth_goes_on_from_the_last():
    people = planted(future=12).drivers["people"]
    paths = paths_of(np.where(np.arange(132) == 125, np.nan, people), steps=24)
    assert paths[:12] == pytest.approx(np.tile(people[120:, None], 4000), rel=1e-5)
    assert np.median(paths[-1]) == pytest.approx(1.03 * people[-1], rel=1e-3)


def test_a_recent_step_is_held_and_not_averaged_away():
    assert (paths_of(1.0 * (np.arange(120) >= 117)) == 1).all()
