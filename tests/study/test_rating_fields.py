from dataclasses import fields

import pytest

from forecasting import InputError, Upload
from forecasting.inputs import read_table
from forecasting.inputs.reading.ratings.fields import Fields, Spelling
from forecasting.inputs.reading.ratings.file import read_ratings_file
from forecasting.messages import Message
from forecasting.planning import Economics, Rating
from forecasting.study.rating_fields import RATING_FIELDS, STUDY_FIELDS, RatingField

COOLING = RatingField(
    "cooling",
    Message("Cooling"),
    "choice",
    Spelling("cooling, security"),
    choices={"onan": Message("Natural"), "onaf": Message("Forced air")},
)


def read(text):
    table = read_table(Upload("ratings.csv", text.encode()))
    return read_ratings_file(table, Fields([COOLING.column]), dict).by_name


def test_the_table_describes_every_field_of_a_rating():
    assert set(RATING_FIELDS) == {field.name for field in fields(Rating)}
    assert set(STUDY_FIELDS) == set(RATING_FIELDS) & {field.name for field in fields(Economics)}


def test_a_choice_is_read_by_its_key_or_its_label():
    ratings = read("substation,capacity,cooling\nA,40,ONAN\nB,50,forced-air\nC,60,\n")
    assert [rating.get("cooling") for (rating,) in ratings.values()] == ["onan", "onaf", None]


def test_an_unknown_choice_is_refused_with_its_row():
    with pytest.raises(InputError, match=r"row 3: 'water' is not known.*onan, onaf"):
        read("substation,capacity,cooling\nA,40,onan\nB,50,water\n")
    with pytest.raises(InputError, match="onan, onaf"):
        COOLING.check("water")


def test_numbers_under_a_choices_heading_keep_their_older_meaning():
    assert read("substation,capacity,security\nA,40,20\nB,50,25\n")["A"][0]["firm"] == 20
