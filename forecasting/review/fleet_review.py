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
from forecasting.numerics.parallel import Workers, map_in_order
from forecasting.review.effects import Weighed
from forecasting.review.fleet_findings import accepted, findings_of
from forecasting.risk.case import Case, Doubt
from forecasting.study.study import Study

MOST_SEARCHED = 250
_SECONDS_EACH = 0.05  # a fit as it stands, and one or two with findings resolved


def reviewed_cases(study: Study) -> Callable[[str], Case]:
    """Like `study.case`, but its cases also know of the findings that take a fleet to see.

    In a very large fleet the search would hold up every result and find few transfers, so there
    each end's own step stands in for one.
    """
    if len(study.histories) > MOST_SEARCHED:
        return study.case
    return partial(_case, study, findings_of(study))


def _case(study: Study, found: Mapping[str, tuple[Finding, ...]], name: str) -> Case:
    case = study.case(name)
    if name not in found:
        return case
    return replace(case, doubts=tuple(_doubt(study, case, one) for one in found[name]))


def _doubt(study: Study, case: Case, finding: Finding) -> Doubt:
    """A transfer is entered in a study of its two ends alone, as the fleet's would be slow."""
    if not finding.partner:
        return Doubt.of(finding)
    name = case.history.substation
    edits: tuple[Edit, ...] = ()
    with suppress(InputError):
        pair = Study((case.history, study.case(finding.partner).history))
        edits = accepted(pair, name, finding).adjustments.edits_of(name)
    return Doubt(finding, edits)


@dataclass(frozen=True, eq=False)
class Review:
    """`weighed` has each substation's findings, in order of date."""

    weighed: Mapping[str, tuple[Weighed, ...]]
    _cases: Mapping[str, Case] = field(default_factory=dict, repr=False)

    def ranked(self) -> list[tuple[str, Weighed]]:
        """The urgent first, then by effect. A transfer comes once, at its graver end."""
        every = [(name, one) for name, each in self.weighed.items() for one in each]
        once: dict[Any, tuple[str, Weighed]] = {}
        for name, one in sorted(every, key=lambda pair: (pair[1].rank, pair[0])):
            finding = one.finding
            ends = frozenset((name, finding.partner))
            same = (ends, finding.first, finding.last) if finding.partner else (name, finding)
            once.setdefault(same, (name, one))
        return list(once.values())

    def table(self) -> pd.DataFrame:
        """`effect` is the change of the POE10 in percent, and `consequence` says it in words."""
        found = {name: [one.finding for one in each] for name, each in self.weighed.items()}
        every = [one for each in self.weighed.values() for one in each]
        columns: dict[str, list[Any]] = {
            "urgent": [one.urgent for one in every],
            "effect": [round(one.percent, 2) + 0.0 for one in every],
            "consequence": [one.describe() for one in every],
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
    """Fits only the substations that have findings, and whose cases are not as in `previous`."""
    found = findings_of(study)
    names = [name for name in (study.originals if only is None else only) if found.get(name)]
    cases = {name: _case(study, found, name) for name in names}
    earlier = previous or Review({})
    weighed = {n: earlier.weighed[n] for n, case in cases.items() if earlier._cases.get(n) == case}
    new = [name for name in cases if name not in weighed]
    results = map_in_order(_weighed, [cases[name] for name in new], workers, _SECONDS_EACH)
    for done, result in enumerate(results, 1):
        weighed[new[done - 1]] = result
        if progress and (done % 10 == 0 or done == len(new)):
            progress(done / len(new))
    return Review({name: weighed[name] for name in cases}, cases)


def _weighed(case: Case) -> tuple[Weighed, ...]:
    return case.weighed()
