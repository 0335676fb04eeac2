"""Real files, read with no options, against values that were worked out without this reader."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from forecasting.inputs import Ambiguous, ReadOptions, read_peaks
from tests.inputs.files import by_month, only, peaks

DATA = Path(__file__).parents[2] / "data"


def grouped(table, name, month, load):
    return {
        key: dict(zip(rows[month], rows[load], strict=True))
        for key, rows in table.dropna(subset=load).groupby(name)
    }


def test_awkward_files_give_the_expected_peaks(shared):
    expected = pd.read_csv(shared / "inputs/expected.csv", dtype=str, keep_default_na=False)
    assert expected.file.nunique() >= 9
    for file, rows in expected.groupby("file"):
        found = peaks(read_peaks(shared / "inputs" / file))
        for part, months in rows.groupby("substation"):
            (name,) = [part] if part in found else [name for name in found if part in name]
            wanted = dict(zip(months.month, months.peak.astype(float), strict=True))
            assert found[name] == pytest.approx(wanted, rel=1e-9), (file, part)


def test_a_comma_that_could_be_either_mark_is_asked_about(shared):
    file = shared / "inputs/ambiguous_comma.tsv"
    with pytest.raises(Ambiguous, match=r"row 2: '62,623'.*--decimal"):
        read_peaks(file)
    assert only(read_peaks(file, ReadOptions(decimal="comma")))["2008-01"] == 62.623
    assert only(read_peaks(file, ReadOptions(decimal="point")))["2008-01"] == 62623


@pytest.mark.parametrize(
    "file",
    [
        "loads/monthly_eia_with_spikes.csv",
        "loads/monthly_gefcom2012_20_zones.csv",
        "backtest/peaks.csv",
    ],
)
def test_monthly_fleets(shared, file):
    table = pd.read_csv(shared / file, float_precision="round_trip")
    assert peaks(read_peaks(shared / file)) == grouped(table, *table.columns)


@pytest.mark.parametrize("file", ["daily_victoria", "daily_gefcom2014e", "hourly_gefcom2014e"])
def test_daily_and_hourly_loads(shared, file):
    path = shared / "loads" / f"{file}.csv"
    table = pd.read_csv(path, index_col=0, parse_dates=True, float_precision="round_trip")
    reading = read_peaks(path)
    assert only(reading) == table.iloc[:, 0].groupby(table.index.strftime("%Y-%m")).max().to_dict()
    detail = reading.detail[file]
    assert list(detail) == ["load", *table.columns[1:]]
    assert detail.index.equals(table.index)
    np.testing.assert_array_equal(detail, table)


@pytest.mark.parametrize(
    ("file", "column", "unit", "first"),
    [
        ("cfe_substation.csv", "peak_mw", "MW", "1-01"),
        ("abc_energy.csv", "energy_gwh", "GWh", "2008-01"),
        ("peninsular.csv", "peak_mw", "MW", "2000-01"),
    ],
)
def test_examples(file, column, unit, first):
    (history,) = read_peaks(DATA / file).histories
    assert (history.unit, next(iter(by_month(history)))) == (unit, first)
    assert list(by_month(history).values()) == pd.read_csv(DATA / file)[column].dropna().tolist()


def test_drivers_keep_their_zeros_and_run_past_the_last_peak():
    table = pd.read_csv(DATA / "peninsular.csv", index_col=0, parse_dates=True).asfreq("MS")
    (history,) = read_peaks(DATA / "peninsular.csv").histories
    assert len(history.peaks) < len(table)
    assert list(history.drivers) == list(table.columns[1:])
    for name, values in history.drivers.items():
        np.testing.assert_array_equal(values, table[name])
