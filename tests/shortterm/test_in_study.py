"""Daily, hourly and small-area inputs in a study. The files, read directly, are the oracle."""

import base64
import io
import json
import zlib
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from forecasting import InputError, read_peaks
from forecasting.intake.readings import daily_readings, relabelled, with_readings
from forecasting.numerics.packed import Packed
from forecasting.planning import Study, dump_study, load_study
from forecasting.shortterm.daily import DayOptions, read_days
from forecasting.shortterm.daily.inputs import DailyInputs, Outage
from forecasting.shortterm.daily.synthetic import synthetic_readings
from forecasting.shortterm.hourly.choices import Choices
from forecasting.shortterm.hourly.inputs import HourlyInputs
from forecasting.shortterm.stored import Meter, Meters
from forecasting.spatial import AreaSettings, Pole, read_cells, read_sites
from forecasting.spatial.inputs import AreaInputs, StoredCells
from forecasting.study import supplement
from forecasting.study.supplement import Supplement
from peakplan.cli import main
from peakplan.locations import EXAMPLES

TEMPLATES = EXAMPLES / "templates"


def meters(path):
    return Meters.of(read_peaks(path, allow_thin=True).detail, path.name)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    table = synthetic_readings(105).rename(columns={"load": "load_MW"}).rename_axis("date")
    table.to_csv(folder / "North.csv")
    outage = Outage("North", 22, 3, ((date(2026, 6, 8), 12.0),), ((date(2026, 6, 9), True),))
    daily = DailyInputs(
        meters(folder / "North.csv"), DayOptions(country="MX"), "weather", 1.5, (outage,)
    )
    hourly = HourlyInputs(meters(TEMPLATES / "hourly.csv"), Choices("last-month", "day-gsjs", 3))
    areas = AreaInputs(
        StoredCells.of(read_cells(TEMPLATES / "cells.csv")),
        read_sites(TEMPLATES / "sites.csv").sites,
        settings=AreaSettings(law="geometric", years=7, poles=(Pole(1, 1, 2),)),
    )
    study = Study((), supplement=Supplement(daily=daily, hourly=hourly, areas=areas))
    (folder / "study.json").write_bytes(dump_study(study))
    assert load_study(dump_study(study)) == study
    return folder


@pytest.mark.parametrize(
    "values",
    [[0.1, -2.25, np.nan], [1 / 3, 1e300, 5e-324, np.inf], [[1, 2], [3, 4]], [0.5] * 200 + [0.123]],
)
def test_packing_loses_nothing(values):
    np.testing.assert_array_equal(Packed.of(values).unpack(), values)


def test_readings_come_back_as_read():
    for name, frame in read_peaks(TEMPLATES / "hourly.csv", allow_thin=True).detail.items():
        back = Meter.of(name, frame).frame()
        pd.testing.assert_frame_equal(back, frame, check_exact=True)
        assert back.attrs == frame.attrs


def test_a_study_of_nothing_is_refused():
    with pytest.raises(InputError, match="needs substations"):
        Study(())


@pytest.mark.parametrize("fault", ["longer", "cut", "huge", "no rating", "shape"])
def test_a_damaged_supplement_is_refused(folder, fault):
    document = json.loads((folder / "study.json").read_bytes())
    part = document["supplement"]
    meter = part["daily"]["own"]["meters"][0]
    if fault == "longer":
        meter["steps"]["data"] = base64.b64encode(zlib.compress(bytes(10**7))).decode()
    elif fault == "cut":
        meter["values"][0]["data"] = meter["values"][0]["data"][:40]
    elif fault == "huge":
        for array in (meter["steps"], *meter["values"]):
            array["shape"] = [10**30]
    elif fault == "no rating":
        del part["daily"]["outages"][0]["rating"]
    else:
        part["areas"]["cells"]["names"].pop()
    with pytest.raises(InputError, match="supplement"):
        load_study(json.dumps(document).encode())


def test_too_many_readings_leave_the_peaks_and_say_so(cfe, monkeypatch):
    monkeypatch.setattr(supplement, "MOST_NUMBERS", 100)
    study, (notice,) = with_readings(Study((cfe,)), {"North": synthetic_readings(105)})
    assert study == Study((cfe,))
    assert "fewer substations" in notice


def test_a_file_of_the_latest_weeks_extends_the_readings_and_keeps_the_rest(cfe):
    whole = synthetic_readings(105)
    study, _ = with_readings(Study((cfe,)), {"North": whole[:90], "South": whole})
    study, _ = with_readings(study, {"North": whole[80:]})
    assert daily_readings(study) == Meters.of({"North": whole, "South": whole})
    study, _ = with_readings(study, {"North": whole[80:]}, extend=False)
    assert daily_readings(study) == Meters.of({"North": whole[80:], "South": whole})


def test_a_corrected_unit_reaches_the_readings(cfe):
    peaks = replace(cfe, substation="North", unit="MW")
    study, _ = with_readings(Study((peaks,)), {"North": synthetic_readings(105)})
    assert daily_readings(relabelled(study, "MW", "kW")).meters[0].unit == "kW"


def test_a_rating_is_not_carried_to_readings_in_another_unit():
    own = Meters.of({"North": synthetic_readings(105)})
    held = Supplement(daily=DailyInputs(own, outages=(Outage("North", 22),)))
    newer = Meters.of({"North": synthetic_readings(110)})
    assert held.with_daily_readings(newer).daily.outage("North").rating == 22
    in_kw = Meters((replace(newer.meters[0], unit="kW"),))
    assert held.with_daily_readings(in_kw).daily.outages == ()


def test_only_cells_that_differ_from_the_file_are_kept():
    days = read_days(synthetic_readings(105))
    table = days.coming(3).assign(temperature=[27.0, np.nan, 40.0])  # the file: 27, 29.5, 33
    outage = Outage("North").with_coming(days, table)
    assert outage == Outage(
        "North", temperatures=((date(2026, 6, 9), None), (date(2026, 6, 10), 40))
    )
    pd.testing.assert_frame_equal(outage.coming(days, 3), table)
    assert outage.with_coming(days, days.coming(3)) == Outage("North")


DAILY = "--country MX --temperature-error 1.5 --days 3 --temperatures 12 --holiday 2026-06-09"
AREAS = "--growth geometric --years 7 --pole 1,1,2"


@pytest.mark.parametrize(
    ("command", "saved", "flags"),
    [
        ("daily", f"{DAILY} --rating 22", ""),
        ("daily", DAILY, "--rating 18"),
        ("hourly", "--method last-month --band day-gsjs", "--day-type sat"),
        ("hourly", "--method last-month", "--band mean-gsjs --day-type sat"),
        ("areas", AREAS, ""),
        ("areas", AREAS, "--years 3"),
    ],
)
def test_a_command_gives_for_a_study_what_it_gives_for_the_files(
    folder, capsys, command, saved, flags
):
    files = {
        "daily": [folder / "North.csv"],
        "hourly": [TEMPLATES / "hourly.csv"],
        "areas": [TEMPLATES / "cells.csv", "--sites", TEMPLATES / "sites.csv"],
    }
    tables = []
    for given in ([folder / "study.json"], [*files[command], *saved.split()]):
        assert main([command, *map(str, given), *flags.split()]) == 0
        tables.append(pd.read_csv(io.StringIO(capsys.readouterr().out)))
    pd.testing.assert_frame_equal(*tables, check_exact=True)


def test_a_command_says_what_a_study_lacks(folder, cfe, capsys, tmp_path):
    (tmp_path / "peaks.json").write_bytes(dump_study(Study((cfe,))))
    for command in ("daily", "hourly", "areas"):
        assert main([command, str(tmp_path / "peaks.json")]) == 2
        assert "This study has no" in capsys.readouterr().err
    assert main(["forecast", str(folder / "study.json")]) == 2
    assert "no peaks" in capsys.readouterr().err
