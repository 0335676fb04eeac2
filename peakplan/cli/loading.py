"""From a command's files and flags to a Study."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from forecasting import Growth, GrowthRate, InputError, ReadOptions, Settings, Workers
from forecasting.inputs import Reading, read_peaks
from forecasting.inputs.reading.by_hand.refusals import naming_the_file
from forecasting.inputs.reading.files.sources import cannot_open
from forecasting.inputs.reading.peaks_by_hand import PEAKS
from forecasting.intake.entry_checks import entry_warnings
from forecasting.intake.load_shapes import with_load_shapes
from forecasting.intake.merging import merge_histories
from forecasting.intake.own_forecasts import offer_of_forecasts, with_stated_forecasts
from forecasting.intake.ratings.stated import with_stated_ratings
from forecasting.intake.readings import with_readings
from forecasting.intake.rereading import keeping_choices, read_peaks_for
from forecasting.intake.updating import settled, taking_ratings, under_study_names
from forecasting.intake.year_checks import season_warnings, year_warnings
from forecasting.messages import Message, unknown_choice
from forecasting.methods import check_options
from forecasting.peaks.seasons import parse_seasons, propose_seasons, seasons_text
from forecasting.planning import Study, accepting_transfers, load_study
from forecasting.risk.entry_years import check_years
from forecasting.risk.load_changes.scenarios import rate_around
from forecasting.risk.peak_days import with_peak_days
from forecasting.study.file_format import MOST_BYTES, is_study
from peakplan.cli.arguments import AUTO, Arguments
from peakplan.cli.loads import with_load_flags
from peakplan.cli.output import tell
from peakplan.cli.overrides import overridden_study
from peakplan.feature_list import FEATURES
from peakplan.wording.notices import upgrade_notices

_RATING_FLAGS = ("ratings", "capacity", "firm_capacity")


def read_options(arguments: Arguments) -> ReadOptions:
    names = [*PEAKS.options, "roles"]
    return ReadOptions(**given(arguments, **dict(zip(names, names, strict=True))))


def read_files(arguments: Arguments, *, allow_thin: bool = False) -> Reading:
    with naming_the_file(arguments.files):
        reading = read_peaks(arguments.files, read_options(arguments), allow_thin=allow_thin)
    for notice in reading.notices:
        tell(f"notice: {notice}")
    return reading


def workers_of(arguments: Arguments) -> Workers:
    return Workers(arguments.workers, arguments.scheduler)


def given(arguments: Arguments, **flag_of_field: str) -> dict[str, Any]:
    """The fields whose flags were passed, with their values."""
    values = {field: getattr(arguments, flag, None) for field, flag in flag_of_field.items()}
    return {field: value for field, value in values.items() if value is not None}


def saved_study(path: Path) -> Study | None:
    """None for a file that is not meant as a study."""
    try:
        if path.is_fifo():  # a look at its start would take those bytes from the reader
            return None
        with path.open("rb") as file:
            start = file.read(64)
            study = load_study(start + file.read(MOST_BYTES)) if is_study(start) else None
    except OSError as error:
        raise cannot_open(path, error) from error
    for notice in upgrade_notices(study) if study else ():
        tell(f"notice: {notice}")
    return study


def study_of(arguments: Arguments) -> Study:
    return overridden_study(study_before_overrides(arguments), arguments)


def study_before_overrides(arguments: Arguments) -> Study:
    study = stored = _study_in_files(arguments)
    for feature in FEATURES:
        if feature.study_flags:
            study = feature.module("flags").with_flags(study, arguments)
    criterion = given(
        arguments,
        normal_risk="accepted_risk",
        firm_risk="firm_risk",
        lead_years="lead_time",
        standard="standard",
        tolerance="tolerance",
    )
    assumptions = {
        name: replace(own, growth=own.growth and _growth(own.growth, arguments))
        for name, own in study.assumptions.items()
    }
    study = replace(
        study,
        settings=_settings(study, arguments),
        criterion=replace(study.criterion, **criterion),
        assumptions=assumptions,
        **given(arguments, planning_date="planning_date", poe_range="poe_range"),
    )
    study = _with_forecasts_in_files(study, arguments)
    for name in getattr(arguments, "closed", None) or ():
        study = study.assuming(name, closed=True)
    study = checked_entries(stored, with_load_flags(study, arguments), arguments)
    if arguments.accept_transfers:
        study = accepting_transfers(study)
    return study.accepting_suggestions() if arguments.accept_suggestions else study


def _with_forecasts_in_files(study: Study, arguments: Arguments) -> Study:
    """Once the planning year is settled, since the forecasts are kept by planning year."""
    if (reading := vars(arguments).pop("reading", None)) is None:
        return study
    notices = offer_of_forecasts(reading)
    if getattr(arguments, "keep_forecasts", False):
        study, notices = with_stated_forecasts(study, reading)
    for notice in notices:
        tell(f"notice: {notice}")
    return study


def checked_entries(before: Study, after: Study, arguments: Arguments) -> Study:
    """`after` has taken in flags or files. A command may ask again, and each doubt is said once."""
    check_years(before, after)
    told = vars(arguments).setdefault("questioned", set())
    for warning in entry_warnings(after, getattr(arguments, "substation", None) or None):
        if warning not in told:
            told.add(warning)
            tell(f"warning: {warning}")
    return after


def _study_in_files(arguments: Arguments) -> Study:
    """A study, data, or a study and the newer data to merge into it."""
    found = {path: saved_study(path) for path in arguments.files}
    studies = [study for study in found.values() if study]
    data = [path for path in arguments.files if not found[path]]
    if len(studies) > 1:
        raise InputError(Message("Give one study at most, with any files of newer data."))
    if not data:
        if read_options(arguments) != ReadOptions():
            raise InputError(
                Message("A study is already read, so leave out the flags for reading.")
            )
        return needing_peaks(studies[0])
    reread = read_peaks_for(studies[0] if studies else None, data, read_options(arguments))
    reading = vars(arguments)["reading"] = reread.result
    for notice in reading.notices:
        tell(f"notice: {notice}")
    study = _merged(studies[0], reading, arguments) if studies else Study(reading.histories)
    reading = under_study_names(study, reading)
    if getattr(arguments, "take_ratings", False):
        study = taking_ratings(study, reading)
    study = keeping_choices(study, reread.choices)
    # Nothing else here has a use for the readings.
    wanted = getattr(arguments, "save_study", None) or arguments.weather or arguments.network
    if wanted or study.weather or study.supply_points or study.supplement.readings:
        study, left_out = with_readings(study, reading.detail)
        for notice in left_out:
            tell(f"notice: {notice}")
    else:
        study = with_peak_days(study, reading.detail)
    return _rated_by_file(with_load_shapes(study, reading.detail), reading, arguments)


def needing_peaks(study: Study) -> Study:
    if not study.histories:
        raise InputError(
            Message("This study has no peaks yet. Name a file of them after the study.")
        )
    return study


def _merged(study: Study, reading: Reading, arguments: Arguments) -> Study:
    match = getattr(arguments, "match_names", False)
    merge = merge_histories(study, reading.histories, match_names=match)
    for notice in (merge.summary(), *merge.notices):
        tell(f"notice: {notice}")
    for warning in (*merge.warnings, *merge.stale_warnings()):
        tell(f"warning: {warning}")
    return merge.study


def _rated_by_file(study: Study, reading: Reading, arguments: Arguments) -> Study:
    """For a command that takes ratings, and was given none."""
    flags = [flag for flag in _RATING_FLAGS if hasattr(arguments, flag)]
    if not flags or any(getattr(arguments, flag) is not None for flag in flags):
        return study
    study, notices = with_stated_ratings(study, settled(study, reading))
    for notice in notices:
        tell(f"notice: {notice}")
    return study


def chosen_names(study: Study, arguments: Arguments) -> list[str]:
    """Those named, or else all that have not closed."""
    if arguments.substation:
        return [study.original(name).substation for name in arguments.substation]
    return [name for name in study.site_names if not study.of(name).closed]


def chosen_readings(
    reading: Reading, arguments: Arguments
) -> list[tuple[str, pd.DataFrame | None]]:
    """The finer readings of each substation asked for; None for one with only monthly peaks."""
    known = dict.fromkeys([*(history.substation for history in reading.histories), *reading.detail])
    for name in arguments.substation or ():
        if name not in known:
            raise unknown_choice(name, known)
    return [(name, reading.detail.get(name)) for name in arguments.substation or known]


def _settings(study: Study, arguments: Arguments) -> Settings:
    settings, same = study.settings, ("method", "years", "interval", "seed", "alone", "warming")
    changed = given(arguments, **dict(zip(same, same, strict=True)), options="option")
    changed |= _calendar(study, arguments)
    changed["options"] = (*settings.options, *changed.get("options", ()))
    settings = replace(settings, growth=_growth(settings.growth, arguments), **changed)
    check_options(settings)
    return settings


def _calendar(study: Study, arguments: Arguments) -> dict[str, Any]:
    """`auto` looks at the whole file, so that --substation changes no result."""
    changed = given(arguments, seasons="seasons", first_month="first_month")
    if changed and any(history.periods for history in study.histories):
        own = Message(
            "Annual and seasonal peaks keep the years and seasons of their file. "
            "--year-start says in which month those years start."
        )
        tell(f"notice: {own}")
    if changed.get("first_month") == AUTO:
        changed["first_month"] = month = propose_seasons(study.histories)[1]
        tell("notice: " + Message("The planning year starts in month {month}.", month=month))
    if changed.get("seasons", "").strip().casefold() == AUTO:
        changed["seasons"] = seasons = propose_seasons(study.histories)[0]
        tell("notice: " + Message("The seasons are {seasons}.", seasons=seasons_text(seasons)))
    elif "seasons" in changed:
        changed["seasons"] = parse_seasons(changed["seasons"])
    return changed


def warn_of_year(study: Study) -> None:
    for warning in year_warnings(study):
        tell(f"warning: {warning}")


def warn_of_seasons(study: Study, arguments: Arguments, *, by_season: bool = False) -> None:
    """Seasons that the user has typed are taken as meant."""
    for warning in () if arguments.seasons else season_warnings(study, by_season=by_season):
        tell(f"warning: {warning}")


def _growth(growth: Growth, arguments: Arguments) -> Growth:
    changed = given(arguments, trend="trend", ceiling="ceiling", driver="driver")
    match getattr(arguments, "growth_rate", None):
        case (rate,):
            changed["rate"] = rate_around(rate, growth.rate)
        case (rate, low, high):
            changed["rate"] = GrowthRate(rate, low, high)
        case (_, *_):
            raise InputError(Message("Give --growth-rate as one rate, or as RATE,LOW,HIGH."))
    if points := getattr(arguments, "horizon_point", None):
        changed["horizon_points"] = tuple(dict([*growth.horizon_points, *points]).items())
    return replace(growth, **changed)
