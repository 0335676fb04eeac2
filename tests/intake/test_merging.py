"""Expected values follow from how each file is cut from, or scaled from, a known history."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting import InputError, PeakHistory
from forecasting.intake.merging import MergedSubstation, merge_histories
from forecasting.peaks.history import Periods
from tests.study.test_study_file import full_study

STUDY = full_study()
NORTH, SOUTH = STUDY.histories


def merged(history, **options):
    return merge_histories(STUDY, [history], **options)


def test_a_restated_substation_keeps_its_assumptions_and_the_rest_their_transfers():
    restated, new = replace(NORTH, peaks=NORTH.peaks * 1.002), replace(SOUTH, substation="East")
    merge = merge_histories(STUDY, [new, restated])
    assert merge.study == replace(STUDY, histories=(restated, SOUTH, new))
    assert merge.outcomes == (
        MergedSubstation("Norte ñ", "changed", 0, 59, 0, pytest.approx(0.002)),
        MergedSubstation("=South", "kept"),
        MergedSubstation("East", "added", 60),
    )
    assert merge.warnings == ()


def test_the_latest_months_extend_a_history_unless_they_are_to_replace_it():
    latest = PeakHistory("Norte ñ", NORTH.end + 1, NORTH.peaks[-11:-8], "MW")
    merge = merged(latest)
    longer = merge.study.histories[0]
    np.testing.assert_array_equal(longer.peaks, [*NORTH.peaks, np.nan, *latest.peaks])
    np.testing.assert_array_equal(longer.drivers["heat"], NORTH.drivers["heat"])
    assert (merge.outcomes[0], merge.warnings) == (MergedSubstation("Norte ñ", "changed", 3), ())
    assert merged(latest, extend=False).outcomes[0] == MergedSubstation(
        "Norte ñ", "changed", 3, 0, 59
    )


def test_a_part_month_does_not_lower_the_peak_of_a_whole_one():
    part = PeakHistory("=South", SOUTH.end - 1, np.array([19.0, 21.0]), "MW", np.array([0.2, 1]))
    assert list(merged(part).study.histories[1].peaks[-2:]) == [SOUTH.peaks[-1], 21]


@pytest.mark.parametrize(("unit", "scale"), [("MW", 1), ("kW", 1000), ("", 1)])
def test_the_same_peaks_in_any_like_unit_change_nothing(unit, scale):
    merge = merged(replace(NORTH, peaks=NORTH.peaks * scale, unit=unit))
    assert (merge.study, merge.warnings, len(merge.notices)) == (STUDY, (), unit == "kW")


@pytest.mark.parametrize(
    ("history", "said"),
    [
        (replace(SOUTH, peaks=SOUTH.peaks * 1.3), "different load"),
        (replace(SOUTH, start=SOUTH.end + 24, peaks=SOUTH.peaks * 1000, unit=""), "different load"),
        (replace(SOUTH, start=SOUTH.start - 72, peaks=SOUTH.peaks * 3), "different load"),
        (replace(SOUTH, substation="SOUTH"), "only in spelling"),
        (replace(SOUTH, peaks=np.full(60, 30.0), periods=Periods()), "another kind of period"),
        (PeakHistory("Norte ñ", 24190, NORTH.peaks[10:11] * 1.05, "MW"), "corrected twice"),
    ],
)
def test_a_doubtful_file_is_warned_of(history, said):
    (warning,) = merged(history).warnings
    assert said in warning


def test_another_kind_of_unit_is_never_spliced_on_nor_joined_by_a_transfer():
    latest = [PeakHistory(h.substation, h.end, h.peaks[-3:], "MVA") for h in STUDY.histories]
    merge = merge_histories(STUDY, latest)
    assert merge.study.histories == tuple(latest)
    assert "would now mean another unit" in merge.warnings[0]
    with pytest.raises(InputError, match="a transfer joins them"):
        merged(latest[0])
