from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from forecasting import InputError, month_number, read_peaks
from forecasting.planning import PastTransfer, Study
from tests.series import history_of, steady


def moved(history, size, year, month=1):
    return replace(
        history, peaks=history.peaks + size * (history.months >= month_number(year, month))
    )


def planted(source, target, year):
    """A fifth of the smaller load moves in April."""
    size = 0.2 * min(np.nanmean(source.peaks), np.nanmean(target.peaks))
    histories = moved(source, -size, year, 4), moved(target, size, year, 4)
    transfer = PastTransfer(source.substation, target.substation, year, 4)
    return Study(histories, past_transfers=(transfer,)), size


def test_a_transfer_planted_in_two_real_series_is_recovered_and_not_taken_for_growth(shared):
    real = Study(read_peaks(shared / "backtest" / "peaks.csv").histories)
    source, target = (
        real.original(n).before(month_number(2015, 1)) for n in ("pjm DAYTON", "pjm DUQ")
    )
    study, size = planted(source, target, 2012)
    assert study.transfer_estimates[0].size == pytest.approx(size, rel=0.1)

    def later_peak(one):
        return one.case("pjm DUQ").forecast().annual((50,))[9, 0]

    truth = later_peak(Study((target,))) + size
    assert abs(later_peak(study) - truth) < abs(later_peak(Study(study.histories)) - truth) / 3


def test_over_all_pairs_of_like_real_substations_the_standard_error_holds(shared):
    zones = read_peaks(shared / "loads" / "monthly_gefcom2012_20_zones.csv").histories
    sound = [zone for zone in zones if zone.substation not in ("zone07", "zone10")]
    misses, scores = [], []
    for source, target in combinations(sound, 2):
        if 0.5 < np.nanmean(source.peaks) / np.nanmean(target.peaks) < 2:
            study, size = planted(source, target, 2006)
            (estimate,) = study.transfer_estimates
            misses.append(abs(estimate.size / size - 1))
            scores.append(abs(estimate.size - size) / estimate.std_error)
    assert len(misses) > 40
    assert np.median(misses) < 0.1
    assert np.mean(np.array(scores) < 2) > 0.9


def test_two_transfers_of_one_date_and_a_later_one_are_told_apart():
    random = np.random.default_rng(0)
    a, b, c = (history_of(random.normal(30 + np.arange(144) / 20, 0.1), name) for name in "ABC")
    histories = (
        moved(a, -7, 2015),
        moved(moved(b, 5, 2015), -3, 2017),
        moved(moved(c, 2, 2015), 3, 2017),
    )
    transfers = (
        PastTransfer("A", "B", 2015),
        PastTransfer("B", "C", 2017),
        PastTransfer("A", "C", 2015),
    )
    study = Study(histories, past_transfers=transfers)
    assert [e.size for e in study.transfer_estimates] == pytest.approx([5, 3, 2], abs=0.15)
    restated = sum(study.case(name).history.peaks for name in "ABC")
    assert restated == pytest.approx(sum(history.peaks for history in histories))


@pytest.mark.parametrize(
    ("transfers", "said"),
    [
        ([("A", "B", 2030)], "six or more on each side"),
        ([("A", "B", 2015), ("B", "A", 2015)], "cannot be told apart"),
    ],
)
def test_a_transfer_that_cannot_be_estimated_says_why_and_stops_nothing(transfers, said):
    past = tuple(PastTransfer(*transfer) for transfer in transfers)
    plain = Study((steady(name="A"), steady(seed=1, name="B")))
    case = replace(plain, past_transfers=past).case("A")
    assert case.history == plain.original("A")
    assert said in " ".join(case.forecast().warnings)


def test_a_transfer_to_an_unknown_substation_is_refused():
    with pytest.raises(InputError, match="no substation named 'Z'"):
        Study((steady(name="A"),), past_transfers=(PastTransfer("A", "Z", 2015),))
