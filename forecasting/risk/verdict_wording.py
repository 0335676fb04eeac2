"""What a need and its decision say, in the same words on a page, in a report and from a command."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from forecasting.messages import Aside, Message, Reworded
from forecasting.peaks.history import is_counted, year_and_month
from forecasting.risk.assessment import Risk
from forecasting.risk.available import available_load
from forecasting.risk.decision import Decision
from forecasting.risk.need import Need
from forecasting.risk.security import taken_as_n
from forecasting.risk.verdict import Verdict, peak_levels

_MONTHS = (
    *(Message("January"), Message("February"), Message("March"), Message("April")),
    *(Message("May"), Message("June"), Message("July"), Message("August")),
    *(Message("September"), Message("October"), Message("November"), Message("December")),
)
_LIGHT, _GROWN = 0.7, 1.1  # of the rating, and of the latest peak
_WATCH = {
    "met-by-transfer": Message("Watch: load transfers can meet the need."),
    "does-not-pay": Message("Watch: no project pays yet."),
    "passing": Message("Watch: the need ends before a project could be in service."),
    "one-peak": Message("Watch: the need rests on one recorded peak."),
    "exceeded": Message("Watch: a peak of the last twelve months exceeded the rating."),
}


def headline(verdict: Verdict) -> Message:
    """The need, if there is one within ten years, and then the action."""
    decision, need = verdict.result.decision, Need(verdict.result)
    if decision.problem:
        return Message("Check the data. {problem}", problem=decision.problem)
    verdict = _as_planned(verdict, need)
    action = _action(verdict, decision, need)
    if verdict.year is None or verdict.year > need.last_year:
        return action
    return Message("{need} {action}", need=_need(verdict, verdict.year), action=action)


def details(verdict: Verdict) -> Iterator[Message]:
    decision, need = verdict.result.decision, Need(verdict.result)
    if decision.problem:
        yield _remedy(verdict, decision)
        return
    verdict = _as_planned(verdict, need)
    if verdict.year is None:
        yield from [_nearest(verdict)] * (decision.reason != "near")
    elif verdict.year > need.last_year:
        yield Message("After that: {need}", need=_need(verdict, verdict.year))
    else:
        yield _shortfall(verdict)
        yield from _growth(verdict, verdict.year)
    yield from _on_record(verdict)
    yield from _other_rating(verdict, need)
    yield from _consequences(verdict, decision, need)
    yield from _of_standard(verdict, decision, need)
    yield from _of_security(need)
    if verdict.result.case.earliest_service_year > need.earliest:
        yield Message(
            "The forecast ends before a project could be in service, so its last year was "
            "judged. Lengthen the horizon{aside}.",
            aside=Aside("years"),
        )


def availability(verdict: Verdict) -> Iterator[Message]:
    """How much load can be added. Nothing is said where the data cannot be believed."""
    load, year = available_load(verdict.result), verdict.label(Need(verdict.result).last_year)
    if load > 0:
        yield Message(
            "Up to {load} of new load can be added, with the criterion met through {year}.",
            load=verdict.amount(load, down=True),
            year=year,
        )
    elif load <= 0:
        yield Message("No new load can be added with the criterion met through {year}.", year=year)


def need_year(verdict: Verdict) -> Message:
    """Of the rating that decides. It says nothing of the years that are only a scenario."""
    years, by_year = verdict.result.forecast.years, verdict.deciding.by_year
    last = max(Need(verdict.result).last_year, verdict.year or 0)
    rating = Message("firm capacity") if verdict.rating == "firm" else Message("capacity")
    if by_year[last - years[0]] < 0.5:
        if verdict.result.case.stale:
            return Message("Whether the capacity will last cannot be told from stale data.")
        return Message(
            "The {rating} is more likely than not to last through {year}.",
            rating=rating,
            year=verdict.label(last),
        )
    year = verdict.label(years[np.argmax(by_year >= 0.5)])
    if by_year[0] == 1:
        return Message("The {rating} is exceeded as early as {year}.", rating=rating, year=year)
    return Message(
        "The {rating} is more likely than not to be exceeded at least once by {year}.",
        rating=rating,
        year=year,
    )


def _as_planned(verdict: Verdict, need: Need) -> Verdict:
    """Without a firm rating of zero at a site that is taken to be planned to N."""
    result, firm = verdict.result, need.limits().firm
    if result.firm is None or np.array_equal(firm, result.firm.limits):
        return verdict
    risk = Risk(result.forecast, firm, result.firm.accepted, *result.forecast.exceedance(firm))
    if result.firm_only:
        return Verdict.of(replace(result, normal=risk, firm=risk))
    return Verdict.of(replace(result, firm=risk if np.isfinite(firm).any() else None))


def _need(verdict: Verdict, year: int) -> Message:
    if verdict.recorded and verdict.forecast_alone and verdict.size:
        when = period_text(verdict, verdict.recorded.month)
        if verdict.rating == "normal":
            return Message("The peak exceeded the capacity in {month}.", month=when)
        return Message("The peak exceeded the firm rating in {month}.", month=when)
    values = {"risk": verdict.accepted * 100, "year": verdict.label(year)}
    if verdict.rating == "normal":
        return Message("Risk exceeds {risk:g}% in {year}.", **values)
    return Message("Risk on the firm rating exceeds {risk:g}% in {year}.", **values)


def _action(verdict: Verdict, decision: Decision, need: Need) -> Message:
    year = verdict.label(decision.action_year or need.last_year)
    match decision.action, decision.reason:
        case "order", "pays":
            return Message("Order now: a project pays as soon as it can be in service.")
        case "order", _:
            return Message("Order now.")
        case "transfer", "tie":
            return _over_ties(verdict, decision)
        case "transfer", _:
            return Message("Transfer load to a neighbour by {year}.", year=year)
        case "planned", "upgrade":
            return Message("The upgrade planned for {year} meets the need.", year=year)
        case "planned", _:
            return Message(
                "The transfer or reduction planned for {year} meets the need.", year=year
            )
        case "watch", "can-wait":
            return Message("Order by {year}.", year=year)
        case "watch", "tolerance":
            return Message(
                "Watch: the shortfall is within the tolerance of {tolerance:g}%.",
                tolerance=verdict.result.case.criterion.tolerance,
            )
        case "watch", "near" if near := need.near_miss:
            return Message(
                "Watch: the chance of exceeding the firm rating is {risk:.0%} in {year}.",
                risk=near[1],
                year=verdict.label(near[0]),
            )
        case "watch", reason:
            return _WATCH[reason]
    return Message("No action is needed through {year}.", year=year)


def _over_ties(verdict: Verdict, decision: Decision) -> Message:
    first, *others = (
        Message(
            "{size} to {name} by {year}",
            size=verdict.amount(move.size),
            name=move.neighbour,
            year=verdict.label(move.year),
        )
        for move in decision.over_ties
    )
    for other in others:
        first = Message("{first}, and {second}", first=first, second=other)
    return Message("Transfer {moves}.", moves=first)


def _consequences(verdict: Verdict, decision: Decision, need: Need) -> Iterator[Message]:
    if decision.action == "order":
        yield from _of_order(verdict, decision, need)
        return
    if decision.action == "planned" and decision.action_year is not None:
        yield _carried(verdict, need, decision.action_year)
    if decision.reason in ("switching", "met-by-transfer") and need.year is not None:
        at = (decision.action_year or need.year) - int(need.years[0])
        size = verdict.amount(float(need.schedule.transfer_capacity[at].max()))
        yield Message("Up to {size} can be transferred to other substations.", size=size)
    if decision.over_ties and decision.reason != "tie":
        yield _over_ties(verdict, decision)
    elif decision.over_ties and need.year is not None and need.year < decision.over_ties[0].year:
        yield Message("The tie is there already, so the load can move sooner.")
    elif decision.over_ties and need.year is not None and need.year > decision.over_ties[0].year:
        yield Message("The transfer pays before the criterion needs it, as it lowers the risk.")
    if decision.order_by is not None and decision.service_year is not None:
        service = verdict.label(decision.service_year)
        if decision.reason != "can-wait":
            yield Message(
                "A project is needed for {service}: order by {year}.",
                service=service,
                year=verdict.label(decision.order_by),
            )
        elif decision.standard == "economic":
            yield Message("A project is not worth building before {year}.", year=service)
        elif need.year is not None and need.earliest < decision.service_year != need.year:
            yield _why_later(verdict, need, decision.service_year)
    if decision.trigger_peak is not None:
        yield _trigger(verdict, decision, need)


def _of_order(verdict: Verdict, decision: Decision, need: Need) -> Iterator[Message]:
    service = verdict.label(verdict.result.case.earliest_service_year)
    if decision.chance_needed is not None and decision.chance_needed >= 0.995:
        yield Message(
            "A project can be in service from {year}, and is almost certain to be needed.",
            year=service,
        )
    else:
        yield Message(
            "A project can be in service from {year}. The chance that it is needed in its first"
            " three years is {chance:.0%}.",
            year=service,
            chance=decision.chance_needed,
        )
    if (planned := need.planned) and planned.year > need.earliest:
        yield Message(
            "What is planned for {year} comes too late. Bringing it forward would meet the need.",
            year=verdict.label(planned.year),
        )


def _why_later(verdict: Verdict, need: Need, service_year: int) -> Message:
    before, year = service_year - 1 - int(need.years[0]), verdict.label(service_year)
    if need.beyond_tolerance[before]:
        return Message("Load transfers can meet the need until {year}.", year=year)
    if not need.failing[before]:
        return Message("That need ends, and returns in {year}.", year=year)
    return Message(
        "The shortfall stays within the tolerance of {tolerance:g}% until {year}.",
        tolerance=verdict.result.case.criterion.tolerance,
        year=year,
    )


def _carried(verdict: Verdict, need: Need, arrival: int) -> Message:
    risk = verdict.deciding
    chance = risk.each_year[(need.years >= need.this_year) & (need.years < arrival)].max(initial=0)
    if chance < 0.005:
        return Message("Until then, the yearly risk is under 1%.")
    if verdict.rating == "firm":
        return Message(
            "Until then, the yearly chance of exceeding the firm rating is up to {risk:.0%}.",
            risk=chance,
        )
    return Message(
        "Until then, the yearly chance of exceeding the capacity is up to {risk:.0%}.", risk=chance
    )


def _trigger(verdict: Verdict, decision: Decision, need: Need) -> Message:
    peak = verdict.amount(decision.trigger_peak or 0)
    if decision.order_by is not None:
        return Message("Order sooner if the peak exceeds {peak} in two years running.", peak=peak)
    if decision.standard == "economic" and decision.reason != "does-not-pay":
        return Message(
            "Price a project if the peak exceeds {peak} in two years running.", peak=peak
        )
    return Message("Order if the peak exceeds {peak} in two years running.", peak=peak)


def _of_standard(verdict: Verdict, decision: Decision, need: Need) -> Iterator[Message]:
    """The criterion's year, as a comparison, where the economic standard gives another."""
    year = need.service_year
    if decision.standard != "economic" or decision.set_aside or year == decision.service_year:
        return
    if year is not None and year <= need.last_year and not decision.over_ties:
        yield Message(
            "For comparison, the planning criterion would need a project in service in {year}.",
            year=verdict.label(year),
        )


def _of_security(need: Need) -> Iterator[Message]:
    schedule = need.schedule
    classes = schedule.values("security")[0]
    if taken_as_n(schedule, schedule.firm)[0].any():
        yield Message(
            "It has no firm capacity, so it is taken to be planned to N: one outage drops the "
            "load. If that is not accepted, set its security class to N-1."
        )
    elif (classes == "N").any():
        yield Message("It is planned to N, so it is accepted that one outage may drop load.")
    elif (classes == "N-1 switched").any() and schedule.transfer_capacity[0].any():
        yield Message(
            "Its firm capacity includes the load that can be transferred to other substations."
        )


def _remedy(verdict: Verdict, decision: Decision) -> Message:
    if decision.reason == "rating":
        return Message("Give its normal rating.")
    return Reworded(
        Message(
            "Correct its peaks or load newer ones. If the substation has closed, say so{aside}.",
            aside=Aside("closed"),
        ),
        Message("Correct its peaks on the Data page, or say that the substation has closed."),
    )


def _subject(verdict: Verdict) -> Message:
    size = in_season(verdict.amount(verdict.size), verdict)
    if verdict.rating == "firm":
        return Message("The firm capacity of {size}", size=size)
    return Message("The capacity of {size}", size=size)


def in_season(text: Message, verdict: Verdict) -> Message:
    """With the season whose rating decides, where ratings differ by season."""
    season = verdict.season
    return Message("{text} ({season})", text=text, season=season) if season else text


def _growth(verdict: Verdict, year: int) -> Iterator[Message]:
    """Why a site that is lightly loaded today is at risk."""
    if not verdict.loading < _LIGHT or verdict.recorded:
        return
    forecast = verdict.result.forecast
    typical = peak_levels(forecast, verdict.months, (50,))[year - forecast.years[0], 0]
    if verdict.latest_peak * _GROWN < typical < verdict.size:
        yield Message(
            "The peak is expected to grow from {latest} to {typical} by then, and it may grow "
            "faster.",
            latest=verdict.amount(verdict.latest_peak),
            typical=verdict.amount(float(typical)),
        )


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


def _shortfall(verdict: Verdict) -> Message:
    if not verdict.size:
        return Message("There is no firm capacity, so one outage drops the load.")
    if verdict.recorded and verdict.forecast_alone:
        peak, size = verdict.amount(verdict.recorded.peak), verdict.amount(verdict.size)
        return Message("That peak was {peak}, against {size}.", peak=peak, size=size)
    return Message(
        "{rating} is {short} short that year.",
        rating=_subject(verdict),
        short=verdict.amount(verdict.shortfall),
    )


def _on_record(verdict: Verdict) -> Iterator[Message]:
    """A loading over 100% beside a distant year at risk would else read as a contradiction."""
    month, peak, limit = verdict.recorded or verdict.latest
    if not peak > limit > 0 or verdict.forecast_alone:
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


def _other_rating(verdict: Verdict, need: Need) -> Iterator[Message]:
    result = verdict.result
    other = result.firm if verdict.rating == "normal" else result.normal
    if result.firm_only or other is None or other.first_year is None:
        return
    if other.first_year > need.last_year:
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
