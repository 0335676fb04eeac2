"""The flags that give a study its ratings from a file."""

from dataclasses import replace
from pathlib import Path

from forecasting import Ambiguous, InputError, ReadOptions
from forecasting.inputs.options import CHOICES
from forecasting.intake.ratings.file import Ratings
from forecasting.intake.ratings.overrides import filled
from forecasting.intake.rereading import Reread, keeping_choices, read_ratings_for
from forecasting.messages import Message, flag
from forecasting.planning import Study, with_ratings
from forecasting.study.rating_fields import FILE_FIELDS, RATING_FIELDS
from peakplan.cli.arguments import (
    Arguments,
    Parser,
)
from peakplan.cli.loading import (
    checked_entries,
    study_before_overrides,
)
from peakplan.cli.output import tell
from peakplan.cli.overrides import overridden_study
from peakplan.features.ratings.energy_flags import rating_flags, with_economics

_COLUMN_OPTIONS = tuple(filter(None, (field.spelling.option for field in FILE_FIELDS)))
_RATINGS_OPTIONS = ("sheet", "decimal", "header_row", "unit", "duplicates", *_COLUMN_OPTIONS)


def add_ratings_flags(parser: Parser) -> None:
    parser.add_argument(
        "--ratings", type=Path, help="needed unless the study or the file of peaks has them"
    )
    parser.add_argument("--ratings-sheet", help="the sheet that holds the ratings")
    parser.add_argument("--ratings-decimal", choices=("point", "comma"))
    parser.add_argument("--ratings-header-row", type=int, metavar="N")
    parser.add_argument("--ratings-unit", metavar="UNIT", help="of capacities that state none")
    parser.add_argument(
        "--ratings-duplicates",
        choices=CHOICES["duplicates"],
        help="which of a substation's repeated rows to take; sum reads each as a transformer",
    )
    for option in _COLUMN_OPTIONS:
        parser.add_argument(flag(f"ratings_{option}"), metavar="COLUMN")
    parser.add_argument(
        "--ratings-role",
        action="append",
        default=[],
        metavar="COLUMN=ROLE",
        help=f"what a column of the ratings is: {', '.join(FILE_FIELDS.labels)}",
    )


def rated_study(arguments: Arguments) -> Study:
    study = before = with_economics(study_before_overrides(arguments), arguments)
    if arguments.ratings:
        reread = _ratings(study, arguments)
        for notice in reread.result.notices:
            tell(f"notice: {notice}")
        study = keeping_choices(with_ratings(study, reread.result), reread.choices)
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


def _ratings(study: Study, arguments: Arguments) -> Reread[Ratings]:
    given = {option: getattr(arguments, f"ratings_{option}") for option in _RATINGS_OPTIONS}
    pairs = (text.rpartition("=") for text in arguments.ratings_role)
    options = ReadOptions(**given, rating_roles=tuple((name, role) for name, _, role in pairs))
    try:
        return read_ratings_for(study, arguments.ratings, options)
    except Ambiguous as doubt:
        # The plain flags belong to the peaks' file.
        raise Ambiguous(doubt.question, f"ratings_{doubt.option}", doubt.choices) from doubt
