"""The next stage for a site, in units that match those it has, and how long it lasts."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from forecasting.messages import Message
from forecasting.money.options.transformer_bank import MOST_UNITS, TransformerBank, is_nameplate
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import year_label
from forecasting.risk.assessment import Assessment
from forecasting.risk.need import Limits, Need
from forecasting.risk.schedule import rating_schedule
from forecasting.risk.security import taken_as_n
from forecasting.risk.verdict import Verdict
from forecasting.risk.verdict_wording import in_season
from forecasting.study.alternatives import Alternative
from forecasting.study.catalogue import CatalogueItem, price_of

# The years for which a stage should keep the criterion, to be worth the works.
WORTH_ADDING, _WORTH_REPLACING = 5, 10
_LEAST_STEP = 1.2  # of a replacement over the largest unit there
_ORDINALS = {2: Message("second"), 3: Message("third"), 4: Message("fourth")}


@dataclass(frozen=True)
class Addition:
    """`count` transformers of `mva` each, beside those there or, as a `replacement`, for them.

    They are in service from planning year `year`, and the criterion fails again in `at_risk_again`
    (None for not by the horizon). `guessed` says that the units already there are not known.
    """

    count: int
    mva: float
    power_factor: float
    guessed: bool
    year: int
    kind: str
    at_risk_again: int | None
    alternative: Alternative = field(compare=False, repr=False)
    sentence: Message = field(compare=False, repr=False)

    def describe(self) -> Message:
        return self.sentence


def limits_with(need: Need, normal: Array, firm: Array, *, strict: bool = False) -> Limits:
    """What new ratings allow. Unless `strict`, that is with the tolerance and possible transfers.

    A site that is taken to be planned to N stays so when it gains a second transformer.
    """
    firm = np.where(taken_as_n(need.schedule, need.schedule.firm), 0, firm)
    return need.limits(normal, firm, tolerant=not strict, transfers=not strict)


def first_failing(years: Array, failing: Array, since: int) -> int | None:
    later = years[failing & (years >= since)]
    return int(later[0]) if later.size else None


def next_stages(result: Assessment, catalogue: Sequence[CatalogueItem]) -> Iterator[Addition]:
    """More like units, then larger ones in their place, as far as each will do. The best is first.

    There are none if, once anything can be built, the tolerance and transfers meet the need.
    """
    need = Need(result)
    if (year := need.service_year) is not None:
        year = max(year, result.case.earliest_service_year)
        yield from _StageSearch(need, catalogue, _installed(result), year).stages()


def next_addition(result: Assessment, catalogue: Sequence[CatalogueItem]) -> Addition | None:
    """The best of the `next_stages`. It is a comparison where the decision has another year."""
    addition = next(next_stages(result, catalogue), None)
    if addition is None or result.decision.problem or result.decision.set_aside:
        return None
    need = Need(result)
    if addition.guessed and addition.year <= need.years[-1]:
        addition = replace(addition, sentence=_capacity_needed(result, addition.year))
    if result.decision.service_year == need.service_year:
        return addition
    sentence = Message("For comparison only: {stage}", stage=addition.sentence)
    return replace(addition, sentence=sentence)


def _capacity_needed(result: Assessment, year: int) -> Message:
    """The advice where the transformers are not known, so that no units can be named."""
    verdict, years = Verdict.of(result), result.forecast.years
    until = min(year + WORTH_ADDING - 1, int(years[-1]))
    needed = verdict.deciding.needed(list(range(year, until + 1)))
    rating = Message("a firm capacity") if verdict.rating == "firm" else Message("a capacity")
    first, most = verdict.amount(float(needed[0])), verdict.amount(float(needed.max()))
    values = {"rating": rating, "size": in_season(first, verdict), "year": verdict.label(year)}
    if needed.max() <= needed[0] or most == first:
        text = Message("To meet the criterion, it needs {rating} of {size} in {year}.", **values)
    else:
        text = Message(
            "To meet the criterion, it needs {rating} of {size} in {year}, and {most} by {until}.",
            most=most,
            until=verdict.label(until),
            **values,
        )
    return Message("{text} List its transformers to get advice on which to buy.", text=text)


def suggest_alternatives(
    result: Assessment, catalogue: Sequence[CatalogueItem]
) -> tuple[Alternative, ...]:
    """Suggest transformers that would meet the planning criterion.

    They are more units like those on the site, or larger ones in their place.

    Parameters
    ----------
    result : Assessment
    catalogue : sequence of CatalogueItem
        The sizes that can be bought and their costs, such as ``study.catalogue``.

    Returns
    -------
    tuple of Alternative
        Undated, with the best first. One that does not last to the horizon is followed by its
        second stage. There are none if, once anything could be built, the criterion holds or the
        tolerance and the transfer capacity cover the shortfall.
    """
    suggested, need = [], Need(result)
    for first in next_stages(result, catalogue):
        suggested.append(stage := first.alternative)
        if first.at_risk_again is not None and first.at_risk_again > first.year:
            bank = built(_installed(result), stage)
            later = _StageSearch(need, catalogue, bank, first.at_risk_again, stage.name).stages()
            if second := next(later, None):
                name = second.alternative.name
                if any(other.name == name for other in suggested):
                    name = Message("{name}, after: {first}", name=name, first=stage.name)
                suggested.append(replace(second.alternative, name=name))
    return tuple(suggested)


def _installed(result: Assessment) -> TransformerBank:
    case, forecast = result.case, result.forecast
    return TransformerBank.of(rating_schedule(case.ratings, forecast), forecast.history)


def built(bank: TransformerBank, stage: Alternative) -> TransformerBank:
    """With a stage in service in every year. One that changes the load leaves the units alone."""
    if stage.kind == "transformer":
        return bank.with_units(stage.count or 1, stage.size, stage.unit)
    if stage.kind == "replacement":
        return bank.replaced(stage.count, stage.size, stage.unit)
    return bank.with_capacity(stage.size, stage.unit) if stage.kind == "capacity" else bank


class _StageSearch:
    def __init__(
        self,
        need: Need,
        catalogue: Sequence[CatalogueItem],
        bank: TransformerBank,
        year: int,
        after: str = "",
    ) -> None:
        self.need, self.result, self.catalogue, self.bank = need, need.result, catalogue, bank
        self.year, self.after, self.years = year, after, need.years
        self.since = min(year, int(self.years[-1]))
        self.units = bank.units[self.since - self.years[0]]
        self.conversion = bank.conversions[self.since - self.years[0]]
        self.sizes = sorted(item.mva for item in catalogue)
        self.stage = cache(self._stage)

    def stages(self) -> Iterator[Addition]:
        short, found = [], False
        for search, least in ((self._added, WORTH_ADDING), (self._replaced, _WORTH_REPLACING)):
            if (stage := search()) and self._lasts(stage, least):
                found = True
                yield stage
            elif stage:
                short.append(stage)
        useful = [
            stage for stage in short + ([] if found else self._elsewhere()) if self._lasts(stage, 1)
        ]
        yield from sorted(useful, key=lambda stage: -(stage.at_risk_again or np.inf))

    def _lasts(self, stage: Addition, years: int) -> bool:
        return stage.at_risk_again is None or stage.at_risk_again - self.since >= years

    def _like(self) -> tuple[float, str] | None:
        """The largest unit there. An odd size that was guessed gives way to the catalogue's."""
        conversion, unit = self.conversion, self.bank.nameplate_unit
        size = conversion.from_peaks(max(self.units), unit)
        if not self.bank.guessed:
            return size, unit
        mva = conversion.from_peaks(max(self.units), conversion.catalogue_unit)
        if is_nameplate(size) or not unit or not self.sizes:
            return float(f"{size:.3g}"), unit
        nearest = min(self.sizes, key=lambda listed: abs(np.log(listed / mva)))
        return (nearest, conversion.catalogue_unit) if nearest > mva / 2 else None

    def _added(self) -> Addition | None:
        stage, like = None, self._like()
        for count in range(1, MOST_UNITS - len(self.units) + 1):
            stage = like and self.stage("transformer", count, *like)
            # Doubling a site is no next stage where larger units would do.
            if not stage or self._lasts(stage, WORTH_ADDING) or count + 1 >= len(self.units):
                break
        return stage

    def _replaced(self) -> Addition | None:
        conversion, unit = self.conversion, self.conversion.catalogue_unit
        least = _LEAST_STEP * conversion.from_peaks(max(self.units), unit)
        if not (sizes := [mva for mva in self.sizes if mva >= least]):
            return None
        fewest = min(max(len(self.units), 2 if self.result.firm else 1), MOST_UNITS)
        for count in range(fewest, MOST_UNITS + 1):

            def enough(mva: float, count: int = count) -> bool:
                return self._lasts(self.stage("replacement", count, mva, unit), _WORTH_REPLACING)

            # The nearest sizes usually do, so they are tried before the rest is halved.
            found = next((mva for mva in sizes[:2] if enough(mva)), None)
            if found is None and enough(sizes[-1]):
                found = sizes[bisect_left(sizes, True, min(2, len(sizes) - 1), key=enough)]
            if found is not None:
                return self.stage("replacement", count, found, unit)
        return self.stage("replacement", MOST_UNITS, sizes[-1], unit)

    def _elsewhere(self) -> list[Addition]:
        """Where the site is full of the largest units there are."""
        like = self._like()
        if len(self.units) < MOST_UNITS or like is None:
            return []
        return [self.stage("transformer", 2, *like)]

    def _stage(self, kind: str, count: int, size: float, unit: str) -> Addition:
        bank, conversion = self.bank, self.conversion
        mva = conversion.from_peaks(conversion.to_peaks(size, unit), conversion.catalogue_unit)
        price, name = price_of(self.catalogue, mva, kind), self._name(kind, count, size, unit)
        alternative = Alternative(
            name,
            size,
            None,
            count * price.cost,
            kind,
            unit,
            count,
            after=self.after,
            placeholder=price.placeholder,
        )
        new = built(bank, alternative)
        failing = self.need.fails(limits_with(self.need, new.normal, new.firm))
        again = first_failing(self.years, failing, self.since)
        sentence = self._sentence(alternative, again)
        facts = count, mva, conversion.power_factor, bank.guessed, self.year, kind, again
        return Addition(*facts, alternative, sentence)

    def _name(self, kind: str, count: int, size: float, unit: str) -> Message:
        each, place = _size_text(size, unit), len(self.units) + count
        if self.bank.guessed:
            return self._name_by_capacity(kind, count, size, unit)
        if kind == "replacement":
            there = self._there()
            return Message("Replace {old} with {count} × {size}", old=there, count=count, size=each)
        if place > MOST_UNITS:
            return Message("Add {count} × {size} at a new site", count=count, size=each)
        if count > 1:
            return Message("Add {count} × {size}", count=count, size=each)
        return Message("Add a {nth} {size} transformer", nth=_ORDINALS[place], size=each)

    def _name_by_capacity(self, kind: str, count: int, size: float, unit: str) -> Message:
        """It says nothing of the units that are there, which are not known."""
        total, each = _size_text(count * size, unit), _size_text(size, unit)
        if count > 1:
            total = Message("{total} ({count} × {size})", total=total, count=count, size=each)
        if kind == "replacement":
            return Message("Uprate the site to {total}", total=total)
        if self.after:
            return Message("Add a further {total}", total=total)
        return Message("Add {total} of capacity", total=total)

    def _there(self) -> Message:
        unit = self.bank.nameplate_unit
        sizes = {float(f"{self.conversion.from_peaks(size, unit):.3g}") for size in self.units}
        if len(sizes) > 1:
            return Message("the {count} units", count=len(self.units))
        size = _size_text(sizes.pop(), unit)
        return Message("{count} × {size}", count=len(self.units), size=size)

    def _sentence(self, stage: Alternative, again: int | None) -> Message:
        first_month, conversion = self.result.case.settings.first_month, self.conversion
        in_sight = min(max(self.need.last_year, self.year + WORTH_ADDING - 1), self.years[-1])
        when, last = (year_label(year, first_month) for year in (self.year, in_sight))
        if self.year > self.years[-1]:
            lasts = Message("Lengthen the horizon to see how long that lasts.")
        elif again is None:
            lasts = Message("That lasts at least through {year}.", year=last)
        else:
            lasts = Message("That lasts through {year}.", year=year_label(again - 1, first_month))
        text = Message(
            "{stage} for {year}, to meet the criterion. {lasts}",
            stage=stage.name,
            year=when,
            lasts=lasts,
        )
        stated = not np.isnan(self.bank.schedule.given("power_factor")).all()
        if not stated and stage.unit.endswith("VA") and conversion.peaks_unit.endswith("W"):
            text = Message(
                "{text} The power factor is taken as {factor:g}.",
                text=text,
                factor=conversion.power_factor,
            )
        if not conversion.peaks_unit:
            text = Message(
                "{text} The peaks have no unit, so the catalogue's MVA are set against them as "
                "they are.",
                text=text,
            )
        return text


def _size_text(size: float, unit: str) -> Message:
    if not unit:
        return Message("{size:,.6g}", size=size)
    return Message("{size:,.6g} {unit}", size=size, unit=unit)
