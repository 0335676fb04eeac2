"""Historian exports and distracting columns. Expected peaks are those the files were made from."""

import numpy as np
import pytest

from forecasting.inputs import Ambiguous
from forecasting.inputs.quality.checks import check, suggestions
from forecasting.peaks.history import PeakHistory
from tests.inputs.exports import HOURS, MONTHS, load, long, monthly, spoiled, wide
from tests.inputs.files import only, peaks, read, told

A, B, C = load(1), load(2, 9, peak_hour=11), load(3, 31)
M1, M2, M3 = (load(seed, level, MONTHS) for seed, level in ((4, 12), (5, 21), (6, 47)))
Q = load(7, 6)
KV = (11 + np.random.default_rng(8).normal(0, 0.03, len(A))).round(2)
AMPS = (A / np.sqrt(3) / KV * 1000).round(2)


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("Calidad", "Buena", "Dudosa"),
        ("Qualité", "Valide", "Non valide"),
        ("Güte", "gültig", "gestört"),
        ("OPC Quality", 192, 24),
        ("Flag", 0, 4),
        ("Questionable", "False", "True"),
        ("Remark", "Good", "Bad"),
    ],
)
def test_readings_marked_bad_are_gaps(heading, good, bad):
    written, left = spoiled(A, {40: 55.5, 900: 61.2})
    marks = [bad if np.isnan(value) else good for value in left]
    reading = read(wide({"MW": written, heading: marks}))
    assert only(reading) == monthly(left)
    assert told(reading, "marked as bad: 2")


def test_each_load_has_its_own_quality():
    written, left = spoiled(A, {int(B.argmax()): 80.5})
    marks = ["Bad" if np.isnan(value) else "Good" for value in left]
    columns = {"Elm MW": written, "Elm status": marks, "Oak MW": B, "Oak status": ["Good"] * len(B)}
    assert peaks(read(wide(columns))) == {"Elm": monthly(left), "Oak": monthly(B)}


def test_an_unknown_code_on_a_peak_is_asked_about():
    marks = ["X7" if value == A.max() else "N" for value in A]
    rows = wide({"MW": A, "Status": marks})
    with pytest.raises(Ambiguous, match="'X7'"):
        read(rows)
    assert only(read(rows, doubtful_readings="keep")) == monthly(A)
    assert only(read(rows, doubtful_readings="gap")) == monthly(np.where(A.max() == A, np.nan, A))


@pytest.mark.parametrize(
    "cell",
    ["Sin comunicación", "[-11059] No Good Data", "Störung", 32767, -32768, 999.9, 3.4e38, 88888],
)
def test_text_and_codes_are_gaps(cell):
    written, left = spoiled(A, {3: cell, 1000: cell})
    reading = read(wide({"Potencia (MW)": written}))
    assert only(reading) == monthly(left)
    assert told(reading, ": 2)")


def test_a_load_in_kilowatts_may_really_be_9999():
    real = (A / A.max() * 9999).round()
    assert only(read(wide({"kW": real}))) == monthly(real)


@pytest.mark.parametrize("stuck", [[0], [17.3], [0.01, 0.03, 0.02, 0, 0.02]])
def test_a_month_with_a_stopped_meter_is_left_out(stuck):
    written = np.r_[A[:800], np.resize(stuck, len(A) - 800)]
    assert only(read(wide({"MW": written}))) == {"2023-01": A[:744].max()}


@pytest.mark.parametrize(
    "tail", [[0.02, 0.01, 0.03, 0.01], [0.013, 0.021, 0.009, 0.017], [0.11] * 5]
)
def test_a_dead_meter_is_excluded_and_never_rescaled(tail):
    findings = check(PeakHistory("Elm", 24228, np.r_[M2, tail]))
    assert [finding.kind for finding in findings] == ["dead"]
    assert [edit.action for edit in suggestions(findings)] == ["exclude"]


@pytest.mark.parametrize(
    "columns",
    [
        {"Tensión (kV)": KV, "Potencia activa media": A, "Potencia activa desviación": B / 9},
        {"Spannung": KV, "Wirkleistung Mittelwert": A, "Blindleistung": Q, "Strom": AMPS},
        {"U": KV, "I": AMPS, "P": A, "Q": Q},
        {"Puissance installée (MVA)": [40] * len(A), "Charge": A},
        {"Size MVA": [40] * len(A), "Loading": A},
        {"total_demand": A, "solar_mw": np.maximum(B - 9, 0), "is_on": (A > 20) * 1},
        {"total_subestacion": A, "total_eolica": -B / 9, "tiene_fv": [0] * len(A)},
        {"MW min": A - 2, "MW avg": A, "MW stdev": B / 9},
    ],
    ids=lambda columns: next(iter(columns)),
)
def test_the_load_among_other_quantities(columns):
    assert only(read(wide(columns))) == monthly(A)


@pytest.mark.parametrize("name", ["Fuente Álamo", "Current River", "Solar Park", "Date Street"])
def test_a_place_named_like_a_quantity_is_kept(name):
    found = peaks(read(wide({"Elm": M1, name: M2, "Oak": M3}, MONTHS, "Month")))
    assert found[name] == monthly(M2, MONTHS)


def test_a_sum_of_the_others_is_no_substation_whatever_its_name():
    reading = read(wide({"Elm": A, "Oak": B, "Netzgebiet": (A + B).round(2)}))
    assert list(peaks(reading)) == ["Elm", "Oak"]


def test_a_flat_column_of_unknown_name_is_asked_about():
    with pytest.raises(Ambiguous, match="Napeti"):
        read(wide({"Napeti": KV, "Vykon": A}))


@pytest.mark.parametrize(
    "tags",
    [
        ("ELM_P", "ELM_Q", "ELM_U"),
        ("ELM/MW/PV", "ELM/MVAR/PV", "ELM/TAP/PV"),
        ("ELM Potencia activa", "ELM Potencia reactiva", "ELM Tensión"),
        ("MW:ELM", "MVAR:ELM", "KV:ELM"),
    ],
)
def test_tags_name_a_site_and_a_quantity(tags):
    rows = long(["Signal", "Time", "Value"], dict(zip(tags, (A, Q, KV), strict=True)))
    assert peaks(read(rows)) == {"ELM": monthly(A)}


@pytest.mark.parametrize(
    "names",
    [("Puissance active", "Puissance réactive", "Courant"), ("P", "Q", "I"), ("kW", "kVAr", "A")],
)
def test_quantities_in_rows(names):
    series = {("Elm", name): values for name, values in zip(names, (A, Q, AMPS), strict=True)}
    rows = long(["Poste", "Grandeur", "Date", "Valeur"], series)
    assert peaks(read(rows)) == {"Elm": monthly(A)}
    assert only(read(rows, load_as="apparent")) == pytest.approx(monthly(np.sqrt(A**2 + Q**2)))


def test_rows_of_peaks_come_before_rows_of_means():
    rows = long(["Site", "Type", "Month", "MW"], {("Elm", "Avg"): M1, ("Elm", "Max"): M2}, MONTHS)
    assert peaks(read(rows)) == {"Elm": monthly(M2, MONTHS)}


def test_phases_are_not_substations():
    rows = wide({"Ia": M1, "Ib": M3, "Ic": M2}, MONTHS)
    assert only(read(rows, load_as="current")) == monthly(M3, MONTHS)


def test_a_voltage_that_moves_like_a_load_is_asked_about():
    with pytest.raises(Ambiguous, match="Tensión Alta disagree"):
        read(wide({"Elm": M1, "Tensión Alta": M2}, MONTHS))


def test_amps_need_a_voltage():
    rows = wide({"Corriente (A)": AMPS})
    with pytest.raises(Ambiguous, match="--voltage"):
        read(rows)
    reading = read(rows, voltage="13.8")
    assert only(reading) == pytest.approx(monthly(3**0.5 * 13.8 * AMPS / 1000))
    assert reading.histories[0].unit == "MVA"


@pytest.mark.parametrize("volts", [KV, KV * 1000])
def test_amps_with_the_files_voltage(volts):
    reading = read(wide({"Amps": AMPS, "Volts": volts}), load_as="apparent")
    assert only(reading) == pytest.approx(monthly(A), rel=1e-4)


def test_only_the_negative_series_is_reversed():
    rows = wide({"Elm": -A, "Oak": B})
    with pytest.raises(Ambiguous, match="Elm are negative"):
        read(rows)
    assert peaks(read(rows, sign="negative")) == {"Elm": monthly(A), "Oak": monthly(B)}


@pytest.mark.parametrize("pattern", ["Intervalo {}", "kWh_{:02}", "V{}"])
def test_numbered_columns_are_a_day(pattern):
    days = [
        [f"{day:%Y-%m-%d}", *row] for day, row in zip(HOURS[::24], A.reshape(-1, 24), strict=True)
    ]
    assert only(read([["Fecha", *map(pattern.format, range(1, 25))], *days])) == monthly(A)


def test_the_date_of_the_peak_raises_no_question():
    dates = [f"{3 + at % 9:02}.{month:%m.%Y}" for at, month in enumerate(MONTHS)]
    rows = wide({"Höchstlast MW": M1, "Datum": dates}, MONTHS, "Monat")
    assert only(read(rows)) == monthly(M1, MONTHS)


def test_roles_are_reported_and_can_be_set():
    rows = wide({"MW": A, "MVAr": Q, "kV": KV, "Status": ["Good"] * len(A), "Other": C})
    roles = dict(read(rows).layouts[0].roles)
    assert list(roles.values()) == ["date", "load", "reactive", "voltage", "quality", "other"]
    reading = read(rows, roles=roles | {"MW": "ignored", "Other": "load"})
    assert only(reading) == monthly(C)
    assert dict(reading.layouts[0].roles)["MW"] == "ignored"
