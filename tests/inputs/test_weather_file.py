"""Synthetic temperatures are written in many layouts, and must be read back as they were made."""

import numpy as np
import pandas as pd
import pytest

from forecasting import Ambiguous, InputError, ReadOptions, Upload
from forecasting.inputs.weather.headings import read_heading
from forecasting.planning import read_stations, read_weather
from tests.drift.test_weather import DATES, temperatures

DAYS = pd.DatetimeIndex(DATES[:731])
HIGHS, OTHER = (temperatures(seed)[:731].round(1) for seed in (0, 1))
LOWS = (OTHER - 15).round(1).clip(max=HIGHS - 1).round(1)


def upload(table, **options):
    return Upload("weather.csv", pd.DataFrame(table).to_csv(index=False, **options).encode())


def read(table, **options):
    return read_weather(upload(table), **options)


def values(reading, name=""):
    return [packed.unpack() for packed in reading.weather.by_column[name].arrays]


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("tmax_C", ("", "high", "C")),
        ("Minimum temperature (Degree C)", ("", "low", "C")),
        ("temperature_2m_max (°F)", ("", "high", "F")),
        ("Temperatura máxima", ("", "high", "")),
        ("High Street tmin", ("High Street", "low", "")),
        ("tmax Low Moor (°C)", ("Low Moor", "high", "C")),
        ("Zone F tmax", ("Zone F", "high", "")),
        ("Zone F", ("Zone F", "plain", "")),
        ("North (old)_temp_F", ("North (old)", "plain", "F")),
        ("BoM 061055", ("BoM 061055", "plain", "")),
    ],
)
def test_a_heading_gives_the_place_the_kind_and_the_scale(text, meaning):
    assert read_heading(text)[:3] == meaning


def test_places_keep_their_names_and_identical_columns_are_stored_once():
    names = {"High Street": HIGHS, "Low Moor": OTHER, "Peak Hill": HIGHS, "Zone F": HIGHS}
    weather = read({"date": DAYS, **names}).weather
    assert weather.columns == tuple(zip(names, (0, 1, 0, 0), strict=True))
    assert [station.scale for station in weather.stations] == ["C", "C"]


LAYOUTS = {
    "plain": {"date": DAYS, "tmax": HIGHS, "tmin": LOWS},
    "mean for the cold": {"date": DAYS, "Mean": LOWS, "Max": HIGHS, "rain (mm)": OTHER.clip(0)},
    "parts of the date": {
        "Year": DAYS.year,
        "Month": DAYS.month,
        "Day": DAYS.day,
        "Maximum temperature (Degree C)": HIGHS,
        "Days of accumulation of maximum temperature": 1,
        "Minimum temperature (Degree C)": LOWS,
        "Dew point temp": OTHER,
        "Quality": "Y",
    },
    "a row for each element": {
        "date": np.tile(DAYS, 3),
        "element": np.repeat(["TMAX", "PRCP", "TMIN"], len(DAYS)),
        "value": np.concatenate([HIGHS, OTHER + 300, LOWS]),
    },
    "hourly": {
        "time": pd.date_range(DAYS[0], periods=24 * len(DAYS), freq="h"),
        "temperature": np.column_stack([*[LOWS] * 15, HIGHS, *[LOWS] * 8]).ravel(),
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_maxima_and_minima_are_found_in_any_layout(layout):
    np.testing.assert_array_equal(values(read(LAYOUTS[layout])), [HIGHS, LOWS])


@pytest.mark.parametrize("label", ["station", "substation", "name"])
@pytest.mark.parametrize("names", [("Airport", "Harbour"), ("66037", "66062")])
def test_the_long_form_has_a_row_for_each_station_and_day(label, names):
    table = {label: np.repeat(names, 731), "date": np.tile(DAYS, 2), "tmax": [*HIGHS, *OTHER]}
    reading = read(table)
    np.testing.assert_array_equal([values(reading, name)[0] for name in names], [HIGHS, OTHER])


def test_semicolons_decimal_commas_and_day_first_dates():
    table = {"Fecha": DAYS.strftime("%d/%m/%Y"), "Temperatura máxima (°C)": HIGHS}
    reading = read_weather(upload(table, sep=";", decimal=","))
    np.testing.assert_array_equal(values(reading), [HIGHS])
    assert reading.notices == ()


def test_monthly_temperatures_down_or_across():
    months = pd.Series(HIGHS, DAYS).resample("MS").max()
    across = pd.DataFrame(months.to_numpy().reshape(2, 12), columns=months.index[:12].month_name())
    across.insert(0, "Year", [1992, 1993])
    for table in ({"month": months.index, "tmax": months.to_numpy()}, across):
        climate = read(table).weather.stations[0].climate
        assert climate.start == 12 * 1992
        np.testing.assert_array_equal(climate.extremes[:, 0], months)


def test_fahrenheit_gives_the_same_climate_whether_stated_or_not():
    celsius = read({"date": DAYS, "tmax": HIGHS}).weather.stations[0].climate.extremes
    for column in ("tmax", "tmax_F"):
        reading = read({"date": DAYS, column: HIGHS * 1.8 + 32})
        assert reading.weather.stations[0].climate.extremes == pytest.approx(celsius)
        assert any("taken as °F" in notice for notice in reading.notices) == (column == "tmax")


@pytest.mark.parametrize(("days", "shift"), [(731, 18), (90, 10)])
def test_a_scale_that_could_be_either_is_asked(days, shift):
    table = {"date": DAYS[:days], "tmax": HIGHS[:days] + shift}
    with pytest.raises(Ambiguous, match="--temperature-unit with one of: C, F"):
        read(table)
    assert read(table, temperature_unit="F").weather.stations[0].scale == "F"


def test_codes_gaps_and_filled_zeros_are_no_temperatures():
    cells, expected = HIGHS.astype(object), HIGHS.copy()
    cells[:40], cells[50:54], cells[100:130] = 99.9, [-999, "M", "", -99], 0
    expected[:40] = expected[50:54] = expected[100:130] = np.nan
    reading = read({"date": DAYS, "tmax": cells})
    np.testing.assert_array_equal(values(reading), [expected])
    assert [notice.values["count"] for notice in reading.notices[1:]] == [42, 30]


def test_a_day_without_its_afternoon_has_no_maximum():
    table = pd.DataFrame(LAYOUTS["hourly"]).drop(range(36, 48))
    assert np.flatnonzero(np.isnan(values(read(table))[0])).tolist() == [1]


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ({"date": DAYS, "tmax_C": HIGHS * 1.8 + 32}, "not an air temperature"),
        ({"date": DAYS, "North": HIGHS * 10}, "weather.csv · North: .* not an air temperature"),
        ({"date": DAYS, "peak_mw": HIGHS}, "has no temperatures"),
        ({"date": DAYS, "peak": HIGHS}, "has no temperatures"),
        ({"date": DAYS, "tmax": np.nan}, "has no temperatures"),
        ({"date": np.tile(DAYS, 2), "tmax": [*HIGHS, *OTHER]}, "add a column named station"),
        ({"year": np.repeat([1, 2], 12), "month": [*range(1, 13)] * 2, "tmax": 9}, "calendar"),
        ({"date": DAYS, "tmax": ["warm", *HIGHS[1:]]}, "row 2: 'warm'"),
    ],
)
def test_what_is_no_weather_is_refused(table, said):
    with pytest.raises(InputError, match=said):
        read(table)


def test_the_common_options_apply():
    table = {"read": DAYS + pd.Timedelta(days=400), "for": DAYS, "tmax_C": HIGHS}
    reading = read_weather(upload(table), ReadOptions(date_column="for"))
    assert reading.weather.span == (12 * 1992, 12 * 1993 + 11)


def test_stations_are_found_by_their_headings():
    for station, substation in (
        ("Weather station", "Zone substation"),
        ("Estación", "Subestación"),
    ):
        table = {station: ["Airport", ""], substation: ["North", "South"]}
        assert read_stations(upload(table)) == {"North": "Airport"}
    with pytest.raises(InputError, match="gives North two stations"):
        read_stations(upload({"substation": ["North"] * 2, "station": ["Airport", "Harbour"]}))
    with pytest.raises(InputError, match="needs the columns substation and station"):
        read_stations(upload({"date": DAYS, "tmax": HIGHS}))
