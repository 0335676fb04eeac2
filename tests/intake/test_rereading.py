"""Choices kept from one file read the next, unless they would misread it. Synthetic loads."""

from dataclasses import replace

import pytest

from forecasting import Ambiguous, InputError, ReadOptions, Upload
from forecasting.intake.rereading import keeping_choices, read_peaks_for, read_ratings_for
from forecasting.planning import Study, dump_study, load_study, with_ratings


def export(year, header="period\tMW", cells="62,{month}23", name="north.tsv"):
    rows = [f"{year}-{month:02d}\t{cells.format(month=month)}" for month in range(1, 10)]
    return [Upload(name, "\n".join([header, *rows]).encode())]


def study_of(files, **options):
    reread = read_peaks_for(None, files, ReadOptions(**options))
    return load_study(dump_study(keeping_choices(Study(reread.result.histories), reread.choices)))


def test_next_years_file_needs_no_answer():
    with pytest.raises(Ambiguous):
        read_peaks_for(None, export(2021))
    reading = read_peaks_for(study_of(export(2020), decimal="comma"), export(2021)).result
    assert reading.histories[0].peaks[0] == 62.123
    assert "choices that were made for north.tsv" in reading.notices[0]


def test_a_kept_decimal_comma_does_not_make_thousands_of_a_point():
    study = study_of(export(2020), decimal="comma")
    with pytest.raises(Ambiguous):
        read_peaks_for(study, export(2021, cells="62.{month}23"))
    reading = read_peaks_for(study, export(2021, cells="62.{month}")).result
    assert reading.histories[0].peaks[0] == 62.1
    assert "do not fit" in reading.notices[0]


@pytest.mark.parametrize(
    ("changed", "unit"),
    [
        ({}, "kW"),
        ({"header": "period\tload (MW)", "cells": "62.{month}"}, "MW"),
        ({"cells": "62.{month}"}, ""),
        ({"name": "south.tsv"}, ""),
    ],
)
def test_a_kept_unit_is_for_the_same_loads_only(changed, unit):
    same = {"header": "period\tload", "cells": "62{month}00"}
    study = study_of(export(2020, **same), unit="kW")
    assert read_peaks_for(study, export(2021, **same | changed)).result.histories[0].unit == unit


def test_chosen_columns_do_not_hide_a_new_substation():
    first = export(2020, "period\tNorth\tSouth", "1{month}\t3{month}")
    study = study_of(first, load_columns=("North", "South"))
    second = export(2021, "period\tNorth\tSouth\tWest", "1{month}\t3{month}\t7{month}")
    assert len(read_peaks_for(study, second).result.histories) == 3


def test_a_ratings_file_keeps_its_own_choices():
    def ratings(size):
        return Upload("ratings.csv", f"substation,capacity\nnorth,{size}\n".encode())

    study = study_of(export(2020), decimal="comma")
    first = read_ratings_for(study, ratings(80_000), ReadOptions(unit="kW"))
    study = keeping_choices(with_ratings(study, first.result), first.choices)
    assert [kept.kind for kept in study.read_choices] == ["ratings", "peaks"]
    units = [read_ratings_for(study, ratings(n)).result.by_name["north"][0].unit for n in (9e4, 90)]
    assert units == ["kW", ""]


def test_a_study_whose_choices_are_damaged_is_refused():
    study = study_of(export(2020), decimal="comma")
    with pytest.raises(InputError, match="read_choices"):
        load_study(dump_study(study).replace(b'"decimal"', b'"decimals"'))
    plain = replace(study.read_choices[0], chosen=())
    assert keeping_choices(study, plain).read_choices == ()
