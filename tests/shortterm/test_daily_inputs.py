import io

import numpy as np
import pandas as pd
import pytest

from forecasting import Ambiguous, InputError
from forecasting.inputs.daily_columns import find_column
from forecasting.shortterm.daily import DayOptions, read_days
from forecasting.shortterm.daily.synthetic import synthetic_readings
from peakplan.cli import main
from peakplan.locations import EXAMPLES


def frame(start="2012-01-01", count=366, **columns):
    return pd.DataFrame({"load": 5.0, **columns}, pd.date_range(start, periods=count))


def test_hourly_readings_become_daily_maxima_and_a_part_day_is_forecast():
    hours = pd.date_range("2024-03-01", "2024-03-06 09:00", freq="h")
    readings = pd.DataFrame({"load": hours.day + hours.hour, "temp_F": 27 + hours.hour}, hours)
    days = read_days(readings.drop(hours[30:40]))
    np.testing.assert_array_equal(days.past["peak"], [24, np.nan, 26, 27, 28])
    assert days.past["temperature"].iloc[0] == pytest.approx(10)  # 50 °F
    assert days.past["fault"].iloc[1] == "Hours are missing"
    assert days.coming().index[0] == pd.Timestamp("2024-03-06")
    assert days.coming()["temperature"].isna().all()  # a morning's highest is not the day's


@pytest.mark.parametrize(
    ("header", "scale"),
    [("tmax_C", "C"), ("Temperatura máx. (ºC)", "C"), ("Temp (°F)", "F"), ("temp degF", "F")],
)
def test_the_scale_comes_from_the_header(header, scale):
    assert read_days(frame(**{header: 30.0})).scale == scale


def test_the_scale_is_never_guessed():
    with pytest.raises(Ambiguous, match="--temperature-unit"):
        read_days(frame(tmax=95.0))
    with pytest.raises(InputError, match="95 °C is not an air temperature"):
        read_days(frame(tmax_C=95.0))
    days = read_days(frame(tmax_C=95.0), DayOptions(temperature_unit="F"))
    assert days.past["temperature"].iloc[0] == pytest.approx(35)
    assert "taken as °F" in days.notes[0]


def test_the_maximum_is_preferred_and_a_tie_is_asked_about():
    assert read_days(frame(tmin_C=10.0, tmax_C=20.0)).past["temperature"].iloc[0] == 20
    with pytest.raises(Ambiguous, match="--temperature-column"):
        read_days(frame(north_temp_C=10.0, south_temp_C=20.0))
    with pytest.raises(InputError, match="no temperatures"):
        read_days(frame(holiday=0))


def test_the_temperature_is_known_as_in_a_file_of_peaks():
    columns = ["Temperature range", "Temp quality", "Außentemperatur", "MVAr"]
    assert find_column(columns, None) == "Außentemperatur"
    assert find_column(["Humidity", "Forecast temp"], None) == "Forecast temp"


def test_carnival_and_holy_week_are_extended_weeks_in_venezuela():
    """Easter 2012 was on 8 April, so Carnival was on 20 and 21 February."""
    past = read_days(frame(count=200, tmax_C=30.0), DayOptions(country="ve")).past
    weeks = [*pd.date_range("2012-02-20", periods=7), *pd.date_range("2012-04-02", periods=7)]
    assert list(past.index[past["extended"]]) == weeks


def test_holidays_come_from_a_region_and_from_the_file():
    readings = frame(tmax_C=20.0, festivo=0, extended_holiday=0)
    readings.loc["2012-08-15", ["festivo", "extended_holiday"]] = 1
    past = read_days(readings, DayOptions(country="AU-VIC")).past
    assert past.loc[["2012-11-06", "2012-08-15"], "holiday"].all()  # the first is Melbourne Cup day
    assert past.loc["2012-08-13":"2012-08-19", "extended"].all()
    with pytest.raises(InputError, match="AU-VIC"):
        read_days(readings, DayOptions(country="AU-XX"))


@pytest.fixture
def run(tmp_path, capsys):
    def run(*flags, **substations):
        parts = substations or {"North": synthetic_readings(105)}
        table = pd.concat(parts, names=["substation", "date"]).rename(columns={"load": "peak_MW"})
        table.to_csv(tmp_path / "loads.csv")
        status = main(["daily", str(tmp_path / "loads.csv"), "--workers", "1", *flags])
        out, err = capsys.readouterr()
        return status, pd.read_csv(io.StringIO(out)) if out else None, err

    return run


def test_the_template_runs_with_its_own_coming_temperatures(capsys):
    path = EXAMPLES / "templates" / "daily.csv"
    assert main(["daily", str(path), "--rating", "24"]) == 0
    table, rows = pd.read_csv(io.StringIO(capsys.readouterr().out)), pd.read_csv(path)[-10:]
    assert table["date"].tolist() == rows["date"].tolist()
    assert table["temperature"].tolist() == rows["tmax_C"].tolist()
    assert ((table["p_exceed"] > 0.5) == (table["peak"] > 24)).all()


def test_flags_give_temperatures_holidays_and_a_rating_in_mva(run):
    flags = ["--temperatures", "30,31", "--holiday", "2026-06-09"]
    status, table, _ = run(*flags, "--rating", "24")
    assert (status, list(table["temperature"]), list(table["holiday"])) == (0, [30, 31], [0, 1])
    in_mva = run(*flags, "--rating", "30", "--rating-unit", "MVA", "--power-factor", "0.8")[1]
    pd.testing.assert_frame_equal(table, in_mva)


@pytest.mark.parametrize(
    ("name", "column"),
    [
        ("coefficients", "t"),
        ("scores", "mape"),
        ("weeks", "mape"),
        ("held-out", "actual"),
        ("bad-days", "reason"),
    ],
)
def test_the_evidence_can_be_printed(run, name, column):
    status, table, _ = run("--table", name)
    assert status == 0
    assert len(table) and table[column].notna().all()


def test_one_short_substation_is_named_and_the_rest_go_on(run):
    status, table, err = run(North=synthetic_readings(105), South=synthetic_readings(105)[-40:])
    assert (status, set(table["substation"])) == (1, {"North"})
    assert "error: South: Too few" in err


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--days", "15"], "1 to 14 days"),
        (["--days", "1", "--temperatures", "20,21"], "more temperatures than days"),
        (["--country", "Atlantis"], "No holidays are known"),
        (["--holiday", "2020-01-01"], "2026-06-08"),
        (["--substation", "West"], "North"),
    ],
)
def test_bad_flags_exit_with_2(run, flags, cause):
    status, table, err = run(*flags)
    assert (status, table) == (2, None)
    assert cause in err


def test_monthly_peaks_are_refused(capsys):
    assert main(["daily", str(EXAMPLES / "cfe_substation.csv")]) == 2
    assert "daily or finer" in capsys.readouterr().err
