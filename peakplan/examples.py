"""The studies that open with one click, and the templates to download."""

from dataclasses import replace
from functools import cache

import numpy as np

from forecasting import PeakHistory, Settings, month_number, read_peaks
from forecasting.peaks.synthetic import KINDS, synthetic_peaks
from forecasting.planning import (
    Assumptions,
    Economics,
    Rating,
    Study,
    read_catalogue,
    read_network,
    read_ratings,
    read_ties,
    read_weather,
    with_alternatives,
    with_loads,
    with_network,
    with_ratings,
    with_ties,
    with_weather,
)
from forecasting.study.catalogue import STANDARD_MVA
from peakplan.locations import EXAMPLES
from peakplan.wording.language import t


def _published(file: str, name: str) -> tuple[PeakHistory, ...]:
    return (replace(read_peaks(EXAMPLES / file).histories[0], substation=name),)


def cfe_example() -> Study:
    """With the 50 MVA that González Andrade (2010) sets against it."""
    rated = {"CFE": Assumptions(ratings=(Rating(50, unit="MVA", power_factor=0.95),))}
    notes = t("Monthly peaks of a CFE substation, from González Andrade (2010).")
    histories = _published("cfe_substation.csv", "CFE")
    return Study(histories, t("CFE example"), assumptions=rated, notes=notes)


def peninsular_example() -> Study:
    notes = t("Peaks and drivers of the Yucatán peninsula, from Ramírez Jiménez (2008).")
    return Study(_published("peninsular.csv", "Peninsular"), t("Peninsular example"), notes=notes)


def example_fleet() -> Study:
    """Thirty synthetic substations, with their weather, ratings, prices, network and new loads."""
    notes = t("Synthetic data, made by a seeded simulation. These are no real substations.")
    return replace(_shipped_fleet(), name=t("Synthetic fleet"), notes=notes)


@cache
def _shipped_fleet() -> Study:
    """Read from the files that the commands are given, so that the two cannot disagree."""
    study = Study(
        read_peaks(EXAMPLES / "synthetic_fleet.csv").histories,
        settings=Settings(years=15),
        economics=Economics(currency="USD", lost_load_value=30_000),
        catalogue=read_catalogue(EXAMPLES / "synthetic_catalogue.csv"),
    )
    study = with_network(study, read_network(EXAMPLES / "synthetic_network.csv"))
    study = with_ties(study, read_ties(EXAMPLES / "synthetic_ties.csv"))
    study = with_ratings(study, read_ratings(EXAMPLES / "synthetic_network.csv"))
    study = with_weather(study, read_weather(EXAMPLES / "synthetic_temperatures.csv").weather)
    study, _ = with_loads(study, EXAMPLES / "synthetic_loads.csv")
    return with_alternatives(study, EXAMPLES / "synthetic_alternatives.csv")


def synthetic_fleet(count: int = 24, years: int = 12, seed: int = 7) -> Study:
    """A plain fleet of any size, rated so that some are at risk soon and some never."""
    random = np.random.default_rng(seed)
    histories, assumptions = [], {}
    for index in range(count):
        name = f"Synthetic {index + 1:0{len(str(count))}d}"
        peaks = random.uniform(6, 30) * synthetic_peaks(KINDS[index % len(KINDS)], years, random)
        histories.append(PeakHistory(name, month_number(2026 - years, 1), peaks.round(2), "MW"))
        wanted = peaks[-12:].max() * random.uniform(0.6, 1.0)
        size = min(STANDARD_MVA, key=lambda mva: mva if mva >= wanted else np.inf)
        assumptions[name] = Assumptions(ratings=(Rating(2 * size, None, "MVA", 0.95),))
    notes = t("Synthetic data, made by a seeded simulation. These are no real substations.")
    return Study(tuple(histories), t("Synthetic fleet"), assumptions=assumptions, notes=notes)


def template(name: str) -> bytes:
    return (EXAMPLES / "templates" / f"{name}.csv").read_bytes()
