"""The option that the study's standard chooses, and the next best."""

from collections.abc import Sequence
from typing import NamedTuple

from forecasting.money.options.site import Site, Stages
from forecasting.money.options.sizing import WORTH_ADDING, first_failing
from forecasting.money.options.timing import AS_GIVEN, Option, PriceFactors, options_of


class Choice(NamedTuple):
    """`best` is None for doing nothing. The `runner_up` starts with another stage."""

    options: list[Option]
    best: Option | None = None
    runner_up: Option | None = None


def choose(site: Site, plans: Sequence[Stages], factors: PriceFactors = AS_GIVEN) -> Choice:
    """The least-cost remedy where one is required. Otherwise, the option that pays best."""
    options = options_of(site, plans, factors)
    if site.required_year is not None:
        eligible = _remedies(site, options, site.required_year)
    else:
        eligible = options if site.economic else []
    ranked = sorted(eligible, key=lambda option: option.compared_cost)
    if not ranked or (site.required_year is None and ranked[0].npv <= 0):
        return Choice(options)
    others = (option for option in ranked if option.stages[0] != ranked[0].stages[0])
    return Choice(options, ranked[0], next(others, None))


def _remedies(site: Site, options: Sequence[Option], year: int) -> list[Option]:
    """Those that meet the need in time.

    The economic standard prices whatever they leave undone. The criterion does not, so a stopgap
    would always be the cheapest. There, only those that last longest count.
    """
    timely = [option for option in options if option.year <= year]
    enough = [option for option in timely if _lasts(option, year)]
    if site.economic:
        paying = [option for option in timely if option.npv > 0]
        if year > site.need.last_year:  # a distant overload is no bar to a stage that pays sooner
            return enough + paying
        return enough or paying
    due = {option: _lasts(option, year) for option in enough if option.first_to_build == year}
    return [option for option, years in due.items() if years == max(due.values())]


def _lasts(option: Option, year: int) -> int:
    """The years from `year` for which it meets the need, without passing it to a neighbour.

    They count as far as the decision looks, or for five years, so that the horizon does not choose.
    """
    site = option.site
    ends = [max(site.need.last_year + 1, year + WORTH_ADDING)]
    if (again := first_failing(site.years, option.unmet, year)) is not None:
        ends.append(again)
    if not site.economic and option.neighbour_year_at_risk is not None:
        ends.append(max(option.neighbour_year_at_risk, year))
    return min(ends) - year
