"""Newer data in a study: the file's substations are updated or added, and the rest are kept."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from forecasting.inputs.options import listing
from forecasting.intake.matching import accepting_spellings, spelling
from forecasting.messages import Aside, InputError, Message, plural
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory, is_counted
from forecasting.peaks.joining import summed
from forecasting.peaks.units import APPARENT_POWER, ENERGY, REAL_POWER
from forecasting.risk.data_ends import DataEnds
from forecasting.risk.study_cases import data_ends
from forecasting.study.study import Study
from forecasting.study.substation_names import current_names

_RESTATED = 1.1  # the typical ratio between two records of one month, beyond which loads differ
_CONTINUED = 1.5  # the same between like months of neighbouring years
_MOST_NAMED = 4
_WHOLE_MONTH = 0.9  # the coverage below which a month's peak may have been missed


@dataclass(frozen=True)
class MergedSubstation:
    """What becomes of one substation: it is "added", "changed" or "kept".

    `restated` counts the peaks that get another value, and `largest` is the largest such change,
    as a share of the old peak.
    """

    substation: str
    action: str
    added: int = 0
    restated: int = 0
    removed: int = 0
    largest: float = 0.0


@dataclass(frozen=True)
class Merge:
    """`warnings` are reasons to doubt that the file belongs in this study.

    `stale` are the substations that it would leave over a year behind the fleet.
    """

    study: Study
    outcomes: tuple[MergedSubstation, ...]
    warnings: tuple[Message, ...]
    notices: tuple[Message, ...]
    stale: tuple[str, ...] = ()

    def stale_warnings(self) -> tuple[Message, ...]:
        text = plural(
            len(self.stale),
            Message(
                "This update leaves 1 substation with stale data, over a year behind the "
                "fleet's: {names}. A substation with stale data gets no advice until it has "
                "newer peaks.",
                names=listing(self.stale, _MOST_NAMED),
            ),
            Message(
                "This update leaves {count} substations with stale data, over a year behind "
                "the fleet's: {names}. A substation with stale data gets no advice until it "
                "has newer peaks.",
                names=listing(self.stale, _MOST_NAMED),
                count=len(self.stale),
            ),
        )
        return (text,) if self.stale else ()

    def summary(self) -> Message:
        counts = Counter(outcome.action for outcome in self.outcomes)
        return Message(
            "Substations added: {added}. Changed: {changed}. Kept as they are: {kept}.",
            added=counts["added"],
            changed=counts["changed"],
            kept=counts["kept"],
        )


def merge_histories(
    study: Study,
    histories: Sequence[PeakHistory],
    *,
    extend: bool = True,
    match_names: bool = False,
) -> Merge:
    r"""Put newer peaks into a study, under its own assumptions and transfers.

    Parameters
    ----------
    study : Study
        The study to add to. It is not changed.
    histories : sequence of PeakHistory
        The new peaks. They are converted to the study's unit where that is possible.
    extend : bool, default True
        Whether months that a new history lacks keep their peaks.
    match_names : bool, default False
        Whether NORTH is taken for the study's North. A former name always matches.

    Returns
    -------
    Merge
        `study` is the new study, and `outcomes` say what became of each substation. `warnings`
        are reasons to doubt that the peaks belong in this study.

    Examples
    --------
    >>> from forecasting import Upload, read_peaks
    >>> from forecasting.planning import Study
    >>> peaks = Upload("peaks.csv", b"substation,month,MW\nNorth,2024-01,30\nNorth,2024-02,32")
    >>> study = Study(read_peaks(peaks).histories)
    >>> newer = Upload("new.csv", b"substation,month,MW\nNorth,2024-03,31\nNorth,2024-04,29")
    >>> merge = merge_histories(study, read_peaks(newer).histories)
    >>> merge.study.histories[0].peaks.tolist()
    [30.0, 32.0, 31.0, 29.0]
    """
    if match_names:
        study = accepting_spellings(study, (history.substation for history in histories))
    merged, assumptions = dict(study.originals), dict(study.assumptions)
    cases: defaultdict[str, list[str]] = defaultdict(list)
    spellings = {spelling(name) for name in study.originals}
    for given in _under_study_names(study, histories, cases):
        name, old = given.substation, study.originals.get(given.substation)
        if old is None:
            merged[name] = given
            cases["namesake"] += [name] * (spelling(name) in spellings)
            continue
        new = _in_unit_of(old, given)
        cases["converted"] += [name] * (given.unit not in ("", new.unit))
        if old.unit not in ("", new.unit):
            cases["unit"].append(name)
            merged[name] = new
        elif same_calendar(old, new):
            cases["other load"] += [name] * looks_different(old, new)
            cases["edited"] += [name] * _restates_edits(study, old, new)
            merged[name] = joined(old, new) if extend else new
        if not same_calendar(old, new):
            cases["calendar"].append(name)
            merged[name] = new
            assumptions[name] = replace(study.of(name), edits=(), seasons=None)
    _check_transfers(study, merged)
    outcomes = tuple(
        _merged_substation(study.originals.get(name), new) for name, new in merged.items()
    )
    told = {
        case: _tell(case, listing(names, _MOST_NAMED)) for case, names in cases.items() if names
    }
    notices = tuple(told.pop(case) for case in ("converted", "former") if case in told)
    updated = replace(study, histories=tuple(merged.values()), assumptions=assumptions)
    before, after = data_ends(study), data_ends(updated)
    misdated = (
        Message("{name}: {detail}", name=name, detail=finding.detail)
        for name, finding in after.misdated.items()
        if name not in before.misdated
    )
    warnings = (*told.values(), *islice(misdated, _MOST_NAMED))
    return Merge(updated, outcomes, warnings, notices, _newly_stale(updated, before, after))


def _newly_stale(study: Study, before: DataEnds, after: DataEnds) -> tuple[str, ...]:
    already = set(before.stale())
    return tuple(n for n in after.stale() if n not in already and not study.of(n).closed)


def _under_study_names(
    study: Study, histories: Sequence[PeakHistory], cases: defaultdict[str, list[str]]
) -> list[PeakHistory]:
    """Records under a substation's former names are joined, and those of its parts are added."""
    known = current_names(study)
    records: defaultdict[str, list[PeakHistory]] = defaultdict(list)
    for history in histories:
        records[known.get(history.substation, history.substation)].append(history)
    matched = []
    for name, given in records.items():
        parts = study.of(name).summed_names if name in study.originals else ()
        # The latest record comes last, so that it holds where they overlap.
        own = sorted((h for h in given if h.substation not in parts), key=lambda h: h.end)
        added = [history for history in given if history.substation in parts]
        cases["former"] += [h.substation for h in given if h.substation != name]
        cases["part"] += [name] * bool(parts and not (own and added))
        if not own:
            continue
        whole = own[0]
        for history in own[1:]:
            whole = joined(whole, _alike(whole, history))
        for history in added:
            whole = summed(whole, _alike(whole, history))
        matched.append(whole if whole.substation == name else replace(whole, substation=name))
    return matched


def _alike(first: PeakHistory, second: PeakHistory) -> PeakHistory:
    converted = _in_unit_of(first, second)
    if converted.unit != first.unit or not same_calendar(first, second):
        raise unlike_error(first, second)
    return converted


def unlike_error(first: PeakHistory, second: PeakHistory) -> InputError:
    return InputError(
        Message(
            "{first} and {second} differ in their unit or kind of period. Load both in the "
            "same way before merging them.",
            first=first.substation,
            second=second.substation,
        )
    )


def same_calendar(old: PeakHistory, new: PeakHistory) -> bool:
    return old.periods == new.periods and is_counted(old.start // 12) == is_counted(new.start // 12)


def _in_unit_of(old: PeakHistory, new: PeakHistory) -> PeakHistory:
    """The study's loads, transfers and edits are stated in its unit, so that is the one to keep."""
    for sizes in (REAL_POWER, APPARENT_POWER, ENERGY):
        if old.unit != new.unit and {old.unit, new.unit} <= sizes.keys():
            return replace(new, peaks=new.peaks * sizes[new.unit] / sizes[old.unit], unit=old.unit)
    return new if new.unit else replace(new, unit=old.unit)


def _shared(old: PeakHistory, new: PeakHistory) -> tuple[Array, Array, Array]:
    """The months in which both have a peak, and the two peaks."""
    months, in_old, in_new = np.intersect1d(old.months, new.months, return_indices=True)
    before, after = old.peaks[in_old], new.peaks[in_new]
    known = np.isfinite(before + after)
    return months[known], before[known], after[known]


def looks_different(old: PeakHistory, new: PeakHistory) -> bool:
    """Whether the newer peaks are too far from the older to be of the same load."""
    new = _in_unit_of(old, new)
    _, before, after = _shared(old, new)
    limit = _RESTATED
    if not before.size:
        # Move the file by whole years until it lies over the nearest end of the history.
        later = new.start > old.start
        distance = new.start - (old.end - 1) if later else new.end - 1 - old.start
        years = -(-abs(distance) // 12) * (-1 if later else 1)
        _, before, after = _shared(old, replace(new, start=new.start + 12 * years))
        limit = _CONTINUED
    apart = np.maximum(before, after) > limit * np.minimum(before, after)
    return bool(2 * apart.sum() > apart.size)


def _restates_edits(study: Study, old: PeakHistory, new: PeakHistory) -> bool:
    """A fault that was put right both at its source and by an edit would be corrected twice."""
    months, before, after = _shared(old, new)
    moved = months[~np.isclose(after, before, rtol=0.02)]
    edits = study.of(old.substation).edits
    return any(((edit.first <= moved) & (moved <= edit.last)).any() for edit in edits)


def joined(old: PeakHistory, new: PeakHistory) -> PeakHistory:
    start = min(old.start, new.start)

    def both(before: Array, after: Array) -> tuple[Array, Array]:
        grid = np.full((2, max(old.start + len(before), new.start + len(after)) - start), np.nan)
        grid[0, old.start - start :][: len(before)] = before
        grid[1, new.start - start :][: len(after)] = after
        return grid[0], grid[1]

    before, after = both(old.peaks, new.peaks)
    had, has = both(_coverage(old), _coverage(new))
    # A file that begins or ends within a month may have missed that month's peak.
    missed = (has < _WHOLE_MONTH) & (before > after)
    stays = np.isfinite(before) & (np.isnan(after) | missed | _agree(before, after))
    coverage = np.where(stays, np.where(np.isnan(after), had, np.fmax(had, has)), has)
    drivers = {}
    for name in {**old.drivers, **new.drivers}:
        first, second = both(*(history.drivers.get(name, np.empty(0)) for history in (old, new)))
        drivers[name] = np.where(np.isnan(second), first, second)
    return replace(
        new,
        start=start,
        peaks=np.where(stays, before, after),
        coverage=None if old.coverage is None and new.coverage is None else coverage,
        drivers=drivers,
        climate=new.climate or old.climate,
        non_coincident=new.non_coincident or (old.non_coincident and bool(stays.any())),
    )


def _agree(before: Array, after: Array) -> Array:
    """But for the rounding of a change of unit."""
    return np.isclose(before, after, rtol=1e-9, atol=0)


def _coverage(history: PeakHistory) -> Array:
    return np.isfinite(history.peaks) * 1.0 if history.coverage is None else history.coverage


def _check_transfers(study: Study, merged: dict[str, PeakHistory]) -> None:
    for transfers in (study.transfers, study.past_transfers):
        for transfer in transfers:
            if merged[transfer.source].unit != merged[transfer.target].unit:
                raise InputError(
                    Message(
                        "This file would leave {source} and {target} in different units, and a "
                        "transfer joins them. Give both in one unit, or remove the transfer.",
                        source=transfer.source,
                        target=transfer.target,
                    )
                )


def _merged_substation(old: PeakHistory | None, new: PeakHistory) -> MergedSubstation:
    if old is None:
        return MergedSubstation(
            new.substation, "added", _count(new, new.months[np.isfinite(new.peaks)])
        )
    if old is new or old == new:
        return MergedSubstation(new.substation, "kept")
    had, has = (history.months[np.isfinite(history.peaks)] for history in (old, new))
    if not same_calendar(old, new):
        return MergedSubstation(
            new.substation, "changed", _count(new, has), removed=_count(old, had)
        )
    months, before, after = _shared(old, new)
    moved = ~_agree(before, after)
    shares = after[moved & (before > 0)] / before[moved & (before > 0)] - 1
    return MergedSubstation(
        new.substation,
        "changed",
        _count(new, np.setdiff1d(has, months)),
        _count(new, months[moved]),
        _count(old, np.setdiff1d(had, months)),
        float(max(shares, key=abs, default=0.0)),
    )


def _count(history: PeakHistory, months: Array) -> int:
    """Of peaks: the months of one season or year share theirs."""
    return len(np.unique(history.periods.numbers(months)) if history.periods else months)


def _tell(case: str, names: str) -> Message:
    return {
        "converted": Message(
            "The file's peaks were converted to the study's unit for {names}.", names=names
        ),
        "namesake": Message(
            "The study has names that differ only in spelling from {names}, which would be added "
            "beside them. If they are the same substations, match the names{aside}.",
            names=names,
            aside=Aside("match_names"),
        ),
        "former": Message(
            "These substations have another name in the study, and were matched to it: {names}.",
            names=names,
        ),
        "part": Message(
            "The study's peaks for {names} are a sum of merged substations, and the file has only "
            "some of them. Check that its peaks are of the whole load.",
            names=names,
        ),
        "unit": Message(
            "The file's unit cannot be converted to the study's for {names}, so its peaks replace "
            "the whole history. Loads, transfers, edits and ratings that name no unit keep their "
            "numbers, which would now mean another unit: check each.",
            names=names,
        ),
        "other load": Message(
            "The file's peaks look like those of a different load for {names}. The study's ratings "
            "and assumptions would apply to them all the same. Check the names and the unit.",
            names=names,
        ),
        "edited": Message(
            "The file restates months that the study has edits for, at {names}. Check that they "
            "are not corrected twice.",
            names=names,
        ),
        "calendar": Message(
            "The file has another kind of period than the study for {names}, so its peaks replace "
            "the whole history, and the edits and own seasons there are dropped.",
            names=names,
        ),
    }[case]
