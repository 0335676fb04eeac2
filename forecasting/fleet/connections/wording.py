"""The answer to an enquiry, in the same words on a page, on paper and from a command."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from forecasting.fleet.connections.room import Room
from forecasting.fleet.connections.works import Works
from forecasting.inputs.options import listing
from forecasting.messages import Message, plural
from forecasting.money.amounts import money
from forecasting.money.options.wording import cost_text, dated
from forecasting.peaks.history import year_label
from forecasting.study.study import Study


@dataclass(frozen=True)
class Answer:
    room: Room
    size: float
    unit: str
    first_month: int

    def verdict(self) -> Iterator[Message]:
        room, available = self.room, float(self.room.available[0])
        asked = {"load": self._load(self.size), "name": room.name, "year": self._year(0)}
        if unknown := room.unknown:
            yield Message("It is not known whether {load} fits at {name} from {year}.", **asked)
            yield Message("{site}: {text}", site=unknown.name, text=unknown.problem)
            return
        most, last = self._load(_rounded_down(available)), self._year(-1)
        if available >= self.size:
            yield Message("{load} fits at {name} from {year}.", **asked)
            yield Message("Up to {most} would fit, through {last}.", most=most, last=last)
        elif short := int((room.in_year >= self.size).argmin()):
            until = self._year(short - 1)
            yield Message(
                "{load} fits at {name} only until the end of {until}.",
                load=asked["load"],
                name=room.name,
                until=until,
            )
            if available > 0:
                yield Message("Up to {most} would fit, through {last}.", most=most, last=last)
            else:
                yield Message("No new load would fit through {last}.", last=last)
        elif available > 0:
            yield Message(
                "Only {most} of the {load} fits at {name} from {year}.", most=most, **asked
            )
        else:
            yield Message("None of the {load} fits at {name} from {year}.", **asked)
        yield self._limit()
        tightest = min(room.levels, key=lambda level: level.recent)
        if available > 0 and tightest.recent < min(available, self.size):
            yield Message(
                "A peak of the last twelve months left room for only {load} at {name}, which is "
                "less than the forecast does.",
                name=tightest.name,
                load=self._load(_rounded_down(tightest.recent)),
            )

    def remedy(self, works: Mapping[str, Works | None]) -> Iterator[Message]:
        fits, years = self.room.fits(self.size), self.room.years
        waiting = int(years[fits.argmax()]) if fits.any() else None
        if waiting is not None:
            yield Message("It fits from {year} with no new project.", year=self._label(waiting))
        found = [project for project in works.values() if project]
        if len(found) < len(works):
            if waiting is None:
                yield Message(
                    "No alternative or transformer in the catalogue makes room at {names} by "
                    "{year}.",
                    names=listing(name for name in works if not works[name]),
                    year=self._year(-1),
                )
            return
        year = max(project.fits_from for project in found)
        if waiting is None or year < waiting:
            yield plural(
                len(found),
                Message("It fits from {year} with one project.", year=self._label(year)),
                Message(
                    "It fits from {year} with {count} projects.",
                    year=self._label(year),
                    count=len(found),
                ),
            )
            for project in found:
                yield from _project(project)

    def elsewhere(self, nearby: Sequence[Room]) -> Iterator[Message]:
        if names := [room.name for room in nearby if room.fits(self.size)[0]]:
            yield Message("It does fit at {names}.", names=listing(names))
        elif judged := [room.name for room in nearby if not room.unknown]:
            yield plural(
                len(judged),
                Message("It does not fit at {name} either.", name=judged[0]),
                Message("It fits at none of the {count} other sites tried.", count=len(judged)),
            )

    def flexible(self, curtailment: pd.DataFrame) -> Iterator[Message]:
        hours = curtailment["curtailed_hours"].to_numpy()
        first, worst = _hours(hours[0]), _hours(hours.max())
        if first == worst:
            yield Message(
                "With no project, a flexible connection would be curtailed for {hours} in {year}.",
                hours=first,
                year=self._year(0),
            )
        else:
            yield Message(
                "With no project, a flexible connection would be curtailed for {hours} in {year}, "
                "and {most} in {worst}.",
                hours=first,
                year=self._year(0),
                most=worst,
                worst=self._year(int(hours.argmax())),
            )
        if (share := curtailment["curtailed_share"].max()) >= 0.01:
            yield Message("It would lose up to {share:.0%} of a year's energy.", share=share)
        if curtailment["energy_basis"].iloc[0] == "estimate":
            yield Message("Those hours are an estimate, from a typical load shape.")

    def _limit(self) -> Message:
        level, row = self.room.limit()
        name = level.name
        if name != self.room.name:
            name = Message("the supply point {name}", name=name)
        if level.ratings[row] == "firm":
            return Message(
                "The limit is the firm capacity of {name}, in {year}.",
                name=name,
                year=self._year(row),
            )
        return Message(
            "The limit is the normal capacity of {name}, in {year}.",
            name=name,
            year=self._year(row),
        )

    def _load(self, size: float) -> Message:
        if not self.unit:
            return Message("{size:,.6g}", size=size)
        return Message("{size:,.6g} {unit}", size=size, unit=self.unit)

    def _year(self, row: int) -> str:
        return self._label(int(self.room.years[row]))

    def _label(self, year: int) -> str:
        return year_label(year, self.first_month)


def notes(study: Study, room: Room) -> Iterator[Message]:
    if room.unrated:
        yield Message(
            "These supply points have no rating, so they were not checked: {names}.",
            names=listing(room.unrated),
        )
    if counted := [load.name for load in study.of(room.name).changes if load.probability]:
        yield Message(
            "The new load comes on top of these in the register: {names}.", names=listing(counted)
        )
    for level in room.levels:
        for warning in level.case.data_warnings() if level.case else ():
            yield Message("{site}: {text}", site=level.name, text=warning)


def _project(works: Works) -> Iterator[Message]:
    option, planned, earlier = works.option, works.planned, works.years_earlier or 0
    currency = option.site.economics.currency
    cost = cost_text(option.capital, currency, option.placeholder)
    yield Message(
        "At {name}: {plan}, at a cost of {cost}.", name=works.name, plan=dated(option), cost=cost
    )
    if planned is None:
        yield Message("Without the load, no project is planned there.")
        return
    year = option.site.label(planned.year)
    if planned.stages[0].name != option.stages[0].name:
        yield Message(
            "Without the load, the plan is: {plan} in {year}.",
            plan=planned.stages[0].name,
            year=year,
        )
    extra = money(works.extra_cost, currency)
    if earlier > 0:
        years = plural(earlier, Message("one year"), Message("{count} years", count=earlier))
        yield Message(
            "The load brings the work forward by {years}, from {year}.", years=years, year=year
        )
    else:
        yield Message("The work is due by then anyway, so the load does not bring it forward.")
    if works.extra_cost > 0:
        yield Message("The load adds {cost} to the plan, in present value.", cost=extra)


def _rounded_down(load: float) -> float:
    """To three figures, so that the load that is quoted does fit."""
    if not load > 0:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(load)) - 2)
    return math.floor(load / step) * step


def _hours(hours: float) -> Message:
    if hours < 1.5:
        return Message("an hour or less")
    if hours > 8700:
        return Message("every hour")
    return Message("about {hours:,.0f} hours", hours=float(f"{hours:.2g}"))
