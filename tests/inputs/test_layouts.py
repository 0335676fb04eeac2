"""Monthly tables in the shapes people give them."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from forecasting.inputs import Ambiguous, Upload
from forecasting.messages import Message
from tests.inputs.files import SHORT, WORKBOOKS, delimited, only, peaks, read, told, xlsx

YEAR = {f"2019-{month:02}": month + 10.5 for month in range(1, 13)}
ROWS = [list(pair) for pair in YEAR.items()]
BODY = "".join(f"{month},{peak}\n" for month, peak in ROWS)


def wide(*headings):
    rows = ([month, *(peak + at for at in range(len(headings)))] for month, peak in ROWS)
    return [["Date", *headings], *rows]


def raised(by):
    return {month: peak + by for month, peak in ROWS}


@pytest.mark.parametrize(
    "text",
    [
        BODY,
        "sep=,\nDate,Peak\n" + BODY,
        "Substation:,North\nCapacity,25\nExported,2021-02-03\n\nDate,Peak\n" + BODY,
        "# from SCADA, 2020\nDate,Peak\n" + BODY.replace("\n", "\n\n"),
        "Date,Peak\n" + BODY + "Total,204\nAverage,17\n* provisional\nData from SCADA, 2021\n",
        "Date,Peak\n" + BODY.replace("2019-07", "Date,Peak\n2019-07"),
        "Date,Peak\n" + BODY.replace("\n", " MW\n"),
        "Date    Peak\n" + BODY.replace(",", "    "),
        ",Date,Peak\n" + "".join(f"{at},{row}\n" for at, row in enumerate(BODY.split())),
    ],
)
def test_what_surrounds_a_table_is_not_data(text):
    assert only(read(text)) == YEAR


@pytest.mark.parametrize(
    "spelling",
    ["{m:02}.2019", "{m:02}2019", "2019M{m:02}", "{name} '19", "2019 {name}", "15{m:02}2019"],
)
def test_month_spellings(spelling):
    rows = [[spelling.format(m=m, name=name), m + 10.5] for m, name in enumerate(SHORT, 1)]
    assert only(read([["Period", "Peak"], *rows])) == YEAR


def test_excel_day_numbers():
    # Day 43466 is 1 January 2019.
    assert only(read("Fecha,MW\n43466,5\n43497,6\n")) == {"2019-01": 5, "2019-02": 6}


def test_a_year_written_once_applies_to_the_months_below():
    rows = [[2019 if m == 1 else None, name, m + 10.5] for m, name in enumerate(SHORT, 1)]
    assert only(read([["Year", "Month", "Peak"], *rows])) == YEAR


def test_whole_numbers_in_exponent_notation():
    assert only(read("year,month,peak\n2.019E+03,1.1e1,2.5e1\n")) == {"2019-11": 25}


@pytest.mark.parametrize(
    "rows",
    [
        [["Year", "Month", "Peak"], *([y, m, m + y] for y in (1, 2, 3) for m in range(1, 13))],
        [["Year", *SHORT], *([y, *range(y + 1, y + 13)] for y in (1, 2, 3))],
        [["Year", *range(1, 13)], *([y, *range(y + 1, y + 13)] for y in (1, 2, 3))],
        [["Month", 1, 2, 3], *([m, m + 1, m + 2, m + 3] for m in range(1, 13))],
        [["Mes", "Año 1", "Año 2", "Año 3"], *([m, m + 1, m + 2, m + 3] for m in range(1, 13))],
    ],
)
def test_counted_years(rows):
    assert only(read(rows)) == {f"{y}-{m:02}": m + y for y in (1, 2, 3) for m in range(1, 13)}


@pytest.mark.parametrize(("labels", "first"), [(["99", "00"], 1999), (["08", "09"], 2008)])
def test_two_digit_years(labels, first):
    rows = [["Year", "Month", "Peak"], *([label, 1, 5] for label in labels)]
    assert list(only(read(rows))) == [f"{first}-01", f"{first + 1}-01"]


def from_july(first):
    return {f"{first + (at + 6) // 12}-{(at + 6) % 12 + 1:02}": at + 1 for at in range(24)}


def financial_tables(labels):
    months = SHORT[6:] + SHORT[:6]
    pairs = [(label, month) for label in labels for month in months]
    return [
        [["Year", *months], [labels[0], *range(1, 13)], [labels[1], *range(13, 25)]],
        [["Month", *labels], *([month, at, at + 12] for at, month in enumerate(months, 1))],
        [["FY", "Month", "Peak"], *([*pair, at] for at, pair in enumerate(pairs, 1))],
    ]


@pytest.mark.parametrize(
    ("first", "labels"),
    [
        (2019, ["2019-20", "2020-21"]),
        (2019, ["2019/2020", "2020/2021"]),
        (2019, ["FY19/20", "FY20/21"]),
        (2019, ["2019–20 FY", "2020–21 FY"]),
        (2010, ["2010-11", "2011-12"]),
        (1999, ["1999-00", "2000-01"]),
    ],
)
def test_financial_years(first, labels):
    for rows in financial_tables(labels):
        assert only(read(rows)) == from_july(first)


@pytest.mark.parametrize("labels", [["FY20", "FY21"], [2020, 2021]])
def test_a_financial_year_named_by_one_year_is_asked_about(labels):
    for rows in financial_tables(labels):
        with pytest.raises(Ambiguous, match="--year-label"):
            read(rows)
        assert only(read(rows, year_label="end")) == from_july(2019)
        assert only(read(rows, year_label="start")) == from_july(2020)


def test_period_one_is_the_first_month_of_the_financial_year():
    rows = [["FY", "Period", "Peak"]]
    rows += [[["2019-20", "2020-21"][at // 12], at % 12 + 1, at + 1] for at in range(24)]
    with pytest.raises(Ambiguous, match="--year-start"):
        read(rows)
    assert only(read(rows, year_start=7)) == from_july(2019)


@pytest.mark.parametrize(
    ("headings", "names"),
    [
        (["007", "NA", "1e3"], None),
        (["101", "99999999999"], None),
        (["Zone N", "Zone S"], None),
        (["Punta Arenas", "Santa Fe", "La Paz", "Mayo"], None),
        (["Media Luna (MW)", "Fuente Alamo (MW)"], ["Media Luna", "Fuente Alamo"]),
        (["Peak North", "Peak South"], ["North", "South"]),
        (["'=A", "'@B"], ["=A", "@B"]),
    ],
)
def test_a_column_for_each_substation(headings, names):
    expected = {name: raised(at) for at, name in enumerate(names or headings)}
    reading = read(wide(*headings, "Total"))
    assert peaks(reading) == expected
    assert peaks(read(wide(*headings), load_columns=reading.layouts[0].load_columns)) == expected


def test_a_column_for_each_month_of_a_fleet():
    rows = [["Substation", *YEAR, "Max"], ["A", *YEAR.values(), 99], ["Total", *range(13)]]
    assert peaks(read(rows)) == {"A": YEAR}


def test_two_header_rows():
    rows = [[None, "North", None, "South", None], *wide("MW", "MVAr", "MW", "MVAr")]
    assert peaks(read(rows)) == {"North": YEAR, "South": raised(2)}


def test_the_apostrophe_that_guards_a_formula_is_removed():
    names = ["'=SUM(A1)", "'+1", "'-x", "'@home", "'t Zand"]
    reading = read([["substation", "month", "peak"], *([name, "2019-01", 5] for name in names)])
    assert list(peaks(reading)) == ["=SUM(A1)", "+1", "-x", "@home", "'t Zand"]


def test_substations_that_follow_one_another_are_kept_apart():
    rows = [["Works", "Date", "Peak"], *(["AB"[at // 6], *row] for at, row in enumerate(ROWS))]
    assert peaks(read(rows)) == {"A": dict(ROWS[:6]), "B": dict(ROWS[6:])}


def test_names_that_look_alike_are_pointed_out():
    reading = read("substation,month,peak\nNorth,2019-01,5\nNORTH,2019-02,6\n")
    assert told(reading, "kept apart: North, NORTH")


def test_other_numeric_columns_are_drivers():
    (history,) = read(wide("Demand", "Max temp", "Employment", "Total sales")).histories
    assert {name: values.tolist() for name, values in history.drivers.items()} == {
        name: list(raised(at).values())
        for at, name in enumerate(["Max temp", "Employment", "Total sales"], 1)
    }


@pytest.mark.parametrize(
    ("above", "unit"),
    [
        ("Peaks in kW\nDate,Peak\n", "kW"),
        ("Date,Peak (thousand kW)\n", ""),
        ("Date,Peak\n,MVA\n", "MVA"),
        ("North, transformer of 25 MVA\n\nDate,Peak\n", ""),
        ("Capacity (MVA),25\nDemand in MW\n\nDate,Peak\n", "MW"),
    ],
)
def test_the_unit_is_that_of_the_load(above, unit):
    assert read(above + BODY).histories[0].unit == unit


def test_rows_in_different_units_are_converted():
    reading = read("month,peak,unit\n2019-01,5,MW\n2019-02,6000,kW\n")
    assert only(reading) == {"2019-01": 5, "2019-02": 6}


@pytest.mark.parametrize("write", WORKBOOKS.values())
@pytest.mark.parametrize("heading", ["Peak (MW)", "Summer-corrected peak"])
def test_a_sheet_for_each_substation(write, heading):
    south = [["Date", heading], *raised(1).items()]
    book = write({"About": [["Peaks"]], "North": wide(heading), "South": south})
    assert peaks(read(book)) == {"North": YEAR, "South": raised(1)}
    assert only(read(book, sheet="south")) == raised(1)


def test_a_sheet_for_each_year():
    sheets = {str(year): [["Month", "Peak"], ["Jan", year], ["Feb", 1]] for year in (2019, 2020)}
    assert only(read(xlsx(sheets))) == {
        "2019-01": 2019,
        "2019-02": 1,
        "2020-01": 2020,
        "2020-02": 1,
    }


def test_hidden_sheets_are_left_out_with_a_notice():
    reading = read(xlsx({"New": wide("Peak"), "Old": wide("Peak")}, hidden=["Old"]))
    assert only(reading) == YEAR
    assert told(reading, "left out: Old")


def test_files_are_joined_by_name():
    files = [
        delimited([["Date", "MW"], *ROWS], name="north_2019.csv"),
        delimited([["Date", "kW"], ["2020-01", 7000]], name="north_2020.csv"),
        delimited([["Date", "MW"], *ROWS], name="south.csv"),
    ]
    assert peaks(read(files)) == {"north": YEAR | {"2020-01": 7}, "south": YEAR}


def test_pasted_cells_with_thousands_separators():
    text = "Year\t" + "\t".join(SHORT) + "\r\n2019" + "\t16,853.5" * 12
    assert only(read(Upload("pasted.txt", text.encode()))) == dict.fromkeys(YEAR, 16853.5)


@pytest.mark.parametrize(
    ("name", "encoding"), [("Noël Île", "cp1252"), ("Подстанция Северная", "cp1251")]
)
def test_code_pages(name, encoding):
    rows = [["substation", "month", "peak"], *([name, *row] for row in ROWS)]
    assert peaks(read(delimited(rows, encoding=encoding))) == {name: YEAR}


def test_one_windows_byte_in_utf8_does_not_split_a_substation():
    content = ("substation,month,peak\n" + "".join(f"Peñón,{r}\n" for r in BODY.split())).encode()
    mixed = Upload("loads.csv", content.replace("ñ".encode(), b"\xf1", 1))
    assert peaks(read(mixed)) == {"Peñón": YEAR}


def test_the_layout_says_how_the_file_was_understood():
    text = "Informe\n\nSubestación;Fecha;Demanda (kW)\nSur;31/01/2019;6,5\nSur;28/02/2019;7\n"
    reading = read(Upload("a.csv", text.encode("cp1252")))
    (layout,) = reading.layouts
    assert (layout.encoding, layout.separator, layout.header_row) == ("cp1252", "semicolon", 3)
    assert (layout.date_order, layout.decimal, layout.unit) == ("dmy", "comma", "kW")
    assert (layout.substation_column, layout.date_columns) == ("Subestación", ("Fecha",))
    assert layout.load_columns == ("Demanda (kW)",)
    assert {type(text) for text in (*reading.notices, layout.form)} == {Message}


def test_options_override_what_would_be_detected():
    text = "x|y|z|w\nq|r|s|t\nA|01/02/2019|1.500|9\n"
    columns = {"substation_column": "q", "date_column": "r", "load_columns": ["s"]}
    reading = read(text, header_row=2, date_order="mdy", decimal=",", unit="kva", **columns)
    assert peaks(reading) == {"A": {"2019-01": 1500}}
    assert reading.histories[0].unit == "kVA"


def test_ten_thousand_substations():
    rows = (f"S{at},2019-{month:02},{at + month}\n" for at in range(10_000) for month in (1, 2))
    histories = read("substation,month,peak\n" + "".join(rows)).histories
    expected = np.arange(10_000)[:, None] + [1, 2]
    np.testing.assert_array_equal([history.peaks for history in histories], expected)


def test_a_small_csv_imports_nothing_slow():
    slow = "charset_normalizer pyarrow.parquet scipy sklearn statsmodels streamlit openpyxl"
    code = (
        "import sys; from forecasting.inputs import read_peaks; "
        "read_peaks('data/cfe_substation.csv'); print(*sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parents[2])
    assert set(output.decode().split()) & {"pandas", *slow.split()} == {"pandas"}


def test_a_title_among_the_rows_is_pointed_out():
    reading = read("Date,Peak\n" + BODY.replace("2019-07", "South\n2019-07"))
    assert told(reading, "left out as totals or notes: 8")
