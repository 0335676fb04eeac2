"""Whether a substation's data can bear a decision."""

from dataclasses import replace

import numpy as np

from forecasting.horizon import planning_year
from forecasting.inputs.quality.checks import Finding
from forecasting.inputs.quality.edits import Edit, apply_edits
from forecasting.messages import Message
from forecasting.risk.case import Case
from forecasting.settings import MOST_YEARS

_RECENT_MONTHS = 12
_SUSPECT_MONTHS = 36  # an older spike has been followed by enough peaks to outweigh it
_GROSS = 50  # times too high or too low, as no load ever is
_ALMOST_NOTHING = 0.15  # of the load that the substation used to carry
_LAST_MONTHS = 3  # fewer may be an outage
_WRONG_UNIT = Message("A wrong unit leaves every figure in doubt.")
_DEAD_END = Message("The data end in peaks that are not the load, so today's load is in doubt.")
_COLLAPSED = Message("The load has fallen to almost nothing.")


def data_problem(case: Case) -> Message | None:
    """Why no advice and no headroom can be given, if the data cannot be believed."""
    if case.misdated:
        return case.misdated.detail
    if case.stale:
        return Message(
            "The data end in {period}, over a year before those of the other substations.",
            period=case.period_before(case.history.end),
        )
    if _has_collapsed(case):
        return _COLLAPSED
    return next(filter(None, (alarm(case, finding) for finding in case.findings)), None)


def alarm(case: Case, finding: Finding) -> Message | None:
    """Faults that a fit may pass over, though they put the whole record or its end in doubt."""
    history = case.history
    if finding.kind == "date":
        return finding.detail
    if finding.kind == "unit":
        return _WRONG_UNIT
    if finding.last < history.end - _RECENT_MONTHS:
        return None
    at_end = finding.last >= history.end - 1 or history.periods is not None
    if finding.kind == "dead" or (finding.kind in ("zero", "stuck") and at_end):
        return _DEAD_END
    if finding.kind in ("spike", "dip", "step") and _is_gross(case, finding):
        return _DEAD_END
    return None


def suspect_peaks(case: Case) -> list[tuple[Edit, ...]]:
    """For each recent unsettled spike, latest first, the edits that would take it out."""
    since = case.history.end - _SUSPECT_MONTHS
    recent = (doubt for doubt in case.open_doubts if doubt.finding.last >= since and doubt.edits)
    return [doubt.edits for doubt in recent if doubt.finding.kind == "spike"][::-1]


def mended(case: Case, edits: tuple[Edit, ...]) -> Case:
    """With further edits, over the same years though the edits may cut the data short."""
    if not edits:
        return case
    history, first_month = apply_edits(case.history, edits), case.settings.first_month
    old, new = (planning_year(end - 1, first_month) for end in (case.history.end, history.end))
    settings = replace(case.settings, years=min(case.settings.years + old - new, MOST_YEARS))
    if case.misdated and history.end <= case.misdated.first:  # that end was never the fleet's
        return replace(case, history=history, misdated=None)
    return replace(case, history=history, settings=settings, fleet_end=case.now)


def _is_gross(case: Case, finding: Finding) -> bool:
    history = case.history
    peaks = history.peaks[(history.months >= finding.first) & (history.months <= finding.last)]
    ratios = peaks[peaks > 0] / np.median(history.peaks[history.peaks > 0])
    return bool((np.abs(np.log(ratios)) > np.log(_GROSS)).any())


def _has_collapsed(case: Case) -> bool:
    """Whether the last months are each far below that month's usual peak, with no explanation."""
    history = case.underlying
    known = np.flatnonzero(np.isfinite(history.peaks))
    last = known[-1:] if history.periods else known[-_LAST_MONTHS:]
    for at in last:
        alike = np.sort(history.peaks[known[known % 12 == at % 12]])
        # The second highest, so that one spike does not make the rest look small.
        if len(alike) < 3 or history.peaks[at] >= _ALMOST_NOTHING * alike[-2]:
            return False
    carried = known[history.peaks[known] >= 2 * np.nanmax(history.peaks[last])]
    fell = history.start + int(carried[-1]) if carried.size else history.start
    return not any(edit.action == "keep" and edit.last >= fell for edit in case.edits)
