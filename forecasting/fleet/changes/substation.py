"""What changed at one substation: its POE50 by cause, its decision, and the reason."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.fleet.changes import wording
from forecasting.fleet.changes.causes import CAUSES, RULES
from forecasting.fleet.changes.movement import Movement
from forecasting.fleet.changes.stages import Journey, Outcome, Stage
from forecasting.horizon import planning_year
from forecasting.messages import InputError, Message
from forecasting.methods import prepare_fits
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory
from forecasting.risk.assessment import Assessment

_FIGURES = 6  # beyond them, sample paths hold only rounding error


class RuleChange(NamedTuple):
    """A changed rating, standard, price or date, and the outcome just before and after it.

    `detail` is None where the change is the whole fleet's.
    """

    rule: str
    detail: Message | None
    was: Outcome
    now: Outcome
    moved: bool


@dataclass(frozen=True, eq=False)
class SubstationChange:
    """`causes` has a row for each shared year, and a column for each cause and the total.

    `old_levels` and `new_levels` are POE50 and POE10 by year, or None where there is no load.
    Only a mover has a `sentence`. `year` is the one whose POE50 explains the move best.
    `history` and `ratings` are the later plan's, to draw.
    """

    unit: str
    was: Outcome
    now: Outcome
    year: int
    first_month: int
    causes: pd.DataFrame
    old_levels: pd.DataFrame | None
    new_levels: pd.DataFrame | None
    sentence: Message | None
    main_cause: str
    rules: tuple[RuleChange, ...]
    notes: tuple[Message, ...]
    history: PeakHistory
    ratings: dict[str, Array]


def prepare_journeys(journeys: Sequence[Journey]) -> None:
    prepare_fits([arguments for journey in journeys for arguments in journey.fits()])


def substation_change(journey: Journey) -> SubstationChange:
    stages = journey.stages()
    old, new = stages[0], stages[-1]
    years = _shared_years(old, new)
    case = new.case or old.case
    assert case is not None
    first_month = case.settings.first_month
    changes, notes = _changes(stages, years)
    this_year = planning_year(case.planning_month, first_month)
    move = Movement(old.outcome, new.outcome, int(years[0]), int(years[-1]), this_year)
    year = move.telling_year(case.earliest_service_year)
    sentence, main_cause = None, ""
    if move.kind:
        in_year = changes[:, year - move.first]
        at = move.main_step(stages, in_year.tolist())
        main_cause = stages[at].step
        size = sum(in_year[n] for n, stage in enumerate(stages[1:]) if stage.step == main_cause)
        sentence = wording.explanation(move, stages[at - 1], stages[at], year, float(size))
    rules = (
        _rule_change(move, before, after, year)
        for before, after in pairwise(stages)
        if after.step in RULES and old.case and new.case
    )
    return SubstationChange(
        case.history.unit,
        move.old,
        move.new,
        year,
        first_month,
        _by_cause(stages, changes, years),
        old.levels,
        new.levels,
        sentence,
        main_cause,
        tuple(rules),
        notes,
        case.history,
        _ratings(new.assessment),
    )


def _ratings(result: Assessment | None) -> dict[str, Array]:
    if result is None:
        return {}
    risks = {"normal": None if result.firm_only else result.normal, "firm": result.firm}
    return {kind: risk.capacity for kind, risk in risks.items() if risk}


def _shared_years(old: Stage, new: Stage) -> Array:
    if new.problem:
        raise InputError(new.problem)
    if old.problem and new.levels is None:
        raise InputError(Message("The earlier plan had no forecast. {reason}", reason=old.problem))
    spans = [stage.levels.index.to_numpy() for stage in (old, new) if stage.levels is not None]
    if not (years := np.intersect1d(spans[0], spans[-1])).size:
        raise InputError(
            Message("The two forecasts have no year in common. Lengthen the earlier one's horizon.")
        )
    return years


def _changes(stages: Sequence[Stage], years: Array) -> tuple[Array, tuple[Message, ...]]:
    """As (steps, years). A stage with no forecast hands its change on to the next."""
    levels, notes = [np.nan_to_num(stages[0].poe50(years))], []
    if stages[0].problem:
        notes.append(Message("The earlier plan had no forecast of it, so it starts from zero."))
    for stage in stages[1:]:
        level = stage.poe50(years)
        levels.append(np.where(np.isnan(level), levels[-1], level))
        if stage.problem and not notes:
            notes.append(
                Message(
                    "It has no forecast at the step '{step}', so that step's change is counted "
                    "under a later one. {reason}",
                    step=(CAUSES | RULES)[stage.step],
                    reason=stage.problem,
                )
            )
    return np.diff(levels, axis=0), tuple(notes)


def _by_cause(stages: Sequence[Stage], changes: Array, years: Array) -> pd.DataFrame:
    """Rounded before they are added, so that the printed figures add up too."""
    sums, places = np.zeros((len(CAUSES), len(years))), list(CAUSES)
    for stage, change in zip(stages[1:], changes, strict=True):
        # A rule moves POE50 only through a rating's power factor, which converts end uses.
        sums[places.index(stage.step if stage.step in CAUSES else "end-uses")] += change
    highest = np.nanmax([stages[0].poe50(years), stages[-1].poe50(years)]) or 1
    decimals = _FIGURES - 1 - int(np.floor(np.log10(highest)))
    sums = sums.round(decimals)
    columns = np.vstack([sums, sums.sum(axis=0).round(decimals)]) + 0.0  # no minus zero
    return pd.DataFrame(columns.T, years, [*CAUSES, "total"])


def _rule_change(whole: Movement, before: Stage, after: Stage, year: int) -> RuleChange:
    move = Movement(before.outcome, after.outcome, whole.first, whole.last, whole.first)
    detail = wording.own_rule(before, after, year)
    return RuleChange(after.step, detail, move.old, move.new, bool(move.kind))
