"""What must hold of any plan, on seeded random substations and ratings."""

import math
from dataclasses import replace

import numpy as np
import pytest

from forecasting import Settings
from forecasting.peaks.history import Periods
from forecasting.planning import Case, Criterion, LoadChange, Rating, Study, Transfer, assess
from tests.series import steady

SEEDS = range(24)
ROUNDING = 1e-12  # of a sum of probabilities


def random_case(seed):
    """Monthly or annual peaks; seasonal, dated, listed or firm-only ratings; MW, MVA or kW."""
    random = np.random.default_rng(seed)
    history = steady(seed=seed)
    if seed % 6 == 5:
        history = replace(
            history, peaks=np.repeat(history.annual_peaks()[1], 12), periods=Periods()
        )
    elif seed % 2:
        history = history.before(history.end - int(random.integers(1, 11)))
    unit, scale = [("", 1), ("MVA", 1), ("kW", 1000)][random.integers(3)]
    peak = scale * history.peaks[-12:].max()

    def rating(season, year):
        size = float(peak * random.uniform(0.4, 1.5))
        sizes = [
            {"normal": size},
            {"normal": 1.4 * size, "firm": size * random.uniform(0.5, 1)},
            {"transformers": tuple(size * random.uniform(0.4, 1, random.integers(1, 4)))},
            {"firm": size},
        ][seed // 2 % 4]
        return Rating(**sizes, unit=unit, power_factor=0.9, season=season, year=year)

    years = [None, *random.choice(range(2021, 2028), random.integers(3), replace=False).tolist()]
    seasons = [[""], ["summer", "winter"], ["", "summer"], ["winter"]]
    ratings = tuple(
        rating(season, year) for year in years for season in seasons[random.integers(4)]
    )
    method = "gev" if seed % 6 == 4 else "gev-drift"
    criterion = Criterion(random.uniform(2, 20), random.uniform(25, 60))
    return Case(history, Settings(method, years=8), ratings, criterion=criterion)


def scaled(rating, factor):
    normal, firm = (size and size * factor for size in (rating.normal, rating.firm))
    return replace(
        rating, normal=normal, firm=firm, transformers=tuple(factor * np.array(rating.transformers))
    )


def year(result):
    return result.first_year_at_risk or math.inf


@pytest.mark.parametrize("seed", SEEDS)
def test_a_suggestion_once_entered_lasts_just_as_long_as_it_says(seed):
    case = random_case(seed)
    # Sizing allows for the tolerance and the security class, which the bare chances below do not.
    case = replace(case, criterion=replace(case.criterion, lead_years=0, tolerance=0))
    sizes = np.random.default_rng(seed).choice([8, 10, 12.5], 1 + seed % 4).tolist()
    now = Rating(None, None, "MVA", 0.9, transformers=tuple(0.7 * size for size in sizes))
    now = replace(now, security="N-1")
    result = assess(case := replace(case, ratings=(now,)))
    addition = result.addition()
    kept = now.transformers if addition.kind == "transformer" else ()
    later = replace(now, year=addition.year, transformers=kept + (addition.mva,) * addition.count)
    entered = assess(replace(case, ratings=(now, later)), result.forecast)
    failing = (entered.normal.each_year > case.criterion.normal_risk / 100) | (
        entered.firm.each_year > case.criterion.firm_risk / 100
    )
    years = [year for year in result.forecast.years[failing] if year >= addition.year]
    assert addition.at_risk_again == min(years, default=None) != addition.year


@pytest.mark.parametrize("seed", SEEDS)
def test_more_capacity_is_never_earlier_and_more_load_never_later(seed):
    case, random = random_case(seed), np.random.default_rng([seed, 1])
    case = replace(case, changes=(LoadChange("mill", 2, 2022, probability=0.5),))
    base = assess(case)
    at = random.integers(len(case.ratings))
    larger = tuple(scaled(rating, 1 + 0.3 * (n == at)) for n, rating in enumerate(case.ratings))
    roomy = assess(replace(case, ratings=larger), base.forecast)
    assert year(roomy) >= year(base)
    assert (roomy.normal.each_year <= base.normal.each_year).all()
    load = LoadChange(
        "mine", random.uniform(0.001, 4), 2021, int(random.integers(1, 13)), 2, 0.9, 0.7
    )
    for changes in ((*case.changes, load), (load, *case.changes)):
        loaded = assess(replace(case, changes=changes))
        assert year(loaded) <= year(base)
        assert (loaded.normal.each_year >= base.normal.each_year - ROUNDING).all()


@pytest.mark.parametrize("seed", range(4, 12))
def test_a_load_too_small_to_matter_never_lowers_the_risk(seed):
    case = random_case(seed)
    loaded = replace(case, changes=(LoadChange("lamp", 1e-4, 2021),))
    assert (assess(loaded).normal.each_year >= assess(case).normal.each_year - ROUNDING).all()


@pytest.mark.parametrize("seed", SEEDS[:12])
def test_kilowatts_give_the_plan_of_megawatts(seed):
    case = random_case(seed)
    history = replace(case.history, peaks=1000 * case.history.peaks, unit="kW")
    ratings = tuple(replace(rating, unit=rating.unit or "MW") for rating in case.ratings)
    mega, kilo = assess(case), assess(replace(case, history=history, ratings=ratings))
    assert (kilo.verdict(), kilo.addition()) == (mega.verdict(), mega.addition())
    for column, factor in {"p_exceed": 1, "utilisation": 1, "poe10": 1000}.items():
        expected = list(factor * mega.table()[column])
        assert list(kilo.table()[column]) == pytest.approx(
            expected, rel=1e-3, abs=1e-3, nan_ok=True
        )


@pytest.mark.parametrize("seed", range(6))
def test_transfers_conserve_load_whatever_their_size(seed):
    random, names = np.random.default_rng(seed), ["A", "B", "C"]
    study = Study(tuple(steady(seed=n, name=name) for n, name in enumerate(names)))
    transfers = tuple(
        Transfer(*random.permutation(names)[:2].tolist(), random.uniform(1, 40), 2020 + n % 3)
        for n in range(5)
    )
    months = np.arange(12 * 2020, 12 * 2025)
    cases = [replace(study, transfers=transfers).case(name) for name in names]
    added = [sum(change.since(0, months) for change in case.changes) + 0 * months for case in cases]
    assert sum(added) == pytest.approx(0, abs=1e-9)
    for case, load in zip(cases, added, strict=True):
        assert (case.history.peaks[-12:].max() + load > -1e-9).all()
