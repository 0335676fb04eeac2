"""Spreadsheets as people keep them, written from known synthetic peaks."""

import datetime as dt

import pandas as pd
import pytest

from forecasting.inputs import Ambiguous, Upload, limits, read_table
from forecasting.messages import InputError
from tests.inputs.files import MONTHS, SHORT, delimited, only, peaks, read, told, xlsx

NAMES = ["Alder", "Summer Hill"]
YEARS = [2019, 2020, 2021]
GERMAN = "Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez"


def load(name, year, month):
    return 100 * (NAMES.index(name) + 1) + 20 * (year - 2019) + month + 0.5


def months(start=1):
    """The label's year, the calendar year and the month, for three years from month `start`."""
    order = [(start + at - 1) % 12 + 1 for at in range(12)]
    return [(year, year + (month < start), month) for year in YEARS for month in order]


def fleet(run, names=NAMES):
    return {name: {f"{y}-{m:02}": load(name, y, m) for _, y, m in run} for name in names}


def merged(labels):
    return [label if labels[at - 1 : at] != [label] else None for at, label in enumerate(labels)]


def years_over_months(run, label, month=lambda m: SHORT[m - 1], spread=merged):
    return [
        ["Substation", *spread([label(year) for year, _, _ in run])],
        [None, *(month(m) for _, _, m in run)],
        *([name, *(load(name, y, m) for _, y, m in run)] for name in NAMES),
    ]


def span(year):
    return f"{year}/{year - 1999}"


def centred(labels):
    return [label if at % 12 == 5 else None for at, label in enumerate(labels)]


@pytest.mark.parametrize(
    ("run", "label", "month", "spread"),
    [
        (months(4), span, lambda m: SHORT[m - 1], merged),
        (months(4)[7:-3], lambda y: f"FY {y}-{y + 1}", lambda m: SHORT[m - 1], merged),
        (months(7), lambda y: f"Ejercicio {span(y)}", lambda m: MONTHS["es"][m - 1], list),
        (months(10), span, lambda m: GERMAN.split()[m - 1], centred),
        (months(4), span, int, merged),
        (months(1)[6:-6], int, lambda m: SHORT[m - 1], merged),
        (months(1), lambda y: f"{y}年", lambda m: f"{m}月", merged),
    ],
)
def test_years_over_months(run, label, month, spread):
    rows = years_over_months(run, label, month, spread)
    assert peaks(read(rows)) == fleet(run)
    assert peaks(read(xlsx({"Peaks": [["Maximum demand"], [], *rows]}))) == fleet(run)


@pytest.mark.parametrize("label", [int, "FY{}".format, "Financial year {}".format])
def test_one_year_over_months_that_pass_december_is_asked_about(label):
    rows = years_over_months(months(4), label)
    with pytest.raises(Ambiguous, match="--year-label"):
        read(rows)
    assert peaks(read(rows, year_label="start")) == fleet(months(4))


def test_a_financial_year_and_a_month_in_one_heading():
    rows = years_over_months(months(4), span, spread=list)
    header = [f"{month or ''} {year}".strip() for year, month in zip(*rows[:2], strict=True)]
    assert peaks(read([header, *rows[2:]])) == fleet(months(4))


def test_a_month_without_its_year_is_refused():
    rows = years_over_months(months(4), span)
    rows[0][1:3] = [None, "2019/20"]
    rows[0][13:15] = [None, None]
    with pytest.raises(InputError, match="'Apr'"):
        read(rows)


def test_a_mistyped_month_under_a_year_is_refused():
    rows = years_over_months(months(4), span)
    rows[1][3] = "Jnu"
    with pytest.raises(InputError, match="Jnu"):
        read(rows)


@pytest.mark.parametrize("start", [1, 4])
@pytest.mark.parametrize("upper", ["year", "name", "neither"])
def test_years_and_names_in_the_header(upper, start):
    pairs = [(year, name) for year in YEARS for name in NAMES]
    pairs.sort(key=lambda pair: pair[upper == "name"])
    years, names = [y if start == 1 else span(y) for y, _ in pairs], [n for _, n in pairs]
    header = {
        "year": [["Month", *merged(years)], [None, *names]],
        "name": [[None, *merged(names)], ["Mes", *years]],
        "neither": [["Month", *(f"{n} {y} (MW)" for y, n in zip(years, names, strict=True))]],
    }[upper]
    body = [
        [SHORT[m - 1], *(load(n, y + (m < start), m) for y, n in pairs)]
        for _, _, m in months(start)[:12]
    ]
    assert peaks(read(xlsx({"MW": header + body}))) == fleet(months(start))


def test_names_over_months():
    header = [["Year", *merged([n for n in NAMES for _ in SHORT])], [None, *SHORT * 2]]
    body = [[y, *(load(n, y, m) for n in NAMES for m in range(1, 13))] for y in YEARS]
    assert peaks(read(header + body)) == fleet(months())


def test_years_over_months_over_quantities():
    run = [cell for cell in months(4) for _ in range(2)]
    rows = [
        ["Substation", *merged([span(year) for year, _, _ in run])],
        [None, *merged([SHORT[m - 1] for _, _, m in run])],
        [None, *["MW", "MVA"] * 36],
        *([n, *(load(n, y, m) + at % 2 for at, (_, y, m) in enumerate(run))] for n in NAMES),
    ]
    with pytest.raises(Ambiguous, match="MW, MVA"):
        read(rows)
    assert peaks(read(rows, load_columns="MW")) == fleet(run)


def month_tab(shape, year, month):
    days = range(1, pd.Period(f"{year}-{month}").days_in_month + 1)

    def at(name, day, hour=18):
        return load(name, year, month) - abs(day - 9) - abs(hour - 18)

    hours = range(1, 25)
    return {
        "hours across": [
            ["Día", *hours],
            *([d, *(at("Alder", d, h) for h in hours)] for d in days),
        ],
        "days across": [["Hour", *days], *([h, *(at("Alder", d, h) for d in days)] for h in hours)],
        "dates": [["Date", "MW"], *([dt.date(year, month, d), at("Alder", d)] for d in days)],
        "names across": [["Date", *NAMES], *([d, *(at(n, d) for n in NAMES)] for d in days)],
        "names down": [["Substation", *days], *([n, *(at(n, d) for d in days)] for n in NAMES)],
        "list": [["Substation", "Peak MW"], *([n, at(n, 9)] for n in NAMES)],
    }[shape]


@pytest.mark.parametrize(
    ("shape", "tab"),
    [
        ("hours across", lambda y, m: f"{MONTHS['es'][m - 1]} {y}"),
        ("days across", lambda y, m: f"{y}-{m:02}"),
        ("dates", lambda y, m: SHORT[m - 1]),
        ("names across", lambda y, m: f"{SHORT[m - 1]}-{y % 100}"),
        ("names down", lambda y, m: f"{y}年{m}月"),
        ("list", lambda y, m: f"{m:02}.{y}"),
    ],
)
def test_a_tab_for_each_month(shape, tab):
    run = months(11)[:4]
    reading = read(xlsx({tab(y, m): month_tab(shape, y, m) for _, y, m in run}))
    if shape in ("hours across", "days across", "dates"):
        assert peaks(reading) == {"loads": fleet(run)["Alder"]}
    else:
        assert peaks(reading) == fleet(run)


def test_month_tabs_take_the_financial_year_from_the_file_name():
    run = months(4)[:12]
    book = xlsx({SHORT[m - 1]: month_tab("list", y, m) for _, y, m in run})
    assert peaks(read(Upload("peaks 2019-20.xlsx", book.content))) == fleet(run)
    with pytest.raises(InputError, match="no year"):
        read(book)


def test_tabs_of_financial_years_are_not_months():
    tabs = {f"{y}-{y - 1999}": [["Substation", "Peak"], ["A", y]] for y in (2009, 2010, 2011)}
    assert {layout.resolution for layout in read(xlsx(tabs)).layouts} == {"annual"}


def test_a_tab_for_each_day():
    days = pd.date_range("2019-02-01", "2019-02-28")
    tabs = {
        f"{day:%d.%m.%Y}": [["Time", "MW"], *([f"{h}:00", day.day + h] for h in range(24))]
        for day in days
    }
    assert only(read(xlsx(tabs))) == {"2019-02": 28 + 23}


def dated(*headings, lead=()):
    rows = (
        [f"{y}-{m:02}", *lead, *(load(n, y, m) for n in NAMES[: len(headings) - len(lead)])]
        for _, y, m in months()
    )
    return [["Date", *headings], *rows]


@pytest.mark.parametrize(
    ("tab", "stray", "rows"),
    [
        ("Substations", "Feeders", dated("F1", "F2")),
        ("Data", "Weather", dated("Temperature", "Humidity")),
        ("Data", "Forecast", dated(*NAMES)),
        ("Hoja1", "Hoja2", dated("Residencial", "Industrial")),
    ],
)
def test_a_stray_tab_is_left_out(tab, stray, rows):
    reading = read(xlsx({stray: rows, tab: dated(*NAMES)}))
    assert peaks(reading) == fleet(months())
    assert told(reading, f"left out: {stray}")


def test_unlike_tabs_are_asked_about():
    book = xlsx({"A": dated(*NAMES), "B": dated("Zone", "MW", lead=["East"])})
    with pytest.raises(Ambiguous, match=r"--sheet with one of: A, B, \*"):
        read(book)
    assert list(peaks(read(book, sheet="A"))) == NAMES
    assert list(peaks(read(book, sheet="*"))) == [*NAMES, "East"]


@pytest.mark.parametrize(
    ("clock", "midnight"),
    [
        ("{}:00", "1900-01-01 00:00:00"),
        ("{}:00:00", "1 day, 0:00:00"),
        ("1899-12-31 {:02}:00:00", "1900-01-01 00:00:00"),
        ("1/0/1900 {}:00", "1/1/1900 0:00"),
    ],
)
def test_a_spreadsheets_midnight_ends_the_day(clock, midnight):
    rows = [
        [f"{day:%Y-%m-%d}", midnight if hour == 24 else clock.format(hour), day.day + hour]
        for day in pd.date_range("2019-01-01", "2019-02-28")
        for hour in range(1, 25)
    ]
    assert only(read([["Date", "Time", "MW"], *rows])) == {"2019-01": 55, "2019-02": 52}


@pytest.mark.parametrize(
    "spelling",
    [
        "%d.%m.%Y %H.%M",
        "%d-%b-%y %I.%M.%S.000000 %p",
        "%Y-%m-%d-%H.%M.%S",
        "%H:%M %d/%m/%Y",
        "%a %b %d %H:%M:%S UTC %Y",
        "%Y%m%dT%H%M%SZ",
        "%d/%m/%Y %H%M",
        "%d/%m/%Y %Hh",
        "%d/%m/%Y - %H:%M",
        "%d.%m.%Y %H:%M Uhr",
        "%Y年%m月%d日%H時%M分",
        "%Y-%m-%dT%H:%M:%S+01:00[Europe/Paris]",
        "%Y-%m-%d %HA:%M",
    ],
)
def test_stamp_spellings(spelling):
    stamps = pd.date_range("2019-02-01", "2019-02-28 23:00", freq="h")
    rows = [[stamp.strftime(spelling), at] for at, stamp in enumerate(stamps)]
    assert list(read([["Time", "MW"], *rows]).detail["loads"].index) == list(stamps)


@pytest.mark.parametrize(
    "mangle", [lambda y, m: dt.date(y, 1, m), lambda y, m: dt.date(2025, m, y % 100)]
)
def test_months_that_a_spreadsheet_took_for_days(mangle):
    rows = [[mangle(y, m), load("Alder", y, m)] for _, y, m in months()]
    reading = read(xlsx({"Peaks": [["Month", "MW"], *rows]}))
    assert only(reading) == fleet(months())["Alder"]
    assert told(reading, "swapped")


@pytest.mark.parametrize("error", ["#DIV/0!", "#¡VALOR!", "#ДЕЛ/0!", "#NV", "#NAME?", "Err:502"])
def test_a_formulas_error_is_a_gap_in_loads_but_not_in_a_general_table(error):
    file = delimited([["month", "peak"], ["2019-01", 5], ["2019-02", error], ["2019-03", 6]])
    assert only(read(file)) == {"2019-01": 5, "2019-03": 6}
    assert told(read(file), error)
    with pytest.raises(InputError, match="row 3"):
        read_table(file).numbers("peak")


@pytest.mark.parametrize("write", [delimited, lambda rows: xlsx({"Peaks": rows})])
def test_digits_of_other_scripts(write):
    rows = [["第１", "２０１９／０１", "１２．５"], ["第１", "2019/02", "١٣٫٥"]]
    reading = read(write([["substation", "month", "peak"], *rows]))
    assert peaks(reading) == {"第１": {"2019-01": 12.5, "2019-02": 13.5}}


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", ["城东变电站"]),
        ("gbk", ["朝阳", "海淀"]),
        ("gbk", ["青松", "柳林", "石塘"]),
        ("shift_jis", ["新宿変電所"]),
        ("shift_jis", ["さくら", "横浜"]),
        ("big5", ["板橋變電所"]),
        ("big5", ["松山", "萬華"]),
        ("euc_kr", ["강남변전소"]),
        ("cp1251", ["Южная", "ПС Заря"]),
        ("cp1251", ["СЕВЕРНАЯ"]),
        ("koi8-r", ["Северная", "Луговая"]),
        ("cp866", ["Северная", "Луговая"]),
        ("cp1253", ["Αθήνα", "Πάτρα"]),
        ("cp1252", ["Conceição", "São João"]),
    ],
)
def test_names_in_a_code_page(encoding, names):
    rows = [["substation", "month", "peak"], *([name, "2019-01", 5] for name in names)]
    assert list(peaks(read(delimited(rows, encoding=encoding)))) == names


def test_the_limit_on_substations_counts_neither_totals_nor_dates(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SUBSTATIONS", 2)
    across = [["Substation", "2019-01", "2019-02", "2019-03"]]
    across += [[name, 1, 2, 3] for name in ("A", "B", "Total")]
    assert list(peaks(read(across))) == ["A", "B"]
    for rows in [*across, ["C", 1, 2, 3]], [["Date", "A", "B", "C"], ["2019-01", 1, 2, 3]]:
        with pytest.raises(InputError, match="3 substations"):
            read(rows)
