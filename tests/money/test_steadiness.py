"""The advice holds still when only the horizon or the seed changes. The flat site is synthetic."""

import numpy as np

from forecasting import Settings, read_peaks
from forecasting.planning import Economics, LoadChange, Rating, Study, appraise, assess
from tests.series import history_of


def flat_site():
    """Nineteen years of summer peaks near 37 MW, which wander but do not grow."""
    random, months = np.random.default_rng(3), np.arange(228)
    wander = np.repeat(random.normal(0, 0.02, 19).cumsum(), 12)
    season = 0.12 * np.cos(2 * np.pi * (months - 6) / 12)
    return history_of(31 * np.exp(wander + season + random.gumbel(0, 0.04, 228)), "Flat")


def appraised(history, size, **settings):
    prices = Economics(lost_load_value=40_000)
    study = Study((history,), settings=Settings(**settings), economics=prices)
    ratings = (Rating(transformers=(size, size)),)
    return appraise(study.assuming(history.substation, ratings=ratings), history.substation)


def test_a_flat_site_just_over_firm_has_one_decision_at_any_horizon():
    history = flat_site()
    size = round(float(history.peaks[-36:].max()) / 1.15)
    appraisals = [appraised(history, size, years=years) for years in (10, 20, 30)]
    assert {(each.decision.action, each.decision.reason) for each in appraisals} == {
        ("watch", "does-not-pay")
    }
    for appraisal in appraisals:
        assert max(option.npv / option.capital for option in appraisal.options) < 2


def test_the_seed_moves_no_project_by_over_a_year_and_no_value_by_a_tenth():
    history = flat_site()
    size = round(float(history.peaks[-12:].max()) / 1.4)
    options = [appraised(history, size, seed=seed).options[0] for seed in range(5)]
    values = [option.npv for option in options]
    assert np.ptp([option.year for option in options]) <= 1
    assert 0 < np.ptp(values) < 0.1 * max(options[0].capital, abs(np.median(values)))


def test_the_fast_growing_example_is_told_to_build_before_it_is_overloaded():
    (history,) = read_peaks("data/cfe_substation.csv").histories
    appraisal = appraised(history, 25, years=10)
    assert appraisal.decision.action == "order"
    assert appraisal.recommended.year == appraisal.site.earliest < appraisal.site.required_year
    assert appraisal.sentences()[1] == "Order now."


def test_a_load_a_little_beyond_the_trigger_pays_for_an_order_and_one_short_of_it_does_not():
    """The check is a block load, which is priced in full and not by the trigger's shortcut."""
    history = flat_site()
    size = round(float(history.peaks[-36:].max()) / 1.15)
    study = Study((history,), economics=Economics(lost_load_value=40_000))
    study = study.assuming("Flat", ratings=(Rating(transformers=(size, size)),))
    result = assess(study.case("Flat"))
    trigger, year = result.decision.trigger_peak, int(result.forecast.years[0])
    for share, action in ((0.98, "watch"), (1.02, "order")):
        load = LoadChange("More", share * trigger - result.forecast.annual((50,))[0, 0], year)
        loaded = study.assuming("Flat", changes=(load,))
        assert assess(loaded.case("Flat")).decision.action == action
