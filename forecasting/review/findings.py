"""What the data checks find in one substation's history, and the edits that they suggest."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from forecasting.inputs.quality.checks import Finding, check, suggestions
from forecasting.messages import InputError
from forecasting.risk.case import Case
from forecasting.study.study import Study


def findings_in(case: Case) -> tuple[Finding, ...]:
    """Of the underlying load, so that a step which the user has explained is not a fault."""
    if case.doubts is not None:
        return tuple(doubt.finding for doubt in case.doubts)
    try:
        found = check(case.underlying, case.edits)
    except InputError:
        found = check(case.history, case.edits)
    return with_misdated(found, case.misdated)


def with_misdated(found: Iterable[Finding], misdated: Finding | None) -> tuple[Finding, ...]:
    """The gap before a misdated peak, and how the peak looks there, are part of the same fault."""
    if misdated is None:
        return tuple(found)
    return (*(finding for finding in found if finding.last < misdated.first - 1), misdated)


def accepting_suggestions(
    study: Study, case_of: Callable[[str], Case], names: Iterable[str] | None
) -> Study:
    assumptions = dict(study.assumptions)
    for name in study.originals if names is None else names:
        if suggested := suggestions(findings_in(case_of(name))):
            assumptions[name] = replace(study.of(name), edits=study.of(name).edits + suggested)
    return replace(study, assumptions=assumptions)
