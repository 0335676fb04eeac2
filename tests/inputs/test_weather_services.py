"""Synthetic temperatures, in the layouts of weather services and with the faults of joined records.

Each must be read back as it was made.
"""

import numpy as np
import pandas as pd
import pytest

from forecasting import Ambiguous, InputError, ReadOptions, Upload
from forecasting.planning import read_weather
from tests.inputs.test_weather_file import read, upload

DAYS = pd.date_range("2020-01-01", "2022-12-31")
_dice = np.random.default_rng(0)
HIGHS = (20 - 10 * np.cos(DAYS.dayofyear.to_numpy() / 58.1) + _dice.normal(0, 3, 1096)).round(1)
LOWS = (HIGHS - _dice.uniform(5, 14, 1096)).round(1)
KNMI_LEGEND = """SOURCE: A SYNTHETIC RECORD
Comment: stations move, instruments change, and so the series may not be homogeneous.

YYYYMMDD  = Datum (YYYY=jaar MM=maand DD=dag) / Date (YYYY=year MM=month DD=day)
DDVEC     = Wind direction in degrees (360=north, 90=east, 180=south, 270=west, 0=calm)
TN        = Minimum temperatuur (in 0.1 graden Celsius) / Minimum in (0.1 degrees Celsius)
TX        = Maximum temperatuur (in 0.1 graden Celsius) / Maximum in (0.1 degrees Celsius)

"""
SMN_TITLE = (
    "CNA-SMN\nESTACION  : 99001\nNOMBRE    : SINTETICA\nLATITUD   : 024.807°\n"
    "EMISION   : 06/04/2020\n\n"
)
# The lines above the data, and a row of the day d with its maximum x and its minimum n.
# X and N are the same in tenths.
SERVICES = {
    "Australia": (
        "Product code,Bureau of Meteorology station number,Year,Month,Day,"
        "Maximum temperature (Degree C),Days of accumulation of maximum temperature,Quality",
        "IDCJAC0010,099001,{d:%Y,%m,%d},{x},1,Y",
    ),
    "Netherlands": (
        KNMI_LEGEND + "# STN,YYYYMMDD,DDVEC,   TG,   TN,  TNH,   TX,  TXH, T10N,   SQ,   PG\n",
        "  999,{d:%Y%m%d},  230,{N:5},{N:5},    6,{X:5},   14,   52,     ,10250",
    ),
    "Germany": (
        "STATIONS_ID;MESS_DATUM;QN_3;  FX;QN_4; RSK;SHK_TAG;  PM; TMK; UPM; TXK; TNK; TGK;eor",
        "  99001;{d:%Y%m%d};-999;-999;  1;  0.0;  0;  863.60;{n:7};  90.00;{x:7};{n:7};-999;eor",
    ),
    "Mexico": (
        SMN_TITLE + "FECHA\t\tPRECIP\tEVAP\tTMAX\tTMIN\n\t\t(mm)\t(mm)\t(°C)\t(°C)",
        "{d:%Y-%m-%d}\t0\tNULO\t{x}\t{n}",
    ),
    "Mexico, spaced": (
        SMN_TITLE + "           PRECIP  EVAP   TMAX   TMIN\n  FECHA     (MM)   (MM)   (°C)   (°C)",
        "{d:%d/%m/%Y}  0     Nulo    {x:<6} {n}",
    ),
    "United States": (
        '"STATION","DATE","LATITUDE","ELEVATION","NAME","PRCP","TMAX","TMAX_ATTRIBUTES","TMIN"',
        '"USW99","{d:%Y-%m-%d}","37.77","45.7","SYNTHETIC, CA US","    0","{X:5}",",,W","{N:5}"',
    ),
    "United States, by element": (
        "ID,DATE,ELEMENT,DATA_VALUE,M_FLAG,Q_FLAG,S_FLAG,OBS_TIME",
        "US1,{d:%Y%m%d},TMAX,{X},,,W,2400\nUS1,{d:%Y%m%d},TMIN,{N},,,W,2400\n"
        "US1,{d:%Y%m%d},PRCP,3,,,W,2400",
    ),
    "Canada": (
        "Longitude (x),Station Name,Climate ID,Date/Time,Year,Month,Day,Data Quality,"
        "Max Temp (°C),Max Temp Flag,Min Temp (°C),Min Temp Flag,Heat Deg Days (°C),"
        "Dir of Max Gust (10s deg),Spd of Max Gust (km/h)",
        "-79.4,SYNTHETIC,9900001,{d:%Y-%m-%d,%Y,%m,%d},†,{x},,{n},E,3.5,27,<31",
    ),
    "Spain": (
        "fecha;indicativo;nombre;provincia;altitud;tmed;prec;tmin;horatmin;tmax;horatmax;presMax",
        "{d:%Y-%m-%d};9901X;SINTETICA;SORIA;295;{n};Ip;{n};{hour};{x};15:10;940",
    ),
    "day of the year": (
        "-BEGIN HEADER-\nT2M_MAX     Temperature at 2 Meters Maximum (C)\n-END HEADER-\n"
        "YEAR,DOY,T2M_MAX,T2M_MIN",
        "{d:%Y,%j},{x},{n}",
    ),
    "days counted to 366": ("year,day,tmax,tmin", "{d:%Y},{d.dayofyear},{x},{n}"),
    "dates saved as decimals": ("date,tmax,tmin", "{d:%Y%m%d}.0,{x},{n}"),
    "marks": ("date,tmax,tmin", "{d:%Y-%m-%d},{x}*,{n} (e)"),
    "tenths in the heading": ("date,TX (0.1 °C),TN (tenths of °C)", "{d:%Y%m%d},{X},{N}"),
}


def written(service, days=DAYS):
    head, row = SERVICES[service]
    rows = (
        row.format(
            d=d, x=x, n=n, X=round(10 * x), N=round(10 * n), hour=("06:00", "Varias")[d.day > 25]
        )
        for d, x, n in zip(days, HIGHS, LOWS, strict=True)
    )
    return Upload("weather.txt", "\n".join([head, *rows, ""]).encode())


def celsius(reading):
    (station,) = reading.weather.stations
    values = np.array([packed.unpack() for packed in station.arrays])
    return values if station.scale == "C" else (values - 32) / 1.8


def says(reading, text):
    return any(text in notice for notice in reading.notices)


@pytest.mark.parametrize("service", SERVICES)
def test_a_daily_file_is_read_without_help(service):
    reading = read_weather(written(service))
    expected = [HIGHS] if service == "Australia" else [HIGHS, LOWS]
    np.testing.assert_array_equal(celsius(reading), expected)
    assert np.datetime64(reading.weather.stations[0].start, "D") == DAYS[0]


@pytest.mark.parametrize("service", ["Australia", "Germany", "Mexico, spaced", "day of the year"])
def test_a_record_that_starts_before_1900_keeps_its_dates(service):
    reading = read_weather(written(service, pd.date_range("1898-03-01", periods=1096)))
    np.testing.assert_array_equal(celsius(reading)[0], HIGHS)
    assert np.datetime64(reading.weather.stations[0].start, "D") == np.datetime64("1898-03-01")


def test_the_met_office_s_months_with_marks_and_remarks():
    months = pd.DataFrame({"x": HIGHS, "n": LOWS}, DAYS).resample("MS").mean().round(1)
    head = (
        "Synthetic Point\nLocation: 100000E 200000N, Lat 51.000 Lon -2.000, 20 metres amsl\n"
        "A * follows an estimate.\nA # marks another sensor, and --- a gap.\n"
        "   yyyy  mm   tmax    tmin      af    rain     sun\n"
        "              degC    degC    days      mm   hours\n"
    )
    rows = [
        f"   {d.year - 122}{d.month:4}{x:7}{'* '[d.month != 5]}{n:7}     ---    85.0    52.1"
        + "#" * (d.year > 2020)
        + "  Provisional" * (at > 30)
        for at, (d, x, n) in enumerate(months.itertuples())
    ]
    reading = read_weather(Upload("data.txt", (head + "\n".join(rows) + "\nSite closed").encode()))
    np.testing.assert_array_equal(celsius(reading), months.T)
    assert reading.weather.span == (12 * 1898, 12 * 1900 + 11)
    assert says(reading, "3 values have a mark")


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("STATIONS_ID;MESS_DATUM;QN_9;TT_TU;RF_TU;eor", "44;{d:%Y%m%d}{h:02};1;{t};72.0;eor"),
        (
            "# T         : Temperature (in 0.1 degrees Celsius)\n# STN,YYYYMMDD,HH,FH,T,TD,U",
            "260,{d:%Y%m%d},{H},30,{T},45,87",
        ),
    ],
)
def test_hourly_codes(head, row):
    rows = (
        row.format(d=d, h=h, H=h + 1, t=t, T=round(10 * t))
        for d, x, n in zip(DAYS[:40], HIGHS, LOWS, strict=False)
        for h, t in enumerate([n] * 14 + [x] + [n] * 9)
    )
    file = Upload("hours.txt", "\n".join([head, *rows]).encode())
    reading = read_weather(file, temperature_unit="C")
    np.testing.assert_array_equal(celsius(reading), [HIGHS[:40], LOWS[:40]])


@pytest.mark.parametrize("unit", ["", " (K)", "_K", " in kelvin"])
def test_kelvin(unit):
    reading = read({"date": DAYS, f"tmax{unit}": HIGHS + 273.15, f"tmin{unit}": LOWS + 273.15})
    np.testing.assert_array_equal(celsius(reading), [HIGHS, LOWS])


def test_whole_numbers_near_300_are_tenths_or_kelvin_as_the_user_says():
    table = {"date": DAYS, "tmax": (HIGHS + 273).round()}
    with pytest.raises(Ambiguous, match="one of: C, K"):
        read(table)
    for unit, expected in (("C", table["tmax"] / 10), ("K", table["tmax"] - 273.15)):
        assert celsius(read(table, temperature_unit=unit))[0] == pytest.approx(expected)


def test_tenths_are_divided_once_and_keep_their_frosts_and_their_codes():
    tenths = np.r_[-99, -9999, 9999, (10 * HIGHS[3:]).round()]
    file = upload({"date": DAYS, "tmax (0.1 °C)": tenths})
    np.testing.assert_array_equal(
        celsius(read_weather(file))[0], [-9.9, np.nan, np.nan, *HIGHS[3:]]
    )
    np.testing.assert_array_equal(
        celsius(read_weather(file, ReadOptions(scale=0.1)))[0, 3:], HIGHS[3:]
    )


@pytest.mark.parametrize(
    ("head", "scale", "value"),
    [
        ("date,tmax\n,(°F)", "F", 45),
        ("TX = highest of the day, in 0.1 degrees Celsius\ndate,TX", "C", 4.5),
        ("Temperatures in tenths of °C\ndate,TX", "C", 4.5),
        ("RH = rain, in tenths\ndate,TX (°C)", "C", 45),
    ],
)
def test_a_legend_or_a_row_of_units_settles_what_values_cannot(head, scale, value):
    file = Upload("weather.csv", f"{head}\n2024-01-13,45\n2024-01-14,46\n2024-01-15,44".encode())
    (station,) = read_weather(file).weather.stations
    assert (station.scale, station.highs.unpack()[0]) == (scale, value)


def test_names_that_look_like_units_stay_names():
    names = ["A", "C", "Kelvin Grove", "Tenth Street"]
    weather = read({"date": DAYS} | {f"{name} tmax": HIGHS for name in names}).weather
    assert list(weather.by_column) == names


@pytest.mark.parametrize("heading", ["tmax", "tmax_C", "tmax_F"])
@pytest.mark.parametrize(
    ("first", "last"),
    [("2021-01-01", "2022-12-31"), ("2020-01-01", "2020-08-19"), ("2021-06-11", "2021-07-23")],
)
def test_a_stretch_in_fahrenheit_is_converted(heading, first, last):
    inside = (first <= DAYS) & (last >= DAYS)
    highs, lows = np.where(inside, 1.8 * np.array([HIGHS, LOWS]) + 32, [HIGHS, LOWS])
    reading = read({"date": DAYS, heading: highs, "tmin": lows})
    assert celsius(reading) == pytest.approx(np.array([HIGHS, LOWS]))
    assert says(reading, "change between °C and °F on 202")


def test_a_monthly_record_that_changes_scale():
    months = pd.Series(HIGHS, DAYS).resample("MS").max()
    mixed = months.where(months.index >= "2021-04", months * 1.8 + 32)
    reading = read({"month": months.index, "tmax": mixed.to_numpy()})
    assert celsius(reading)[0] == pytest.approx(months.to_numpy())
    assert says(reading, "on 2021-04.")


def test_each_column_may_state_its_own_scale():
    reading = read({"date": DAYS, "tmax_F": HIGHS * 1.8 + 32, "tmin_C": LOWS})
    assert celsius(reading) == pytest.approx(np.array([HIGHS, LOWS]))


@pytest.mark.parametrize("since", [0, 700])
def test_maxima_and_minima_in_each_other_s_column_are_exchanged(since):
    highs, lows = np.where(np.arange(1096) >= since, [LOWS, HIGHS], [HIGHS, LOWS])
    reading = read({"date": DAYS, "tmax": highs, "tmin": lows})
    np.testing.assert_array_equal(celsius(reading), [HIGHS, LOWS])
    assert says(reading, f"on {1096 - since} dates, the maximum")


def test_a_rare_maximum_below_the_minimum_is_a_gap():
    reading = read({"date": DAYS, "tmax": np.r_[HIGHS[:9], -20, HIGHS[10:]], "tmin": LOWS})
    assert np.argwhere(np.isnan(celsius(reading))).tolist() == [[0, 9], [1, 9]]


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        ({"tmax": LOWS, "tmin": _dice.uniform(0, 20, 1096)}, "often below the minimum.*--role"),
        ({"tmax": HIGHS * 1.8 + 32, "tmin": LOWS}, "tmax_F and tmin_C"),
        ({"tmax": np.where(DAYS.year > 2020, 10 * HIGHS, HIGHS).round()}, "2020-0. is .* colder"),
    ],
)
def test_what_weather_cannot_explain_is_refused(columns, said):
    with pytest.raises(InputError, match=said):
        read({"date": DAYS, **columns})
