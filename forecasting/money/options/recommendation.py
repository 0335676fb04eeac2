"""The case for a project as a meeting needs it, in the same words wherever it appears."""

from collections.abc import Iterator

from forecasting.messages import Message
from forecasting.money.amounts import money
from forecasting.money.options.choice import Choice
from forecasting.money.options.site import Site
from forecasting.money.options.sizing import first_failing
from forecasting.money.options.timing import Option
from forecasting.money.options.wording import cost_text, dated
from forecasting.risk.decision import Decision


def sentences(nothing: Option, choice: Choice, decision: Decision | None) -> Iterator[Message]:
    site, best = nothing.site, choice.best
    if decision and decision.problem:
        yield Message("Check the data. {problem}", problem=decision.problem)
    elif site.earliest > site.years[-1]:
        yield Message(
            "Nothing can be in service before {year}, which is past the horizon. Lengthen it.",
            year=site.label(site.earliest),
        )
    elif not choice.options:
        yield Message("There is no alternative to compare, and the catalogue suggests none.")
        yield site.result.verdict()
    elif best is not None:
        yield from _case_for(best, choice.runner_up)
    elif site.required_year is not None:
        yield Message(
            "No alternative meets the need in {year}. Add a larger one, or a further stage.",
            year=site.label(site.required_year),
        )
        yield _order(site, site.required_year)
    elif site.economic:
        yield Message("Do nothing for now: no alternative saves more than it costs.")
        yield from _by_criterion(site, None)
    else:
        yield Message(
            "Do nothing for now: the planning criterion needs no project through {year}.",
            year=site.label(site.need.last_year),
        )
    if decision and decision.set_aside:
        yield Message("This assumes that one suspect peak was not real. Check it.")


def _case_for(best: Option, runner_up: Option | None) -> Iterator[Message]:
    site = best.site
    cost = cost_text(best.capital, site.economics.currency, best.placeholder)
    if yearly := sum(stage.yearly_cost for stage in best.stages):
        running = money(yearly, site.economics.currency)
        cost = Message("{cost} and {running} a year", cost=cost, running=running)
    yield Message("Recommended: {plan}, at a cost of {cost}.", plan=dated(best), cost=cost)
    if best.stages[0] in site.case.ties:
        yield Message("The tie is there already, so the transfer needs no order.")
        if (year := best.project_year) is not None and year <= site.need.last_year:
            yield Message(
                "A project is needed for {service}: order by {year}.",
                service=site.label(year),
                year=site.label(year - site.case.criterion.lead_years),
            )
    elif best.stages[0].target and best.year <= site.need.earliest:
        yield Message("Transfer load to a neighbour by {year}.", year=site.label(best.year))
    else:
        yield _order(site, best.year)
    yield _reason(best)
    if best.stages[0] not in site.case.ties:
        yield _waiting(best)
    if runner_up:
        yield _margin(best, runner_up)
    if site.economic and best.stages[0] not in site.case.ties:
        yield from _by_criterion(site, best.year)
    yield from _afterwards(best)


def _order(site: Site, service_year: int) -> Message:
    """The date that `decision_for` gives to the same year in service."""
    if service_year <= site.need.earliest:
        return Message("Order now.")
    if service_year > site.need.last_year:
        return Message("It is too far ahead to set an order date.")
    return Message(
        "Order by {year}.", year=site.label(service_year - site.case.criterion.lead_years)
    )


def _reason(best: Option) -> Message:
    site = best.site
    if not site.economic:
        return Message("It is the least costly way to meet the planning criterion.")
    if site.required_year is not None:
        return Message(
            "Doing nothing is not an option: the typical peak exceeds the normal rating in {year}.",
            year=site.label(site.required_year),
        )
    npv = money(best.npv, site.economics.currency)
    if site.estimate:
        return Message("Its estimated net present value is {npv}.", npv=npv)
    return Message("Its net present value is {npv}.", npv=npv)


def _waiting(best: Option) -> Message:
    """A year's delay saves the first year's annualised cost, and carries that year's risk."""
    site, at = best.site, best.year - int(best.site.years[0])
    risk, saved, currency = best.avoided[at], best.charges[at], site.economics.currency
    if risk > saved:
        return Message(
            "Waiting one more year would cost {net}. It would add {risk} of risk and save {saved}.",
            net=money(risk - saved, currency),
            risk=money(risk, currency),
            saved=money(saved, currency),
        )
    net = money(saved - risk, currency)
    if best.year != site.required_year:
        return Message("Waiting one more year would save {net}.", net=net)
    return Message(
        "Waiting one more year would save {net}, but leave the need unmet in {year}.",
        net=net,
        year=site.label(best.year),
    )


def _margin(best: Option, runner_up: Option) -> Message:
    site, plan = best.site, dated(runner_up)
    margin = money(runner_up.compared_cost - best.compared_cost, site.economics.currency)
    if site.economic:
        return Message(
            "The next best is {plan}. With its risk, it costs {margin} more in present value.",
            plan=plan,
            margin=margin,
        )
    return Message(
        "The next best is {plan}. It costs {margin} more in present value.",
        plan=plan,
        margin=margin,
    )


def _by_criterion(site: Site, year: int | None) -> Iterator[Message]:
    needed = site.need.service_year
    if needed is not None and needed != year:
        yield Message(
            "For comparison, the planning criterion would need a project in service in {year}.",
            year=site.label(needed),
        )
    if year is not None and (site.need.year is None or year < site.need.year):
        yield Message(
            "The planning criterion still holds in {year}, so the case rests on the less likely "
            "peaks and outages. Check it against newer peaks before you order.",
            year=site.label(year),
        )


def _in_sight(best: Option) -> int:
    """The last year that the decision looks at, or that of the last stage if it is later."""
    return max(best.site.need.last_year, best.steps[-1].year)


def _afterwards(best: Option) -> Iterator[Message]:
    site, again = best.site, best.year_at_risk
    gap = first_failing(site.years, best.failing, best.year)
    if gap is not None and gap < best.steps[-1].year:
        yield Message("Between the stages the criterion fails, from {year}.", year=site.label(gap))
    if best.stages[-1] in site.case.ties:
        last = site.label(_in_sight(best) if again is None else again - 1)
        if again != best.steps[-1].year:
            yield Message("With the transfer, the criterion holds through {year}.", year=last)
    elif again is None:
        last = site.label(_in_sight(best))
        yield Message("Once it is built, the criterion holds at least through {year}.", year=last)
    elif again == best.steps[-1].year:
        yield Message("It is not enough to meet the criterion in {year}.", year=site.label(again))
    else:
        yield Message("Once it is built, the next year at risk is {year}.", year=site.label(again))
    if (year := best.neighbour_year_at_risk) is not None:
        yield Message("With the load, the neighbour is at risk in {year}.", year=site.label(year))
