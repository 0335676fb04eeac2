"""What an appraisal says, in the same words on a page, in a report and from a command."""

from collections.abc import Iterator, Sequence

from forecasting.messages import Aside, Message
from forecasting.money.amounts import money
from forecasting.money.options.site import Site
from forecasting.money.options.timing import Option

_UNREAL = 20  # times its cost: a return that says more of doing nothing than of the project
PLACEHOLDERS = Message(
    "These totals use placeholder costs, which are not real prices. Enter your own before you "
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


def cost_text(amount: float, currency: str, placeholder: bool) -> Message:
    """A sum that rests on a placeholder says so beside the number."""
    text = money(amount, currency)
    return Message("{amount} (placeholder)", amount=text) if placeholder else text


def cautions(site: Site, options: Sequence[Option]) -> Iterator[Message]:
    stages = [stage for option in options for stage in option.stages]
    if not stages:
        return
    if any(stage.placeholder for stage in stages):
        yield PLACEHOLDERS
    unreal = (option.npv > _UNREAL * float(option.charges.sum()) > 0 for option in options)
    if site.economic and site.required_year is None and any(unreal):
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
        yield Message(
            "One stage was dated before the stage that it follows, so it was delayed until that "
            "one is built."
        )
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
        yield Message(
            "The transformers on the site are not known, so these sizes are only a guide. List "
            "them to get options that suit the site."
        )
    for name in dict.fromkeys(stage.target for stage in stages if stage.target):
        if site.prices_lost_load and site.result.firm and not site.neighbour(name).result.firm:
            yield Message(
                "{name} has no firm rating, so its outages are not counted, and a transfer to it "
                "looks better than it is.",
                name=name,
            )
    yield from site.notes()


def robustness(
    site: Site, best: Option | None, variants: Sequence[tuple[Message, Option | None, float, bool]]
) -> Message:
    """Each variant is a `SensitivityCase`."""
    if best is None and site.required_year is not None:
        return Message("No alternative is enough as entered.")
    if best is None:
        if building := [name for name, other, _, short in variants if other or short]:
            return Message(
                "A project would be needed in these cases: {cases}.", cases=_listed(building)
            )
        return Message("The answer holds: nothing is built under any of these assumptions.")
    # What is decided today is the first stage. Later ones are judged again in their time.
    same = [other for _, other, *_ in variants if other and other.stages[0] == best.stages[0]]
    if changed := [name for name, other, *_ in variants if other not in same]:
        text = Message("The choice changes in these cases: {cases}.", cases=_listed(changed))
    elif len(years := sorted({best.year, *(other.year for other in same)})) == 1:
        text = Message("The answer holds: the first stage and its year are the same in every case.")
    else:
        text = Message(
            "The choice of first stage holds, but its best year moves between {early} and {late}.",
            early=best.site.label(years[0]),
            late=best.site.label(years[-1]),
        )
    if site.required_year is not None:  # it is built whether or not it pays
        return text
    if losing := [name for name, _, kept, _ in variants if kept < 0]:
        return Message(
            "{text} If it is built as recommended, it loses money in these cases: {cases}.",
            text=text,
            cases=_listed(losing),
        )
    return Message("{text} If it is built as recommended, it pays in every case.", text=text)


def _listed(names: Sequence[Message]) -> Message:
    text = names[0]
    for name in names[1:]:
        text = Message("{first}; {second}", first=text, second=name)
    return text
