"""`peakplan daily`: the peaks of the coming days."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial

import pandas as pd

from forecasting import FitError, InputError, Workers
from forecasting.inputs.daily_columns import given_temperature
from forecasting.intake.readings import daily_readings
from forecasting.messages import Message, plural, unknown_choice
from forecasting.numerics.parallel import map_in_order
from forecasting.peaks.temperature import SCALES
from forecasting.peaks.units import convert_power, unit_named
from forecasting.shortterm import daily as library
from forecasting.shortterm.daily.days import no_days
from forecasting.shortterm.daily.inputs import DailyInputs, Outage
from forecasting.shortterm.stored import Meters
from peakplan.cli.arguments import Arguments, Commands, add_table_command, finite, numbers, positive
from peakplan.cli.batch import TableAndNotes, finish
from peakplan.cli.loading import chosen_readings, given, read_files, read_options
from peakplan.cli.output import show_progress
from peakplan.cli.supplement import chosen_frames, given_study

_TABLES = ("forecast", "coefficients", "scores", "weeks", "held-out", "bad-days")
_HELD_OUT = ["week", "ahead", "actual", "peak", "lower", "upper"]
_SECONDS_EACH = 2.0


def register(commands: Commands) -> None:
    parser = add_table_command(commands, "daily", daily)
    add = parser.add_argument
    add("--method", choices=library.METHODS, help="(weather)")
    add("--table", choices=_TABLES, default="forecast", help="what to print (forecast)")
    add("--days", type=positive, help="how far ahead, up to 14 (as far as the temperatures, or 7)")
    add("--temperatures", type=numbers, metavar="T,T,...", help="the coming days' maxima")
    add("--temperature-unit", type=str.upper, choices=SCALES, help="if the header does not say")
    add("--temperature-column")
    add("--temperature-error", type=finite, help="of the weather forecast, in degrees")
    add("--country", help="add its holidays, such as MX or AU-VIC")
    add("--holiday", type=_day, action="append", default=[], help="a coming one, as 2026-12-25")
    add("--rating", "--capacity", type=finite, help="what can be carried during the outage")
    add("--rating-unit", "--capacity-unit", help="that of the peaks unless given")
    add("--power-factor", type=finite, help="to convert between MVA and MW, such as 0.95")
    add("--substation", action="append", help="this substation only; repeat it for several")
    add("--workers", type=positive, help="processes to use (every core, for long work)")


def _day(text: str) -> pd.Timestamp:
    try:
        return pd.Timestamp(date.fromisoformat(text))
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not a date like 2026-12-25") from None


def daily(arguments: Arguments) -> int:
    """Forecast the coming days' peaks, and their chance of passing a reduced rating."""
    study = given_study(arguments)
    inputs = study.supplement.daily if study else DailyInputs()
    items = (
        list(chosen_frames(study, daily_readings(study), arguments)) if study else _read(arguments)
    )
    workers = Workers(arguments.workers)
    results = map_in_order(
        partial(_attempt, arguments, _flagged(inputs, arguments)), items, workers, _SECONDS_EACH
    )
    tables, notes, failures = [], [], {}
    for done, ((name, _), result) in enumerate(zip(items, results, strict=True), 1):
        if isinstance(result, InputError):
            failures[name] = result
        else:
            result[0].insert(0, "substation", name)
            tables.append(result[0])
            notes += [(name, text) for text in result[1]]
        show_progress(done / len(items))
    if not tables and (
        len(items) == 1 or not any(isinstance(e, FitError) for e in failures.values())
    ):
        raise next(iter(failures.values()))
    return finish(tables, notes, failures.items(), arguments)


def _read(arguments: Arguments) -> list[tuple[str, pd.DataFrame | None]]:
    if arguments.min_coverage is None:
        arguments.min_coverage = 0  # part months matter only to monthly peaks
    reading = read_files(arguments, allow_thin=True)
    if not reading.detail:
        raise no_days()
    return chosen_readings(reading, arguments)


def _flagged(inputs: DailyInputs, arguments: Arguments) -> DailyInputs:
    """Without the readings, which each worker would otherwise be sent whole."""
    options = {name: name for name in ("temperature_column", "temperature_unit", "country")}
    chosen = given(arguments, method="method", temperature_error="temperature_error")
    if column := given_temperature(read_options(arguments)):
        inputs = inputs.with_options(temperature_column=column)
    return replace(inputs.with_options(**given(arguments, **options)), own=Meters(), **chosen)


def _attempt(
    arguments: Arguments, inputs: DailyInputs, item: tuple[str, pd.DataFrame | None]
) -> TableAndNotes | InputError:
    name, readings = item
    try:
        return (
            no_days() if readings is None else _table_and_notes(arguments, inputs, name, readings)
        )
    except InputError as error:
        return error


def _table_and_notes(
    arguments: Arguments, inputs: DailyInputs, name: str, readings: pd.DataFrame
) -> TableAndNotes:
    days, outage = library.read_days(readings, inputs.options), inputs.outage(name)
    coming = _coming(days, outage, arguments)
    rating = outage.rating if arguments.rating is None else _rating(arguments, days.unit)
    evaluation = library.evaluate(days, inputs.method)
    outlook = library.forecast_days(
        days, evaluation, coming, rating=rating, temperature_error=inputs.temperature_error
    )
    notes = [evaluation.summary()]
    if len(evaluation.bad_days):
        count = len(evaluation.bad_days)
        notes.append(
            plural(
                count,
                Message("One bad day was left out. See --table bad-days."),
                Message("{count} bad days were left out. See --table bad-days.", count=count),
            )
        )
    if arguments.table != "forecast":
        return _evidence(evaluation, arguments.table), [
            *notes,
            *days.notes,
            *evaluation.model.notes,
        ]
    table = outlook.table.astype({"typical": int, "holiday": int}).reset_index()
    return table.assign(unit=days.unit, temperature_unit=days.scale), [*notes, *outlook.warnings]


def _coming(days: library.Days, outage: Outage, arguments: Arguments) -> pd.DataFrame:
    typed: Sequence[float] = arguments.temperatures or ()
    count = arguments.days or max(len(typed), outage.days or 0) or days.days_given
    if len(typed) > count:
        raise InputError(Message("There are more temperatures than days. Leave out --days."))
    coming = outage.coming(days, count)
    coming.loc[coming.index[: len(typed)], "temperature"] = list(typed)
    for day in arguments.holiday:
        if day not in coming.index:
            raise unknown_choice(str(day.date()), coming.index.strftime("%Y-%m-%d"))
        coming.loc[day, "holiday"] = True
    return coming


def _rating(arguments: Arguments, unit: str) -> float:
    own_unit = unit_named(arguments.rating_unit) if arguments.rating_unit else ""
    return convert_power(arguments.rating, own_unit, unit, arguments.power_factor)


def _evidence(evaluation: library.Evaluation, name: str) -> pd.DataFrame:
    tables = {
        "coefficients": evaluation.model.coefficients(),
        "scores": pd.DataFrame([{"method": evaluation.method, **evaluation.scores()}]),
        "weeks": evaluation.weeks(),
        "held-out": evaluation.held_out[_HELD_OUT].reset_index(),
        "bad-days": evaluation.bad_days.copy(),
    }
    return tables[name]
