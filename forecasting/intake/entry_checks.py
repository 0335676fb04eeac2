"""What was entered in a study and may be a slip: a year out of line, or a capacity out of scale."""

from collections.abc import Collection

from forecasting.intake.ratings.sheet import scale_warnings
from forecasting.messages import Message
from forecasting.risk.entry_years import year_questions
from forecasting.study.study import Study


def entry_warnings(study: Study, names: Collection[str] | None = None) -> tuple[Message, ...]:
    """Question the entries that may have been mistyped.

    Parameters
    ----------
    study : Study
    names : collection of str, optional
        The substations to check. By default, all of them.

    Returns
    -------
    tuple of Message
        They name each capacity over five times its substation's highest peak or under a tenth of
        it, and each entry whose year is out of line with the peaks, such as 28 or 2082.
    """
    return scale_warnings(study, names) + year_questions(study, names)
