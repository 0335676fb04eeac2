"""Annual and seasonal files. Every expected value is one that the test wrote into the file."""

import numpy as np
import pandas as pd
import pytest

from forecasting import Ambiguous, InputError, Upload
from tests.inputs.files import SHORT, WORKBOOKS, delimited, only, read, told, xlsx

YEARS = (2009, 2010, 2011, 2012)
SUMMER, WINTER = (21.5, 22.5, 23.5, 24.5), (15.5, 16.5, 14.5, 17.5)
ANNUAL = dict(zip(YEARS, SUMMER, strict=True))
SEASONAL = {(year, "summer"): peak for year, peak in ANNUAL.items()}
SEASONAL |= {(year, "winter"): peak for year, peak in zip(YEARS, WINTER, strict=True)}
BOTH = list(zip(YEARS, SUMMER, WINTER, strict=True))


def span(year):
    return f"{year}/{(year + 1) % 100:02}"


def found(history):
    table = history.table()
    keys = zip(table.year, table.season, strict=True) if "season" in table else table.year
    return dict(zip(keys, table.peak, strict=True))


def only_history(source, **options):
    (history,) = read(source, **options).histories
    return history


def fleet(source, **options):
    return {history.substation: found(history) for history in read(source, **options).histories}


ANNUAL_TABLES = {
    "plain": [["Year", "Peak (MW)"], *ANNUAL.items()],
    "no header": [*ANNUAL.items()],
    "newest first": [["Año", "Demanda máxima"], *reversed(ANNUAL.items())],
    "named date": [["date", "MW"], *ANNUAL.items()],
    "across": [["Substation", *YEARS], ["North", *SUMMER]],
    "across, worded": [["Site", *(f"Peak {y} (MW)" for y in YEARS)], ["North", *SUMMER]],
    "across, with ratings": [["Name", "Firm MVA", *YEARS, "Capacity"], ["North", 30, *SUMMER, 60]],
    "across, with a date": [["Site", "Energised", *YEARS], ["North", "1975-03-01", *SUMMER]],
    "across, with forecasts": [["Site", *YEARS, "2013 forecast"], ["North", *SUMMER, 99]],
    "across, with 2013F": [["Site", *YEARS, "2013F", "2014 POE10"], ["North", *SUMMER, 98, 99]],
    "across, with units": [["Site", *(f"{y} MW" for y in YEARS)], ["North", *SUMMER]],
    "across, a region's total": [
        ["Region", "Site", *YEARS],
        ["East", "North", *SUMMER],
        ["East total", "", *SUMMER],
    ],
    "across, under headings": [
        ["", "Actual", "", "", "", "Forecast", ""],
        ["Site", *YEARS, 2013, 2014],
        ["North", *SUMMER, 98, 99],
    ],
    "across, rating below": [["MW", *YEARS], ["Peak", *SUMMER], ["Firm capacity", 30, 30, 30, 30]],
    "date of peak": [
        ["Year", "Date", "MW"],
        *([y, f"{y}-07-2{y % 7}", p] for y, p in ANNUAL.items()),
    ],
    "month of peak": [
        ["Year", "Peak month", "MW"],
        *([y, SHORT[y % 12], p] for y, p in ANNUAL.items()),
    ],
    "season of peak": [
        ["Year", "Peak season", "MW"],
        *([y, "Summer", p] for y, p in ANNUAL.items()),
    ],
    "ratings": [["Year", "Nameplate (MW)", "MW"], *([y, 40, p] for y, p in ANNUAL.items())],
    "forecast rows": [
        ["Year", "Type", "Peak"],
        *([y, "Actual", p] for y, p in ANNUAL.items()),
        [2013, "Forecast", 99],
    ],
    "titles and totals": [
        ["Annual peaks"],
        [],
        ["Year", "MW"],
        *ANNUAL.items(),
        ["Average", 23],
        ["Source: SCADA"],
    ],
}
SEASONAL_TABLES = {
    "columns": [["Year", "Summer (MW)", "Winter (MW)"], *BOTH],
    "snake": [["site", "year", "summer_peak_mw", "winter_peak_mw"], *(["N", *r] for r in BOTH)],
    "camel": [["Year", "SummerPeak", "WinterPeak"], *BOTH],
    "spanish": [["Año", "Demanda de verano", "Demanda de invierno"], *BOTH],
    "portuguese": [["Ano", "Verão", "Inverno"], *BOTH],
    "named": [["Year", "North summer", "North winter"], *BOTH],
    "with the higher": [["Year", "Summer", "Winter", "Annual peak"], *([*r, r[1]] for r in BOTH)],
    "with dates": [
        ["Year", "Summer MW", "Summer date", "Winter MW", "Winter date"],
        *([y, s, f"{y}-07-20", w, f"{y}-01-15"] for y, s, w in BOTH),
    ],
    "with means": [
        ["Year", "Summer peak", "Summer average", "Winter peak", "Winter average"],
        *([y, s, 1, w, 2] for y, s, w in BOTH),
    ],
    "season column": [["Year", "Season", "MW"], *([*key, p] for key, p in SEASONAL.items())],
    "estación": [
        ["Subestación", "Año", "Estación", "MW"],
        *(r for y, s, w in BOTH for r in (["N", y, "Verano", s], ["N", y, "Invierno", w])),
    ],
    "merged years": [
        ["Year", "Season", "MW"],
        *(r for y, s, w in BOTH for r in ([y, "Summer", s], ["", "Winter", w])),
    ],
    "one label": [["Period", "MW"], *([f"{s} {y}", p] for (y, s), p in SEASONAL.items())],
    "labels across": [["Site", *(f"{y} {s}" for y, s in SEASONAL)], ["N", *SEASONAL.values()]],
    "two header rows": [
        ["", *(cell for y in YEARS for cell in (y, ""))],
        ["Substation", *["Summer", "Winter"] * 4],
        ["N", *(peak for row in BOTH for peak in row[1:])],
    ],
    "seasons over years": [
        ["", "Summer", "", "", "", "Winter", "", "", ""],
        ["Substation", *YEARS, *YEARS],
        ["N", *SUMMER, *WINTER],
    ],
    "seasons and ratings down": [
        ["Site", "Item", *YEARS],
        ["N", "Summer peak (MW)", *SUMMER],
        ["N", "Winter peak (MW)", *WINTER],
        ["N", "Summer rating", 40, 40, 40, 40],
    ],
    "seasons down": [["Site", "Season", *YEARS], ["N", "Summer", *SUMMER], ["", "Winter", *WINTER]],
}


@pytest.mark.parametrize("form", ["csv", "xlsx"])
@pytest.mark.parametrize("layout", [*ANNUAL_TABLES, *SEASONAL_TABLES])
def test_layouts(layout, form):
    rows = (ANNUAL_TABLES | SEASONAL_TABLES)[layout]
    history = only_history(delimited(rows) if form == "csv" else xlsx({"Sheet1": rows}))
    assert found(history) == (ANNUAL if layout in ANNUAL_TABLES else SEASONAL)
    assert history.periods.first_month == 1 and not history.drivers


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize(
    "label",
    [
        span,
        lambda y: span(y).replace("/", "-"),  # 2009-10 could be October
        lambda y: span(y).replace("/", "–"),
        lambda y: span(y)[2:],
        lambda y: f"{y}/{y + 1}",
        lambda y: f"FY{(y + 1) % 100}",
        lambda y: f"FY {y + 1}",
        lambda y: f"FY{y}-{(y + 1) % 100}",
    ],
)
def test_a_year_that_spans_two_is_named_by_its_start(label, across):
    rows = [["Year", "MW"], *([label(y), p] for y, p in ANNUAL.items())]
    rows = [["Site", *map(label, YEARS)], ["North", *SUMMER]] if across else rows
    reading = read(rows)
    assert found(reading.histories[0]) == ANNUAL
    assert told(reading, "twelve months from 2009-07")
    assert only_history(rows, year_start=4).start == 12 * 2009 + 3


def test_a_heading_says_where_the_year_ends():
    history = only_history([["Year ending March", "MW"], *([y + 1, p] for y, p in ANNUAL.items())])
    assert (found(history), history.periods.first_month) == (ANNUAL, 4)


@pytest.mark.parametrize(("spanning", "other"), [("summer", "winter"), ("winter", "summer")])
def test_the_season_that_spans_two_years_holds_the_new_year(spanning, other):
    rows = [r for y, a, b in BOTH for r in ([f"{spanning} {span(y)}", a], [f"{other} {y + 1}", b])]
    months = only(read([["Season", "MW"], *rows]))
    assert [months[m] for m in ("2009-12", "2010-01", "2010-07", "2011-01")] == [
        21.5,
        21.5,
        15.5,
        22.5,
    ]


def test_summer_can_be_placed():
    months = only(read(SEASONAL_TABLES["columns"], summer_start=10, year_start=10))
    assert (months["2010-01"], months["2010-07"]) == (21.5, 15.5)


def test_a_lone_season_stands_for_the_year():
    reading = read([["Year", "Winter peak"], *ANNUAL.items()])
    assert dict(zip(*reading.histories[0].annual_peaks(), strict=True)) == ANNUAL
    assert reading.histories[0].periods.seasons[0].name == "winter"
    assert told(reading, "Only one season")


def test_gaps_stay_gaps():
    history = only_history("year,summer,winter\n2019,5,4\n2021,6,\n2022,7,3\n")
    expected = [[5, 4], [np.nan, np.nan], [6, np.nan], [7, 3]]
    np.testing.assert_array_equal(history.by_period()[1], expected)


def test_a_cut_knows_nothing_of_a_period_still_running():
    history = only_history(SEASONAL_TABLES["columns"])
    known = found(history.before(12 * 2012 + 9))
    assert known == {key: peak for key, peak in SEASONAL.items() if key != (2012, "winter")}


def test_places_named_after_seasons_are_substations():
    rows = [["Year", "Summer Hill", "Winter Park"], *BOTH]
    assert fleet(rows)["Summer Hill"] == ANNUAL
    rows = [["Substation", *YEARS], ["Summer Hill", *SUMMER], ["Spring", *WINTER]]
    assert fleet(rows)["Summer Hill"] == ANNUAL


@pytest.mark.parametrize("group", ["Company", "Region"])
def test_namesakes_of_two_companies_are_kept_apart(group):
    sites = [("East", "Central"), ("East", "Mill"), ("West", "Central")]
    rows = [[group, "Name", "Year", "MW"], *([*s, *pair] for s in sites for pair in ANNUAL.items())]
    assert fleet(rows) == dict.fromkeys(["Central (East)", "Mill", "Central (West)"], ANNUAL)


@pytest.mark.parametrize("workbook", WORKBOOKS.values())
def test_a_tab_for_each_substation_season_or_year(workbook):
    table = ANNUAL_TABLES["plain"]
    assert fleet(workbook({"A": table, "B": table})) == {"A": ANNUAL, "B": ANNUAL}
    winter = [table[0], *zip(YEARS, WINTER, strict=True)]
    assert found(only_history(workbook({"Summer": table, "Winter": winter}))) == SEASONAL
    tabs = {str(y): [["Substation", "Peak"], ["A", p], ["B", p]] for y, p in ANNUAL.items()}
    assert fleet(workbook(tabs)) == {"A": ANNUAL, "B": ANNUAL}


MONTHLY = [["Year", "Month", "MW"], *([2010, month, month] for month in range(1, 13))]


def test_an_annual_summary_beside_monthly_peaks_is_left_out():
    reading = read(xlsx({"Summary": [*ANNUAL_TABLES["plain"], [2013, "x"]], "Data": MONTHLY}))
    assert len(only(reading)) == 12 and told(reading, "Summary")


def test_of_two_quantities_one_is_chosen_for_every_season():
    rows = [["Year", "Summer MW", "Summer MVA", "Winter MW", "Winter MVA"]]
    rows += [[y, s, 1, w, 2] for y, s, w in BOTH]
    with pytest.raises(Ambiguous) as doubt:
        read(rows)
    assert found(only_history(rows, load_columns=doubt.value.choices[0])) == SEASONAL


@pytest.mark.parametrize(
    ("source", "said"),
    [
        ("year,mw\n2019,5\n202O,6\n2021,7\n", "row 3: '202O' in year is not a year"),
        ("year,mw\n2019,5\n,6\n2021,7\n", "row 3"),
        ("year,mw\n2019,5\n2020,-6\n2021,7\n", "row 3: the peak of loads in 2020 is negative"),
        ("year,mw\n2019,5\n2020,6\n2020,7\n2021,7\n", "duplicate for 2020"),
        ("year,mw\n2010-11,5\n2011-12,6\n2010-11,7\n2011-12,8\n", "duplicate for 2010/11"),
        ("year,mw\n2019,5\n2020,6\n2102,7\n", "row 4: 2102 is decades"),
        ("year,season,mw\n2019,summer,5\n2019,wnter,4\n2020,summer,6\n", "row 3: '2019 wnter'"),
        ("site,2019,202O,2021,2022\nA,1,2,3,4\n", "202O"),
        ("site,2019,2020,2020,2021\nA,1,2,3,4\n", "2020"),
        ("substation,year,capacity\nA,2019,40\nA,2020,40\n", "no column of peaks"),
        ("year,Q1,Q2,Q3,Q4\n2019,1,2,3,4\n2020,1,2,3,4\n", "no dates were found"),
        ("site,Q1 2019,Q2 2019,Q3 2019,Q4 2019\nA,1,2,3,4\n", "no dates were found"),
        ("year,quarter,mw\n2019,1,5\n2019,2,6\n2020,1,5\n2020,2,7\n", "no dates were found"),
        ([delimited(MONTHLY), delimited(ANNUAL_TABLES["plain"])], "cannot be joined"),
    ],
)
def test_refusals(source, said):
    with pytest.raises(InputError, match=said):
        read(source)


@pytest.mark.parametrize("options", [{}, {"year_start": 7}, {"summer_start": 11}])
@pytest.mark.parametrize("rows", [ANNUAL_TABLES["plain"], SEASONAL_TABLES["columns"]])
def test_what_is_printed_reads_back(rows, options):
    history = only_history(rows, **options)
    assert (
        only_history(Upload("again.csv", history.table().to_csv(index=False).encode())) == history
    )


def test_the_real_annual_file(shared):
    path = shared / "backtest" / "substations_annual.csv"
    rows = pd.read_csv(path).groupby("substation")
    assert fleet(path) == {name: dict(zip(r.year, r.peak_mva, strict=True)) for name, r in rows}
