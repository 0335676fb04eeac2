"""Every folder of samples/ gives its expected.toml. The README there describes the keys."""

import re
import tomllib
from pathlib import Path

import pytest

from forecasting.inputs import Ambiguous, ReadOptions, read_peaks
from forecasting.intake.ratings.file import read_ratings
from forecasting.messages import InputError
from tests.inputs.files import peaks

SAMPLES = sorted(path for path in Path(__file__).with_name("samples").iterdir() if path.is_dir())
OUTCOMES = {"peaks", "ratings", "question", "refusal"}
KEYS = OUTCOMES | {"about", "reader", "options", "unit", "notices"}


def check_peaks(reading, expected):
    found = peaks(reading)
    assert found.keys() == expected["peaks"].keys()
    for name, months in expected["peaks"].items():
        assert found[name] == pytest.approx(months, rel=1e-6), name
    if "unit" in expected:
        assert {history.unit for history in reading.histories} == {expected["unit"]}


def check_ratings(reading, expected):
    assert reading.by_name.keys() == expected["ratings"].keys()
    for name, ratings in expected["ratings"].items():
        for rating, fields in zip(reading.by_name[name], ratings, strict=True):
            for field, value in fields.items():
                close = value if isinstance(value, str) else pytest.approx(value, rel=1e-6)
                assert getattr(rating, field) == close, (name, field)


@pytest.mark.parametrize("folder", SAMPLES, ids=lambda folder: folder.name)
def test_sample(folder):
    expected = tomllib.loads((folder / "expected.toml").read_text(encoding="utf-8"))
    assert expected["about"]
    assert expected.keys() <= KEYS
    assert expected.keys() & OUTCOMES
    files = sorted(path for path in folder.iterdir() if path.name != "expected.toml")
    of_ratings = expected.get("reader") == "ratings"
    options = expected.get("options", {})

    def read():
        chosen = ReadOptions(**options)
        return read_ratings(*files, chosen) if of_ratings else read_peaks(files, chosen)

    if question := expected.get("question"):
        with pytest.raises(Ambiguous, match=question.get("says")) as caught:
            read()
        assert caught.value.option == question["option"]
        if "answer" not in question:
            assert not expected.keys() & {"peaks", "ratings", "refusal"}
            return
        options[question["option"]] = question["answer"]
    if "refusal" in expected:
        with pytest.raises(InputError, match=expected["refusal"]):
            read()
        return
    reading = read()
    (check_ratings if of_ratings else check_peaks)(reading, expected)
    for pattern in expected.get("notices", []):
        assert any(re.search(pattern, notice) for notice in reading.notices), reading.notices
