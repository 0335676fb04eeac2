"""Expected values are what each test plants."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting import Edit, PeakHistory, month_number, read_peaks
from forecasting.inputs.quality.checks import check, findings_table
from forecasting.inputs.quality.switching.search import find_switches
from forecasting.messages import InputError
from forecasting.peaks.history import Periods
from forecasting.planning import PastTransfer, Rating, Study, dump_study, load_study
from forecasting.review import fleet_findings as module
from forecasting.review.fleet_findings import accepted, findings_of, kept
from peakplan.cli import main
from peakplan.examples import synthetic_fleet

START, MONTHS, AT = month_number(2010, 1), 144, 77  # June 2016


def fleet(count=8):
    """Synthetic loads of 20, 22, 24 MW and so on, under one weather."""
    random = np.random.default_rng(1)
    pattern = 0.2 * np.cos(np.arange(MONTHS) * np.pi / 6) + random.normal(0, 0.05, MONTHS)
    noise = random.normal(0, 0.015, (count, MONTHS))
    return (20 + 2 * np.arange(count))[:, None] * np.exp(pattern + noise)


def study_of(peaks, **fields):
    return Study(
        tuple(PeakHistory("ABCDEFGH"[n], START, row, "MW") for n, row in enumerate(peaks)), **fields
    )


def moved(peaks, source=0, target=1, size=0.0, share=0.0, first=AT, back=None):
    peaks = peaks.copy()
    amount = size + share * peaks[source, first:back]
    peaks[source, first:back] -= amount
    peaks[target, first:back] += amount
    return peaks


def listed(study):
    return [(name, f.kind, f.partner) for name, own in findings_of(study).items() for f in own]


PAIR = [("A", "transfer", "B"), ("B", "transfer", "A")]
KINDS = [{"size": 6}, {"share": 0.3}, {"size": 9, "back": AT + 5}, {"share": 0.3, "back": AT + 18}]


@pytest.mark.parametrize("count", [2, 8])
@pytest.mark.parametrize("how", KINDS)
def test_a_transfer_replaces_its_steps_and_accepting_it_restores_both_ends(how, count):
    study = study_of(peaks := moved(fleet(count), **how))
    assert listed(study) == PAIR
    (finding,) = findings_of(study)["B"]
    back = how.get("back")
    assert (finding.first, finding.transfer.back) == (START + AT, back and START + back)
    assert (finding.transfer.share is not None) == ("share" in how)
    after = accepted(study, "B", finding)
    assert listed(after) == []
    restated = np.array([after.underlying(name).peaks for name in "AB"])
    truth = fleet(count) if back else moved(fleet(count), **how, first=0)
    assert restated == pytest.approx(truth[:2], rel=0.08)
    assert restated.sum(axis=0) == pytest.approx(peaks[:2].sum(axis=0))
    assert load_study(dump_study(after)).past_transfers == after.past_transfers


@pytest.mark.parametrize("how", KINDS)
def test_keeping_a_transfer_settles_both_ends_and_changes_no_peak(how):
    study = study_of(moved(fleet(), **how))
    after = kept(study, "A", findings_of(study)["A"][0])
    assert listed(after) == []
    assert after.underlying("B") == study.underlying("B")


def test_one_source_may_reach_two_partners():
    found = findings_of(study_of(moved(moved(fleet(), 7, 0, size=5), 7, 1, size=8)))
    sizes = {finding.partner: finding.size for finding in found["H"]}
    assert sizes == pytest.approx({"A": -5, "B": -8}, rel=0.1)
    table = findings_table(found)
    assert list(table.columns[-2:]) == ["partner", "size"]
    assert table["size"].sum() == pytest.approx(0)


def test_the_two_ends_may_move_a_month_apart():
    peaks = fleet()
    peaks[0, AT + 1 :] -= 6
    peaks[1, AT:] += 6
    assert listed(study := study_of(peaks)) == PAIR
    assert findings_of(study)["B"][0].size == pytest.approx(6, rel=0.1)


@pytest.mark.parametrize(("size", "late"), [(6, 12), (-6, 0), (20, 0)])
def test_steps_that_do_not_balance_stay_steps(size, late):
    peaks = fleet()
    peaks[0, AT:] -= 6
    peaks[4, AT + late :] += size
    assert listed(study_of(peaks)) == [("A", "step", ""), ("E", "step", "")]


def test_order_and_scale_play_no_part_and_units_and_years_are_not_paired():
    a, b, *rest = histories = study_of(moved(fleet(), size=6)).histories
    (found,) = find_switches(histories)
    assert find_switches(histories[::-1]) == [found]
    (large,) = find_switches(replace(h, peaks=1000 * h.peaks, unit="kW") for h in histories)
    assert large.size == pytest.approx(1000 * found.size)
    assert find_switches([a, replace(b, unit="MVA"), *rest]) == []
    yearly = [replace(h, peaks=h.annual_peaks()[1].repeat(12), periods=Periods()) for h in (a, b)]
    assert find_switches(yearly) == []


def test_unrelated_substations_are_seldom_paired_or_called_new():
    kinds = [kind for _, kind, _ in listed(synthetic_fleet(300, 15))]
    assert kinds.count("transfer") <= 2
    assert kinds.count("commissioning") <= 1


def test_a_rating_does_not_repeat_the_search():
    study = study_of(moved(fleet(), size=5))
    findings_of(study)
    searches = module._switches.cache_info().misses
    assert listed(study.assuming("A", ratings=(Rating(40),))) == PAIR
    assert module._switches.cache_info().misses == searches


@pytest.mark.parametrize(
    ("how", "fields"),
    [
        ({"share": 0.3}, {"share": 0.3}),
        ({"share": 0.3, "back": AT + 19}, {"share": 0.3, "end_year": 2017}),
        ({"size": 6, "back": AT + 19}, {"size": 6, "end_year": 2017}),
    ],
)
def test_a_stated_transfer_is_exact_and_counts_once_beside_accepted_steps(how, fields):
    study = study_of(moved(fleet(), **how)).accepting_suggestions()
    assert study.of("A").edits
    assert not study.past_transfers
    study = replace(study, past_transfers=(PastTransfer("A", "B", 2016, 6, **fields),))
    truth = fleet() if "back" in how else moved(fleet(), **how, first=0)
    for name, peaks in zip("AB", truth, strict=False):
        assert study.underlying(name).peaks == pytest.approx(peaks)


def test_a_temporary_transfer_is_estimated_and_counts_once_beside_an_edit_of_its_months():
    past = (PastTransfer("A", "B", 2016, 6, end_year=2016, end_month=9),)
    study = study_of(moved(fleet(), size=6, back=AT + 4), past_transfers=past)
    study = study.assuming("B", edits=(Edit("add", START + AT, START + AT + 3, "switching", -6),))
    assert study.transfer_estimates[0].size == pytest.approx(6, rel=0.1)
    assert study.underlying("B").peaks == pytest.approx(fleet()[1], rel=0.04)


def test_shares_in_a_chain_follow_the_load():
    past = (PastTransfer("B", "C", 2018, 6, share=0.5), PastTransfer("A", "B", 2016, 6, share=0.3))
    peaks = moved(moved(fleet(), share=0.3), 1, 2, share=0.5, first=AT + 24)
    truth = moved(moved(fleet(), share=0.3, first=0), 1, 2, share=0.5, first=0)
    study = study_of(peaks, past_transfers=past)
    assert np.array([study.underlying(name).peaks for name in "ABC"]) == pytest.approx(truth[:3])


def test_shares_that_leave_nothing_are_not_applied():
    past = tuple(PastTransfer("A", other, 2016, share=0.6) for other in "BC")
    assert not any(e.applied for e in study_of(fleet(), past_transfers=past).transfer_estimates)


@pytest.mark.parametrize("fields", [{"share": 1}, {"share": 0.2, "size": 3}, {"end_year": 2015}])
def test_an_impossible_transfer_is_refused(fields):
    with pytest.raises(InputError):
        PastTransfer("A", "B", 2016, **fields)


def test_commissioning_replaces_its_steps_and_starts_the_history_later():
    peaks = fleet(1)
    peaks[0, :10] *= np.repeat([0.2, 0.6], 5)
    (finding,) = findings_of(study := study_of(peaks))["A"]
    assert finding.kind == "commissioning"
    after = accepted(study, "A", finding)
    assert (after.underlying("A").start, listed(after)) == (START + 10, [])


def test_fast_growth_and_one_low_month_are_not_commissioning():
    (peaks,) = fleet(1)
    assert check(PeakHistory("A", START, peaks * 1.3 ** (np.arange(MONTHS) / 12))) == ()
    peaks[0] *= 0.3
    assert [finding.kind for finding in check(PeakHistory("A", START, peaks))] == ["dip"]


def test_the_real_fleet_shows_its_commissioning_and_few_transfers(shared):
    found = listed(Study(read_peaks(shared / "backtest" / "substations.csv").histories))
    new = {name for name, kind, _ in found if kind == "commissioning"}
    assert new >= {"Jesmond", "Brandy Hill", "Adamstown", "Top Ryde"}
    pairs = [(name, partner) for name, kind, partner in found if kind == "transfer"]
    assert ("Clovelly", "Waverley") in pairs  # neighbours, whose loads plainly cross in 2019
    assert len(pairs) <= 4


def test_a_command_enters_the_transfers_only_when_asked(tmp_path, capsys):
    path = tmp_path / "fleet.peakplan"
    path.write_bytes(dump_study(study_of(moved(fleet(), size=6))))

    def first_peak(*flags):
        assert main(["read", str(path), "--substation", "B", *flags]) == 0
        return float(capsys.readouterr().out.splitlines()[1].split(",")[3])

    assert first_peak("--accept-transfers") - first_peak() == pytest.approx(6, rel=0.1)
