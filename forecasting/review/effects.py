"""What resolving a data finding would do to a result, and how that is said."""

import math
from dataclasses import dataclass, replace

from forecasting.inputs.quality.checks import KINDS, Finding
from forecasting.messages import Message, Reworded, plural
from forecasting.peaks.history import year_label

URGENT_PERCENT = 5.0
DOUBLED = 100.0  # percent. A greater effect comes of a wrong unit or a typo, and its size is noise.
_CLEAR_ODDS = 1.5  # at a threshold of 10% this is from 7% or to 14%; at 50%, from 40% or to 60%
_CLEAR_ODDS_SOON = 1.25  # in the years that an order placed now must cover
_CERTAIN = 1e-6


@dataclass(frozen=True)
class RiskSummary:
    """The part of a result that a decision rests on: the POE10 of one `year`, and the risks.

    `risks` has, for each rating, the accepted chance and that of each year from `first_year` on.
    """

    year: int
    poe10: float
    first_year: int
    risks: tuple[tuple[float, tuple[float, ...]], ...] = ()

    @property
    def year_of_risk(self) -> int | None:
        over = (at for most, each in self.risks for at, chance in enumerate(each) if chance > most)
        first = min(over, default=None)
        return None if first is None else self.first_year + first


@dataclass(frozen=True)
class Effect:
    """From the result as it stands to the one with `count` findings resolved.

    `method` is the title of the one that measured it, unless that is the default for its own sake.
    It is a `stand_in` if the study uses another method, which is too slow to fit again and again.
    """

    before: RiskSummary
    after: RiskSummary
    count: int = 1
    first_month: int = 1
    method: Message | None = None
    stand_in: bool = False

    @property
    def percent(self) -> float:
        """The change of the POE10. From a forecast of nothing, any load counts as 100."""
        if self.before.poe10 <= 0:
            return 100.0 * (self.after.poe10 > 0)
        return 100 * (self.after.poe10 / self.before.poe10 - 1)

    @property
    def moves_year(self) -> bool:
        """True only if, in a year on which the two disagree, the odds differ clearly.

        Risk creeps up to its threshold, so the least change can tip some distant year over it.
        """
        years = {self.before.year_of_risk, self.after.year_of_risk}
        if len(years) == 1:
            return False
        before, after = self.before, self.after
        later = math.inf if None in years else max(year for year in years if year is not None)
        return any(
            year < later
            and (old > most) != (new > most)
            and _odds_apart(old, new) > (_CLEAR_ODDS_SOON if year <= before.year else _CLEAR_ODDS)
            for (most, olds), (_, news) in zip(before.risks, after.risks, strict=False)
            for year, (old, new) in enumerate(zip(olds, news, strict=False), before.first_year)
        )

    @property
    def urgent(self) -> bool:
        return abs(self.percent) > URGENT_PERCENT or self.moves_year

    def describe(self) -> Message:
        change = self._level()
        if self.before.year_of_risk != self.after.year_of_risk:
            change = Message("{level}, and {year}", level=change, year=self._year())
        if self.count == 1:
            text = Message("Resolving it would {change}.", change=change)
        else:
            text = Message(
                "Resolving {count} findings together would {change}.",
                count=self.count,
                change=change,
            )
        if self.method is None:
            return text
        named = {"effect": text, "method": self.method}
        if self.stand_in:
            return Message(
                "{effect} These figures come from {method}, not from the method in use.", **named
            )
        return Message("{effect} These figures come from {method}.", **named)

    def _level(self) -> Message:
        year, size = year_label(self.before.year, self.first_month), abs(self.percent)
        if size < 0.05:
            return Message("leave the POE10 of {year} as it is", year=year)
        if self.percent > DOUBLED:
            return Message("more than double the POE10 of {year}", year=year)
        if self.percent > 0:
            return Message("raise the POE10 of {year} by {size:,.1f}%", year=year, size=size)
        return Message("lower the POE10 of {year} by {size:,.1f}%", year=year, size=size)

    def _year(self) -> Message:
        old, new = (
            Message("beyond the horizon") if year is None else year_label(year, self.first_month)
            for year in (self.before.year_of_risk, self.after.year_of_risk)
        )
        if self.urgent:
            return Message("move the year of risk from {old} to {new}", old=old, new=new)
        return Message("only just tip the year of risk from {old} to {new}", old=old, new=new)


def _odds_apart(first: float, other: float) -> float:
    low, high = sorted(min(max(chance, _CERTAIN), 1 - _CERTAIN) for chance in (first, other))
    return high / (1 - high) * (1 - low) / low


@dataclass(frozen=True)
class WeighedFinding:
    """A finding with its effect, where that could be measured.

    `alarm` is a reason for which it is urgent whatever the effect. Where the `effect` is that of
    several findings together, `alone` is this one's.
    """

    finding: Finding
    effect: Effect | None = None
    alarm: Message | None = None
    alone: Effect | None = None

    @property
    def urgent(self) -> bool:
        return self.alarm is not None or (self.effect is not None and self.effect.urgent)

    @property
    def percent(self) -> float:
        return self.effect.percent if self.effect else math.nan

    @property
    def rank(self) -> tuple[bool, float, float]:
        """Sorts the urgent first, and then by effect."""
        effect, alone = (
            -abs(effect.percent) if effect else 1 for effect in (self.effect, self.alone)
        )
        return not self.urgent, effect, alone

    def describe(self) -> Message:
        if self.effect is None:
            return self.alarm or _unmeasured(self.finding)
        text = self.effect.describe()
        if self.alone and self.alone.percent > DOUBLED:
            text = Message("{effect} Alone, it would more than double the POE10.", effect=text)
        elif self.alone:
            text = Message("{effect} Alone: {size:+,.1f}%.", effect=text, size=self.alone.percent)
        if self.alarm is None or self.effect.urgent:
            return text
        return Message("{alarm} {effect}", alarm=self.alarm, effect=text)


def _unmeasured(finding: Finding) -> Message:
    if not finding.serious:
        return Message("Every method allows for gaps.")
    return Message("Its effect cannot be measured from these peaks.")


class DataWarning(Message):
    """The warning of urgent findings, which is shown apart from a result's other cautions."""


class FleetDataWarning(DataWarning):
    """The same warning, of several substations."""


def gravest(weighed: tuple[WeighedFinding, ...]) -> WeighedFinding | None:
    """The urgent finding with the greatest effect; of equals, the latest."""
    urgent = (item for item in weighed if item.urgent)
    return min(urgent, key=lambda item: (item.rank, -item.finding.first), default=None)


def data_warning(weighed: tuple[WeighedFinding, ...]) -> tuple[DataWarning, ...]:
    """One warning for all the urgent findings, or none."""
    if (first := gravest(weighed)) is None:
        return ()
    remedy = Reworded(
        Message("Review the findings with peakplan check."),
        Message("Review the findings on the Data page."),
    )
    text = plural(
        sum(item.urgent for item in weighed),
        Message(
            "A suspect reading in {month} ({kind}) changes this result. {effect} {remedy}",
            kind=KINDS[first.finding.kind],
            month=first.finding.when,
            effect=replace(first, alone=None).describe(),
            remedy=remedy,
        ),
        Message(
            "{count} suspect readings change this result. The most important is in {month} "
            "({kind}). {effect} {remedy}",
            count=sum(item.urgent for item in weighed),
            kind=KINDS[first.finding.kind],
            month=first.finding.when,
            effect=replace(first, alone=None).describe(),
            remedy=remedy,
        ),
    )
    return (DataWarning(text.template, **text.values),)
