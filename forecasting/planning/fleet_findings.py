"""Every substation's findings, with those that only the whole fleet can show."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from forecasting.inputs.quality.checks import Finding
from forecasting.inputs.quality.edits import Edit
from forecasting.messages import Message
from forecasting.planning.coupling import PastTransfer
from forecasting.planning.study import Study


@dataclass(frozen=True)
class TransferFinding(Finding):
    """One end of a transfer. Both ends hold the same `transfer`, which accepting it enters."""

    transfer: PastTransfer = field(kw_only=True)


def findings_of(study: Study) -> Mapping[str, tuple[Finding, ...]]:
    """The unsettled findings of each substation, in order of date."""
    return {name: study._case(name).findings for name in study.originals}


def accepted(study: Study, name: str, finding: Finding) -> Study:
    """With a transfer entered for both its ends, or with any other finding's suggestion."""
    if isinstance(finding, TransferFinding):
        if finding.transfer in study.past_transfers:
            return study
        return replace(study, past_transfers=(*study.past_transfers, finding.transfer))
    return _with_edit(study, name, finding.suggestion) if finding.suggestion else study


def kept(study: Study, name: str, finding: Finding) -> Study:
    """With a finding kept as real, and so settled: a transfer at both its ends."""
    reason = Message("Kept as real: {detail}", detail=finding.detail)
    edit = Edit("keep", finding.first, finding.last, reason, season=finding.season)
    for end in (name, finding.partner) if finding.partner else (name,):
        study = _with_edit(study, end, edit)
    return study


def _with_edit(study: Study, name: str, edit: Edit) -> Study:
    edits = study.of(name).edits
    return study if edit in edits else study.assuming(name, edits=(*edits, edit))
