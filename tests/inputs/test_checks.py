import numpy as np
import pandas as pd
import pytest

from forecasting import Edit, InputError, Settings, check, month_number, read_peaks
from forecasting.inputs.quality.checks import findings_table, suggestions
from forecasting.inputs.quality.edits import apply_edits
from forecasting.planning import Study
from tests.series import START, altered, history_of, steady

SOUND = steady()


def found(history):
    return [(f.kind, f.first - START, f.last - START) for f in check(history)]


def scaled(where, factor):
    return altered(SOUND, where, SOUND.peaks[where] * factor)


FAULTS = {
    ("gap", 30, 32): altered(SOUND, slice(30, 33), np.nan),
    ("zero", 40, 41): altered(SOUND, slice(40, 42), 0),
    ("stuck", 50, 53): altered(SOUND, slice(50, 54), SOUND.peaks[50]),
    ("spike", 60, 60): scaled(60, 1.8),
    ("spike", 119, 119): scaled(119, 3),
    ("spike", 0, 0): scaled(0, 3),
    ("dip", 70, 70): scaled(70, 0.4),
    ("step", 65, 65): scaled(slice(65, None), 1.35),
    ("step", 30, 30): scaled(slice(30, None), 0.6),
    ("unit", 24, 24): scaled(slice(24), 1000),
    ("unit", 108, 108): scaled(slice(108, None), 1000),
    ("unit", 48, 59): scaled(slice(48, 60), 0.001),
}


@pytest.mark.parametrize("expected", FAULTS, ids=str)
def test_a_planted_fault_is_found_and_its_suggestion_mends_it(expected):
    history = FAULTS[expected]
    assert found(history) == [expected]
    edits = suggestions(check(history))
    mended = apply_edits(history, edits)
    assert not [finding for finding in check(mended, edits) if finding.serious]
    ratio = mended.peaks / SOUND.peaks[mended.start - START : mended.end - START]
    assert np.nanmax(ratio) / np.nanmin(ratio) < 1.07
    if expected[0] == "unit":
        assert ratio == pytest.approx(1)


def test_growth_heat_waves_and_coarse_rounding_are_not_faults():
    histories = [
        steady(3 + seed % 9, seed, kind=kind) for seed in range(20) for kind in ("fast", "decline")
    ]
    histories += [scaled(slice(66, 68), 1.2), history_of((SOUND.peaks / 3).round())]
    assert [finding for history in histories for finding in check(history)] == []


def test_the_filled_in_months_of_the_cfe_data(cfe):
    stuck = [(f.first, f.last) for f in check(cfe) if f.kind == "stuck"]
    assert stuck == [(month_number(1, 1), month_number(1, 8))]


def test_the_step_in_zone10_and_in_no_other_zone(shared):
    histories = read_peaks(shared / "loads" / "monthly_gefcom2012_20_zones.csv").histories
    findings = [(h.substation, f.kind, f.first) for h in histories for f in check(h)]
    assert findings == [("zone10", "step", month_number(2008, 1))]


def test_real_telemetry_spikes_against_their_screened_values(shared):
    raw = read_peaks(shared / "loads" / "monthly_eia_with_spikes.csv").histories
    screened = pd.concat(h.table() for h in read_peaks(shared / "backtest" / "peaks.csv").histories)
    screened["substation"] = screened.substation.str.removeprefix("eia930 ")
    spikes = findings_table({h.substation: check(h) for h in raw}).query("finding == 'spike'")
    keys = ["substation", "year", "month"]
    months = pd.concat(h.table() for h in raw).merge(screened, on=keys).merge(spikes, "left", keys)
    ratio, flagged = months.peak_x / months.peak_y, months.finding.notna()
    assert (ratio > 2).sum() > 100
    assert flagged[ratio > 2].mean() >= 0.9
    assert flagged[ratio < 1.05].mean() <= 0.01


def test_results_carry_a_warning_until_the_finding_is_resolved_and_the_original_is_kept():
    spiked = scaled(60, 3)
    study = Study((spiked,), settings=Settings("gev"))  # a method that a spike misleads

    def warned(*edits):
        warnings = study.assuming("North", edits=edits).case("North").forecast().warnings
        return any("suspect reading" in warning for warning in warnings)

    assert warned()
    assert warned(Edit("keep", START + 3, START + 3, "another month"))
    assert not warned(Edit("keep", START + 60, START + 60, "a real heat wave"))
    assert not warned(Edit("correct", START + 60, START + 60, "from the log book", 21.0))
    accepted = study.accepting_suggestions()
    assert np.isnan(accepted.case("North").history.peaks[60])
    assert accepted.original("North") == spiked


@pytest.mark.parametrize(
    "edit",
    [
        ("exclude", 5, 5, " "),
        ("correct", 5, 5, "why"),
        ("scale", 5, 5, "why", 0),
        ("keep", 5, 4, "why"),
    ],
)
def test_an_incomplete_edit_is_refused(edit):
    with pytest.raises(InputError):
        Edit(*edit)
