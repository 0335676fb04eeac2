"""Making an approval, and finding one again."""

import datetime
import zlib
from dataclasses import replace

from forecasting.fleet.approvals.results import plan_results
from forecasting.inputs.options import listing
from forecasting.messages import InputError, Message
from forecasting.numerics.batch import Progress
from forecasting.numerics.parallel import Workers
from forecasting.risk.peak_days import own_peak_days
from forecasting.risk.supply_points.end_uses import end_uses_of
from forecasting.study.approvals import Approval
from forecasting.study.file_format import dump_study, parse_study
from forecasting.study.study import Study
from forecasting.study.supplement import Supplement
from forecasting.version import VERSION


def approve(
    study: Study,
    name: str,
    approver: str,
    note: str = "",
    *,
    date: datetime.date | None = None,
    workers: Workers | None = None,
    progress: Progress | None = None,
) -> Study:
    """Approve the plan as it stands, and keep its inputs and results in the study.

    Parameters
    ----------
    study : Study
        At least one of its substations must have a rating.
    name : str
        Such as "2026 annual plan". It must differ from those of the study's other approvals.
    approver : str
        The person or committee that approves it.
    note : str, optional
        Their own words.
    date : datetime.date, optional
        When it was approved. By default, today.
    workers : Workers, optional
        Where to run. By default, long work uses every core.
    progress : callable, optional
        Called now and then with the share that is done, from 0 to 1.

    Returns
    -------
    Study
        The same study, with the new `Approval` as the last of its ``approvals``.

    Examples
    --------
    >>> from forecasting import read_peaks
    >>> from forecasting.planning import Rating, Study, approve
    >>> study = Study(read_peaks("data/cfe_substation.csv").histories)
    >>> (name,) = study.originals
    >>> study = approve(study.assuming(name, ratings=(Rating(47.5),)), "Annual plan", "The board")
    >>> study.approvals[-1].results.by_name[name].need_year
    11
    """
    today = datetime.date.today()
    blank = Approval(name.strip(), date or today, approver.strip(), note.strip(), VERSION, b"", b"")
    # Somewhere on Earth it is already tomorrow.
    if blank.date > today + datetime.timedelta(days=1):
        raise InputError(Message("The date of approval is in the future. Give today or earlier."))
    if any(old.name.casefold() == blank.name.casefold() for old in study.approvals):
        raise InputError(
            Message(
                "A plan named '{name}' is already approved, and cannot be changed. Give this one "
                "another name.",
                name=blank.name,
            )
        )
    results = plan_results(study, workers, progress) if study.histories else None
    if results is None or not any(site.annual for site in results.sites):
        raise InputError(
            Message("There is no plan to approve, as no substation is assessed. Give the ratings.")
        )
    inputs = zlib.compress(dump_study(plan_inputs(study)), 9)
    approval = replace(blank, packed_inputs=inputs, packed_results=results.packed())
    return replace(study, approvals=(*study.approvals, approval))


def plan_inputs(study: Study) -> Study:
    """Less what no plan depends on: approvals, and the daily, hourly and small-area inputs.

    Readings shape a forecast through their peak days and, with temperatures, their daily peaks.
    They also give a supply point its coincident peaks.
    """
    measured = {
        name: replace(study.of(name), peak_days=days)
        for name in study.originals
        if end_uses_of(study, name) and (days := own_peak_days(study, name))
    }
    kept = (
        Supplement(study.supplement.readings)
        if study.weather or study.supply_points
        else Supplement()
    )
    return replace(
        study, approvals=(), supplement=kept, assumptions={**study.assumptions, **measured}
    )


def approved_study(approval: Approval) -> Study:
    """Open the inputs of an approved plan.

    Parameters
    ----------
    approval : Approval

    Returns
    -------
    Study
        The study as it was, without approvals or daily, hourly and small-area inputs. Whatever is
        worked out from it uses today's model. The approval's ``results`` are what was approved.
    """
    return parse_study(approval.study_file())


def approval_named(study: Study, name: str = "") -> Approval:
    """In any case of letters. With no name, the one that was made last."""
    if not study.approvals:
        raise InputError(Message("This study has no approved plan. Approve one first."))
    for approval in reversed(study.approvals):
        if name.strip().casefold() in ("", approval.name.casefold()):
            return approval
    raise InputError(
        Message(
            "No approved plan is named '{name}'. Choose from: {known}.",
            name=name,
            known=listing([approval.name for approval in study.approvals], 10),
        )
    )
