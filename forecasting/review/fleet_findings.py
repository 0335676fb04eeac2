"""Every substation's findings, with those that only the whole fleet can show."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from weakref import WeakKeyDictionary

import numpy as np

from forecasting.inputs.quality.checks import Finding, check, unsettled
from forecasting.inputs.quality.edits import Edit, apply_edits
from forecasting.inputs.quality.switching.search import Switch, find_switches
from forecasting.messages import InputError, Message
from forecasting.peaks.history import PeakHistory, month_label, year_and_month
from forecasting.review.findings import with_misdated
from forecasting.review.neighbours import possible_partners
from forecasting.risk.load_changes.coupling import estimate_transfers
from forecasting.risk.study_cases import data_ends
from forecasting.study.load_changes import PastTransfer
from forecasting.study.network import Network
from forecasting.study.study import Study

_NOT_LOAD = ("stuck", "dead", "unit", "commissioning")  # mended before transfers are sought
_NEAR = 3  # months by which two accounts of one step may differ
_EXPLAINED = 0.5  # the least share of a step, spike or dip that transfers must account for
_own: WeakKeyDictionary[PeakHistory, tuple[Finding, ...]] = WeakKeyDictionary()


@dataclass(frozen=True)
class TransferFinding(Finding):
    """One end of a transfer. Both ends hold the same `transfer`, which accepting it enters."""

    transfer: PastTransfer = field(kw_only=True)


def findings_of(study: Study) -> Mapping[str, tuple[Finding, ...]]:
    """The unsettled findings of each substation, in order of date.

    A transfer stands at both its ends, in place of the steps, spikes and dips that it explains.
    """
    histories = {name: _checked_history(study, name) for name in study.originals}
    moved: dict[str, list[TransferFinding]] = {}
    for switch in _switches(tuple(histories[name] for name in study.substations), study.network):
        if not _is_entered(switch, study.past_transfers):
            for name, end in _ends(switch, histories[switch.source], study):
                moved.setdefault(name, []).append(end)
    found = {}
    for name, history in histories.items():
        ends = moved.get(name, [])
        own = [finding for finding in _own_findings(history) if not _explained(finding, ends)]
        listed = [*unsettled(own, study.adjustments.edits_of(name))]
        listed += [end for end in ends if not _is_kept(study, name, end)]
        listed.sort(key=lambda finding: finding.first)
        found[name] = with_misdated(listed, data_ends(study).misdated.get(name))
    return found


def accepted(study: Study, name: str, finding: Finding) -> Study:
    """With a transfer entered for both its ends, or with any other finding's suggestion."""
    if isinstance(finding, TransferFinding):
        if finding.transfer in study.past_transfers:
            return study
        return replace(study, past_transfers=(*study.past_transfers, finding.transfer))
    return _with_edit(study, name, finding.suggestion) if finding.suggestion else study


def accepting_transfers(study: Study) -> Study:
    """Enter every past transfer that the fleet's peaks show.

    Parameters
    ----------
    study : Study
        With monthly peaks of two or more substations.

    Returns
    -------
    Study
        With those transfers added to `past_transfers`.
    """
    for name, findings in findings_of(study).items():
        for finding in findings:
            if isinstance(finding, TransferFinding):
                study = accepted(study, name, finding)
    return study


def kept(study: Study, name: str, finding: Finding) -> Study:
    """With a finding kept as real, and so settled: a transfer at both its ends."""
    reason = Message("Kept as real: {detail}", detail=finding.detail)
    for end in (name, finding.partner) if finding.partner else (name,):
        months = [finding.first, finding.last]
        if isinstance(finding, TransferFinding):  # and what it stands in for
            for own in _own_findings(_checked_history(study, end)):
                ends = [finding if end == name else replace(finding, size=-(finding.size or 0))]
                months += [own.first] if _explained(own, ends) else []
        edit = Edit("keep", min(months), max(months), reason, season=finding.season)
        study = _with_edit(study, end, edit)
    return study


def _with_edit(study: Study, name: str, edit: Edit) -> Study:
    edits = study.of(name).edits
    return study if edit in edits else study.assuming(name, edits=(*edits, edit))


def _checked_history(study: Study, name: str) -> PeakHistory:
    """Entries that cannot be applied stop their own substation's forecast, but no check."""
    try:
        history = study.underlying(name)
    except InputError:
        history = study.adjustments.recorded(name)
    return replace(history, climate=None) if history.climate else history


def _own_findings(history: PeakHistory) -> tuple[Finding, ...]:
    if history not in _own:
        _own[history] = check(history)
    return _own[history]


@lru_cache(maxsize=4)
def _switches(histories: tuple[PeakHistory, ...], network: Network) -> tuple[Switch, ...]:
    mended = []
    for history in histories:
        faults = (finding for finding in _own_findings(history) if finding.kind in _NOT_LOAD)
        with suppress(InputError):  # nothing is left of it
            mended.append(apply_edits(history, [f.suggestion for f in faults if f.suggestion]))
    switches = find_switches(mended, partial(possible_partners, network) if network else None)
    # The search shrinks a step, as the seasons and weather that it learns take up a part.
    unsized = [_as_transfer(switch) for switch in switches]
    estimates = estimate_transfers({history.substation: history for history in mended}, unsized)
    return tuple(
        replace(switch, size=estimate.size)
        if 2 / 3 < estimate.size / switch.size < 3 / 2
        else switch
        for switch, estimate in zip(switches, estimates, strict=True)
    )


def _as_transfer(switch: Switch) -> PastTransfer:
    transfer = PastTransfer(switch.source, switch.target, *year_and_month(switch.first))
    if switch.back is None:
        return transfer
    end_year, end_month = year_and_month(switch.back - 1)
    return replace(transfer, end_year=end_year, end_month=end_month)


def _is_entered(switch: Switch, past: Sequence[PastTransfer]) -> bool:
    """What is left of a transfer that was entered too small or too large is not a second one."""
    return any(
        {transfer.source, transfer.target} == {switch.source, switch.target}
        and any(abs(date - switch.first) <= _NEAR for date in transfer.dates)
        for transfer in past
    )


def _is_kept(study: Study, name: str, end: TransferFinding) -> bool:
    return all(
        any(
            edit.action == "keep" and edit.first <= end.first and end.last <= edit.last
            for edit in study.of(side).edits
        )
        for side in (name, end.partner)
    )


def _explained(finding: Finding, ends: Sequence[TransferFinding]) -> bool:
    if not (ends and finding.size):
        return False
    moved = 0.0
    for end in ends:
        size, start, back = end.size or 0.0, end.transfer.date, end.transfer.back
        if finding.kind == "step":
            moved += size * (abs(finding.first - start) <= _NEAR)
            moved -= size * (back is not None and abs(finding.first - back) <= _NEAR)
        elif back is not None and start - 1 <= finding.first <= back:
            moved += size
    return moved / finding.size >= _EXPLAINED


def _ends(
    switch: Switch, source: PeakHistory, study: Study
) -> Iterator[tuple[str, TransferFinding]]:
    size, last = float(f"{switch.size:.3g}"), (switch.back or switch.first + 1) - 1
    transfer = replace(_as_transfer(switch), size=size)
    amount = f"{size:g} {source.unit}".strip()
    if switch.proportional and (share := _share(switch, study.adjustments.recorded(switch.source))):
        transfer = replace(transfer, size=None, share=share)
        amount = Message("{amount} ({share:.0%} of its load)", amount=amount, share=share)
    values = {"amount": amount, "source": switch.source, "target": switch.target}
    detail = Message("{source} seems to have passed about {amount} to {target}.", **values)
    if switch.back is not None:
        detail = Message(
            "{detail} It came back in {month}.", detail=detail, month=month_label(switch.back)
        )
    for name, partner, sign in (
        (switch.source, switch.target, -1),
        (switch.target, switch.source, 1),
    ):
        facts = ("transfer", switch.first, last, detail)
        yield name, TransferFinding(*facts, partner=partner, size=sign * size, transfer=transfer)


def _share(switch: Switch, source: PeakHistory) -> float | None:
    """Of the source's load as it was recorded, which is what a past transfer's share is of."""
    first, end = switch.first - 12, switch.first
    if switch.back is not None:
        first, end = switch.first, switch.back
    peaks = source.peaks[(source.months >= first) & (source.months < end) & (source.peaks > 0)]
    if not peaks.size:
        return None
    share = round(switch.size / float(np.mean(peaks) + (switch.size if switch.back else 0)), 3)
    return share if 0 < share < 1 else None
