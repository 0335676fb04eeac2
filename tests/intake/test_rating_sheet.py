"""Cells typed or pasted into the sheet of ratings reach the right substation, or none."""

import pytest

from forecasting import InputError, Upload
from forecasting.intake.ratings.pasted import COLUMNS, entered
from forecasting.intake.ratings.sheet import with_typed_rating
from forecasting.planning import Rating, Study, ratings_template, read_ratings, with_ratings
from peakplan.tables.exports import csv_bytes
from tests.series import steady

NAMES = ["Álamo", "Beta", "Gamma"]
STUDY = Study(tuple(steady(name=name) for name in NAMES))


def pasted(text, row=0, column=0):
    before = [dict.fromkeys(COLUMNS, "") | {"substation": name, "unit": "MW"} for name in NAMES]
    after = [dict(cells) for cells in before]
    for at, line in enumerate(text.split("\n"), row):
        after += [{}] * (at == len(after))
        after[at] = after[at] | dict(zip(COLUMNS[column:], line.split("\t"), strict=False))
    return entered(NAMES, before, after)


def test_cells_with_names_go_to_those_substations_in_any_order():
    new = pasted("gamma\t30\t15\nALAMO\t40\t20\nNowhere\t9\t4\nBeta\t50\t25")
    assert {name: cells["normal"] for name, cells in new.typed.items()} == {
        "Gamma": "30",
        "Álamo": "40",
        "Beta": "50",
    }
    assert new.strangers == ("Nowhere",)


def test_cells_without_names_stay_on_their_rows_and_headings_make_a_file():
    assert pasted("30\n40", 1, 1).typed == {"Beta": {"normal": "30"}, "Gamma": {"normal": "40"}}
    assert pasted("Site\tFirm\nGamma\t7").table == "Site\tFirm\nGamma\t7"


@pytest.mark.parametrize(
    ("text", "column", "said"),
    [
        ("1\n2\n3\n4", 1, "past the last"),
        ("Capacity\n30\n40", 1, "neither a number"),
        ("Gamma\t1\nGamma\t2", 0, "more than one row"),
    ],
)
def test_cells_that_may_be_beside_the_wrong_name_are_all_refused(text, column, said):
    with pytest.raises(InputError, match=said):
        pasted(text, column=column)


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
