"""The command that shows what electric cars, heat pumps and rooftop solar do to the peak."""

from forecasting.messages import InputError, Message
from forecasting.planning import Case, end_use_effect
from forecasting.risk.supply_points.end_uses import end_uses_of
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_model_flags,
    add_range_flag,
    add_study_command,
)
from peakplan.cli.batch import TableAndNotes, run_job
from peakplan.cli.loading import chosen_names, study_of
from peakplan.features.end_uses.flags import add_end_use_flags
from peakplan.tables.ranges import with_range


def register(commands: Commands) -> None:
    parser = add_study_command(commands, "end-uses", _end_uses)
    add_end_use_flags(parser)
    add_range_flag(parser)
    add_model_flags(parser)


def _end_uses(arguments: Arguments) -> int:
    """print what electric cars, heat pumps and rooftop solar do to each year's peak"""
    study = study_of(arguments)
    names = [name for name in chosen_names(study, arguments) if end_uses_of(study, name)]
    if not names:
        raise InputError(Message("No end use grows at these substations. Pass --end-uses FILE."))
    return run_job(_effect, study, Arguments(**vars(arguments) | {"substation": names}), 0.1)


def _effect(case: Case) -> TableAndNotes:
    effect = end_use_effect(case)
    notes = (*case.data_warnings(), *effect.forecast.warnings, " ".join(effect.sentences()))
    return with_range(effect.table(), case.poe_range), notes
