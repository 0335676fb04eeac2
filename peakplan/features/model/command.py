"""The `fit` command."""

from forecasting.methods.gev import fit_model
from forecasting.planning import Case
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_model_flags,
    add_study_command,
)
from peakplan.cli.batch import TableAndNotes, run_job
from peakplan.cli.loading import study_of


def register(commands: Commands) -> None:
    add_model_flags(add_study_command(commands, "fit", _fit), method=False)


def _fit(arguments: Arguments) -> int:
    """estimate the fixed-curve GEV's parameters"""
    return run_job(_estimates, study_of(arguments), arguments, 0.005)


def _estimates(case: Case) -> TableAndNotes:
    model = fit_model(case.underlying, case.underlying_settings)
    return model.table(), (*case.using("gev").data_warnings(), *model.warnings)
