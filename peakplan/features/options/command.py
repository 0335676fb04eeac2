"""The command that compares a substation's alternatives."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from forecasting import InputError
from forecasting.horizon import planning_year
from forecasting.inputs.alternatives import ALTERNATIVES, CATALOGUE
from forecasting.intake.ratings.overrides import overridden
from forecasting.intake.rereading import keeping_choices
from forecasting.messages import Message
from forecasting.planning import (
    Appraisal,
    Study,
    appraise,
    dump_study,
    read_catalogue,
    with_alternatives,
)
from forecasting.review.fleet_review import reviewed_cases
from forecasting.risk.cyclic.adoption import adopting_cyclic_rating, is_adopted, ratings_in_use
from forecasting.study.rating_fields import STUDY_FIELDS
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_criterion_flags,
    add_model_flags,
    add_study_command,
    finite,
)
from peakplan.cli.batch import TableAndNotes, finish
from peakplan.cli.file_flags import FileFlags
from peakplan.cli.loading import (
    checked_entries,
    chosen_names,
    given,
    study_of,
    warn_of_seasons,
    warn_of_year,
)
from peakplan.cli.output import show_progress, tell, write_file
from peakplan.features.end_uses.flags import add_end_use_flags
from peakplan.features.ratings.energy_flags import (
    add_energy_flags,
    rating_flags,
    with_economics,
)
from peakplan.features.ratings.flags import RATINGS_FLAGS, with_ratings_file

_ALTERNATIVES_FLAGS = FileFlags("alternatives", ALTERNATIVES)
_CATALOGUE_FLAGS = FileFlags("catalogue", CATALOGUE)


def register(commands: Commands) -> None:
    parser = add_study_command(commands, "options", _options)
    add = parser.add_argument
    add("--ratings", type=Path, metavar="FILE", help="unless a study or other flags give them")
    add("--capacity", type=finite)
    add("--firm-capacity", type=finite, help="the N-1 rating")
    add(
        "--alternatives",
        type=Path,
        metavar="FILE",
        help="with name, size and cost, and any of substation, kind, unit, count, year, "
        "yearly_cost, life, hours, target and after (the study's, else the suggestions)",
    )
    add("--catalogue", type=Path, metavar="FILE", help="with mva, cost and any replacement_cost")
    for flags in (RATINGS_FLAGS, _ALTERNATIVES_FLAGS, _CATALOGUE_FLAGS):
        flags.add_to(add)
    add("--discount-rate", type=finite, help="percent a year (8)")
    add("--overload-cost", type=finite, help="for each MW of a year's worst overload (0)")
    add("--save-study", type=Path, metavar="FILE", help="also write a study file")
    view = parser.add_mutually_exclusive_group().add_argument
    view("--sensitivity", action="store_true", help="the best option under other assumptions")
    view("--by-year", action="store_true", help="a row for each option and year")
    add_energy_flags(parser)
    add_criterion_flags(parser)
    add_end_use_flags(parser)
    add_model_flags(parser)


def _options(arguments: Arguments) -> int:
    """compare the ways to relieve a substation, and recommend one"""
    study = _study(arguments)
    names, case_of = chosen_names(study, arguments), reviewed_cases(study)
    if not any(study.of(name).ratings for name in names):
        raise InputError(
            Message("There are no ratings. Pass --transformers, --capacity or --ratings FILE.")
        )
    if arguments.save_study:
        write_file(dump_study(study), arguments.save_study)
    warn_of_year(study)
    warn_of_seasons(study, arguments)
    tables, notes, failures = [], [], []
    for done, name in enumerate(names, 1):
        try:
            appraisal = appraise(study, name)
            table, texts = _view(appraisal, arguments)
            for warning in case_of(name).data_warnings(appraisal.site.result.forecast):
                tell(f"warning: {name}: {warning}")
        except InputError as error:
            if len(names) == 1:
                raise
            failures.append((name, error))
        else:
            tables.append(table)
            notes += [(name, text) for text in texts]
        show_progress(done / len(names))
    return finish(tables, notes, failures, arguments)


def _view(appraisal: Appraisal, arguments: Arguments) -> TableAndNotes:
    site = appraisal.site
    texts = [*site.result.warnings, *appraisal.notes()]
    if not site.priced and (
        arguments.by_year or (arguments.sensitivity and not appraisal.recommended)
    ):
        raise InputError(Message("Nothing is priced yet. Pass --lost-load-value."))
    sentences = [" ".join(appraisal.sentences())]
    if arguments.sensitivity:
        return appraisal.sensitivity(), [*texts, *sentences, appraisal.sensitivity_sentence()]
    return appraisal.by_year() if arguments.by_year else appraisal.table(), [*texts, *sentences]


def _study(arguments: Arguments) -> Study:
    study = before = with_economics(study_of(arguments), arguments)
    prices = given(arguments, discount_rate="discount_rate", overload_cost="overload_cost")
    study = replace(study, economics=replace(study.economics, **prices))
    study = with_ratings_file(study, arguments)
    if catalogue := _CATALOGUE_FLAGS.read(arguments, study, read_catalogue):
        study = keeping_choices(replace(study, catalogue=catalogue.result), catalogue.choices)
    if reread := _ALTERNATIVES_FLAGS.read(arguments, study, partial(with_alternatives, study)):
        study = keeping_choices(reread.result, reread.choices)
    return checked_entries(before, _with_rating_flags(study, arguments), arguments)


def _with_rating_flags(study: Study, arguments: Arguments) -> Study:
    """As on `risk`, they hold over the ratings of the substations chosen."""
    named, assumptions = rating_flags(study, arguments), dict(study.assumptions)
    cleared: dict[str, Any] = {f: None for f in STUDY_FIELDS if getattr(arguments, f) is not None}
    for name in chosen_names(study, arguments):
        own, history = study.of(name), study.original(name)
        if named and is_adopted(study, name):  # or the cyclic rating would hold over the flags
            own = adopting_cyclic_rating(study, name, adopted=False).of(name)
            own = replace(own, ratings=ratings_in_use(study, name)[0])
        ratings = tuple(replace(rating, **cleared) for rating in own.ratings)
        if named:
            year = planning_year(history.end, study.settings_of(name).first_month)
            ratings = overridden(ratings, history, year, **named)
        assumptions[name] = replace(own, ratings=ratings)
    return replace(study, assumptions=assumptions)
