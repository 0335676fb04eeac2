"""The cases that a fleet's batches work on."""

from collections.abc import Sequence
from dataclasses import replace

from forecasting.messages import InputError, Message
from forecasting.methods import method_named
from forecasting.review.fleet_review import reviewed_cases
from forecasting.risk.case import Case
from forecasting.risk.cyclic.adoption import ratings_in_use
from forecasting.study.ratings import zero_firm_alone
from forecasting.study.study import Study

NO_RATING = Message("No rating has this name.")
NO_NORMAL_RATING = Message(
    "Its firm rating is zero, so it is planned to N. Give its normal rating to plan against."
)
NO_PEAKS = Message("No peaks have this name.")
_PRICING_SECONDS = 0.03  # for a substation, beside its fit


def without_unused_learning(study: Study) -> Study:
    """The same study, spared the pass over its fleet if its method learns nothing from that."""
    if method_named(study.settings.method).learns:
        return study
    return replace(study, settings=replace(study.settings, alone=True))


def rated_cases(
    study: Study, only: Sequence[str] | None, *, tied: bool = True
) -> tuple[dict[str, Case], dict[str, Message]]:
    """The cases in order of name, and why each other name in the data or the ratings has none.

    A substation that has closed is in neither.
    """
    study = without_unused_learning(study)
    cases, problems, case_of = {}, {}, reviewed_cases(study, tied=tied)
    for name in sorted(set(only or study.site_names)):
        if study.of(name).closed:
            continue
        try:
            ratings, _ = ratings_in_use(study, study.original(name).substation)
            if zero_firm_alone(ratings):
                problems[name] = NO_NORMAL_RATING
            elif ratings:
                cases[name] = case_of(name)
            else:
                problems[name] = NO_RATING
        except InputError as error:
            problems[name] = error.message
    for name, own in study.assumptions.items():
        if own.ratings and name not in study.site_names and not only:
            problems[name] = NO_PEAKS
    return cases, problems


def closed_names(study: Study, only: Sequence[str] | None) -> list[str]:
    return sorted(name for name in set(only or study.site_names) if study.of(name).closed)


def seconds_each(study: Study, *, priced: bool) -> float:
    """Roughly how long a substation takes, for the batch runner."""
    return method_named(study.settings.method).seconds + _PRICING_SECONDS * priced
