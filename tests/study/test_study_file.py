import json
from dataclasses import replace
from functools import reduce
from operator import getitem

import numpy as np
import pytest

from forecasting import Edit, Growth, GrowthRate, InputError, PeakHistory, Settings, parse_seasons
from forecasting.planning import (
    Alternative,
    Assumptions,
    Criterion,
    Economics,
    LoadChange,
    PastTransfer,
    Rating,
    Study,
    Transfer,
    assess,
    dump_study,
    load_study,
)
from forecasting.study.file_format import MOST_BYTES
from tests.series import FIXTURES, altered, steady

FORMAT_1 = (FIXTURES / "format-1.peakplan").read_bytes()


def full_study():
    """What format-1.peakplan holds: every field, none at its default."""
    months = np.arange(60)
    peaks = (20 + months / 10 + 3 * (months % 12 == 6) + months * 7 % 5 / 4).round(2)
    north = PeakHistory(
        "Norte ñ",
        24180,
        np.where(months == 9, np.nan, peaks),
        "MW",
        months * 0 + 0.95,
        {"heat": np.arange(72.0)},
    )
    south = PeakHistory("=South", 24180, (peaks[::-1] + 2 * (months >= 30)).round(2), "MW")
    own = Assumptions(
        Growth("logistic", 60, ((2030, 40.0),), GrowthRate(3, 1, 4), "heat"),
        (Rating(40, 25, "MVA", 0.9), Rating(None, None, "MVA", 0.9, "hot", 2026, (25, 25))),
        (LoadChange("mine", 4, 2023, 5, 2, 0.8, 0.5),),
        (Alternative("second unit", 20, 2025, 1e6),),
        (Edit("correct", 24190, 24190, "from the log book", 22.5),),
        (1.0, 0.7, 0.4),
        "own notes",
    )
    seasons = parse_seasons("hot=5-9,mild=10-4")
    return Study(
        (north, south),
        "Synthetic study",
        Settings(
            "gev-drift", 12, seasons, 4, Growth("linear"), "bootstrap", 5, (("neural.lags", "6"),)
        ),
        Criterion(5, 40, 4),
        Economics(6, 50_000),
        {"Norte ñ": own},
        (Transfer("Norte ñ", "=South", 1.5, 2024, 3),),
        (PastTransfer("Norte ñ", "=South", 2017, 7),),
        0.5,
        "two\nlines",
    )


def test_a_study_reopens_to_the_same_numbers():
    study = full_study()
    reopened = load_study(dump_study(study))
    assert reopened == study
    assert assess(reopened.case("Norte ñ")).table().equals(assess(study.case("Norte ñ")).table())


def test_format_1_opens_whole():
    """The fixture is never rewritten."""
    assert load_study(FORMAT_1) == full_study()


def test_only_a_study_of_format_1_is_known_as_of_the_earlier_model():
    old = load_study(FORMAT_1)
    assert old.earlier_model
    assert not load_study(dump_study(old)).earlier_model


def damaged(change):
    document = json.loads(FORMAT_1)
    change(document)
    return json.dumps(document).encode()


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda d: d.update(format=99), "newer Peakplan"),
        (lambda d: d.update(kind="other"), "not a Peakplan study"),
        (lambda d: d.pop("criterion"), "damaged in its 'criterion'"),
        (lambda d: d.update(extra=1), "damaged in its 'extra'"),
        (lambda d: d["settings"].update(years="many"), "damaged in its 'settings'"),
        (lambda d: d["settings"].update(yaers=3), "damaged in its 'settings'"),
        (lambda d: d["settings"].update(method="magic"), "damaged in its 'settings'"),
        (lambda d: d["histories"][0].update(peaks=[-1] * 60), "damaged in its 'histories'"),
        (lambda d: d["histories"][0].update(start=10**30), "damaged in its 'histories'"),
        (lambda d: d["assumptions"]["Norte ñ"]["ratings"][0].update(normal=-1), "'assumptions'"),
    ],
)
def test_a_damaged_or_newer_study_is_refused(change, said):
    with pytest.raises(InputError, match=said):
        load_study(damaged(change))


def places(value, path=()):
    """The path to every key of a document."""
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            if isinstance(key, str) and path[-1:] not in (("assumptions",), ("drivers",)):
                yield (*path, key)
            yield from places(inner, (*path, key))


@pytest.mark.parametrize("version", [1, 2])
def test_a_study_without_any_one_of_its_nested_parts_is_refused(version):
    content = FORMAT_1 if version == 1 else dump_study(full_study())
    paths = list(places(json.loads(content)))
    assert ("assumptions", "Norte ñ", "ratings", 0, "firm") in paths
    for *parents, key in paths:
        document = json.loads(content)
        del reduce(getitem, parents, document)[key]
        with pytest.raises(InputError, match=r"damaged|not a Peakplan study"):
            load_study(json.dumps(document).encode())


def test_every_study_among_the_fixtures_opens_with_all_that_it_holds():
    def within(old, new):
        if isinstance(old, dict):
            return all(within(inner, new[key]) for key, inner in old.items() if key != "format")
        if isinstance(old, list):
            return all(within(*pair) for pair in zip(old, new, strict=True))
        return old == new

    for file in FIXTURES.glob("format-*.peakplan"):
        content = file.read_bytes()
        assert within(json.loads(content), json.loads(dump_study(load_study(content)))), file


def test_a_file_over_the_limit_is_refused_unread():
    with pytest.raises(InputError, match="at most 100 MB"):
        load_study(b"{" + bytes(MOST_BYTES))


@pytest.mark.parametrize(
    "content", [b"", b"[]", b"7", b"\x80\x04pickle", b"[" * 99_999, FORMAT_1[:500]], ids=len
)
def test_other_files_are_refused(content):
    with pytest.raises(InputError, match="not a Peakplan study"):
        load_study(content)


def test_assumptions_follow_newer_data_of_the_same_substation_but_not_a_namesake():
    longer = steady(11)
    study = Study((longer.before(longer.end - 12),)).assuming("North", ratings=(Rating(40),))
    assert study.updated((altered(longer, 3, 1.0),)).of("North").ratings == (Rating(40),)
    assert study.updated((steady(seed=9),)) is None
    assert study.updated((replace(longer, substation="South"),)) is None
