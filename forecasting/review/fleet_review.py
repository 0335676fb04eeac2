"""A whole study's findings, weighed and put in order of their effect."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import pandas as pd

from forecasting.inputs.quality.checks import Finding, findings_table
from forecasting.inputs.quality.edits import Edit
from forecasting.messages import InputError
from forecasting.numerics.batch import Batch, run_batch
from forecasting.numerics.parallel import Workers
from forecasting.review.effects import WeighedFinding
from forecasting.review.fleet_findings import accepted, findings_of
from forecasting.review.urgency import weigh
from forecasting.risk.case import Case, Doubt
from forecasting.risk.study_cases import untied_case
from forecasting.study.study import Study

MOST_SEARCHED = 250
_SECONDS_EACH = 0.05  # a fit as it stands, and one or two with findings resolved


def reviewed_cases(study: Study, *, tied: bool = True) -> Callable[[str], Case]:
    """Like `study.case`, but its cases also know of the findings that take a fleet to see.

    In a very large fleet the search would hold up every result and find few transfers, so there
    each end's own step stands in for one. Unless `tied`, they have no transfers over ties.
    """
    found = {} if len(study.histories) > MOST_SEARCHED else findings_of(study)
    return partial(_case, study, found, tied=tied)


def _case(
    study: Study, found: Mapping[str, tuple[Finding, ...]], name: str, *, tied: bool = False
) -> Case:
    case = study.case(name) if tied else untied_case(study, name)
    if name not in found:
        return case
    return replace(case, doubts=tuple(_doubt(study, case, finding) for finding in found[name]))


def _doubt(study: Study, case: Case, finding: Finding) -> Doubt:
    """A transfer is entered in a study of its two ends alone, as the fleet's would be slow."""
    if not finding.partner:
        return Doubt.of(finding)
    name = case.history.substation
    edits: tuple[Edit, ...] = ()
    with suppress(InputError):
        pair = Study((case.history, untied_case(study, finding.partner).history))
        edits = accepted(pair, name, finding).adjustments.edits_of(name)
    return Doubt(finding, edits)


@dataclass(frozen=True, eq=False)
class Review:
    """`weighed` has each substation's findings, in order of date."""

    weighed: Mapping[str, tuple[WeighedFinding, ...]]
    _batch: Batch | None = field(default=None, repr=False)

    def ranked(self) -> list[tuple[str, WeighedFinding]]:
        """The urgent first, then by effect. A transfer comes once, at its graver end."""
        every = [(name, item) for name, each in self.weighed.items() for item in each]
        once: dict[Any, tuple[str, WeighedFinding]] = {}
        for name, item in sorted(every, key=lambda pair: (pair[1].rank, pair[0])):
            finding = item.finding
            ends = frozenset((name, finding.partner))
            same = (ends, finding.first, finding.last) if finding.partner else (name, finding)
            once.setdefault(same, (name, item))
        return list(once.values())

    def table(self) -> pd.DataFrame:
        """`effect` is the change of the POE10 in percent, and `consequence` says it in words."""
        found = {name: [item.finding for item in each] for name, each in self.weighed.items()}
        every = [item for each in self.weighed.values() for item in each]
        columns: dict[str, list[Any]] = {
            "urgent": [item.urgent for item in every],
            "effect": [round(item.percent, 2) + 0.0 for item in every],
            "consequence": [item.describe() for item in every],
        }
        return findings_table(found, columns)


def review_fleet(
    study: Study,
    workers: Workers | None = None,
    progress: Callable[[float], Any] | None = None,
    only: Iterable[str] | None = None,
    *,
    previous: Review | None = None,
) -> Review:
    """Find suspect data in every substation, and measure each finding's effect on the result.

    Parameters
    ----------
    study : Study
        Any study.
    workers : Workers, optional
        Where to run. By default, long work uses every core.
    progress : callable, optional
        Called now and then with the share that is done, from 0 to 1.
    only : iterable of str, optional
        The substations to review. By default, all.
    previous : Review, optional
        An earlier review. Substations that have not changed since are not fitted again.

    Returns
    -------
    Review
        The findings by substation. Its `table` is what ``peakplan check`` prints.
    """
    found = findings_of(study)
    names = [name for name in (study.originals if only is None else only) if found.get(name)]
    cases = {name: _case(study, found, name) for name in names}
    earlier = previous._batch if previous else None
    batch = run_batch(weigh, cases, workers, progress, seconds_each=_SECONDS_EACH, previous=earlier)
    for problem in batch.problems.values():
        raise InputError(problem)
    return Review(batch.results, batch)
