"""For the commands that take either their own files or a study."""

from collections.abc import Iterator

import pandas as pd

from forecasting import InputError, ReadOptions
from forecasting.intake.readings import with_temperatures
from forecasting.messages import Message, unknown_choice
from forecasting.planning import Study
from forecasting.shortterm.stored import Meters
from peakplan.cli.arguments import Arguments
from peakplan.cli.loading import read_options, saved_study
from peakplan.cli.output import tell


def given_study(arguments: Arguments) -> Study | None:
    study = saved_study(arguments.files[0]) if len(arguments.files) == 1 else None
    if study and read_options(arguments) != ReadOptions():
        raise InputError(Message("A study is already read, so leave out the flags for reading."))
    return study


def chosen_frames(
    study: Study, readings: Meters, arguments: Arguments
) -> Iterator[tuple[str, pd.DataFrame | None]]:
    if not readings:
        raise InputError(
            Message("This study has no daily or hourly readings. Give a file of them instead.")
        )
    tell_if_synthetic(readings.synthetic)
    for name in arguments.substation or readings.by_name:
        if name not in readings.by_name:
            raise unknown_choice(name, readings.by_name)
        yield name, with_temperatures(study, name, readings.by_name[name].frame())


def tell_if_synthetic(synthetic: bool) -> None:
    if synthetic:
        tell("notice: " + Message("Synthetic data."))
