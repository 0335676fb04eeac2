"""What a verdict says, in the same words on a page, in a report and from a command."""

from collections.abc import Iterator

from forecasting.messages import Message
from forecasting.peaks.history import is_counted, year_and_month
from forecasting.risk.verdict import Recorded, Verdict

_MONTHS = (
    *(Message("January"), Message("February"), Message("March"), Message("April")),
    *(Message("May"), Message("June"), Message("July"), Message("August")),
    *(Message("September"), Message("October"), Message("November"), Message("December")),
)


def headline(verdict: Verdict) -> Message:
    if not verdict.result.case.stale:
        return _answer(verdict)
    if verdict.year is None:
        return verdict.result.case.stale_warning()
    return Message("The data are stale. On what there is: {verdict}", verdict=_answer(verdict))


def details(verdict: Verdict) -> Iterator[Message]:
    if verdict.never_firm or (verdict.year is None and verdict.result.case.stale):
        return
    if verdict.year is None:
        yield _nearest(verdict)
        yield from _on_record(verdict)
    elif not verdict.size:
        yield Message("There is no firm capacity, so one outage drops the load.")
        yield from _other_rating(verdict)
    elif verdict.recorded and verdict.forecast_alone:
        peak, size = verdict.amount(verdict.recorded.peak), verdict.amount(verdict.size)
        yield Message("That peak was {peak}, against {size}.", peak=peak, size=size)
        yield from _other_rating(verdict)
        yield Message("On the forecast alone: {verdict}", verdict=_answer(verdict.forecast_alone))
    else:
        yield _short(verdict, verdict.year)
        yield from _on_record(verdict)
        yield from _other_rating(verdict)


def _answer(verdict: Verdict) -> Message:
    if verdict.year is None:
        return _holds(verdict)
    if verdict.order_by is None:
        return Message(
            "There is no firm capacity, so one outage drops the load. If that is accepted "
            "here, give the normal rating in its place."
        )
    if verdict.recorded and verdict.forecast_alone and verdict.size:
        return _passed(verdict, verdict.recorded, again=verdict.forecast_alone.order_now)
    values = {"risk": verdict.accepted * 100, "year": verdict.label(verdict.year)}
    if verdict.rating == "normal":
        risk = Message("Risk passes {risk:g}% in {year}.", **values)
    else:
        risk = Message("Risk on the firm rating passes {risk:g}% in {year}.", **values)
    if verdict.order_now:
        return Message("{risk} Order now: that is within the lead time.", risk=risk)
    return Message("{risk} Order by {year}.", risk=risk, year=verdict.label(verdict.order_by))


def _holds(verdict: Verdict) -> Message:
    last = verdict.label(verdict.result.forecast.years[-1])
    if verdict.result.firm_only:
        return Message("The firm rating holds through {year}.", year=last)
    if verdict.result.firm:
        return Message("Both ratings hold through {year}.", year=last)
    return Message(
        "Risk stays within {risk:g}% through {year}.", risk=verdict.accepted * 100, year=last
    )


def _passed(verdict: Verdict, recorded: Recorded, *, again: bool) -> Message:
    when = period_text(verdict, recorded.month)
    if verdict.rating == "normal":
        passed = Message("The capacity was passed in {month}.", month=when)
    else:
        passed = Message("The firm rating was passed in {month}.", month=when)
    if again:
        return Message("{passed} Order now.", passed=passed)
    return Message("{passed} Order now, unless that was a one-off.", passed=passed)


def _subject(verdict: Verdict) -> Message:
    if verdict.rating == "firm":
        return Message("The firm capacity of {size}", size=verdict.amount(verdict.size))
    return Message("The capacity of {size}", size=verdict.amount(verdict.size))


def _nearest(verdict: Verdict) -> Message:
    values = {"rating": _subject(verdict), "accepted": verdict.accepted * 100}
    if verdict.risk < 0.005:
        return Message(
            "{rating} has a yearly risk under 1%, where {accepted:g}% is accepted.", **values
        )
    return Message(
        "{rating} has a yearly risk of at most {risk:.0f}%, where {accepted:g}% is accepted.",
        risk=verdict.risk * 100,
        **values,
    )


def _short(verdict: Verdict, year: int) -> Message:
    last = int(verdict.result.forecast.years[-1])
    values = {"rating": _subject(verdict), "short": verdict.amount(verdict.shortfall)}
    if year == last or not verdict.shortfall_at_horizon:
        return Message("{rating} is {short} short that year.", **values)
    return Message(
        "{rating} is {short} short that year, and {later} short in {last}.",
        later=verdict.amount(verdict.shortfall_at_horizon),
        last=verdict.label(last),
        **values,
    )


def _on_record(verdict: Verdict) -> Iterator[Message]:
    """A loading over 100% beside a distant year at risk would else read as a contradiction."""
    month, peak, limit = verdict.recorded or verdict.latest
    if not peak > limit:
        return
    forecast = verdict.result.forecast
    values = {"peak": verdict.amount(peak), "month": period_text(verdict, month)}
    whole = int(forecast.years[int(forecast.horizon.starts_midyear)])
    distant = verdict.year is None or verdict.year > whole
    if distant and forecast.annual((50,), [whole])[0, 0] < peak:
        yield Message(
            "The peak of {peak} in {month} was above it, but the forecast expects less.", **values
        )
    else:
        yield Message("The peak of {peak} in {month} was already above it.", **values)


def _other_rating(verdict: Verdict) -> Iterator[Message]:
    result = verdict.result
    other = result.firm if verdict.rating == "normal" else result.normal
    if result.firm_only or other is None or other.first_year is None:
        return
    year = verdict.label(other.first_year)
    if verdict.rating == "normal":
        yield Message("The firm capacity is at risk too, from {year}.", year=year)
    else:
        yield Message("The normal capacity is at risk too, from {year}.", year=year)


def period_text(verdict: Verdict, number: int) -> str:
    """A month in words, or its year where the data have no months."""
    if periods := verdict.result.case.history.periods:
        return periods.label(number, number)
    year, month = year_and_month(number)
    if is_counted(year):
        return Message("{month}, year {year}", month=_MONTHS[month - 1], year=year)
    return Message("{month} {year}", month=_MONTHS[month - 1], year=year)
