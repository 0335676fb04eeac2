"""Checks on what is being entered. A study that already holds such an entry only warns of it."""

from forecasting.messages import InputError, Message
from forecasting.study.study import Study


def check_entry(before: Study, after: Study) -> None:
    """Refuses a transfer or reduction that is new in `after` and takes more load than there is."""
    for entry, names, problem, _ in after.adjustments.moves.excesses:
        if entry not in (*before.transfers, *before.of(names[0]).changes):
            raise InputError(problem)
    if after.past_transfers != before.past_transfers:
        for one in after.transfer_estimates:
            new = one.transfer not in before.past_transfers
            if new and one.problem and one.transfer.stated:
                raise InputError(one.problem)


def transfer_questions(study: Study) -> tuple[Message, ...]:
    """Of each transfer or reduction that is not applied as entered: why, and what to do."""
    asked = study.adjustments.questions.values()
    return tuple(dict.fromkeys(text for texts in asked for text in texts))
