"""Whether a report is of a draft, a saved revision or an approved plan."""

from datetime import date
from typing import NamedTuple

from forecasting.messages import Message
from forecasting.planning import Approval
from peakplan.wording.language import date_text


class Standing(NamedTuple):
    """The `label` goes before the title wherever that appears, so that no title can deny it."""

    label: Message
    sentence: Message


DRAFT = Standing(Message("Draft"), Message("This is a draft. It is not an approved plan."))


def of_revision(number: int, saved_on: date) -> Standing:
    return Standing(
        Message("Saved revision {number}", number=number),
        Message(
            "This is revision {number}, saved on {date}. It is not an approved plan.",
            number=number,
            date=date_text(saved_on),
        ),
    )


def of_approval(approval: Approval) -> Standing:
    return Standing(
        Message("Approved plan"),
        Message(
            "Approved by {approver} on {date}. These are the results that Peakplan {version} "
            "stored then.",
            approver=approval.approver,
            date=date_text(approval.date),
            version=approval.version,
        ),
    )
