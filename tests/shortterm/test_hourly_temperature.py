"""The hourly curve's response to temperature, on loads with a planted one."""

import io

import numpy as np
import pandas as pd
import pytest

from forecasting import InputError, Upload, read_peaks
from forecasting.intake.readings import with_readings
from forecasting.planning import Study, dump_study, read_weather, with_weather
from forecasting.shortterm.hourly.readings import hourly_load
from forecasting.shortterm.hourly.temperature import TemperatureCurves
from peakplan.cli import main
from tests.app.pages import control, opened, problems

JULY = np.datetime64("2025-07")
AFTERNOON = np.exp(-(((np.arange(24) - 16) / 3) ** 2))


def planted():
    """10 MW, and at 16:00 a further 3% for each degree of the day's high. Noise is 1%."""
    rng, days = np.random.default_rng(0), pd.date_range("2023-07-01", "2025-06-30")
    highs = (24 - 6 * np.cos(2 * np.pi * days.dayofyear / 365) + rng.normal(0, 4, len(days))).values
    logs = 0.03 * np.outer(highs - 24, AFTERNOON) + rng.normal(0, 0.01, (len(days), 24))
    hours = pd.date_range(days[0], periods=logs.size, freq="h", name="time")
    return pd.DataFrame({"load": 10 * np.exp(logs.ravel()), "tmax_C": highs.repeat(24)}, hours)


def test_the_planted_response_is_found_hour_by_hour():
    model = TemperatureCurves.of(hourly_load("A", planted()), planted())
    expected = 10 * np.exp(0.03 * 12 * AFTERNOON)
    assert model.on_day_of(36, JULY, "tue-fri") == pytest.approx(expected, rel=0.02)
    # The noise alone gives 0.8%, the mean size of a normal error of 1%.
    assert 0.79 < model.scores["mape"] < 0.9 < 3 < model.scores["mape_last_week"]
    with pytest.raises(InputError, match="says nothing of such a day"):
        model.on_day_of(97, JULY, "sat")


def test_the_studys_weather_serves_the_page_and_both_commands(tmp_path, capsys):
    table = planted().round(2).rename(columns={"load": "North (MW)"})
    reading = read_peaks(Upload("l.csv", table[["North (MW)"]].to_csv().encode()))
    highs = Upload("t.csv", table["tmax_C"][::24].rename_axis("date").to_csv().encode())
    study = with_readings(Study(reading.histories), reading.detail)[0]
    study = with_weather(study, read_weather(highs).weather)
    (file := tmp_path / "s.peakplan").write_bytes(dump_study(study))
    assert main(["hourly", str(file), "--temperature", "36", "--day-type", "tue-fri"]) == 0
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert printed.columns[-1] == "load_at_temperature"
    assert main(["daily", str(file)]) == 0
    app = opened("hourly", study)
    control(app, "number_input", "Highest temperature (°C)").set_value(36).run()
    assert problems(app) == []
    said = f"On a day of 36 °C: {printed.load_at_temperature.max():.1f} MW at 16"
    assert any(said in caption.value for caption in app.caption)
