"""Damage small synthetic files, and give them to every reader.

`python -m tests.inputs.fuzzing FIRST LAST` tries those seeds, and prints each traceback's end and
the slowest file. tests/inputs/test_fuzzing.py tries a few in every run.
"""

import random
import signal
import sys
import time
import traceback
import warnings
from contextlib import suppress
from functools import partial

from forecasting import InputError, ReadOptions, Upload, read_peaks
from forecasting.inputs.areas.cells import read_cells
from forecasting.inputs.areas.sites import read_sites
from forecasting.inputs.loads import read_loads
from forecasting.inputs.weather.reading import read_stations, read_weather
from forecasting.intake.alternatives import read_catalogue
from forecasting.intake.network import read_network
from forecasting.intake.ratings.file import read_ratings
from forecasting.intake.ties import read_ties
from tests.inputs.files import SHORT, delimited, xlsx


def rows(head, line, count=14):
    """`{n}` counts the rows, and `{m}` the months of year `{y}`."""
    lines = (line.format(n=n + 1, m=n % 12 + 1, y=2020 + n // 12) for n in range(count))
    return [text.split("|") for text in (*head.split("\n"), *lines)]


read_part = partial(read_peaks, options=ReadOptions(min_coverage=0))
SOUND = [
    (read_peaks, rows("substation|month|peak (MW)", "North|{y}-{m:02}|3{n}.5")),
    (read_peaks, rows("Peaks\nYear|" + "|".join(SHORT), "201{n}" + "|3{n}.5" * 12, 4)),
    (read_part, rows("Date|Hour|North MW|South MW|Quality", "2020-01-15|{n}|3{n}|2{n}|good", 24)),
    (read_part, rows("time|kW|kVAr", "15/01/2020 {n:02}:00|3{n}|1{n}", 23)),
    (read_peaks, rows("Substation|2019/20|2020/21|2021/22", "S{n}|3{n}|4{n}|5{n}", 4)),
    (read_peaks, rows("Substation|Year|Season|MVA", "North|201{n}|Summer|3{n}", 6)),
    (read_ratings, rows("Substation|Firm (MVA)|Transformers|pf", "S{n}|2{n}|2 x 25|0.95", 4)),
    (read_ratings, rows("Substation|Transformer|Summer MVA|Winter MVA", "North|T{n}|20|24", 3)),
    (read_weather, rows("station|date|tmax_C|tmin_C", "Airport|2020-01-{n:02}|2{n}|{n}")),
    (read_weather, rows("TX = maximum (0.1 °C)\nYEAR|DOY|TX|TN", "1899|{n}|2{m:02}|{n}")),
    (read_weather, rows("yyyy|mm|tmax (°F)|tmin (°F)", "{y}|{m}|7{m:.0f}*|{n}", 9)),
    (read_stations, rows("substation|station", "S{n}|Airport", 3)),
    (
        read_loads,
        rows("substation|name|size (MW)|date|probability", "S{n}|Mill|{n}|2030-01|50%", 3),
    ),
    (read_network, rows("substation|parent|latitude|longitude", "S{n}|East|5{n}.1|{n}.2", 3)),
    (read_ties, rows("from|to|MW", "S{n}|North|{n}", 3)),
    (read_catalogue, rows("Size (kVA)|Cost", "{n}00|{n}0", 3)),
    (read_sites, rows("substation|x_km|y_km|capacity (MW)", "S{n}|{n}|{n}|20", 3)),
    (
        read_cells,
        rows(
            "cell|x_km|y_km|class|area_ha|planned_ha|customers_2020|customers_2025|"
            "demand_2020_kW|demand_2025_kW",
            "A{n}|{n}.5|0.5|residential|12|14|200|240|200|250",
            3,
        ),
    ),
]
# fmt: off
ODD = [
    "", "0", "-1", "1e308", "1e999", "1e-320", "nan", "inf", "9" * 25, "-9999", "1,234", "1.2.3",
    "²", "①", "٣", "１２", "é", "°", "%", "#REF!", "=1/0", '"', "{0}", "(", "\n", "Total", "MW",
    "date", "year", "2 x", "0 x 0", "99999999 x 2", "1/0", "FY20", "2019/20", "Jan",
    "24:00", "99:99", "0000-00-00", "0001-01", "1800",
    "1899-12-31", "2200-12-31", "9999-12-31", "31/02/2020", "45000",
]
# fmt: on
REPEATED = [" ", "1", "1,", "a", "(", "1:11 ", "Jan ", "2 x ", "2+", "-", "\xa0", "é", "peak "]


def _damage(table, dice):
    row = dice.choice([table[0], dice.choice(table), dice.choice(table)])
    at, odd = dice.randrange(len(row)), dice.choice(ODD)
    match dice.randrange(10):
        case 0 | 1:
            row[at] = odd
        case 2:
            row[at] = dice.choice([row[at] + odd, odd + row[at]])
        case 3:
            row[at] += dice.choice(REPEATED) * dice.choice([30, 900, 20_000]) + "x" * (at % 2)
        case 4:
            for other in table[1:]:
                other[at : at + 1] = [odd]
        case 5:
            for other in table:
                other[at : at + 1] = other[at : at + 1] * dice.choice([0, 2]) if at else other[:1]
        case 6:
            table.insert(dice.randrange(len(table)), dice.choice([[odd], [*row]]))
        case 7:
            del table[dice.randrange(1, len(table) + 1) :]
        case 8:
            row.insert(at, odd)
        case 9:
            table[:] = [[*column] for column in zip(*table, strict=False)]


def damaged(seed):
    """A reader, and a file for it with up to three faults."""
    dice = random.Random(seed)
    read, sound = SOUND[seed % len(SOUND)]
    table = [[*row] for row in sound]
    for _ in range(dice.randint(1, 3)):
        _damage(table, dice)
    if dice.random() < 0.1:
        return read, xlsx({"Data": table})
    return read, delimited(table, separator=dice.choice(",,;\t "))


def attempt(read, file: Upload):
    """A refusal is a right answer. A warning is not, as it tells of an overflow or the like."""
    with warnings.catch_warnings(), suppress(InputError):
        warnings.simplefilter("error", RuntimeWarning)
        read(file)


def _stall(*_):
    raise TimeoutError


def main(first, last):
    seconds, places = {}, set()
    signal.signal(signal.SIGVTALRM, _stall)
    for seed in range(first, last):
        read, file = damaged(seed)
        start = time.process_time()
        signal.setitimer(signal.ITIMER_VIRTUAL, 1.5)
        try:
            attempt(read, file)
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            own = [frame for frame in frames if "forecasting" in frame.filename][-1]
            if (place := f"{own.filename}:{own.lineno}") not in places:
                print(f"seed {seed}: {error!r:.200} at {place}: {own.line}", flush=True)
            places.add(place)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        seconds[seed] = time.process_time() - start
    slowest = max(seconds, key=seconds.get)
    print(f"The slowest was seed {slowest}, with {seconds[slowest]:.2f} s of processor time.")
    return bool(places)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
