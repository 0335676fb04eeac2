"""Known peaks in random mixes of layouts, distractors and faults come back right, or are asked
about. None comes back wrong."""

import random

import numpy as np
import pytest

from forecasting.inputs import Ambiguous
from tests.inputs.exports import HOURS, MONTHS, load, long, monthly, spoiled, wide
from tests.inputs.files import SHORT, delimited, peaks, read, xlsx

NAMES = ["Elmwick", "Price Street", "Olmedal", "Rain Hill", "Três Rios", "Auberive", "Holzbach"]
LOADS = ["MW", "Load (MW)", "Demanda", "Potência ativa", "Puissance active", "Wirkleistung"]
DISTRACTORS = {
    "voltage": ["kV", "Volts", "Tensión", "Spannung"],
    "reactive": ["MVAr", "Potencia reactiva", "Blindleistung"],
    "current": ["Amps", "Corrente (A)", "Courant"],
    "rating": ["Installed MVA", "Capacidad (MW)", "Nennleistung"],
    "temperature": ["Temp", "Temperatura", "Außentemperatur"],
}


def distractors(dice, values):
    noise = np.random.default_rng(dice.randrange(999)).normal(size=len(values))
    made = {
        "voltage": 33 + 0.1 * noise,
        "reactive": 0.3 * values + 0.2 * noise,
        "current": 17.5 * values,
        "rating": np.full(len(values), 60),
        "temperature": 22 + 4 * noise,
    }
    return {dice.choice(DISTRACTORS[k]): made[k].round(2) for k in dice.sample(list(made), 2)}


def one_site(dice, sites, truth, times):
    name = next(iter(sites))
    columns = [(dice.choice(LOADS), sites[name]), *distractors(dice, truth[name]).items()]
    return wide(dict(dice.sample(columns, 3)), times), [name]


def column_each(dice, sites, truth, times):
    unit = dice.choice(["", " (MW)"])
    columns = {name + unit: values for name, values in sites.items()}
    columns |= dice.choice([{}, {"Total": sum(truth.values()).round(2)}])
    return wide(columns, times), list(sites)


def quantities(dice, sites, truth):
    heading, others = dice.choice(LOADS), distractors(dice, next(iter(truth.values())))
    return {(n, q): v for n in sites for q, v in {heading: sites[n], **others}.items()}


def quantity_rows(dice, sites, truth, times):
    header = ["Substation", "Quantity", "Date", "Value"]
    return long(header, quantities(dice, sites, truth), times), list(sites)


def tags(dice, sites, truth, times):
    mark = dice.choice("._/")
    series = {mark.join(key): values for key, values in quantities(dice, sites, truth).items()}
    return long(["Tag", "Timestamp", "Value"], series, times), list(sites)


def financial_years(sites):
    """April 2019 to March 2021, under merged years."""
    top = ["", *(label for year in ("2019/20", "2020/21") for label in [year, *[""] * 11])]
    months = ["Substation", *(SHORT[3:] + SHORT[:3]) * 2]
    return xlsx({"Peaks": [top, months, *([n, *v[3:27]] for n, v in sites.items())]})


def case(seed):
    dice = random.Random(seed)
    times = dice.choice([HOURS, MONTHS, MONTHS])
    names = dice.sample(NAMES, 2 if times is HOURS else 3)
    truth = {n: load(dice.randrange(9999), dice.uniform(5, 45), times) for n in names}
    if times is MONTHS and dice.random() < 0.15:
        known = {n: monthly(values[3:27], MONTHS[3:27]) for n, values in truth.items()}
        return financial_years(truth), known
    written, known = {}, {}
    for name, values in truth.items():
        faults = ["Bad", "Comm Fail", 9999, 32767, -9999, "#DIV/0!", ""]
        cells = {dice.randrange(len(times)): dice.choice(faults) for _ in range(dice.randrange(3))}
        written[name], left = spoiled(values, cells)
        known[name] = monthly(left, times)
    layout = dice.choice([one_site, column_each, quantity_rows, tags])
    rows, used = layout(dice, written, truth, times)
    as_book = times is MONTHS and dice.random() < 0.3
    file = xlsx({"Data": rows}) if as_book else delimited(rows, separator=dice.choice(",;\t"))
    return file, {"loads" if layout is one_site else name: known[name] for name in used}


def test_right_or_asked_and_never_wrong():
    seeds, asked = range(120), 0
    for seed in seeds:
        file, known = case(seed)
        try:
            found = peaks(read(file))
        except Ambiguous:
            asked += 1
            continue
        assert found == {name: pytest.approx(own) for name, own in known.items()}, seed
    assert asked <= len(seeds) / 20  # a needless question is a fault too
