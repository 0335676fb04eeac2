"""Two plans of a fleet side by side: which substations have moved, and why."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.fleet.approvals.approving import approved_study
from forecasting.fleet.cases import seconds_each, without_unused_learning
from forecasting.fleet.changes import wording
from forecasting.fleet.changes.alignment import Aligned, aligned
from forecasting.fleet.changes.causes import CAUSES, RULES, steps_between
from forecasting.fleet.changes.stages import NO_LOAD, Journey, Outcome, Stored, Subject
from forecasting.fleet.changes.substation import (
    SubstationChange,
    prepare_journeys,
    substation_change,
)
from forecasting.messages import InputError, Message, plural
from forecasting.numerics.batch import Progress, run_batch
from forecasting.numerics.parallel import Workers
from forecasting.peaks.history import year_label
from forecasting.review.fleet_review import reviewed_cases
from forecasting.risk.case import Case
from forecasting.risk.decision import ACTIONS
from forecasting.study.approvals import Approval, ApprovedSite
from forecasting.study.study import Study
from forecasting.study.substation_names import current_names

_PLACES = {action: place for place, action in enumerate(ACTIONS)}


@dataclass(frozen=True, eq=False)
class PlanChanges:
    """What changed between two plans. `what_changed` makes it.

    Attributes
    ----------
    substations : mapping
        Each substation that could be compared, by its later name. The movers come first.
    problems : mapping of str to Message
        Why each other substation could not be.
    notes : tuple of Message
        Sentences on names, units, planning years, and the fleet's standard, prices and date.
    """

    substations: Mapping[str, SubstationChange]
    problems: Mapping[str, Message]
    notes: tuple[Message, ...]

    @property
    def movers(self) -> pd.DataFrame:
        """The substations whose action or year changed, from the most pressing.

        The columns are ``substation``, ``was``, ``now``, ``main_cause`` and ``explanation``.
        """
        rows = [
            (name, *map(wording.outcome_text, (own.was, own.now)), own.main_cause, own.sentence)
            for name, own in self.substations.items()
            if own.sentence
        ]
        columns = ["substation", "was", "now", "main_cause", "explanation"]
        return pd.DataFrame(rows, columns=columns, dtype=object)

    @property
    def rules(self) -> pd.DataFrame:
        """Changed ratings, standards, prices and dates, with the answer before and after each.

        A change for the whole fleet has a row only where it moves the answer. The columns are
        ``substation``, ``assumption``, ``detail``, ``before`` and ``after``.
        """
        rows = [
            (name, RULES[rule], detail or "", *map(wording.outcome_text, (was, now)))
            for name, own in self.substations.items()
            for rule, detail, was, now, moved in own.rules
            if detail or moved
        ]
        columns = ["substation", "assumption", "detail", "before", "after"]
        return pd.DataFrame(rows, columns=columns, dtype=object)

    def table(self, year: int | None = None) -> pd.DataFrame:
        """Split each substation's change of POE50 into its causes.

        Parameters
        ----------
        year : int, optional
            The planning year. By default, a mover takes the earlier of its two years at risk, and
            any other substation the tenth year that the plans share.

        Returns
        -------
        pandas.DataFrame
            ``substation``, ``year``, ``cause`` and ``change``, in the later plan's unit. Each
            substation's last row is its ``total``. See `lacking` for those that are left out.

        Raises
        ------
        InputError
            If no substation has the year in both plans.
        """
        lacking = self.lacking(year)
        if lacking and len(lacking) == len(self.substations):
            raise InputError(next(iter(lacking.values())))
        kept = {name: own for name, own in self.substations.items() if name not in lacking}
        years = [own.year if year is None else year for own in kept.values()]
        changes = [own.causes.loc[at] for own, at in zip(kept.values(), years, strict=True)]
        causes = [*CAUSES, "total"]
        return pd.DataFrame(
            {
                "substation": [name for name in kept for _ in causes],
                "year": np.repeat(years, len(causes)),
                "cause": causes * len(kept),
                "change": np.ravel(changes),
            }
        )

    def lacking(self, year: int | None) -> dict[str, Message]:
        """The substations that do not have a year in both plans, each with the years it has."""
        return {
            name: Message(
                "{year} is not in both forecasts. Choose a year from {first} to {last}.",
                year=year,
                first=int(own.causes.index[0]),
                last=int(own.causes.index[-1]),
            )
            for name, own in self.substations.items()
            if year is not None and year not in own.causes.index
        }

    def verdict(self) -> tuple[Message, ...]:
        """Sentences that count the substations whose action, or only whose year, has changed."""
        movers = [own for own in self.substations.values() if own.sentence]
        actions = sum(own.was.action != own.now.action for own in movers)
        years = len(movers) - actions
        if not movers:
            return (Message("No substation's action or year has changed."),)
        of_actions = plural(
            actions,
            Message("1 substation has a different action."),
            Message("{count} substations have a different action.", count=actions),
        )
        of_years = plural(
            years,
            Message("1 substation keeps its action, but its year has moved."),
            Message(
                "{count} substations keep their action, but their year has moved.", count=years
            ),
        )
        return (of_actions,) * bool(actions) + (of_years,) * bool(years)


def what_changed(
    old: Study | Approval,
    new: Study,
    workers: Workers | None = None,
    progress: Progress | None = None,
    only: Sequence[str] | None = None,
) -> PlanChanges:
    """Compare two plans, and split each substation's change of POE50 into its causes.

    The earlier study takes on the later one's inputs one cause at a time, so the causes add up
    exactly. The order is data, weather, corrections, loads, transfers, end uses and forecast.
    Ratings, the standard, prices and the planning date follow, and move only the decision.

    Parameters
    ----------
    old : Study or Approval
        The earlier plan. An approval starts from its stored results, and ``version`` is how far
        today's model departs from them on the same inputs.
    new : Study
        The later plan, whose names and units the result has.
    workers : Workers, optional
        Where to run. By default, long work uses every core.
    progress : callable, optional
        Called now and then with the share that is done, from 0 to 1.
    only : sequence of str, optional
        The substations to take. By default, all that are in either plan.

    Returns
    -------
    PlanChanges

    Examples
    --------
    >>> from forecasting import read_peaks
    >>> from forecasting.planning import LoadChange, Study, what_changed
    >>> old = Study(read_peaks("data/cfe_substation.csv").histories)
    >>> (name,) = old.originals
    >>> new = old.assuming(name, changes=(LoadChange("Mine", 7, 12),))
    >>> table = what_changed(old, new).table(15)
    >>> table.loc[table["change"] != 0, ["cause", "change"]]
       cause  change
    3  loads     7.0
    8  total     7.0
    """
    return _compared(old, new, workers, progress, only, untouched=True)


def movers_between(
    old: Study, new: Study, workers: Workers | None = None, progress: Progress | None = None
) -> PlanChanges:
    """Leaves out the substations that nothing has touched, so that a small edit costs little."""
    return _compared(old, new, workers, progress, None, untouched=False)


def _compared(
    old: Study | Approval,
    new: Study,
    workers: Workers | None,
    progress: Progress | None,
    only: Sequence[str] | None,
    *,
    untouched: bool,
) -> PlanChanges:
    inputs = approved_study(old) if isinstance(old, Approval) else old
    if not (inputs.histories and new.histories):
        raise InputError(Message("Both studies need peaks before they can be compared."))
    earlier = aligned(inputs, new)
    names = sorted(earlier.study.site_names | new.site_names)
    if only:
        names = [name if name in names else new.original(name).substation for name in only]
    journeys = _journeys(earlier.study, new, [n for n in names if n not in earlier.refused])
    if isinstance(old, Approval):
        for name, journey in journeys.items():
            if site := old.results.by_name.get(earlier.former.get(name, name)):
                stored = _stored(site, earlier.factors.get(name, 1))
                journeys[name] = journey._replace(stored=stored)
    jobs = {name: job for name, job in journeys.items() if untouched or len(job.steps) > 1}
    batch = run_batch(
        substation_change,
        jobs,
        workers,
        progress,
        seconds_each=seconds_each(earlier.study, priced=False) + seconds_each(new, priced=False),
        prepare=prepare_journeys,
    )
    results = dict(sorted(batch.results.items(), key=lambda pair: _rank(pair[1])))
    refused = {name: earlier.refused[name] for name in names if name in earlier.refused}
    notes = (*_of_alignment(earlier, new), *_of_rules(inputs, new, results))
    return PlanChanges(results, {**refused, **batch.problems}, notes)


def _journeys(old: Study, new: Study, names: Sequence[str]) -> dict[str, Journey]:
    """Both ends have the cases of the fleet's plan, so that they give the plan's own answers."""
    steps = list(steps_between(old, new))
    starts = _subjects(old, names, reviewed=True)
    ends = _subjects(new, names, reviewed=True) if steps else starts
    paths = {name: [("", starts[name])] for name in names}
    for step, study in steps:
        between = ends if study is steps[-1][1] else _subjects(study, names, reviewed=False)
        for name, path in paths.items():
            subject = _with_doubts(between[name], ends[name], starts[name])
            if subject != path[-1][1]:
                path.append((step, subject))
    return {
        name: Journey(name, tuple(path))
        for name, path in paths.items()
        if not (starts[name] in NO_LOAD and ends[name] in NO_LOAD)
    }


def _subjects(study: Study, names: Sequence[str], *, reviewed: bool) -> dict[str, Subject]:
    study = without_unused_learning(study)
    case_of: Callable[[str], Case] = reviewed_cases(study) if reviewed else study.case

    def subject(name: str) -> Subject:
        if name not in study.site_names:
            return "absent"
        try:
            return "closed" if study.of(name).closed else case_of(name)
        except InputError as error:
            return error.message

    return {name: subject(name) for name in names}


def _with_doubts(subject: Subject, *ends: Subject) -> Subject:
    """Searching the fleet for findings is slow, so a stage borrows those of an end like it."""
    if not isinstance(subject, Case):
        return subject
    for end in ends:
        if isinstance(end, Case) and (end.history, end.edits) == (subject.history, subject.edits):
            return replace(subject, doubts=end.doubts, poe_range=end.poe_range)
    return subject


def _stored(site: ApprovedSite, factor: float) -> Stored:
    outcome = Outcome(
        site.action or site.status,
        None if site.action == "check-data" else site.need_year,
        site.order_by,
        site.action_year,
        site.reason,
        site.first_month,
    )
    if site.annual is None:
        return Stored(replace(outcome, action=outcome.action.replace("no-peaks", "absent")), None)
    levels = pd.DataFrame({"poe50": site.annual.poe50, "poe10": site.annual.poe10}, site.years)
    return Stored(outcome, levels * factor)


def _rank(own: SubstationChange) -> tuple[bool, bool, int, int, int]:
    was, now = (_PLACES.get(outcome.action, len(_PLACES)) for outcome in (own.was, own.now))
    if own.sentence is None:
        return True, True, 0, 0, 0
    return False, own.was.action == own.now.action, min(was, now), now, own.year


def _of_alignment(earlier: Aligned, new: Study) -> Iterator[Message]:
    old, now = earlier.study, current_names(new)
    for name, former in earlier.former.items():
        yield Message("{name} was called {former}.", name=name, former=former)
    for name in old.originals:
        if now.get(name, name) != name:
            yield Message("{former} is now part of {name}.", former=name, name=now[name])
    if earlier.factors:
        yield Message("The earlier plan's loads are converted to the later plan's unit.")
    shared = (name for name in new.originals if name in old.originals)
    months = {(old.settings_of(n).first_month, new.settings_of(n).first_month) for n in shared}
    for was, first in sorted(pair for pair in months if pair[0] != pair[1]):
        example = max(history.end for history in new.histories) // 12 + 1
        yield Message(
            "The planning year started in month {old} and now starts in month {new}. So {was} is "
            "compared with {now}, and part of each change comes from that.",
            old=was,
            new=first,
            was=year_label(example, was),
            now=year_label(example, first),
        )


def _of_rules(old: Study, new: Study, results: Mapping[str, SubstationChange]) -> Iterator[Message]:
    moved = Counter(rule.rule for own in results.values() for rule in own.rules if rule.moved)
    for rule, differs in (
        ("standard", old.criterion != new.criterion),
        ("prices", (old.economics, old.catalogue) != (new.economics, new.catalogue)),
        ("date", old.planning_date != new.planning_date),
    ):
        if not differs:
            continue
        change, count = wording.fleet_rule(rule, old, new), moved[rule]
        if not count:
            yield Message("For the whole fleet, {change}. That moves no substation.", change=change)
        else:
            yield plural(
                count,
                Message("For the whole fleet, {change}. That moves 1 substation.", change=change),
                Message(
                    "For the whole fleet, {change}. That moves {count} substations.",
                    change=change,
                    count=count,
                ),
            )
