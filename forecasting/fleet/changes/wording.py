"""The sentence that says how a substation has moved, and names the main cause."""

from dataclasses import fields
from typing import Any

import numpy as np

from forecasting.fleet.changes.causes import RULES
from forecasting.fleet.changes.movement import Movement
from forecasting.fleet.changes.stages import Outcome, Stage
from forecasting.forecast import Forecast
from forecasting.messages import Message, plural
from forecasting.peaks.history import PeakHistory, month_label, month_number, year_label
from forecasting.risk.case import Case
from forecasting.risk.decision import ACTIONS
from forecasting.study.criterion import STANDARDS
from forecasting.study.rating_fields import RATING_FIELDS
from forecasting.study.study import Study

_STATES = ACTIONS | {
    "absent": Message("Not in the study"),
    "closed": Message("Closed"),
    "no-rating": Message("No rating"),
    "failed": Message("Failed"),
}
_AGENTS = {
    "data": Message("the new peaks"),
    "weather": Message("the change of weather inputs"),
    "corrections": Message("the corrections to its peaks"),
    "loads": Message("the changes to its block loads"),
    "transfers": Message("the changes to its load transfers"),
    "end-uses": Message("the changes to its end uses"),
    "forecast": Message("the new forecast settings"),
    "version": Message("the new version of Peakplan"),
}
_SETTINGS = {
    "normal_risk": Message("the accepted risk on the normal rating (%)"),
    "firm_risk": Message("the accepted risk on the firm rating (%)"),
    "lead_years": Message("the lead time in years"),
    "standard": Message("the planning standard"),
    "tolerance": Message("the tolerance (%)"),
    "discount_rate": Message("the discount rate (%)"),
    "overload_cost": Message("the cost of overload"),
    "lost_load_value": Message("the value of lost load"),
    "outage_rate": Message("the outage rate (% a year)"),
    "repair_months": Message("the repair time in months"),
    "load_factor": Message("the load factor"),
}
_LEAST_SURPRISE = 1.0  # percent
_ALONE = 0.25  # if no other year has this share of the largest surprise, a mean would mislead


def outcome_text(outcome: Outcome) -> Message:
    """Such as "Watch, at risk from 2031"."""
    if outcome.need_year is None or not outcome.is_planned:
        return _STATES[outcome.action]
    year = year_label(outcome.need_year, outcome.first_month)
    return Message("{action}, at risk from {year}", action=_STATES[outcome.action], year=year)


def explanation(move: Movement, before: Stage, after: Stage, year: int, size: float) -> Message:
    """`after` is the stage that did most, and `size` its cause's change of POE50 in `year`."""
    old, new = move.old, move.new
    if new.action == "closed":
        return Message("It has closed, so it is no longer planned.")
    if new.action == "absent":
        return Message("It is no longer in the study.")
    if old.action == "absent":
        return Message("It is new to the study.")
    if old.action == "closed":
        return Message("It has reopened.")
    if new.problem:
        return Message("{move}: {problem}", move=_move(move), problem=new.problem)
    if after.step in RULES:
        assert before.case is not None
        assert after.case is not None
        reason = own_rule(before, after, year) or fleet_rule(after.step, before.case, after.case)
    else:
        reason = _event(move, before, after) or _shift(move, before, after, year, size)
    return Message("{move}: {reason}.", move=_move(move), reason=reason)


def _move(move: Movement) -> Message:
    old, new = move.old, move.new
    if move.kind == "action":
        return Message("From “{old}” to “{new}”", old=_STATES[old.action], new=_STATES[new.action])
    told = "order_by" if move.kind == "order" else "need_year"
    was, now = (
        year_label(year, outcome.first_month) if (year := getattr(outcome, told)) else None
        for outcome in (old, new)
    )
    if move.kind == "order":
        return Message("The year to order moved from {old} to {new}", old=was, new=now)
    if was is None:
        return Message("Newly at risk from {year}", year=now)
    if now is None:
        return Message("It was at risk from {year}, and no longer is", year=was)
    if move.sooner > 0:
        return Message("Brought forward from {old} to {new}", old=was, new=now)
    return Message("Deferred from {old} to {new}", old=was, new=now)


def _event(move: Movement, before: Stage, after: Stage) -> Message | None:
    """What changes an action though the forecast may not have moved."""
    old, new = move.old, move.new
    if new.is_planned and not old.is_planned:
        return Message("it can be planned after {cause}", cause=_agent(before, after))
    if move.kind != "action" or after.step != "data":
        return None
    if new.reason == "exceeded":
        return Message("a peak of the last twelve months exceeded a rating")
    if new.reason == "one-peak":
        return Message("the need rests on one recorded peak")
    if new.action == "order" and old.order_by and old.order_by <= move.this_year:
        year = year_label(old.order_by, old.first_month)
        return Message("the earlier plan said to order by {year}, and that has come", year=year)
    if old.action == "planned" and old.action_year and old.action_year <= move.this_year:
        year = year_label(old.action_year, old.first_month)
        return Message("what was planned for {year} is now taken to be in service", year=year)
    if old.reason == "exceeded" and move.pressing < 0:
        return Message("the peak that exceeded a rating is now over a year old")
    later = before.case and after.case and after.case.planning_month > before.case.planning_month
    if later and move.pressing > 0 and new.need_year and new.need_year > move.this_year:
        year = year_label(new.need_year, new.first_month)
        return (
            None if move.sooner > 0 else Message("the need in {year} has drawn nearer", year=year)
        )
    return None


def _shift(move: Movement, before: Stage, after: Stage, year: int, size: float) -> Message:
    assert after.case is not None
    values = {"cause": _agent(before, after), "year": year_label(year, move.new.first_month)}
    if size == 0 or size * move.direction < 0:
        if move.direction > 0:
            return Message("{cause} raised its risk, though not its POE50 for {year}", **values)
        if move.direction < 0:
            return Message("{cause} lowered its risk, though not its POE50 for {year}", **values)
        return Message("it follows from {cause}", cause=values["cause"])
    if after.step == "data" and (surprise := _surprise(before, after.case, size)):
        return surprise
    values["size"] = _load(abs(size), after.case)
    if size > 0:
        return Message("{cause} raised POE50 for {year} by {size}", **values)
    return Message("{cause} lowered POE50 for {year} by {size}", **values)


def _load(size: float, case: Case, figures: int = 3) -> Message:
    number = Message("{size:,.10g}", size=float(f"{size:.{figures}g}"))
    unit = case.history.unit
    return Message("{number} {unit}", number=number, unit=unit) if unit else number


def _surprise(before: Stage, case: Case, size: float) -> Message | None:
    """The highest peak of each new twelve months, against the median that was forecast for it."""
    forecast, history = before.forecast, case.history
    if forecast is None:
        return None
    since = forecast.history.end
    gaps: list[float] = []
    for end in range(history.end, since, -12):
        new = (
            (history.months >= max(end - 12, since)) & (history.months < end) & (history.peaks > 0)
        )
        months = np.isin(forecast.horizon.months, history.months[new])
        if months.any() and months.sum() == new.sum() and (end - 12 >= since or not gaps):
            expected = np.median(forecast.distribution.highest(months).max(axis=0))
            gaps.append(100 * (history.peaks[new].max() / expected - 1) if expected > 0 else np.nan)
    if not (side := _side(float(np.mean(gaps)) if gaps else np.nan, size)):
        side = _side(_monthly_gap(forecast, history), size)  # one spike can hide a fall
        return side and Message(
            "the new monthly peaks were typically {side} the forecast", side=side
        )
    if history.end - since < 12:
        return Message("the highest new peak came in {side} the forecast", side=side)
    *rest, furthest = sorted(np.sign(size) * np.array(gaps))
    if rest and rest[-1] < _ALONE * furthest:
        return Message(
            "one of the last {count} years' peaks came in {side} the forecast",
            count=len(gaps),
            side=_side(np.sign(size) * furthest, size),
        )
    return plural(
        len(gaps),
        Message("the last year's peak came in {side} the forecast", side=side),
        Message(
            "the last {count} years' peaks came in {side} the forecast, on average",
            count=len(gaps),
            side=side,
        ),
    )


def _monthly_gap(forecast: Forecast, history: PeakHistory) -> float:
    """The median percentage by which the new months exceeded their own POE50."""
    new = (history.months >= forecast.history.end) & (history.peaks > 0)
    _, held, seen = np.intersect1d(
        forecast.horizon.months, history.months[new], return_indices=True
    )
    if history.periods or not held.size:
        return np.nan
    expected = forecast.monthly().ravel()[held]
    return 100 * float(
        np.median(history.peaks[new][seen] / np.where(expected > 0, expected, np.nan)) - 1
    )


def _side(gap: float, size: float) -> Message | None:
    """None unless the gap lies the way that the forecast has moved."""
    if not np.sign(size) * gap >= _LEAST_SURPRISE:
        return None
    if gap > 0:
        return Message("{percent:.0f}% above", percent=gap)
    return Message("{percent:.0f}% below", percent=-gap)


def _agent(before: Stage, after: Stage) -> Message:
    old, new = before.case, after.case
    if old is None or new is None or after.step == "version":
        return _AGENTS[after.step]
    own = ("history", "settings", "changes", "end_uses", "override")
    if old.lessons != new.lessons and all(getattr(old, name) == getattr(new, name) for name in own):
        return Message("what the model learned from changes at other substations")
    if after.step == "data" and new.history.end <= old.history.end:
        return Message("the changes to the recorded peaks")
    if after.step == "forecast" and old.override != new.override:
        if new.override:
            return Message("the planner's forecast")
        return Message("the return to the model's forecast")
    if after.step == "loads":
        added, removed = set(new.changes) - set(old.changes), set(old.changes) - set(new.changes)
        if len(names := {load.name for load in added | removed}) == 1 and (name := names.pop()):
            if added and removed:
                return Message("the change to '{name}'", name=name)
            if added:
                return Message("the new entry '{name}'", name=name)
            return Message("the removal of '{name}'", name=name)
    return _AGENTS[after.step]


def own_rule(before: Stage, after: Stage, year: int) -> Message | None:
    """How a substation's own ratings or options changed. None if the change is the fleet's."""
    old, new = before.case, after.case
    if old is None or new is None:
        return None
    if after.step == "prices" and old.alternatives != new.alternatives:
        return Message("its options changed")
    if after.step != "ratings" or old.ratings == new.ratings:
        return None
    if not (old.ratings and new.ratings):
        return (
            Message("it was given ratings") if new.ratings else Message("its ratings were removed")
        )
    others = [
        described.label
        for name, described in RATING_FIELDS.items()
        if {getattr(rating, name) for rating in old.ratings} - {None}
        != {getattr(rating, name) for rating in new.ratings} - {None}
    ]
    if RATING_FIELDS["security"].label not in others and (sizes := _capacity(before, after, year)):
        return sizes
    if len(others) == 1:
        return Message("its ratings changed under “{field}”", field=others[0])
    return Message("its ratings changed")


def _capacity(before: Stage, after: Stage, year: int) -> Message | None:
    """The rating that decides, or else the other, in the year nearest to `year` that differs."""
    old, new = before.assessment, after.assessment
    if old is None or new is None or not np.array_equal(old.forecast.years, new.forecast.years):
        return None
    pairs = [(Message("its firm rating"), old.firm, new.firm)]
    pairs += [(Message("its normal rating"), old.normal, new.normal)] * (not new.firm_only)
    pairs.sort(key=lambda pair: bool(pair[1] and pair[2]) and _same_need(*pair[1:]))
    for rating, was, now in pairs:
        if (
            was
            and now
            and (differs := np.flatnonzero(~np.isclose(was.capacity, now.capacity))).size
        ):
            at = differs[np.abs(new.forecast.years[differs] - year).argmin()]
            if np.isfinite(was.capacity[at] + now.capacity[at]):
                return Message(
                    "{rating} for {year} changed from {old} to {new}",
                    rating=rating,
                    year=year_label(new.forecast.years[at], new.case.settings.first_month),
                    old=_load(was.capacity[at], new.case, 5),
                    new=_load(now.capacity[at], new.case, 5),
                )
    return None


def _same_need(was: Any, now: Any) -> bool:
    return bool(was.first_year == now.first_year)


def fleet_rule(rule: str, old: Case | Study, new: Case | Study) -> Message:
    """How the fleet's standard, prices or planning date changed."""
    if rule == "date":
        was, now = (
            month_label(month_number(day.year, day.month))
            if day
            else Message("the end of the data")
            for day in (old.planning_date, new.planning_date)
        )
        return Message("the planning date moved from {old} to {new}", old=was, new=now)
    if rule == "ratings":
        return Message("a neighbour's ratings changed")
    part = "criterion" if rule == "standard" else "economics"
    before, after = getattr(old, part), getattr(new, part)
    names = [f.name for f in fields(before) if getattr(before, f.name) != getattr(after, f.name)]
    clauses = [
        Message(
            "{setting} changed from {old} to {new}",
            setting=_SETTINGS[name],
            old=_setting(getattr(before, name)),
            new=_setting(getattr(after, name)),
        )
        for name in names
        if name in _SETTINGS
    ]
    if rule == "prices" and old.catalogue != new.catalogue:
        clauses.append(Message("the catalogue of transformers changed"))
    text = clauses[0] if clauses else Message("the pricing changed")
    for clause in clauses[1:]:
        text = Message("{first}, and {second}", first=text, second=clause)
    return text


def _setting(value: Any) -> Message:
    if value is None or value == "":
        return Message("blank")
    if value in STANDARDS:
        return Message("“{text}”", text=STANDARDS[value])
    return Message("{size:,.10g}", size=value)
