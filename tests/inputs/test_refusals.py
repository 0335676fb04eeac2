"""Bad files are refused with the cause, the row and the remedy; doubtful ones are asked about."""

import io
import random
import zipfile

import pytest

from forecasting.inputs import Ambiguous, ReadOptions, Upload, limits, read_peaks, read_table
from forecasting.messages import InputError, Message
from tests.inputs.files import SHORT, WORKBOOKS, delimited, ods, only, parquet, read, xlsx

START = "month,peak\n2019-01,6.25\n2019-02,6.5\n2019-03,7.5\n"
ROWS = [["month", "peak"], *([f"2019-{month:02}", month + 0.5] for month in range(1, 13))]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (START + "2019-02,8\n", r"duplicate for 2019-02.*row 3.*row 5. Delete one"),
        (START + "2019-04,-8\n", r"row 5: .* negative \(-8\). Correct it"),
        (START + "2019-04,about 8\n", r"row 5: 'about 8' .* not a number.*Correct it"),
        (START + "2019-04,1e999\n", r"row 5: '1e999' .* not a number"),
        (START + '2019-04,"8,5"\n', r"row 5: '8,5' .* not a number like 12.5"),
        (START + "2019-04,8,5\n", r"row 5: there are more cells.*Put quotes"),
        (START + '2019-04,"8\n2019-05,9\n2019-06,9\n', r"row 5: a quotation mark.*Remove it"),
        (START + "2019-13,8\n", r"row 5: '2019-13' .* not a valid date. Correct it"),
        (START + "#REF!,8\n", r"row 5: '#REF!' .* not a valid date"),
        (START + ",8\n", r"row 5: '' .* not a valid date"),
        ("month,kind,peak\n2019-01,max,5\n2019-02,max,5\n2019-13,max,5\n", r"row 4: '2019-13'"),
        ("month,peak,unit\n2019-01,5,MW\n2019-02,5,MVA\n", "both MW and MVA. Keep one"),
        ("site,month,peak\nA,2019-01,5\nA,2019-02,5\n,2019-03,5\n", r"row 4: .* is blank. Fill"),
        (f"Year,{','.join(SHORT)}\n2019{',5' * 12}".replace("Feb", "Fbe"), r"row 1: 'Fbe'"),
        ("name,peak\nA,5\n", "no dates were found.*--role"),
        ("month\n2019-01\n", "no column of numbers.*--load-column"),
        ("month,peak\n2019-01,\n", "No month has a peak"),
        ("month,peak\n", "no rows of data"),
        (" \n", "no rows of data"),
        ("", "no rows of data"),
    ],
)
def test_bad_data(text, message):
    with pytest.raises(InputError, match=message) as caught:
        read(text)
    assert isinstance(caught.value.message, Message)


@pytest.mark.parametrize("write", WORKBOOKS.values())
def test_a_workbook_error_names_the_sheet_and_its_row(write):
    book = write({"About": [["x"]], "Data": [[], ["Title"], *ROWS, ["2020-01", "tbc"]]})
    with pytest.raises(InputError, match=r"\[Data\], row 16: 'tbc'"):
        read(book)


@pytest.mark.parametrize(
    ("text", "option", "choice", "expected"),
    [
        ("month;peak\n2019-01;62,623\n", "decimal", "comma", {"2019-01": 62.623}),
        ("month;peak\n2019-01;62.623\n", "decimal", "comma", {"2019-01": 62623}),
        ("date,peak\n01/02/2019,5\n", "date_order", "mdy", {"2019-01": 5}),
        ("month,MW,MVA\n2019-01,5,6\n", "load_columns", "MVA", {"2019-01": 6}),
        ("month,P,Q,S\n2019-01,4,3,5\n", "load_columns", "S", {"2019-01": 5}),
        ("month,Value1,Value2\n2019-01,4,3\n", "load_columns", "Value1", {"2019-01": 4}),
        ("a,b,peak\n2019-01,2020-01,5\n", "date_column", "b", {"2020-01": 5}),
        ("month,peak\n2019-01,5\n2019-01,6\n", "duplicates", "last", {"2019-01": 6}),
    ],
)
def test_a_doubt_is_asked_about_and_the_answer_settles_it(text, option, choice, expected):
    with pytest.raises(Ambiguous) as caught:
        read(text)
    assert caught.value.option == option
    assert choice in caught.value.choices
    assert "--" + option.replace("_", "-").replace("columns", "column") in str(caught.value)
    assert only(read(text, **{option: choice})) == expected


def test_one_cell_with_the_other_decimal_mark_is_not_read_as_thousands():
    with pytest.raises(Ambiguous, match="row 5: '7,125'"):
        read(START + '2019-04,"7,125"\n')


def test_neighbours_can_settle_the_decimal_mark():
    reading = read("month;peak\n2019-01;950\n2019-02;987\n2019-03;990\n2019-04;1.020\n")
    assert only(reading)["2019-04"] == 1020


@pytest.mark.parametrize(
    "content",
    [
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)),
        b"%PDF-1.7\n1 0 obj",
        b"<html><body>Sign in</body></html>",
        b"PK\x03\x04broken",
        b"\xd0\xcf\x11\xe0broken",
        b"PAR1broken",
    ],
)
def test_files_that_are_not_tables(content):
    with pytest.raises(InputError, match=r"not a table\. Save it again"):
        read(Upload("loads.csv", content))


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="cannot be opened"):
        read_peaks(tmp_path / "absent.csv")


@pytest.mark.parametrize(
    "options",
    [
        {"decimal": "x"},
        {"unit": "hp"},
        {"header_row": 50},
        {"year_start": 13},
        {"encoding": "klingon"},
        {"load_columns": ["absent"]},
    ],
)
def test_bad_options_list_the_choices(options):
    with pytest.raises(InputError, match="Use one of"):
        read(START, **options)


def rewritten(upload, old, new):
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(upload.content)) as source,
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for part in source.namelist():
            target.writestr(part, source.read(part).replace(old, new))
    return Upload(upload.name, buffer.getvalue())


def test_a_workbook_that_spans_a_huge_area_is_refused_before_it_is_loaded():
    far_cell = rewritten(xlsx({"Data": ROWS}), b'r="B13"', b'r="XFD1048576"')
    repeated = b'<table:table-row table:number-rows-repeated="9000000">'
    for book in far_cell, rewritten(ods({"Data": ROWS}), b"<table:table-row>", repeated):
        with pytest.raises(InputError, match=r"(spans|nearly empty).* Delete (the )?stray cells"):
            read(book)


@pytest.mark.parametrize(
    ("limit", "file"),
    [
        ("MAX_MEGABYTES", delimited(ROWS)),
        ("MAX_CELLS", delimited(ROWS)),
        ("MAX_CELLS", parquet(ROWS)),
        ("MAX_SUBSTATIONS", delimited(ROWS)),
        ("MAX_UNPACKED_MEGABYTES", xlsx({"Data": ROWS})),
    ],
)
def test_limits(monkeypatch, limit, file):
    monkeypatch.setattr(limits, limit, 0)
    with pytest.raises(InputError, match=r"limit.*[Ss]plit"):
        read(file)


@pytest.mark.parametrize("kind", ["csv", "parquet", *WORKBOOKS])
def test_damaged_files_never_give_a_traceback(kind):
    write = {"csv": delimited, "parquet": parquet}.get(kind)
    sound = (write(ROWS) if write else WORKBOOKS[kind]({"Data": ROWS})).content
    dice, refused = random.Random(0), 0
    for _ in range(60):
        content = bytearray(sound[: dice.choice([None, None, dice.randrange(len(sound))])] or b" ")
        for _ in range(3):
            content[dice.randrange(len(content))] = dice.randrange(256)
        try:
            read(Upload("damaged", bytes(content)))
        except InputError:
            refused += 1
    assert refused


def test_a_general_table_on_several_sheets_is_asked_about():
    book = xlsx({"A": ROWS, "B": ROWS[:3]})
    with pytest.raises(Ambiguous, match="--sheet"):
        read_table(book)
    assert len(read_table(book, ReadOptions(sheet="B"))) == 2
