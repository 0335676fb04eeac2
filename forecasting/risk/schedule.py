"""Which rating holds in each month of each year. Everything that needs one reads it here."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from forecasting.forecast import Forecast
from forecasting.inputs.reading.ratings.headings import season_key
from forecasting.messages import Aside, InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory, year_label
from forecasting.peaks.seasons import HIGH, LOW, WHOLE_YEAR, Season, Seasons, in_season, months_text
from forecasting.peaks.units import USUAL_POWER_FACTOR
from forecasting.settings import Settings
from forecasting.study.economics import Economics
from forecasting.study.rating_fields import RATING_FIELDS, RatingField
from forecasting.study.ratings import Rating

# A summer rating is the lower one, so on the peak it errs on the safe side.
_STAND_INS: dict[str, str] = {"summer": HIGH, "winter": LOW}
_UNDATED = -1
_CAPACITIES = ("normal", "firm")
_ROUNDING = 1 + 1e-9
_NO_ECONOMICS = Economics()


class Transformers(NamedTuple):
    """Those behind a year's firm rating.

    `sizes` are in the peaks' unit, and `nameplates` as they were typed, in `unit`. They are not
    `current` if a later rating lists none, since that upgrade may have changed them.
    """

    sizes: tuple[float, ...] = ()
    unit: str = ""
    current: bool = False
    nameplates: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class RatingSchedule:
    """A substation's ratings as read-only arrays of (years, 12), in the planning year's order.

    Each field is resolved on its own, and a blank changes nothing. A later year overrides an
    earlier one, and a season overrides the whole year. The earliest ratings also stand for the
    years before them. Of two rows that disagree on the same year and season, the cautious value
    holds. So the order of the rows never matters.

    Powers are in `unit`, which is that of the peaks. An `annual` peak may fall in any season, so
    it meets the lowest rating of its year.
    """

    ratings: tuple[Rating, ...]
    years: tuple[int, ...]
    unit: str
    seasons: Seasons
    first_month: int
    annual: bool
    economics: Economics
    _given: dict[str, Array] = field(default_factory=dict, repr=False)

    @cached_property
    def normal(self) -> Array:
        """The capacity with every transformer in service, or inf for none."""
        return self._power("normal", np.inf)

    @cached_property
    def firm(self) -> Array:
        """The N-1 capacity, or inf for none. It never exceeds `normal`."""
        firm = self._power("firm", np.inf)
        return _read_only(np.where(np.isinf(firm), firm, np.minimum(firm, self.normal)))

    @cached_property
    def transfer_capacity(self) -> Array:
        return self.values("transfer_capacity")

    @cached_property
    def power_factor(self) -> Array:
        """The usual one where no rating gives any."""
        return _read_only(np.nan_to_num(self.given("power_factor"), nan=USUAL_POWER_FACTOR))

    @cached_property
    def transformers(self) -> tuple[Transformers, ...]:
        """By year. Of lists that differ by season, it is the one with the least capacity."""
        stages = [latest_date(self.ratings, year) for year in self.years]
        listed = {stage: self._transformers(stage) for stage in set(stages)}
        return tuple(listed[stage] for stage in stages)

    def limits(self, kind: str) -> Array | None:
        """The "normal" or the "firm" capacity, or None if no month has one."""
        limits = self.normal if kind == "normal" else self.firm
        return None if np.isinf(limits).all() else limits

    def values(self, name: str) -> Array:
        """An optional field: the substation's value, else the study's, else the default."""
        described = RATING_FIELDS[name]
        default = described.default
        if described.holds == "power":
            return self._power(name, np.nan if default is None else default)
        given = self.given(name)
        if described.choices:
            choices = np.array([*described.choices, default], dtype=object)
            return choices[np.where(np.isnan(given), -1, given).astype(int)]
        return given if default is None else np.nan_to_num(given, nan=default)

    def given(self, name: str) -> Array:
        """As the ratings or the study give it, and NaN elsewhere. A choice is its position."""
        if name not in self._given:
            self._given[name] = _read_only(self._resolve(RATING_FIELDS[name]))
        return self._given[name]

    def given_in(self, name: str, year: int) -> float | None:
        """The cautious one of a year's given values. The nearest year stands for any other."""
        row = self.given(name)[min(max(year - self.years[0], 0), len(self.years) - 1)]
        values = row[~np.isnan(row)].tolist()
        return _cautious(RATING_FIELDS[name], values) if values else None

    @cached_property
    def warnings(self) -> tuple[Message, ...]:
        found = [*self._season_warnings(), *self._gap_warnings(), *self._firm_warnings()]
        for conflict in conflicts(self.ratings, self.unit, self.seasons, self.first_month):
            found.append(
                Message(
                    "{conflict} The more cautious value was used. Remove one of them, or give it "
                    "its year.",
                    conflict=conflict,
                )
            )
        return tuple(dict.fromkeys(found))

    def _power(self, name: str, blank: float) -> Array:
        given = self.given(name)
        limits = np.where(np.isnan(given), blank, given)
        if self.annual:
            limits[:] = limits.min(axis=1, keepdims=True)
        return _read_only(limits)

    def _resolve(self, described: RatingField) -> Array:
        name, years = described.name, np.array(self.years)
        values = np.full((len(years), 12), np.nan)
        stated = _stated(self.ratings, described, self.unit, self.seasons)
        # A capacity is needed in every year, but a later tie to a neighbour is not there today.
        needed = name in (*_CAPACITIES, "power_factor")
        dates = [date for date, _ in stated] if needed else map(_date, self.ratings)
        earliest = min(dates, default=_UNDATED)
        for (date, season), rivals in sorted(stated.items()):
            begun = years >= date if date > earliest else np.ones(len(years), dtype=bool)
            values[begun[:, None] & self._months_of(season)] = _cautious(described, rivals)
        if described.holds != "power" and stated:
            # What is typed for only one season is a fact of the site, and holds in the others.
            pick = np.fmin if described.cautious == "lowest" else np.fmax
            values = np.where(np.isnan(values), pick.reduce(values, axis=1)[:, None], values)
        if described.of_study and (shared := getattr(self.economics, name)) is not None:
            values[np.isnan(values)] = described.as_number(shared)
        return values

    def _months_of(self, season: str) -> Array:
        if not season:
            return np.ones(12, dtype=bool)
        written = (r.season for r in self.ratings if _season_key(r.season, self.seasons) == season)
        months = self.first_month - 1 + np.arange(12)
        return in_season(season_named(min(written), self.seasons), months)

    def _transformers(self, stage: int) -> Transformers:
        firm = [r for r in self.ratings if _date(r) <= stage and r.size("firm") is not None]
        latest = max(map(_date, firm), default=_UNDATED)
        lists = [
            Transformers(
                tuple(rating.convert(size, self.unit) for size in rating.transformers),
                rating.unit or self.unit,
                latest == stage,
                rating.transformers,
            )
            for rating in firm
            if rating.transformers and _date(rating) == latest
        ]
        return min(lists, key=lambda listed: (sum(listed.sizes), listed), default=Transformers())

    def _gap_warnings(self) -> Iterator[Message]:
        for kind in _CAPACITIES:
            limits = self.limits(kind)
            if limits is not None and np.isinf(limits).any():
                yield Message("Some months have no rating, so no risk is counted in them.")
            dates = [_date(rating) for rating in self.ratings if rating.value(kind) is not None]
            if dates and min(dates) > self.years[0]:
                yield Message(
                    "The first rating is dated {year}, and was used for earlier years too. "
                    "Add today's rating if it is lower.",
                    year=year_label(min(dates), self.first_month),
                )

    def _firm_warnings(self) -> Iterator[Message]:
        lowered = (self._power("firm", np.inf) > self.firm * _ROUNDING).any(axis=1)
        if lowered.any():
            yield Message(
                "In {year}, the firm capacity from another rating would exceed the normal "
                "capacity, so it was lowered to that. Give both capacities in the same row.",
                year=year_label(self.years[int(lowered.argmax())], self.first_month),
            )

    def _season_warnings(self) -> Iterator[Message]:
        names = {season_key(rating.season) for rating in self.ratings if rating.seasonal}
        if names and self.annual:
            yield Message(
                "Annual peaks do not say in which season they fell, so each is set against the "
                "lowest seasonal rating. Load seasonal or monthly peaks to use them all."
            )
        elif names - {season_key(season.name) for season in self.seasons}:
            hot, cold = (months_text(season_named(name, self.seasons)) for name in _STAND_INS)
            yield Message(
                "Loads cannot show which season is the hot one. Summer ratings were applied to "
                "the high season (months {hot}), and winter ratings to the low one. "
                "If the peak is in the cold months, name the seasons{aside}.",
                hot=hot,
                aside=Aside("seasons", f"summer={cold},winter={hot}"),
            )


def rating_schedule(
    ratings: Sequence[Rating], forecast: Forecast, economics: Economics = _NO_ECONOMICS
) -> RatingSchedule:
    """Resolve a substation's ratings over the years of its forecast.

    Parameters
    ----------
    ratings : sequence of Rating
        In any order.
    forecast : Forecast
        Gives the years, the seasons and the unit of the peaks.
    economics : Economics, optional
        The study's values, for the fields that the ratings leave blank.

    Returns
    -------
    RatingSchedule
    """
    years = forecast.years.tolist()
    return schedule_over(years, ratings, forecast.history, forecast.settings, economics)


def schedule_over(
    years: Sequence[int],
    ratings: Sequence[Rating],
    history: PeakHistory,
    settings: Settings,
    economics: Economics = _NO_ECONOMICS,
) -> RatingSchedule:
    """As `rating_schedule`, over consecutive planning years and before there is a forecast."""
    annual = history.periods is not None and len(history.periods.seasons) < 2
    calendar = settings.seasons, settings.first_month, annual
    return _shared(tuple(ratings), tuple(years), history.unit, *calendar, economics)


@lru_cache(maxsize=32)
def _shared(*arguments: Any) -> RatingSchedule:
    """A substation's risk, energy and options all ask for the same schedule."""
    return RatingSchedule(*arguments)


def latest_date(ratings: Sequence[Rating], year: int) -> int:
    """The year of the newest ratings that hold in `year`, or -1 for undated ones."""
    dates = [_date(rating) for rating in ratings]
    return max((date for date in dates if date <= year), default=min(dates, default=_UNDATED))


def ratings_in_force(ratings: Sequence[Rating], year: int) -> list[Rating]:
    """The rows that have begun by `year`, or else the first, which stand in for them."""
    latest = latest_date(ratings, year)
    return [rating for rating in ratings if _date(rating) <= latest]


def conflicts(
    ratings: Sequence[Rating], unit: str, seasons: Seasons, first_month: int
) -> list[Message]:
    """A sentence for each year and season on which rows disagree. Rows may complete each other."""
    slots = [(_date(rating), _season_key(rating.season, seasons)) for rating in ratings]
    repeated = [r for r, slot in zip(ratings, slots, strict=True) if slots.count(slot) > 1]
    if not repeated:
        return []
    disputed: dict[tuple[int, str], Message] = {}
    for described in RATING_FIELDS.values():
        if described.holds != "key":
            for slot, rivals in _stated(repeated, described, unit, seasons).items():
                if len({_rounded(value) for value in rivals}) > 1:
                    disputed.setdefault(slot, described.label)
    names = {season_key(season.name): season.name for season in seasons}
    return [
        Message(
            "Two ratings are for the same year ({year}) and season ({season}), but differ in "
            "this: {field}.",
            year=Message("today") if date == _UNDATED else year_label(date, first_month),
            season=names.get(season, season) or WHOLE_YEAR.name,
            field=label,
        )
        for (date, season), label in sorted(disputed.items())
    ]


def season_named(name: str, seasons: Seasons) -> Season:
    """The season that a rating names. A blank is the whole year."""
    known = {season_key(season.name): season for season in seasons} | {"": WHOLE_YEAR}
    if season := known.get(_season_key(name, seasons)):
        return season
    raise InputError(
        Message(
            "A rating is for season '{name}', but the seasons are: {known}. Rename one of them.",
            name=name,
            known=", ".join(season.name for season in seasons),
        )
    )


def _season_key(name: str, seasons: Seasons) -> str:
    key = season_key(name)
    if key in _STAND_INS and {season_key(season.name) for season in seasons} == {HIGH, LOW}:
        return _STAND_INS[key]
    return key


def _stated(
    ratings: Sequence[Rating], described: RatingField, unit: str, seasons: Seasons
) -> dict[tuple[int, str], list[Any]]:
    """What the rows give for each year and season, with powers in `unit`."""
    found = defaultdict(list)
    for rating in ratings:
        value = rating.value(described.name)
        if value is None or (described.holds == "sizes" and not len(value)):
            continue
        if described.holds == "sizes":
            number: Any = sorted(rating.convert(size, unit) for size in value)
        elif described.holds == "power":
            number = rating.convert(value, unit)
        else:
            number = described.as_number(value)
        found[_date(rating), _season_key(rating.season, seasons)].append(number)
    return found


def _cautious(described: RatingField, values: Sequence[float]) -> float:
    return min(values) if described.cautious == "lowest" else max(values)


def _rounded(value: Any) -> tuple[str, ...]:
    return tuple(f"{number:.9g}" for number in np.atleast_1d(value))


def _date(rating: Rating) -> int:
    return rating.year or _UNDATED


def _read_only(values: Array) -> Array:
    values.flags.writeable = False
    return values
