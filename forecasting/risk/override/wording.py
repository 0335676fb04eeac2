"""What is said of the planner's forecast: whose it is, and how it was applied."""

from collections.abc import Iterator
from dataclasses import replace

from forecasting.inputs.options import listing
from forecasting.messages import Message
from forecasting.peaks.history import year_label
from forecasting.risk.case import Case
from forecasting.risk.override.calibration import Calibration
from forecasting.study.override import Override


def attribution(case: Case) -> tuple[Message, ...]:
    """Says that the forecast is the planner's, and why. Empty where it is the model's."""
    if not (case.override and case.overridden):
        return ()
    reason = " ".join(case.override.reason.split())
    reason += "" if reason[-1] in ".!?" else "."
    if by := signature(case.override):
        return (Message("The forecast is the planner's ({by}): {reason}", by=by, reason=reason),)
    return (Message("The forecast is the planner's: {reason}", reason=reason),)


def signature(override: Override) -> str:
    return ", ".join(str(part) for part in (override.who, override.when) if part)


def lapsed(case: Case, override: Override) -> Message:
    return Message(
        "The planner's forecast ends in {year}, and the data now go beyond that, so the model's "
        "forecast is used. State a new one, or remove it.",
        year=year_label(override.peaks[-1][0], case.settings.first_month),
    )


def notes(calibration: Calibration) -> tuple[Message, ...]:
    if not calibration.override.peaks:
        return ()
    return *_counted(calibration), *_against_the_record(calibration)


def _counted(calibration: Calibration) -> Iterator[Message]:
    case, included = calibration.case, calibration.included
    last = 12 * calibration.override.peaks[-1][0] + case.settings.first_month + 10
    held = included.to_come(included.changes, last)
    if names := [change.name for change in held]:
        yield Message(
            "The planner's peaks are taken to include these, which are not added again: {names}.",
            names=listing(names),
        )
    if included.additions:
        yield Message("The planner's peaks are taken to include the end uses.")
    now = included.to_come(case.split_history.changes, last)
    if not calibration.override.includes_known:
        if now or case.end_uses:
            yield Message("Known loads, transfers and end uses are added to the planner's peaks.")
        return
    # A new name, as of the substation at a transfer's other end, moves nothing.
    same = {replace(c, name="") for c in now} & {replace(c, name="") for c in held}
    if names := [c.name for c in (*now, *held) if replace(c, name="") not in same]:
        yield Message(
            "These have changed since the planner's peaks were stated, and move the forecast "
            "away from them: {names}.",
            names=listing(list(dict.fromkeys(names))),
        )
    if case.end_uses and not included.additions:
        yield Message("The end uses were entered after the planner's peaks, and are added to them.")


def _against_the_record(calibration: Calibration) -> Iterator[Message]:
    case, stated = calibration.case, dict(calibration.override.peaks)
    first, first_month = calibration.first_year, case.settings.first_month
    actual = dict(zip(*case.history.annual_peaks(first_month), strict=True))
    if calibration.overtaken and abs(stated[first] / calibration.recorded - 1) > 1e-3:
        actual[first] = calibration.recorded
    if passed := [year for year in stated if year in actual]:
        yield Message(
            "The planner stated a peak of {stated:.4g} for {year}, but {recorded:.4g} has now "
            "been recorded. The recorded peak is used. Check that the later years still hold.",
            year=year_label(passed[-1], first_month),
            stated=stated[passed[-1]],
            recorded=float(actual[passed[-1]]),
        )
    if first in stated and calibration.season_over and not calibration.overtaken:
        yield Message(
            "The peak season of {year} is already on record, so its other months are raised to "
            "reach the planner's peak. If that is not meant, leave that year out.",
            year=year_label(first, first_month),
        )
