"""Checks on what is being entered. A study that already holds such an entry only warns of it."""

from forecasting.messages import InputError, Message
from forecasting.risk.entry_years import check_years
from forecasting.study.study import Study


def check_entry(before: Study, after: Study) -> None:
    """Refuse a new transfer or reduction that takes more load than there is, or a year like 28.

    Parameters
    ----------
    before, after : Study
        The study without and with the entry. Only what is new in `after` raises `InputError`.
    """
    check_years(before, after)
    for entry, names, problem, _ in after.adjustments.moves.excesses:
        if entry not in (*before.transfers, *before.of(names[0]).changes):
            raise InputError(problem)
    if after.past_transfers != before.past_transfers:
        for estimate in after.transfer_estimates:
            new = estimate.transfer not in before.past_transfers
            if new and estimate.problem and estimate.transfer.stated:
                raise InputError(estimate.problem)


def transfer_questions(study: Study) -> tuple[Message, ...]:
    """Say which transfers and reductions are not applied as they were entered.

    Parameters
    ----------
    study : Study
        Any study.

    Returns
    -------
    tuple of Message
        For each, the reason and what to do.
    """
    asked = study.adjustments.questions.values()
    return tuple(dict.fromkeys(text for texts in asked for text in texts))
