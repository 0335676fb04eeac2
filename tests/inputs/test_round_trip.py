"""Write known peaks in a random layout, locale, encoding and format, and read them back."""

import datetime as dt
import random
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from forecasting.inputs import Upload, read_peaks, read_table
from forecasting.peaks.history import PeakHistory, year_and_month
from tests.inputs.files import MONTHS, WORKBOOKS, delimited, month_key, only, parquet, peaks

WORDS = {
    "en": ("Substation", "Year", "Month", "Date", "Hour", "Peak demand", "Source: planning"),
    "es": ("Subestación", "Año", "Mes", "Fecha", "Hora", "Demanda máxima", "Fuente: CFE"),
    "pt": ("Subestação", "Ano", "Mês", "Data", "Hora", "Carga máxima", "Fonte: ONS"),
}
NAMES = ["Mérida", "São João", "North 2", "Peñón", "O'Hare", "La Paz", "Santa Fe", "Alto, Viejo"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "latin-1", "cp850", "mac-roman"]


@dataclass
class Author:
    """One person's habits."""

    dice: random.Random

    def __post_init__(self):
        pick = self.dice.choice
        self.language = pick(list(WORDS))
        self.case = pick([str, str.upper, str.lower, str.title])
        *headings, self.note = WORDS[self.language]
        self.place, self.year, self.month, self.date, self.hour, load = map(self.case, headings)
        self.unit = pick(["MW", "kW", "MVA", "kVA"])
        self.load = pick(["{} ({})", "{} [{}]", "{} {}", "{}_{}"]).format(load, self.unit)
        self.letters = pick([3, None])
        self.format = pick(["text"] * 5 + [*WORKBOOKS, "parquet"])
        self.marks = pick([(".", ""), (".", ","), (",", ""), (",", "."), (",", " "), (".", "'")])
        self.size = pick([5, 400, 30_000])

    def value(self):
        return round(self.size * self.dice.uniform(1, 4), 2)

    def month_name(self, month):
        return self.case(MONTHS[self.language][month - 1][: self.letters])

    def spelled(self, cell):
        if not isinstance(cell, float):
            return cell
        return f"{cell:,.2f}".translate(str.maketrans(dict(zip(".,", self.marks, strict=True))))

    def file(self, rows):
        if self.format == "parquet":
            return parquet(rows)
        pick = self.dice.choice
        above = pick([[], [["Report 7"], []], [[], ["Planning"], ["Printed:", "2024-03-05"], []]])
        rows = [*above, *rows, *pick([[], [[]], [[], [self.note]]])]
        if pick([False, False, True]):
            rows = [[None, *row] for row in rows]
        if self.format != "text":
            cover = pick([{}, {"Notes": [["Read me first"]]}])
            return WORKBOOKS[self.format]({**cover, "Data": rows})
        width = pick([0, max(map(len, rows))])
        return delimited(
            [[*map(self.spelled, row), *[None] * (width - len(row))] for row in rows],
            separator=pick(",;\t|"),
            encoding=pick(ENCODINGS),
            newline=pick(["\n", "\r\n", "\r"]),
        )

    def month_speller(self):
        spellings = [
            lambda y, m: f"{y}-{m:02}",
            lambda y, m: y * 100 + m,
            lambda y, m: f"{m}/{y}",
            lambda y, m: f"{self.month_name(m)}-{y % 100:02}",
            lambda y, m: f"{self.month_name(m)} {y}",
            lambda y, m: f"01/{m:02}/{y}",
            lambda y, m: f"{m}/28/{y}",
            lambda y, m: dt.date(y, m, 1),
        ]
        spelling = self.dice.choice(spellings)
        return lambda number: spelling(*year_and_month(number))


def long_form(author, fleet, months):
    spell = author.month_speller()
    rows = [[name, spell(month), fleet[name].get(month)] for name in fleet for month in months]
    if author.dice.random() < 0.5:
        author.dice.shuffle(rows)
    order = author.dice.sample(range(3), 3)
    return [[row[at] for at in order] for row in [[author.place, author.date, author.load], *rows]]


def year_and_month_columns(author, fleet, months):
    name_of = author.dice.choice([author.month_name, int])
    rows = [
        [name, month // 12, name_of(month % 12 + 1), fleet[name].get(month)]
        for name in fleet
        for month in months
    ]
    return [[author.place, author.year, author.month, author.load], *rows]


def column_per_substation(author, fleet, months):
    spell = author.month_speller()
    header = [author.date, *(f"{name} ({author.unit})" for name in fleet)]
    return [header, *([spell(m), *(series.get(m) for series in fleet.values())] for m in months)]


def year_label(first):
    year = first // 12
    return f"{year}/{(year + 1) % 100:02}" if first % 12 else year


def months_across(author, fleet, months):
    names = [author.month_name(month % 12 + 1) for month in months[:12]]
    rows = [
        [name, year_label(first), author.unit, *(series.get(first + at) for at in range(12)), 9e5]
        for name, series in fleet.items()
        for first in months[::12]
    ]
    return [[author.place, author.year, "Unit", *names, "Total"], *rows]


def years_across(author, fleet, months):
    rows = [
        [name, author.month_name(month % 12 + 1), author.unit]
        + [series.get(first + at) for first in months[::12]]
        for name, series in fleet.items()
        for at, month in enumerate(months[:12])
    ]
    return [[author.place, author.month, "Unit", *map(year_label, months[::12])], *rows]


LAYOUTS = [long_form, year_and_month_columns, column_per_substation, months_across, years_across]


@pytest.mark.parametrize("seed", range(300))
def test_monthly_peaks(seed):
    author = Author(dice := random.Random(seed))
    start = 12 * dice.randint(1995, 2020) + dice.choice([0, 0, 3, 6])
    months = range(start, start + 12 * dice.randint(2, 4))
    fleet = {
        name: {month: author.value() for month in months if dice.random() > 0.05}
        for name in dice.sample(NAMES, dice.randint(1, 3))
    }
    reading = read_peaks(author.file(dice.choice(LAYOUTS)(author, fleet, months)))
    assert peaks(reading) == {
        name: {month_key(month): peak for month, peak in series.items()}
        for name, series in fleet.items()
    }
    assert {history.unit for history in reading.histories} == {author.unit}


def stamped(author, loads, step):
    shift = step * author.dice.choice([0, 1])
    spelling = author.dice.choice(["%Y-%m-%dT%H:%M:%S", "%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p", ""])
    rows = [
        [f"{time + shift:{spelling}}" if spelling else (time + shift).to_pydatetime(), load]
        for time, load in loads.items()
    ]
    author.dice.shuffle(rows)
    return [[author.date, author.load], *rows]


def interval_labels(author, step):
    minutes = range(step.seconds // 60, 1441, step.seconds // 60)
    clocks = [f"{minute // 60:02}:{minute % 60:02}" for minute in minutes]
    return author.dice.choice([clocks, list(range(1, len(clocks) + 1))])


def date_and_hour(author, loads, step):
    labels = interval_labels(author, step)
    rows = [
        [f"{time:%d.%m.%Y}", labels[at % len(labels)], load]
        for at, (time, load) in enumerate(loads.items())
    ]
    return [[author.date, author.hour, author.load], *rows]


def row_per_day(author, loads, step):
    rows = [[f"{day:%d%b%Y}", *values] for day, values in loads.groupby(loads.index.date)]
    return [[author.date, *interval_labels(author, step)], *rows]


@pytest.mark.parametrize("seed", range(40))
def test_interval_readings(seed):
    author = Author(dice := random.Random(seed))
    step = pd.Timedelta(minutes=dice.choice([60, 60, 30]))
    month = pd.Period(year=dice.randint(2005, 2024), month=dice.randint(1, 12), freq="M")
    times = pd.date_range(month.start_time, month.end_time, freq=step)
    loads = pd.Series([author.value() for _ in times], times)
    layout = dice.choice([stamped, date_and_hour, row_per_day])
    reading = read_peaks(author.file(layout(author, loads, step)))
    assert only(reading) == {str(month): loads.max()}
    assert reading.detail["loads"].load.to_dict() == loads.to_dict()


@pytest.mark.parametrize("seed", range(60))
def test_ratings_and_grid_cells(seed):
    author = Author(dice := random.Random(seed))
    names = dice.sample([*NAMES, "007", "NA", "1e3", "Mayo", "Zone Substation"], 5)
    ratings = {
        author.place: names,
        "Capacity": [author.value() for _ in names],
        "Firm capacity": [author.value() for _ in names],
        "Unit": [author.unit] * 5,
        "Power factor": [0.95, None, 0.9, 1.0, 0.85],
        "Season": ["summer", "winter", "summer", "winter", "summer"],
        "Year": [2025, 2026, None, 2030, 2025],
    }
    grid = {"x": [0, 1, 0, 1], "y": [1, 2, -1, 0], author.load: [author.value() for _ in range(4)]}
    columns = dice.choice([ratings, grid])
    table = read_table(
        author.file([list(columns), *map(list, zip(*columns.values(), strict=True))])
    )
    assert table.columns == tuple(columns)
    for name, values in columns.items():
        if isinstance(values[0], str):
            assert table.text(name) == values
        else:
            np.testing.assert_array_equal(table.numbers(name), np.array(values, float))


@pytest.mark.parametrize("start", [12, 12 * 2019 + 6])
@pytest.mark.parametrize("unit", ["", "kVA", "GWh"])
@pytest.mark.parametrize("names", [["007", "7", "NA", "1e3"], ["Total"], ["2020"], ["May"], ["MW"]])
def test_our_own_export(names, unit, start):
    values = np.random.default_rng(1).uniform(1, 90, 30).round(3)
    values[[4, 9]] = np.nan, 0
    histories = tuple(PeakHistory(name, start, values, unit) for name in names)
    text = pd.concat(history.table() for history in histories).to_csv(index=False)
    assert read_peaks(Upload("export.csv", text.encode())).histories == histories
