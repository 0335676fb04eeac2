"""The flags that give a study its ratings from a file."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from forecasting import InputError
from forecasting.intake.ratings.file import RATINGS
from forecasting.intake.ratings.overrides import filled
from forecasting.intake.rereading import keeping_choices, read_ratings_for
from forecasting.messages import Message
from forecasting.planning import Study, with_ratings
from forecasting.study.rating_fields import RATING_FIELDS
from peakplan.cli.arguments import (
    Arguments,
    Parser,
)
from peakplan.cli.file_flags import FileFlags
from peakplan.cli.loading import (
    checked_entries,
    study_before_overrides,
)
from peakplan.cli.overrides import overridden_study
from peakplan.features.ratings.energy_flags import rating_flags, with_economics

RATINGS_FLAGS = FileFlags("ratings", RATINGS)


def add_ratings_flags(parser: Parser) -> None:
    parser.add_argument(
        "--ratings", type=Path, help="needed unless the study or the file of peaks has them"
    )
    RATINGS_FLAGS.add_to(parser.add_argument)


def with_ratings_file(study: Study, arguments: Arguments) -> Study:
    if not (reread := RATINGS_FLAGS.run(arguments, partial(read_ratings_for, study))):
        return study
    RATINGS_FLAGS.tell(*reread.result.notices)
    return keeping_choices(with_ratings(study, reread.result), reread.choices)


def rated_study(arguments: Arguments) -> Study:
    study = before = with_economics(study_before_overrides(arguments), arguments)
    study = with_ratings_file(study, arguments)
    study = checked_entries(before, _with_rating_flags(study, arguments), arguments)
    ratings = [rating for own in study.assumptions.values() for rating in own.ratings]
    if not (ratings or arguments.ratings):
        raise InputError(Message("There are no ratings. Pass --ratings FILE."))
    return overridden_study(study, arguments)


def _with_rating_flags(study: Study, arguments: Arguments) -> Study:
    if not (named := rating_flags(study, arguments)):
        return study
    if "unit" in named and not any(
        RATING_FIELDS[name].holds in ("power", "sizes") for name in named
    ):
        raise InputError(
            Message(
                "--capacity-unit is that of --transformers and --transfer-capacity. "
                "For a file of ratings, pass --ratings-unit."
            )
        )
    assumptions = dict(study.assumptions)
    for name, history in study.sites.items():
        ratings = filled(study.of(name).ratings, history, history.end // 12, **named)
        assumptions[name] = replace(study.of(name), ratings=ratings)
    return replace(study, assumptions=assumptions)
