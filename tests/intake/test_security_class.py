"""A security class in a file, and a site of which only a firm rating of zero is known."""

import pytest

from forecasting import InputError, Upload, read_peaks
from forecasting.planning import (
    Study,
    dump_study,
    load_study,
    plan_fleet,
    published_table,
    read_ratings,
    with_stated_ratings,
)

WRITTEN = {
    "n": "N",
    "N-0": "N",
    "N – 1": "N-1",
    "N minus 1": "N-1",
    "N-1 (Switched)": "N-1 switched",
    "Switched N-1": "N-1 switched",
    "N-1 SW": "N-1 switched",
    "N-1 conmutado": "N-1 switched",
    "": None,
}


def classes(heading, cells):
    rows = "".join(f"Site {at},40,20,{cell}\n" for at, cell in enumerate(cells))
    text = f"substation,capacity (MVA),firm (MVA),{heading}\n{rows}"
    ratings = read_ratings(Upload("ratings.csv", text.encode()))
    return [rating.security for (rating,) in ratings.by_name.values()]


@pytest.mark.parametrize(
    "heading", ["security", "Security of Supply Classification (type)", "Clase de seguridad"]
)
def test_the_usual_spellings_are_read(heading):
    assert classes(heading, WRITTEN) == list(WRITTEN.values())
    assert classes(heading, ["N-1", "N-1"]) == ["N-1", "N-1"]


def test_a_class_that_cannot_be_planned_to_is_refused():
    with pytest.raises(InputError, match="N-2"):
        classes("security", ["N", "N-2"])


def with_firm(firm, study=None):
    rows = "".join(f"Rural,{2010 + at},{4 + at % 3 / 10},{firm}\n" for at in range(12))
    reading = read_peaks(Upload("peaks.csv", f"substation,year,peak_mva,firm_mva\n{rows}".encode()))
    return with_stated_ratings(study or Study(reading.histories), reading)[0]


def test_a_lone_firm_rating_of_zero_is_explained_in_a_saved_study_until_a_file_gives_more():
    study = load_study(dump_study(with_firm(0)))
    assert "planned to N" in plan_fleet(study).problems.to_csv()
    (row,) = published_table(study).table.itertuples()
    assert (row.security, "planned to N" in row.note) == ("N", True)
    assert with_firm(5, study).of("Rural").ratings[0].firm == 5
