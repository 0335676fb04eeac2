"""One job for each rated substation, done again only where what it rests on has changed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from forecasting.messages import InputError, Message
from forecasting.methods import method_named
from forecasting.numerics.parallel import Workers, map_in_order
from forecasting.review.fleet_review import reviewed_cases
from forecasting.risk.case import Case
from forecasting.study.study import Study

Progress = Callable[[float], Any]
Worked = Mapping[Any, tuple[Any, Any]]  # by key: the job, and its result or the reason for none
_OWN_SECONDS = 0.03  # beside the fit


def rated_cases(
    study: Study, only: Sequence[str] | None
) -> tuple[dict[str, Case], dict[str, Message]]:
    """The cases in order of name, and why each other name in the data or the ratings has none."""
    if not method_named(study.settings.method).learns:
        study = replace(study, settings=replace(study.settings, alone=True))
    cases, problems, case_of = {}, {}, reviewed_cases(study)
    for name in sorted(set(only or study.originals)):
        try:
            if study.of(study.original(name).substation).ratings:
                cases[name] = case_of(name)
            else:
                problems[name] = Message("No rating has this name.")
        except InputError as error:
            problems[name] = error.message
    for name, own in study.assumptions.items():
        if own.ratings and name not in study.originals and not only:
            problems[name] = Message("No peaks have this name.")
    return cases, problems


def work(
    function: Callable[[Any], Any],
    jobs: Mapping[Any, Any],
    earlier: Worked,
    method: str,
    workers: Workers | None,
    progress: Progress | None,
) -> Worked:
    worked = {
        key: earlier[key] for key, job in jobs.items() if key in earlier and earlier[key][0] == job
    }
    new = [key for key in jobs if key not in worked]
    seconds = method_named(method).seconds + _OWN_SECONDS
    results = map_in_order(partial(_tried, function), [jobs[key] for key in new], workers, seconds)
    for done, (key, result) in enumerate(zip(new, results, strict=True), 1):
        worked[key] = jobs[key], result
        if progress and (done % 10 == 0 or done == len(new)):
            progress(done / len(new))
    return {key: worked[key] for key in jobs}


def _tried(function: Callable[[Any], Any], job: Any) -> Any:
    try:
        return function(job)
    except InputError as error:
        return error.message
