"""Cells typed or pasted into the sheet of ratings reach the right substation, or none."""

import pytest

from forecasting import Ambiguous, InputError, ReadOptions, Upload
from forecasting.intake.ratings.pasted import pasted_table
from forecasting.intake.ratings.sheet import with_typed_rating
from forecasting.planning import Rating, Study, ratings_template, read_ratings, with_ratings
from peakplan.tables.exports import csv_bytes
from peakplan.wording.language import local, speaking
from tests.series import steady

NAMES = ["Álamo", "Beta", "Gamma"]
STUDY = Study(tuple(steady(name=name) for name in NAMES))


def pasted(text, row=0, options=None, **where):
    table = pasted_table(text, NAMES, row, **where)
    rated = with_ratings(STUDY, read_ratings(Upload("pasted", table.encode()), options))
    return {name: own.ratings[0] for name, own in rated.assumptions.items()}


@pytest.mark.parametrize(
    ("text", "ratings"),
    [
        ("gamma\t30\t15\r\nALAMO\t40\r\n", {"Gamma": Rating(30, 15), "Álamo": Rating(40)}),
        ("Nowhere\t9\nBeta\t87,5", {"Nowhere": Rating(9), "Beta": Rating(87.5)}),
        ("Beta\t40\tMVA", {"Beta": Rating(40, unit="MVA")}),
        ("Beta\t40\t20\tMVA\t0,9\t31 MW", {"Beta": Rating(40, 20, "MVA", 0.9)}),
        ("Beta\t\t20\tMW", {"Beta": Rating(None, 20, "MW")}),
        ("Beta\t33 kV\t40", {"Beta": Rating(40)}),
        ("Beta;2x25", {"Beta": Rating(transformers=(25, 25))}),
        ("Site\tFirm\nGamma\t7", {"Gamma": Rating(None, 7)}),
        ("30\n\n40", {"Álamo": Rating(30), "Gamma": Rating(40)}),
    ],
)
@pytest.mark.parametrize("language", ["en", "es"])
def test_pasted_cells_are_read_as_they_were_copied(text, ratings, language):
    with speaking(language):
        assert pasted(text, say=local) == ratings


def test_cells_without_names_begin_where_they_were_pasted():
    assert pasted("15\n20", 1, firm=True) == {"Beta": Rating(None, 15), "Gamma": Rating(None, 20)}


@pytest.mark.parametrize("text", ["Beta\t132\t60\nGamma\t66\t30", "Beta\t11\t60\nGamma\t33\t30"])
def test_a_column_that_may_be_of_voltages_is_asked_about(text):
    with pytest.raises(Ambiguous) as asked:
        pasted(text)
    answer = ReadOptions(**{asked.value.option: "Column 3"}, firm_column="none")
    assert pasted(text, options=answer) == {"Beta": Rating(60), "Gamma": Rating(30)}


@pytest.mark.parametrize(
    ("text", "said"),
    [("1\n2\n3\n4", "past the last"), ("Beta\nGamma", "together"), ("x", "together"), (" ", "no")],
)
def test_cells_that_may_be_beside_the_wrong_name_are_all_refused(text, said):
    with pytest.raises(InputError, match=said):
        pasted(text)


@pytest.mark.parametrize(
    ("text", "rating"),
    [
        ("32,5", Rating(32.5, unit="MW")),
        ("31.250", Rating(31.25, unit="MW")),
        ("40 MVA", Rating(40, None, "MVA", 0.95)),
        ("2x25", Rating(unit="MW", transformers=(25, 25))),
    ],
)
def test_a_typed_capacity_and_the_template_that_gives_it_back(text, rating):
    study = with_typed_rating(STUDY, "Beta", {"normal": text})
    assert study.of("Beta").ratings == (rating,)
    template = ratings_template(study)
    assert list(template.substation) == NAMES
    again = with_ratings(STUDY, read_ratings(Upload("r.csv", csv_bytes(template))))
    assert again.of("Beta").ratings == (rating,)
