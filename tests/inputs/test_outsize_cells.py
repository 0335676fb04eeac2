"""An overlong cell or a distant one costs little, and changes nothing that is read."""

import pytest

from forecasting import InputError, ReadOptions, read_peaks
from forecasting.inputs import limits, read_table
from forecasting.inputs.reading.files import sparse_sheets
from forecasting.inputs.reading.files.sources import read_grids
from tests.inputs.files import delimited, ods, parquet, xls, xlsx

ROWS = [["month", "North (MW)"], *([f"2020-{month:02}", 30 + month] for month in range(1, 13))]


def peaks(file):
    (history,) = read_peaks(file).histories
    return history.substation, history.count


@pytest.mark.parametrize("write", [delimited, parquet, lambda rows: xlsx({"Data": rows})])
def test_an_overlong_cell_loses_its_padding_and_then_its_end(write):
    notes = ["two  spaces", "far" + " " * 30_000 + "apart", "é" * 30_000]
    table = read_table(write([["name", "note"], *(["North", note] for note in notes)]))
    cut = "é" * (limits.MAX_CELL_LENGTH - 1) + "…"
    assert table.text("note") == ["two  spaces", "far apart", cut]


@pytest.mark.parametrize("spaces", [40_000, 400_000])
def test_a_padded_title_is_passed_over(spaces):
    assert peaks(delimited([["Peaks" + " " * spaces + "of the north"], *ROWS])) == ("North", 12)


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_the_space_before_a_distant_cell_is_not_kept(write, monkeypatch):
    monkeypatch.setattr(sparse_sheets, "_SMALL_SHEET", 1000)
    rows = [[], *(["", *row] for row in ROWS), *[[]] * 2985, [""] * 60 + ["checked"]]
    book = write({"Data": rows})
    (grid,) = read_grids(book, ReadOptions())
    assert len(grid.columns) < 30
    assert len(grid.columns[0]) < 1100
    assert grid.top(2)[1][:3] == ("", "month", "North (MW)")
    assert read_table(book).rows[[0, -1]].tolist() == [3, 3000]
    assert peaks(book) == ("North", 12)


@pytest.mark.parametrize("write", [xls, ods])
def test_a_nearly_empty_sheet_that_cannot_be_closed_up_is_refused(write, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SPARSE_CELLS", 1000)
    assert peaks(write({"Data": ROWS})) == ("North", 12)
    book = write({"Data": [*ROWS, *[[]] * 286, [""] * 199 + ["checked"]]})
    with pytest.raises(InputError, match=r"as far as row 300 and column 200\. .* as XLSX"):
        read_peaks(book)


def test_a_fault_beyond_the_space_is_reported_in_its_own_row():
    rows = [*ROWS, *[[]] * 59_986, ["2021-01", "high", *[""] * 200, "checked"]]
    with pytest.raises(InputError, match="row 60000: 'high'"):
        read_peaks(xlsx({"Data": rows}))
