"""What an appraisal says, in the same words on a page, in a report and from a command."""

from collections.abc import Iterator, Sequence

from forecasting.messages import Aside, Message
from forecasting.money.amounts import money
from forecasting.money.options.site import Site
from forecasting.money.options.sizing import first_failing
from forecasting.money.options.timing import Option

_UNREAL = 20  # times its cost: a return that says more of doing nothing than of the project
PLACEHOLDERS = Message(
    "These sums rest on placeholder costs, which are no one's prices. Enter your own before you "
    "quote them."
)


def titled(option: Option) -> str:
    """With the years of the later stages."""
    return _then(option.steps[0].stage.name, option)


def dated(option: Option) -> str:
    """With the year of every stage."""
    name, year = option.steps[0].stage.name, option.site.label(option.year)
    return _then(Message("{name} in {year}", name=name, year=year), option)


def _then(text: str, option: Option) -> str:
    for step in option.steps[1:]:
        year = option.site.label(step.year)
        text = Message(
            "{first}, then {name} in {year}", first=text, name=step.stage.name, year=year
        )
    return text


def recommendation(
    nothing: Option, options: Sequence[Option], best: Option | None
) -> Iterator[Message]:
    site = nothing.site
    if site.earliest > site.years[-1]:
        yield Message(
            "Nothing can be in service before {year}, which is past the horizon. Lengthen it.",
            year=site.label(site.earliest),
        )
    elif not options:
        yield Message("There is no alternative to compare, and the catalogue suggests none.")
        yield site.result.verdict()
    elif not site.priced:
        yield Message(
            "Give a value of lost load{aside} to see which alternative pays.",
            aside=Aside("lost_load_value"),
        )
    elif best is None:
        yield Message(
            "Do nothing for now: no alternative saves more than it costs by {year}.",
            year=site.label(site.years[-1]),
        )
        yield from _to_comply(nothing, options)
    else:
        plan, npv = dated(best), money(best.npv, site.economics.currency)
        if site.estimate:
            yield Message(
                "Recommended: {plan}, for an estimated net present value of {npv}.",
                plan=plan,
                npv=npv,
            )
        else:
            yield Message(
                "Recommended: {plan}, for a net present value of {npv}.", plan=plan, npv=npv
            )
        yield from _timing(nothing, best)
        yield from _afterwards(best)


def _to_comply(nothing: Option, options: Sequence[Option]) -> Iterator[Message]:
    site, failing = nothing.site, nothing.year_at_risk
    if failing is None:
        yield Message("The planning criterion holds too.")
        return
    yield Message("But the planning criterion fails in {year}.", year=site.label(failing))
    if (needed := first_failing(site.years, nothing.failing, site.earliest)) is None:
        return
    enough = [
        option
        for option in options
        if not option.failing[needed - site.years[0]] and option.neighbour_year_at_risk != needed
    ]
    if cheapest := max(enough, key=lambda option: option.npv, default=None):
        yield Message(
            "If it must be met, the least costly way is {plan}, at a net cost of {cost}.",
            plan=dated(cheapest),
            cost=money(-cheapest.npv, site.economics.currency),
        )


def _timing(nothing: Option, best: Option) -> Iterator[Message]:
    site, failing = best.site, nothing.year_at_risk
    if best.year == site.earliest:
        yield Message("Order now: that is the first year in which it can be in service.")
    else:
        order = best.year - site.case.criterion.lead_years
        yield Message("Order by {year}.", year=site.label(order))
    needed = first_failing(site.years, nothing.failing, site.earliest)
    if failing is None or best.year < failing:
        yield Message(
            "The planning criterion still holds in {year}, so the case rests on the less likely "
            "peaks and outages. Check it against newer peaks before you order.",
            year=site.label(best.year),
        )
    elif needed is not None and needed < best.year:
        sooner = nothing.then(best.stages[0], needed)
        later = nothing.then(best.stages[0], best.year)
        yield Message(
            "It pays best to wait, but the planning criterion fails from {failing}. Building for "
            "{needed} instead would cost {extra} more.",
            failing=site.label(failing),
            needed=site.label(needed),
            extra=money(max(later.npv - sooner.npv, 0), site.economics.currency),
        )
    elif failing < best.year:
        yield Message(
            "Until then the planning criterion fails, from {year}.", year=site.label(failing)
        )


def _afterwards(best: Option) -> Iterator[Message]:
    site, again = best.site, best.year_at_risk
    gap = first_failing(site.years, best.failing, best.year)
    if gap is not None and gap < best.steps[-1].year:
        yield Message("Between the stages the criterion fails, from {year}.", year=site.label(gap))
    if again is None:
        last = site.label(site.years[-1])
        yield Message("Once it is built, the criterion holds through {year}.", year=last)
    elif again == best.steps[-1].year:
        yield Message("It is not enough to meet the criterion in {year}.", year=site.label(again))
    else:
        yield Message("Once it is built, the next year at risk is {year}.", year=site.label(again))
    if (year := best.neighbour_year_at_risk) is not None:
        yield Message("With the load, the neighbour is at risk in {year}.", year=site.label(year))


def cautions(site: Site, options: Sequence[Option]) -> Iterator[Message]:
    stages = [stage for option in options for stage in option.stages]
    if not stages:
        return
    if any(stage.placeholder for stage in stages):
        yield PLACEHOLDERS
    if any(option.npv > _UNREAL * float(option.charges.sum()) > 0 for option in options):
        yield Message(
            "The values are this large because doing nothing would leave load unserved for years, "
            "which no utility allows. Go by the differences between the alternatives."
        )
    if any(stage.year is not None and stage.year < site.earliest for stage in stages):
        yield Message(
            "With the lead time nothing is in service before {year}, so earlier dates were moved "
            "to it.",
            year=site.label(site.earliest),
        )
    steps = (step for option in options for step in option.steps[1:])
    if any(step.stage.year is not None and step.stage.year < step.year for step in steps):
        yield Message("A stage that was dated before the one that it follows waits for that one.")
    if site.prices_lost_load and site.economics.overload_cost:
        yield Message(
            "Both unserved energy and overload are charged. If the cost of overload stands for "
            "lost load, set it to zero, or that counts twice."
        )
    if site.economics.overload_cost and not site.prices_lost_load and site.result.firm:
        yield Message(
            "Outages are not priced without a value of lost load{aside}.",
            aside=Aside("lost_load_value"),
        )
    if site.bank.guessed and any(stage.kind in ("transformer", "replacement") for stage in stages):
        yield Message("The transformers there now were guessed from the ratings. List them.")
    for name in dict.fromkeys(stage.target for stage in stages if stage.target):
        if site.prices_lost_load and site.result.firm and not site.neighbour(name).result.firm:
            yield Message(
                "{name} has no firm rating, so its outages are not counted, which flatters a "
                "transfer to it.",
                name=name,
            )
    yield from site.notes()


def robustness(
    best: Option | None, variants: Sequence[tuple[Message, Option | None, float]]
) -> Message:
    """Each variant has its name, its own best option, and the NPV there of `best`."""
    if best is None:
        if paying := [name for name, other, _ in variants if other]:
            return Message("Building would pay with: {cases}.", cases=_listed(paying))
        return Message("The answer holds: nothing pays under any of these assumptions.")
    # What is decided today is the first stage. Later ones are judged again in their time.
    same = [other for _, other, _ in variants if other and other.stages[0] == best.stages[0]]
    if changed := [name for name, other, _ in variants if other not in same]:
        text = Message("The choice changes with: {cases}.", cases=_listed(changed))
    elif len(years := sorted({best.year, *(other.year for other in same)})) == 1:
        text = Message("The answer holds: the first stage and its year are the same in every case.")
    else:
        text = Message(
            "The choice of first stage holds, but its best year moves between {early} and {late}.",
            early=best.site.label(years[0]),
            late=best.site.label(years[-1]),
        )
    if losing := [name for name, _, kept in variants if kept < 0]:
        return Message(
            "{text} Built as recommended, it loses money with: {cases}.",
            text=text,
            cases=_listed(losing),
        )
    return Message("{text} Built as recommended, it pays in all of them.", text=text)


def _listed(names: Sequence[Message]) -> Message:
    text = names[0]
    for name in names[1:]:
        text = Message("{first}; {second}", first=text, second=name)
    return text
