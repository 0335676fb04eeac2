"""What a programme says, in the same words on a page, in a report and from a command."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from forecasting.inputs.options import listing
from forecasting.messages import Message, plural
from forecasting.money.amounts import money
from forecasting.money.options.wording import PLACEHOLDERS
from forecasting.money.programme.candidates import Candidates
from forecasting.money.programme.choosing import Chosen
from forecasting.money.programme.left_out import BY_BUDGET
from forecasting.money.programme.projects import exceeds_every_budget
from forecasting.money.programme.totals import Totals
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import year_label
from forecasting.review.effects import DataWarning, FleetDataWarning
from forecasting.study.budget import Budget
from forecasting.study.network import Network

_UNREAL = 20  # times its cost
SHARED_BUDGET = Message("The budget is that of the whole fleet.")


@dataclass(frozen=True, eq=False)
class ProgrammeResults:
    """What the sentences are made from. `Programme` describes each field."""

    candidates: Mapping[str, Candidates]
    budget: Budget
    currency: str
    first_month: int
    time_limit: float
    years: Array
    chosen: Chosen
    totals: Totals
    unlimited: Totals
    nothing: Totals
    projects: pd.DataFrame
    left_out: pd.DataFrame
    network: Network

    def label(self, year: int) -> str:
        return year_label(int(year), self.first_month)

    @property
    def economic(self) -> bool:
        """Whether every substation is planned economically."""
        return all(site.decision.standard == "economic" for site in self.candidates.values())

    def left_as(self, *reasons: str) -> list[str]:
        return list(self.left_out["substation"][self.left_out["left_out_as"].isin(reasons)])


def last_in_sight(plan: ProgrammeResults) -> int:
    """The last year that the decisions look at. What comes after it is a scenario."""
    return max((site.last_year for site in plan.candidates.values()), default=int(plan.years[-1]))


def answer(plan: ProgrammeResults) -> Iterator[Message]:
    if not plan.candidates:
        yield Message("No substation could be planned.")
        return
    steps = [(name, step) for name, own in plan.chosen.steps.items() for step in own]
    years = [step.year for name, step in steps if step.stage not in plan.candidates[name].ties]
    until = last_in_sight(plan)
    moved, later = len(steps) - len(years), sum(year > until for year in years)
    built, last = int(plan.projects["year"].notna().sum()) - moved - later, plan.label(until)
    cost = money(plan.totals.spending[plan.years <= until].sum(), plan.currency)
    if plan.projects["placeholder"][plan.projects["year"].le(until).fillna(False)].any():
        cost = Message("{cost} (placeholder)", cost=cost)
    if all(site.earliest > site.years[-1] for site in plan.candidates.values()):
        yield next(iter(plan.candidates.values())).advice[0]
    elif plan.projects.empty and plan.left_as("no-remedy"):
        yield Message("No project was found that meets the need.")
    elif plan.projects.empty and plan.economic:
        yield Message("No project saves more than it costs by {year}.", year=last)
    elif len(plan.projects) == moved:
        yield Message("No project is needed by {year}.", year=last)
    elif not built and later:
        yield Message("No project is built by {year}.", year=last)
    elif not built:
        yield Message("No project fits the budget.")
    elif built == 1:
        yield Message("Build one project by {year}, for {cost}.", year=last, cost=cost)
    else:
        yield Message(
            "Build {count} projects by {year}, for {cost}.", count=built, year=last, cost=cost
        )
    if later:
        yield plural(
            later,
            Message("One project follows in the later years, which are only a scenario."),
            Message(
                "{count} projects follow in the later years, which are only a scenario.",
                count=later,
            ),
        )
    if moved == 1:
        yield Message("Make one load transfer over an existing tie.")
    elif moved:
        yield Message("Make {count} load transfers over existing ties.", count=moved)
    if plan.budget and len(plan.projects):
        yield _of_budget(plan)
    if not np.isnan(plan.totals.unserved).all():
        yield _of_risk(plan)


def _of_budget(plan: ProgrammeResults) -> Message:
    counts = Counter(plan.projects["decision"])
    if set(counts) <= {"on-time", "late"}:
        return Message("The budget delays no project.")
    changes = {
        "deferred": plural(
            counts["deferred"],
            Message("defers 1 project"),
            Message("defers {count} projects", count=counts["deferred"]),
        ),
        "advanced": plural(
            counts["advanced"],
            Message("brings forward 1 project"),
            Message("brings forward {count} projects", count=counts["advanced"]),
        ),
        "replaced": plural(
            counts["replaced"],
            Message("replaces 1 project"),
            Message("replaces {count} projects", count=counts["replaced"]),
        ),
        "dropped": plural(
            counts["dropped"],
            Message("drops 1 project"),
            Message("drops {count} projects", count=counts["dropped"]),
        ),
        "substitute": plural(
            counts["substitute"],
            Message("adds 1 project"),
            Message("adds {count} projects", count=counts["substitute"]),
        ),
    }
    if "replaced" in counts:
        del changes["substitute"]
    listed, *others = (text for decision, text in changes.items() if decision in counts)
    for other in others:
        listed = Message("{first}; {second}", first=listed, second=other)
    text = Message("The budget {changes}.", changes=listed)
    if (lost := plan.unlimited.npv - plan.totals.npv) <= 0 or not plan.economic:
        return text
    return Message(
        "{text} That gives up {lost} of net present value.",
        text=text,
        lost=money(lost, plan.currency),
    )


def _of_risk(plan: ProgrammeResults) -> Message:
    left, unlimited, nothing = (
        Message("{energy:,.10g} MWh", energy=round(float(f"{totals.unserved.sum():.3g}"), 3))
        for totals in (plan.totals, plan.unlimited, plan.nothing)
    )
    if left == unlimited == nothing:
        text = Message("Over all years, {left} are expected to go unserved.", left=left)
    elif plan.budget:
        text = Message(
            "Over all years, {left} are expected to go unserved, against {unlimited} with no "
            "budget and {nothing} if nothing is built.",
            left=left,
            unlimited=unlimited,
            nothing=nothing,
        )
    else:
        text = Message(
            "Over all years, {left} are expected to go unserved, against {nothing} if nothing is "
            "built.",
            left=left,
            nothing=nothing,
        )
    estimate = any(site.estimate for site in plan.candidates.values())
    return Message("{verdict} This is an estimate.", verdict=text) if estimate else text


def urgent(plan: ProgrammeResults) -> Iterator[Message]:
    """The warnings that must be read with the answer."""
    if plan.projects["placeholder"].any():
        yield PLACEHOLDERS
    if plan.chosen.timed_out:
        yield Message(
            "The search stopped at its limit of {seconds:g} seconds. The programme fits the "
            "budget, but another may be better, and a second run may differ.",
            seconds=plan.time_limit,
        )
    if names := _relieved_supply_points(plan):
        yield Message(
            "The programme moves load away from {names}, but the project there was chosen without "
            "that relief. Enter the transfers as planned, to see if it is still needed.",
            names=listing(names, 5),
        )
    if names := plan.left_as(*BY_BUDGET):
        yield plural(
            len(names),
            Message("The budget leaves {names} at risk.", names=listing(names, len(names))),
            Message(
                "The budget leaves {count} substations at risk: {names}.",
                count=len(names),
                names=listing(names, len(names)),
            ),
        )


def _relieved_supply_points(plan: ProgrammeResults) -> list[str]:
    """Those with a project, out of which another site's chosen transfer takes load."""
    network, steps = plan.network, plan.chosen.steps
    return sorted(
        {
            point
            for name, own in steps.items()
            for target in {step.stage.target for step in own} - {""}
            for point in network.ancestors(name)
            if steps.get(point) and point not in (target, *network.ancestors(target))
        }
    )


def warnings(plan: ProgrammeResults) -> Iterator[Message]:
    yield from urgent(plan)
    yield from _of_limits(plan)
    yield from _of_transfers(plan)
    doubtful = [
        name
        for name in plan.projects["substation"].unique()
        if any(isinstance(note, DataWarning) for note in plan.candidates[name].warnings)
    ]
    if doubtful:
        text = Message(
            "Suspect readings could change the projects at {names}.", names=listing(doubtful, 5)
        )
        yield FleetDataWarning(text.template, **text.values)
    rows = plan.projects
    if names := list(rows["substation"][rows["years_late"].fillna(0) > 0].unique()):
        yield plural(
            len(names),
            Message(
                "At {names}, the planning criterion fails before the project is in service.",
                **_named(names),
            ),
            Message(
                "At {count} substations, the planning criterion fails before the project is "
                "in service: {names}.",
                **_named(names),
            ),
        )
    if names := plan.left_as("no-remedy"):
        yield plural(
            len(names),
            Message("{names} needs a project, but none was found.", **_named(names)),
            Message(
                "{count} substations need a project, but none was found: {names}.", **_named(names)
            ),
        )
    if names := plan.left_as("no-project"):
        yield plural(
            len(names),
            Message("{names} is at risk, but has no project that pays.", **_named(names)),
            Message(
                "{count} substations are at risk, but have no project that pays: {names}.",
                **_named(names),
            ),
        )
    if names := plan.left_as("check-data"):
        yield plural(
            len(names),
            Message(
                "No project is planned at {names} until its data are checked.", **_named(names)
            ),
            Message(
                "No project is planned at {count} substations until their data are checked: "
                "{names}.",
                **_named(names),
            ),
        )
    if names := plan.left_as("not-priced"):
        yield plural(
            len(names),
            Message("{names} was not assessed, so it is not in these totals.", **_named(names)),
            Message(
                "{count} substations were not assessed, so they are not in these totals: {names}.",
                **_named(names),
            ),
        )


def _named(names: list[str]) -> dict[str, Any]:
    return {"count": len(names), "names": listing(names, 5)}


def _of_limits(plan: ProgrammeResults) -> Iterator[Message]:
    if not (plan.budget and plan.candidates):
        return
    earliest = min(site.earliest for site in plan.candidates.values())
    open_years = plan.years[plan.years >= earliest]
    if idle := [year for year, _ in plan.budget.by_year if year not in open_years]:
        yield Message(
            "The budget for {years} is not used: capital counts in the year that a project enters "
            "service, which is from {first} to {last}.",
            years=", ".join(map(plan.label, sorted(idle))),
            first=plan.label(earliest),
            last=plan.label(plan.years[-1]),
        )
    if len(free := open_years[np.isinf(plan.budget.limits(open_years))]):
        yield Message(
            "Years with no budget have no limit, and the first is {year}. Give a yearly budget to "
            "limit them too.",
            year=plan.label(free[0]),
        )
    unaffordable = [
        name
        for name, site in plan.candidates.items()
        if any(exceeds_every_budget(step, site, plan.budget) for step in site.recommended)
    ]
    if unaffordable:
        yield plural(
            len(unaffordable),
            Message(
                "At {names}, the recommended project costs more than any year's budget.",
                names=listing(unaffordable, 5),
            ),
            Message(
                "At {count} substations, the recommended project costs more than any year's "
                "budget: {names}.",
                count=len(unaffordable),
                names=listing(unaffordable, 5),
            ),
        )


def _of_transfers(plan: ProgrammeResults) -> Iterator[Message]:
    crowded = plan.totals.crowded
    if outside := [name for name in crowded if name not in plan.candidates]:
        yield Message(
            "Several transfers go to {names}, outside the programme. Each is counted as if it were "
            "the only one, which understates the risk there.",
            names=listing(outside, 5),
        )
    inside = [name for name in crowded if name in plan.candidates]
    if inside and not plan.economic:
        yield Message(
            "At {names}, a transfer coincides with another project. Each was chosen as if it were"
            " alone. Review them together.",
            names=listing(inside, 5),
        )
    elif inside:
        yield Message(
            "At {names}, a transfer coincides with another project. Each was chosen as if it were"
            " alone, for a net present value of {apart} in all. Together they give {together}, "
            "and the yearly figures use that value. Review them together.",
            names=listing(inside, 5),
            apart=money(plan.projects["npv"][plan.projects["year"].notna()].sum(), plan.currency),
            together=money(plan.totals.npv, plan.currency),
        )


def notes(plan: ProgrammeResults) -> Iterator[Message]:
    if not plan.candidates:
        return
    standards = {site.decision.standard for site in plan.candidates.values()}
    if "criterion" in standards:
        yield Message(
            "Under the criterion, the programme builds what the criterion needs, at least cost. A "
            "budget goes first to the largest and nearest shortfalls."
        )
    if "economic" in standards:
        yield Message(
            "Under the economic standard, the programme builds what pays. It also builds a remedy "
            "wherever POE50 would exceed the normal rating, and a budget goes to those first."
        )
    if any(site.priced for site in plan.candidates.values()):
        yield Message(
            "Benefit is the cost avoided, and cost is the annualised cost, both discounted at "
            "{rate:g}% over the years in service through {last}.",
            rate=next(iter(plan.candidates.values())).discount_rate,
            last=plan.label(plan.years[-1]),
        )
    yield Message(
        "Capital counts against the budget of the year in which a project enters service, and "
        "money left over is not carried forward. A project over ten years off has no order date."
    )
    if (plan.projects["benefit_cost_ratio"] > _UNREAL).any():
        yield Message(
            "The highest ratios suppose that load would go unserved for years, which no utility "
            "allows. Read them as an order of urgency, and not as a return."
        )
    if plan.chosen.gap > 1e-6 * abs(plan.totals.npv):
        yield Message(
            "No other use of the budget could add more than {gap} of value.",
            gap=money(plan.chosen.gap, plan.currency),
        )
    unvalued = [
        name
        for name, site in plan.candidates.items()
        if site.priced and np.isnan(site.do_nothing.unserved).all()
    ]
    if unvalued:
        yield Message(
            "There is no value of lost load for {names}. Only the cost of overload is counted "
            "there, and unserved energy is not.",
            names=listing(unvalued, 5),
        )


def assumptions(fleet: Mapping[str, Candidates]) -> dict[Message, list[str]]:
    """Each with the substations that it concerns. Warnings are of those that need something."""
    names: dict[Message, list[str]] = {}
    for name, site in fleet.items():
        matters = site.recommended or site.do_nothing.failing.any()
        for text in (*site.assumptions, *(site.warnings if matters else ())):
            if text != PLACEHOLDERS and not isinstance(text, DataWarning):
                names.setdefault(text, []).append(name)
    return names
