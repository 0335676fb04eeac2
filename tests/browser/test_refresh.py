"""What a page was showing is still there after a refresh."""

import numpy as np
import pandas as pd
import pytest

from forecasting.shortterm.hourly.synthetic import synthetic_readings
from tests.browser.driver import click, errors, pick, settle, type_in, upload, verdict, visit


@pytest.fixture(scope="module")
def readings(tmp_path_factory):
    """Synthetic hours of three substations, with a temperature."""
    frames = {name: frame[-24 * 130 :] for name, frame in synthetic_readings(1).items()}
    table = pd.concat(frames, names=["substation"]).rename(columns={"load": "load_MW"})
    table["temperature_C"] = np.random.default_rng(1).normal(18, 3, len(table)).round(1)
    table.to_csv(path := tmp_path_factory.mktemp("readings") / "synthetic.csv")
    return path


def refreshed(page):
    page.reload()
    page.get_by_role("heading", level=3).first.wait_for()
    settle(page)
    assert not errors(page)
    return verdict(page)


def test_the_hourly_curve_keeps_its_substation_day_and_temperature(page, url, readings):
    visit(page, f"{url}/hourly")
    upload(page, readings)
    pick(page, "Substation", "Synthetic offices")
    pick(page, "Day", "Saturday")
    type_in(page, "Highest temperature (°C)", "21.5")
    assert refreshed(page).startswith("Synthetic offices · Saturday")
    assert page.get_by_text("On a day of 21.5 °C:").count() == 1


def test_small_areas_keeps_its_scenario(page, url):
    visit(page, f"{url}/areas")
    click(page, "Open the synthetic example")
    base = verdict(page)
    pick(page, "Scenario", "High")
    high = verdict(page)
    assert refreshed(page) == high != base
