"""Derived by hand: in 2020 + n, POE50 is 35 + 2n MW and POE10 is 39 + 2n, up to 2024."""

from dataclasses import replace

import pytest

from forecasting import InputError
from forecasting.planning import (
    CatalogueItem,
    Criterion,
    Rating,
    Study,
    assess,
    suggest_alternatives,
)
from forecasting.study.catalogue import STARTING_CATALOGUE, price_of
from tests.risk.test_assessment import HISTORY, assessed


def at_once(*ratings):
    return assessed(*ratings, criterion=Criterion(lead_years=0, tolerance=0))


def mva(*sizes, factor=1.0, **more):
    return Rating(unit="MVA", power_factor=factor, transformers=sizes, **more)


def test_three_units_are_offered_a_fourth_alike_or_larger_ones():
    result = at_once(mva(25, 25, 25, factor=0.8))  # firm 40 MW, which POE50 passes in 2023
    assert result.addition().describe() == (
        "Add a fourth 25 MVA transformer for 2023, to meet the criterion. "
        "That lasts at least through 2024."
    )
    names = [stage.name for stage in suggest_alternatives(result, STARTING_CATALOGUE)]
    assert names == ["Add a fourth 25 MVA transformer", "Replace 3 × 25 MVA with 3 × 31.5 MVA"]


@pytest.mark.parametrize(
    ("rating", "size"),
    [
        (Rating(75, None, "MVA", 0.56), 25),
        (Rating(75, 50, "MVA", 0.8), 25),
        (Rating(50, None, "MVA", 0.84), 25),
        (Rating(None, 40, "MVA", 1), 40),
        (Rating(42), 20),
    ],
)
def test_units_are_inferred_from_the_ratings_but_only_a_capacity_is_advised(rating, size):
    addition = at_once(rating).addition()
    assert addition.alternative.name == f"Add {size} MVA of capacity"
    assert addition.describe().startswith("To meet the criterion, it needs a")


def test_a_full_site_gets_the_smallest_replacement_that_lasts():
    # Three of four must carry 43 MW: 3 x 16 do, and the catalogue has nothing from 12 to 16.
    addition = at_once(mva(10, 10, 10, 10)).addition()
    assert (addition.kind, addition.count, addition.mva) == ("replacement", 4, 16)


def test_a_stage_that_falls_short_says_how_long_it_lasts_and_is_followed_by_another():
    # A third 20 makes the firm rating 40, which holds through 2022. A fourth is then needed.
    result, catalogue = at_once(mva(20, 20)), (CatalogueItem(20, 5),)
    assert result.addition(catalogue).describe().endswith("criterion. That lasts through 2022.")
    first, second = suggest_alternatives(result, catalogue)
    assert (first.cost, first.placeholder, second.after) == (5, False, first.name)
    assert second.name == "Add a fourth 20 MVA transformer"


def test_nothing_is_advised_that_cannot_be_built_in_time_to_help():
    assert assessed(Rating(60)).addition() is None
    assert assessed(mva(10, 10), mva(60, 60, year=2023)).addition() is None
    assert assessed(mva(30, 30)).addition().year == 2023


def test_peaks_with_no_unit_are_advised_in_their_own_figures():
    result = at_once(Rating(transformers=(30, 30)))
    history = replace(HISTORY, unit="")
    bare = assess(replace(result.case, history=history), replace(result.forecast, history=history))
    assert bare.addition().describe().startswith("Add a third 30 transformer")
    assert "no unit" in bare.addition().describe()


def test_a_size_between_two_is_priced_between_them_and_a_placeholder_stays_known():
    own = (CatalogueItem(20, 100, 80), CatalogueItem(40, 200))
    assert price_of(own, 25, "transformer") == (125, False)
    assert price_of(own, 25, "replacement") == (110, False)
    assert price_of(STARTING_CATALOGUE, 33, "transformer").placeholder
    with pytest.raises(InputError, match="size twice"):
        Study((HISTORY,), catalogue=(*own, CatalogueItem(20, 1)))
