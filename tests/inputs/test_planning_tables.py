"""Synthetic planning tables that could be misread without a sign.

The expected values are those that each table was written from.
"""

import io
import re
import zipfile
from datetime import date

import numpy as np
import pytest

from forecasting.inputs import Ambiguous, Upload
from forecasting.intake.own_forecasts import with_stated_forecasts
from forecasting.messages import InputError
from forecasting.planning import Study
from tests.inputs.files import MONTHS, SHORT, delimited, only, peaks, read, told, xlsx

NOW = date.today().year
YEARS = [2017, 2018, 2019, 2020]
ELM, OAK = [20.5, 21.5, 22.5, 23.5], [8.1, 8.2, 8.4, 8.3]
KEYS = [f"{year}-{month:02}" for year in (2021, 2022) for month in range(1, 13)]
SWING = np.cos(np.arange(24) * np.pi / 6)
A, B = (np.round(size * (1 + 0.2 * SWING) + np.arange(24) % 5 / 10, 1) for size in (20, 60))
BOTH = {"Elm": dict(zip(KEYS, A, strict=True)), "Oak": dict(zip(KEYS, B, strict=True))}
ROWS = list(zip(KEYS, A.tolist(), B.tolist(), strict=True))


def annual(histories):
    return {
        history.substation: dict(zip(*history.annual_peaks(), strict=True)) for history in histories
    }


def long_form(recorded, *marks):
    rows = [[year, recorded, peak] for year, peak in zip(YEARS, ELM, strict=True)]
    rows += [[2021, mark, 25 + 3 * at] for at, mark in enumerate(marks)]
    return [["Substation", "Year", "Type", "Peak (MW)"], *(["Elm", *row] for row in rows)]


FORECASTS = {
    "POE rows": long_form("Actual", "POE50", "POE10"),
    "spaced": long_form("Recorded", "50% PoE", "10% PoE"),
    "percentiles": long_form("Actual", "P50", "P90"),
    "Spanish": long_form("Real", "Pronóstico", "Pronóstico alto"),
    "blank for recorded": long_form("", "Forecast (POE 50)"),
    "in the year": [
        ["Substation", "Year", "MW"],
        *(["Elm", *row] for row in [*zip(YEARS, ELM, strict=True), ("2021F", 25)]),
    ],
    "section": [
        ["Substation", "Year", "MW"],
        *(["Elm", *row] for row in zip(YEARS, ELM, strict=True)),
        ["Forecast"],
        ["Elm", 2021, 25],
    ],
    "headings": [["Substation", *YEARS, "2021 POE50", "2021 POE10"], ["Elm", *ELM, 25, 28]],
    "merged heading": [
        ["", "Histórico", "", "", "", "Proyección"],
        ["Subestación", *YEARS, 2021],
        ["Elm", *ELM, 25],
    ],
    "marks under the years": [
        ["Substation", *YEARS, 2021],
        ["", *["Actual"] * 4, "Forecast"],
        ["Elm", *ELM, 25],
    ],
    "levels over the same year": [
        ["", "Actual (MW)", "", "", "", "50% POE (MW)", "10% POE (MW)"],
        ["Substation", *YEARS, 2021, 2021],
        ["Elm", *ELM, 25, 28],
    ],
    "a row for each kind": [
        ["Substation", "Type", *YEARS, 2021],
        ["Elm", "Actual", *ELM, ""],
        ["", "POE50", "", "", "", "", 25],
        ["", "POE10", "", "", "", "", 28],
    ],
}


@pytest.mark.parametrize("rows", FORECASTS.values(), ids=FORECASTS)
def test_marked_forecasts_are_not_history_and_can_be_kept(rows):
    reading = read(xlsx({"Peaks": rows}))
    assert annual(reading.histories) == {"Elm": dict(zip(YEARS, ELM, strict=True))}
    assert told(reading, "marked as forecasts")
    (own,) = with_stated_forecasts(Study(reading.histories), reading)[0].own_forecasts
    assert (own.substation, own.made, own.peaks) == ("Elm", 2020, ((2021, 25),))


def test_monthly_forecast_rows():
    rows = [[key, "Actual" if key < "2022" else "Forecast", a] for key, a, _ in ROWS]
    reading = read([["Month", "Status", "MW"], *rows])
    assert list(only(reading)) == KEYS[:12]
    assert only(read([["Month", "Kind", "MW"], *rows], roles={"Kind": "ignored"})) == only(reading)
    assert annual(reading.forecasts) == {"loads": {2022: A[12:].max()}}
    assert len(only(read([["Month", "Kind", "MW"], *rows], doubtful_readings="keep"))) == 24


def test_years_that_have_not_happened():
    """The year under way goes with the forecast that it begins."""
    years = [NOW - 3, NOW - 2, NOW - 1, NOW, NOW + 1, NOW + 14]
    reading = read([["Primary", *years], ["Elm", *range(20, 26)], ["Oak", *range(8, 14)]])
    assert list(annual(reading.histories)["Elm"]) == years[:3]
    assert annual(reading.forecasts)["Oak"] == dict(zip(years[3:], (11, 12, 13), strict=True))
    assert told(reading, "cannot have been recorded yet")


@pytest.mark.parametrize("years", [[1, 2, 3], [NOW - 2, NOW - 1, NOW]])
def test_counted_years_and_this_year_are_history(years):
    reading = read([["Year", "MW"], *zip(years, ELM, strict=False)])
    assert list(annual(reading.histories)["loads"]) == years
    assert not reading.forecasts


def test_one_month_far_ahead_is_named_as_a_slip_and_not_offered_as_a_forecast():
    reading = read([["Month", "MW"], ["2023-02", 5], ["2023-03", 6], [f"{NOW + 6}-04", 7]])
    assert told(reading, f"one peak dated {NOW + 6}-04")
    assert list(reading.histories[0].peaks) == [5, 6]
    assert not reading.forecasts


def test_a_file_of_forecasts_alone_names_the_way_on():
    with pytest.raises(InputError, match=r"only forecasts.*--doubtful-readings keep"):
        read([["Month", "MW"], [f"{NOW + 1}-01", 5], [f"{NOW + 1}-02", 6]])


@pytest.mark.parametrize("name", ["Poe Street", "Loss Creek", "Dew Pond", "Sunshine"])
def test_places_are_still_substations(name):
    assert peaks(read([["Month", name, "Oak"], *ROWS])).keys() == {name, "Oak"}


@pytest.mark.parametrize(
    "label",
    [
        lambda y, m: f"{MONTHS['en'][m - 1]} {y}/{y - 1999}",
        lambda y, m: f"{y}-{y + 1} {MONTHS['es'][m - 1]}",
        lambda y, m: f"{SHORT[m - 1]}-{y - 2000}/{y - 1999}",
        lambda y, m: f"{SHORT[m - 1]} FY{y - 2000}/{y - 1999}",
    ],
)
def test_a_month_with_its_financial_year(label):
    rows = [[label(2020 + at // 12, (at + 3) % 12 + 1), 10 + at] for at in range(24)]
    found = only(read([["Period", "MW"], *rows]))
    assert (found["2020-04"], found["2021-01"], found["2022-03"]) == (10, 19, 33)


def test_numbered_periods_of_a_financial_year_need_its_start():
    rows = [["Period", "MW"], *([f"2020/21 P{n}", n] for n in range(1, 13))]
    with pytest.raises(Ambiguous, match="--year-start"):
        read(rows)
    assert only(read(rows, year_start=4))["2021-01"] == 10


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("Month\t\tElm\tOak", "{}\t{}\t{}".format),
        ("Month;Elm;;Oak", "{};{};{}".format),
        ("Month\tElm\tOak", "{}\t\t{}\t{}".format),
        ("Month\t\tElm\tOak", lambda k, a, b: k + "\t" * (1 + (a > 20)) + f"{a}\t{b}"),
    ],
)
def test_doubled_separators(header, line):
    reading = read("\n".join([header, *(line(*row) for row in ROWS)]))
    assert peaks(reading) == BOTH
    assert told(reading, "doubled separators")


def test_slipped_headings_in_a_workbook_are_refused():
    with pytest.raises(InputError, match=r"do not line up.*--header-row 1"):
        read(xlsx({"Peaks": [["Month", "", "Elm", "Oak"], *ROWS]}))


@pytest.mark.parametrize("form", ["{:<9}{:>8}{:>8}", "{:<10}{:<9}{:<9}", "{:7} {:>4} {:>4}"])
def test_a_blank_in_an_aligned_table_keeps_its_column(form):
    rows = [("Month", "Elm", "Oak"), *((k, "" if k < "2021-04" else a, b) for k, a, b in ROWS)]
    found = peaks(read("\n".join(form.format(*row) for row in rows)))
    assert found == {"Elm": dict(zip(KEYS[3:], A[3:], strict=True)), "Oak": BOTH["Oak"]}


def test_a_short_row_is_refused_only_if_its_value_has_moved():
    header = ("Month", "Elm", "Oak")
    assert peaks(read([header, *ROWS, ("2023-01", 22)]))["Elm"]["2023-01"] == 22
    with pytest.raises(InputError, match="row 26: a cell is missing"):
        read([header, *ROWS, ("2023-01", 66)])


def without_results(upload):
    """XlsxWriter saves 0 for a formula, and other libraries save nothing."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(upload.content)) as old, zipfile.ZipFile(buffer, "w") as new:
        for part in old.namelist():
            new.writestr(part, re.sub(rb"</f><v>0</v>", b"</f><v/>", old.read(part)))
    return Upload(upload.name, buffer.getvalue())


@pytest.mark.parametrize("saved", [lambda upload: upload, without_results])
def test_formulas_with_no_result(saved):
    rows = [["Month", "Elm", "Oak"], *([k, a, f"={b}*1"] for k, a, b in ROWS)]
    file = saved(xlsx({"Peaks": rows}))
    with pytest.raises(InputError, match="row 2: column 'Oak' has a formula"):
        read(file)
    assert only(read(file, roles={"Oak": "ignored"})) == BOTH["Elm"]
    totals = [["Month", "Elm", "Oak", "Total"], *([*row, "=B2+C2"] for row in ROWS)]
    assert peaks(read(saved(xlsx({"Peaks": totals})))) == BOTH


@pytest.mark.parametrize(
    "heading", ["Dry bulb", "RH", "Utilisation", "Porcentaje", "wspd", "Losses", "POE10"]
)
def test_headings_that_are_no_substation(heading):
    rows = [[*row, 40 + (7 * at) % 11] for at, row in enumerate(ROWS)]
    assert peaks(read([["Month", "Elm", "Oak", heading], *rows])) == BOTH


@pytest.mark.parametrize("values", [8 + 12 * SWING, 0.6 + 0.2 * SWING], ids=["frosts", "shares"])
def test_values_that_are_no_load_are_asked_about(values):
    rows = [[*row, round(value, 2)] for row, value in zip(ROWS, values, strict=True)]
    with pytest.raises(Ambiguous, match="Airfield could be temperatures or percentages"):
        read([["Month", "Elm", "Oak", "Airfield"], *rows])


def test_a_bare_max_and_min_need_a_unit_where_the_min_is_too_low_for_a_load():
    def table(lows):
        rows = zip(ROWS, 20 + 10 * SWING, lows, strict=True)
        return [
            ["Month", "Max", "Min"],
            *([row[0], round(a, 1), round(b, 1)] for row, a, b in rows),
        ]

    with pytest.raises(Ambiguous, match="Max, Min could be temperatures"):
        read(table(6 + 10 * SWING))
    (history,) = read(table(10 + 3 * SWING)).histories
    assert history.peaks.max() == 30


@pytest.mark.parametrize("title", ["Temperatura máxima (°C)", "Transformer utilisation (%)"])
def test_a_title_of_temperatures_or_percentages_needs_a_unit(title):
    rows = [[title], ["Month", "Elm", "Oak"], *ROWS]
    with pytest.raises(Ambiguous, match="--unit"):
        read(rows)
    assert peaks(read(rows, unit="MW")) == BOTH


@pytest.mark.parametrize(
    "header",
    [
        ["date", "load", "forecasted_load", "rhum"],
        ["Fecha", "Demanda (MW)", "Demanda prevista (MW)", "Pérdidas (MW)"],
        ["Month", "Actual load (MW)", "Day-ahead load (MW)", "Losses (MW)"],
        ["Month", "Demand incl. losses (MW)", "POE50 (MW)", "POE10 (MW)"],
    ],
)
def test_the_load_among_forecasts_losses_and_weather(header):
    assert only(read([header, *([k, a, a + 1, b] for k, a, b in ROWS)])) == BOTH["Elm"]


def test_a_header_four_rows_deep():
    header = [
        ["Month", "Elm", "", "Oak", ""],
        ["", "Peak", "Peak", "Peak", "Peak"],
        [],
        ["", "MW", "MVAr", "MW", "MVAr"],
    ]
    reading = read(xlsx({"Peaks": [*header, *([k, a, a / 3, b, b / 4] for k, a, b in ROWS)]}))
    assert peaks(reading) == BOTH


@pytest.mark.parametrize("tab", ["Datos por tipo de usuario", "Demand by customer class", "POE10"])
def test_an_unrelated_tab_is_left_out(tab):
    reading = read(
        xlsx({"Zones": [["Month", "Elm", "Oak"], *ROWS], tab: [["Month", "Mills", "Shops"], *ROWS]})
    )
    assert peaks(reading) == BOTH
    assert told(reading, tab)


def test_annual_peaks_beside_other_tabs():
    tabs = {
        "Weather": [["Month", "Airfield", "Harbour"], *ROWS],
        "Peaks": [["Substation", *YEARS], ["Elm", *ELM], ["Oak", *OAK]],
        "Customers": [["Substation", *YEARS], ["Elm", 900, 910, 920, 930]],
    }
    assert annual(read(xlsx(tabs)).histories)["Elm"] == dict(zip(YEARS, ELM, strict=True))


def test_a_fault_in_a_tab_of_substations_still_stops_the_workbook():
    south = [["Month", "Ash", "Yew"], *ROWS, ["2023-01", "2O.5", 60]]
    with pytest.raises(InputError, match=r"2O\.5"):
        read(xlsx({"North": [["Month", "Elm", "Oak"], *ROWS], "South": south}))


def test_forecast_years_jump_to_a_horizon():
    rows = [["Primary", *YEARS, NOW + 9, NOW + 14], ["Elm", *ELM, 30, 32], ["Oak", *OAK, 9, 10]]
    assert annual(read(delimited(rows)).histories)["Oak"] == dict(zip(YEARS, OAK, strict=True))
