"""Daily and finer readings: which month each belongs to, and what is kept of them."""

import numpy as np
import pandas as pd
import pytest

from forecasting.inputs import Ambiguous, read_peaks
from forecasting.messages import InputError
from tests.inputs.files import delimited, only, peaks, read, told

HOUR = pd.Timedelta(hours=1)
# Rising, so that each month's peak is its last hour: hours 744 and 744 + 672.
HOURS = pd.date_range("2019-01-01", "2019-02-28 23:00", freq="h")
PEAKS = {"2019-01": 744, "2019-02": 1416}
DAYS = pd.date_range("2019-01-01", "2019-02-28")


def hourly(header, spell):
    return [[*header, "MW"], *([*spell(time), at] for at, time in enumerate(HOURS, 1))]


@pytest.mark.parametrize(
    ("header", "spell"),
    [
        (["Time"], lambda t: [t]),
        (["Time"], lambda t: [t + HOUR]),
        (["Time"], lambda t: [f"{t:%Y-%m-%d %H}"]),
        (["Time"], lambda t: [f"{t:%Y-%m-%dT%H:%M}+10:00"]),
        (["Time"], lambda t: [f"{t:%m/%d/%Y} {t.hour + 1}:00"]),
        (["Time"], lambda t: [f"{t:%d.%m.%Y %H:%M} - {t + HOUR:%d.%m.%Y %H:%M}"]),
        (["Start", "End"], lambda t: [t, t + HOUR]),
        (["Date", "Hour"], lambda t: [t.date(), t.hour]),
        (["Date", "HE"], lambda t: [t.date(), f"HE{t.hour + 1:02}"]),
        (["Date", "Time"], lambda t: [f"{t:%Y%m%d}", f"{t.hour + 1}00"]),
        (["Date", "Time"], lambda t: [t.date(), f"{t + HOUR:%H:%M}"]),
        (["Date", "Hour"], lambda t: ["" if t.hour else t.date(), t.hour + 1]),
        (["Year", "Month", "Day", "Hour"], lambda t: [t.year, t.month, t.day, t.hour + 1]),
    ],
)
def test_the_last_hour_stays_in_its_month(header, spell):
    reading = read(hourly(header, spell))
    assert only(reading) == PEAKS
    assert reading.detail["loads"].index.equals(HOURS)


@pytest.mark.parametrize("spell", [lambda t: [t, ""], lambda t: [t.date(), t.hour]])
def test_stamps_can_be_declared_to_end_their_interval(spell):
    reading = read(hourly(["Date", "Hour"], spell), stamps="end")
    assert only(reading) == {"2019-01": 745, "2019-02": 1416}


def test_a_total_row_does_not_change_what_the_hours_mean():
    rows = hourly(["Date", "Hour"], lambda t: [t.date(), t.hour + 1])
    assert only(read([*rows, ["Total", 17700, 1003236]])) == PEAKS


def test_time_columns_may_come_last():
    rows = [[*range(1, 15), time.hour + 1, time.date()] for time in HOURS]
    reading = read([[*(f"Bay {at}" for at in range(14)), "Hour", "Date"], *rows])
    assert [len(frame) for frame in reading.detail.values()] == [len(HOURS)] * 14


@pytest.mark.parametrize("heading", ["Hour {}", "H{} (MW)", "{}:00"])
def test_a_column_for_each_hour(heading):
    rows = [[day.date(), *range(24 * at + 1, 24 * at + 25), 1e6] for at, day in enumerate(DAYS)]
    assert only(read([["Date", *map(heading.format, range(1, 25)), "Total"], *rows])) == PEAKS


def test_clock_changes():
    times = pd.date_range("2019-03-01", "2019-11-30 23:00", freq="h", tz="America/New_York")
    local = times.tz_localize(None)
    loads = np.where(local.duplicated(), 99, 5)
    reading = read([["Time", "MW"], *zip(local, loads, strict=True)])
    assert only(reading) == {f"2019-{month:02}": 5 for month in range(3, 11)} | {"2019-11": 99}
    assert told(reading, "2019-11-03 01:00")


def test_a_day_of_twenty_five_hours():
    rows = hourly(["Date", "Hour"], lambda t: [t.date(), t.hour + 1])
    rows.insert(745, ["2019-01-31", 25, 5000])
    assert only(read(rows)) == PEAKS | {"2019-01": 5000}


def test_a_repeat_by_day_is_not_a_clock_change():
    rows = [*hourly(["Time"], lambda t: [t]), ["2019-01-01 14:00", 9000]]
    with pytest.raises(Ambiguous, match=r"row 16.*row 1418.*--duplicates"):
        read(rows)
    assert only(read(rows, duplicates="first")) == PEAKS
    assert only(read(rows, duplicates="sum"))["2019-01"] == 9015


def test_thin_months_are_left_out_and_coverage_is_recorded():
    rows = hourly(["Time"], lambda t: [t])[: 1 + 744 + 336]
    del rows[100:124]
    reading = read(rows)
    assert only(reading) == {"2019-01": 744}
    assert told(reading, "2019-02 (50%)")
    np.testing.assert_allclose(read(rows, min_coverage=50).histories[0].coverage, [30 / 31, 0.5])


def test_a_few_days_fill_no_month_but_still_have_detail():
    file = delimited(hourly(["Time"], lambda t: [t])[:49])
    with pytest.raises(InputError, match="--min-coverage"):
        read_peaks(file)
    assert read_peaks(file, allow_thin=True).detail["loads"].load.tolist() == list(range(1, 49))


def test_future_days_keep_their_temperature():
    rows = [[day.date(), at if at < 31 else None, -at, "no"] for at, day in enumerate(DAYS)]
    reading = read([["date", "peak_MW", "tmax_C", "holiday"], *rows])
    detail = reading.detail["loads"]
    assert only(reading) == {"2019-01": 30}
    assert detail.tmax_C.tolist() == [-at for at in range(59)]
    assert (detail.load.count(), detail.holiday.sum(), detail.attrs["unit"]) == (31, 0, "MW")


def test_a_daily_peak_at_midnight_stays_on_its_day():
    rows = [[f"{d:%Y-%m-%d} {24 if d.day == 31 else 18}:00", d.day] for d in DAYS]
    reading = read([["Date", "Peak"], *rows])
    assert only(reading) == {"2019-01": 31, "2019-02": 28}
    assert reading.detail["loads"].index.equals(DAYS)


def test_days_of_counted_years():
    rows = [["Year", "Month", "Day", "Peak"], *([1, d.month, d.day, d.day] for d in DAYS)]
    reading = read(rows)
    assert only(reading) == {"1-01": 31, "1-02": 28}
    assert set(reading.detail["loads"].index.year) == {1}


def test_a_month_split_between_files_is_whole():
    header, *rows = hourly(["Time"], lambda t: [t])
    parts = {"a.csv": rows[:480], "b.csv": rows[456:]}
    files = [delimited([header, *part], name=name) for name, part in parts.items()]
    assert only(read(files, name="North")) == PEAKS


def test_dates_half_converted_by_a_spreadsheet_are_refused():
    days = pd.date_range("2019-01-01", "2019-12-31")
    rows = [[f"{d:%Y-%d-%m}" if d.day <= 12 else f"{d:%d/%m/%Y}", d.month] for d in days]
    with pytest.raises(InputError, match="day and month swapped"):
        read([["Date", "Peak"], *rows])


def test_a_time_zone_is_not_a_substation():
    rows = hourly(["Time Stamp", "Time Zone", "Name"], lambda t: [t, f"UTC+{t.month}", "West"])
    assert peaks(read(rows)) == {"West": PEAKS}


def test_a_loggers_code_for_a_gap_does_not_count_as_coverage():
    rows = [["Time", "MW"], *([time, 5 if at < 800 else -9999] for at, time in enumerate(HOURS))]
    reading = read(rows)
    assert only(reading) == {"2019-01": 5}
    assert told(reading, "taken as missing")


def test_the_maximum_is_the_load_beside_the_minimum_and_mean():
    rows = [["Date", "Min", "Mean", "Max"], *([day.date(), 1, 2, 3] for day in DAYS)]
    assert only(read(rows)) == {"2019-01": 3, "2019-02": 3}


@pytest.mark.parametrize("count", [20, 59])
def test_days_without_a_year_are_not_taken_for_years(count):
    with pytest.raises(InputError, match="have no year"):
        read([["Date", "Peak"], *([f"{day:%d-%b}", 5] for day in DAYS[:count])])
