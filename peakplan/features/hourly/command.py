"""The command for hourly curves, load duration and diversity."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting import FitError, InputError
from forecasting.intake.readings import hourly_readings
from forecasting.messages import Message
from forecasting.shortterm.hourly import factors
from forecasting.shortterm.hourly.checks import residual_checks
from forecasting.shortterm.hourly.choices import BANDS, METHODS, Choices
from forecasting.shortterm.hourly.day_types import DAY_TYPES
from forecasting.shortterm.hourly.duration import duration_table
from forecasting.shortterm.hourly.outlook import SPLINE_METHODS, Outlook, outlooks
from forecasting.shortterm.hourly.readings import HourlyLoad, hourly_load
from forecasting.shortterm.hourly.temperature import TemperatureCurves
from peakplan.cli.arguments import Arguments, Commands, add_table_command, finite
from peakplan.cli.batch import tell_notes
from peakplan.cli.loading import chosen_readings, given, read_files
from peakplan.cli.output import tell, write_table
from peakplan.cli.supplement import chosen_frames, given_study

_TABLES = ("curve", "scores", "checks", "summary", "duration", "diversity", "weather")


def register(commands: Commands) -> None:
    add = add_table_command(commands, "hourly", hourly).add_argument
    add("--table", choices=_TABLES, default="curve", help="what to print (curve)")
    add("--substation", action="append", help="this substation only; repeat it for several")
    add("--day-type", action="append", choices=DAY_TYPES, help="repeat it for several (all)")
    add("--method", choices=METHODS, help="(pooled)")
    add("--band", choices=BANDS, help="(errors)")
    add("--growth-rate", type=finite, help="percent a year, such as GDP's, for last-year (0)")
    add("--temperature", type=finite, help="add the curve of a day with this highest temperature")
    add("--country", help="a code such as MX or AU-VIC; its holidays count as Sundays")


def hourly(arguments: Arguments) -> int:
    """Next month's daily load curves, load duration and diversity, from hourly readings."""
    study = given_study(arguments)
    choices = _choices(study.supplement.hourly.choices if study else Choices(), arguments)
    frames = dict(
        chosen_frames(study, hourly_readings(study), arguments)
        if study
        else chosen_readings(read_files(arguments, allow_thin=True), arguments)
    )
    loads, tables, notes, failures = [], [], [], {}
    for name, frame in frames.items():
        try:
            load = hourly_load(name, frame)
            table, texts = _table(load, frame, choices, arguments)
        except FitError as error:
            failures[name] = error
            continue
        loads.append(load)
        table = table.assign(substation=name, unit=load.unit)
        added = [column for column in table if column == "load_at_temperature"]
        tables.append(table[[*table.columns.drop(added), *added]])
        notes += [(name, text) for text in texts]
    tell_notes(notes)
    for name, failure in failures.items():
        tell(f"error: {name}: {failure}")
    if not loads:
        return 2
    table = _diversity(loads) if arguments.table == "diversity" else pd.concat(tables)
    write_table(table[["substation", *table.columns.drop("substation")]], arguments.output)
    return 1 if failures else 0


def _choices(saved: Choices, arguments: Arguments) -> Choices:
    flags = {"method": "method", "band": "band", "growth": "growth_rate", "country": "country"}
    choices = replace(saved, **given(arguments, **flags))
    if arguments.growth_rate and choices.method != "last-year" and arguments.table != "scores":
        raise InputError(Message("--growth-rate needs --method last-year."))
    if choices.method == "arima" and (arguments.band or arguments.table == "checks"):
        raise InputError(Message("Bands and checks are for the splines. Choose another method."))
    if arguments.temperature is not None and arguments.table != "curve":
        raise InputError(Message("--temperature needs --table curve."))
    return choices


def _table(
    load: HourlyLoad, frame: pd.DataFrame, choices: Choices, arguments: Arguments
) -> tuple[pd.DataFrame, Sequence[str]]:
    if arguments.table in ("summary", "diversity"):
        return factors.summary(load), load.notes
    if arguments.table == "duration":
        return duration_table(frame), load.notes
    if arguments.table == "weather":
        return pd.DataFrame([_by_temperature(load, frame, choices).scores]), load.notes
    views: dict[str, Callable[[Outlook], pd.DataFrame]] = {
        "curve": _curve,
        "scores": _scores,
        "checks": _checks,
    }
    beside = SPLINE_METHODS if arguments.table == "scores" else ()
    results = outlooks(load, choices, dict.fromkeys(arguments.day_type or DAY_TYPES), beside)
    table = pd.concat(map(views[arguments.table], results))
    notes = [note for result in results for note in result.notes]
    if arguments.temperature is not None:
        model = _by_temperature(load, frame, choices)
        curves = [model.on_day_of(arguments.temperature, r.month, r.day_type) for r in results]
        table, notes = table.assign(load_at_temperature=np.ravel(curves)), [*notes, model.summary()]
    return table, notes


def _by_temperature(load: HourlyLoad, frame: pd.DataFrame, choices: Choices) -> TemperatureCurves:
    if (model := TemperatureCurves.of(load, frame, choices.country)) is None:
        raise FitError(
            Message("The readings have no temperatures. Add a column such as tmax_C or tmax_F.")
        )
    return model


def _curve(outlook: Outlook) -> pd.DataFrame:
    own = outlook.own_score
    held_out = {name: float("nan") if own is None else own[name] for name in ("mape", "coverage")}
    return outlook.table().assign(**held_out)


def _scores(outlook: Outlook) -> pd.DataFrame:
    columns = ["day_type", "method", "months", "mape", "band", "coverage"]
    return outlook.scores.assign(day_type=outlook.day_type)[columns]


def _checks(outlook: Outlook) -> pd.DataFrame:
    assert outlook.curve.spline is not None  # _choices refuses the ARIMA
    table = residual_checks(outlook.curve.spline)
    return table.assign(day_type=outlook.day_type)[["day_type", *table.columns]]


def _diversity(loads: Sequence[HourlyLoad]) -> pd.DataFrame:
    group = factors.diversity(loads)
    return group.table.assign(
        coincident_peak=group.peak,
        time=group.time.isoformat(" ", "minutes"),
        diversity_factor=group.factor,
        hours=group.hours,
        unit=group.unit,
    )
