"""The hours of the published table, on loads that are steady through each year and known."""

from functools import partial

import numpy as np
import pytest

from forecasting import Settings
from forecasting.planning import Rating, Study, assess, energy_table, published_table
from tests.money.test_appraisal import known, near, study_of
from tests.series import steady

YEAR = 8760
LOADS = {"North": [18, 22, 26, 26, 31]}


@pytest.mark.parametrize(
    ("rating", "normal", "firm"),
    [
        (Rating(30, 20), [0, 0, 0, 0, YEAR], [0, YEAR, YEAR, YEAR, YEAR]),
        (Rating(25), [0, 0, YEAR, YEAR, YEAR], None),
        (Rating(firm=25), None, [0, 0, YEAR, YEAR, YEAR]),
    ],
)
def test_each_column_of_hours_is_of_one_rating_and_the_seasons_add_up(rating, normal, firm):
    study = study_of().assuming("North", ratings=(rating,))
    table = published_table(study, only=["North"], forecast_of=partial(known, loads=LOADS)).table
    assert list(table.columns[14:16]) == ["hours_above_normal", "hours_above_firm"]
    for column, hours in zip(table.columns[14:16], (normal, firm), strict=True):
        by_year = table.groupby("year")[column].sum(min_count=1)
        assert list(by_year) == near(hours) if hours else np.isnan(by_year).all()
    assert list(table.groupby("year")["hours_at_risk"].sum()) == near(firm or normal)


def test_the_hours_are_those_of_the_substations_own_risk():
    history = steady(name="A")
    peak = history.peaks.max()
    study = Study((history,), settings=Settings(years=5, first_month=10))
    study = study.assuming("A", ratings=(Rating(0.95 * peak, 0.6 * peak),))
    columns = ["hours_above_normal", "hours_above_firm"]
    published = published_table(study).table.groupby("year")[columns].sum().to_numpy()
    assert published == pytest.approx(energy_table(assess(study.case("A")))[columns].to_numpy())
    assert 0 < published[-1, 0] < published[-1, 1]
