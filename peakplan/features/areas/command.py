"""The `areas` command."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from forecasting import InputError, ReadOptions
from forecasting.inputs.areas.cells import CELLS
from forecasting.inputs.areas.curves import CURVES, Curves
from forecasting.inputs.areas.sites import SITES, Sites
from forecasting.inputs.reading.by_hand.refusals import naming_the_file
from forecasting.messages import Message
from forecasting.spatial import (
    AreaForecast,
    AreaSettings,
    Pole,
    Road,
    forecast_areas,
    held_out_errors,
    new_substations,
    read_cells,
    read_curves,
    read_sites,
    summary,
)
from forecasting.spatial.forecast import BAND
from forecasting.spatial.inputs import AreaInputs
from forecasting.spatial.settings import LAWS, SCENARIOS, TECHNIQUES
from peakplan.cli.arguments import Arguments, Commands, add_table_command, finite, numbers
from peakplan.cli.file_flags import FileFlags
from peakplan.cli.loading import given, read_options
from peakplan.cli.output import tell, write_table
from peakplan.cli.supplement import given_study, tell_if_synthetic

_TABLES = {"areas": summary.area_table, "cells": summary.cell_table, "classes": summary.class_table}
_SITES_FLAGS = FileFlags("sites", SITES)
_CURVES_FLAGS = FileFlags("curves", CURVES)


def register(commands: Commands) -> None:
    add = (
        add_table_command(commands, "areas", areas, CELLS)
        .add_argument_group("small areas")
        .add_argument
    )
    add("--sites", type=Path, metavar="FILE", help="substations' positions and capacities")
    _SITES_FLAGS.add_to(add)
    add("--curves", type=Path, metavar="FILE", help="each class's load in each hour of the day")
    _CURVES_FLAGS.add_to(add)
    add(
        "--table",
        choices=[*_TABLES, "errors", "relief"],
        default="areas",
        help="what to print (areas)",
    )
    add("--year", type=int, help="this year only (every year for areas, else the last)")
    add("--scenario", choices=SCENARIOS, default="base")
    add("--technique", choices=TECHNIQUES, help="for each cell's peak (land-use)")
    add("--growth", choices=LAWS, help="of customers (arithmetic)")
    add("--years", type=int, help="how far ahead, up to 30 (20)")
    add("--spread", type=finite, help="percent less and more change in low and high (25)")
    add("--usage-growth", type=finite, help="of demand per customer, percent a year (as so far)")
    add("--pole", type=numbers, action="append", metavar="X,Y,RADIUS[,WEIGHT]", help="in km")
    add("--road", type=numbers, action="append", metavar="X,Y,X,Y,RADIUS[,WEIGHT]", help="in km")


def areas(arguments: Arguments) -> int:
    """Forecast grid cells and service areas from land use."""
    forecast = _forecast(arguments)
    errors = held_out_errors(forecast)
    table = errors if arguments.table == "errors" else _table(forecast, arguments)
    for warning in forecast.warnings:
        tell(f"warning: {warning}")
    tell(f"note: {BAND} {summary.error_verdict(forecast, errors)}")
    write_table(table, arguments.output)
    return 0


def _forecast(arguments: Arguments) -> AreaForecast:
    if len(arguments.files) > 1:
        raise InputError(Message("Give one file of cells, and the substations with --sites."))
    study, options = given_study(arguments), read_options(arguments)
    saved = study.supplement.areas if study else AreaInputs()
    settings = _settings(saved.settings, arguments)
    with naming_the_file([] if study else arguments.files):
        cells = saved.unpacked_cells() if study else read_cells(arguments.files[0], options)

    def alike(own: ReadOptions) -> ReadOptions:
        """The three files are taken to be written alike, unless their own flags say otherwise."""
        shared = ("decimal", "separator", "encoding")
        return replace(own, **{o: getattr(own, o) or getattr(options, o) for o in shared})

    placed = _SITES_FLAGS.read(arguments, study, lambda path, own: read_sites(path, alike(own)))
    shaped = _CURVES_FLAGS.read(arguments, study, lambda path, own: read_curves(path, alike(own)))
    sites = placed.result if placed else Sites(saved.sites)
    curves = shaped.result if shaped else Curves(saved.curves_by_class())
    tell_if_synthetic(saved.synthetic)
    for notice in (*cells.notices, *sites.notices, *curves.notices):
        tell(f"notice: {notice}")
    return forecast_areas(cells, sites.sites, settings, curves.by_class)


def _settings(saved: AreaSettings, arguments: Arguments) -> AreaSettings:
    poles = arguments.pole or ()
    if any(len(pole) not in (3, 4) for pole in poles):
        raise InputError(Message("Give --pole as X,Y,RADIUS or X,Y,RADIUS,WEIGHT."))
    roads = arguments.road or ()
    if any(len(road) not in (5, 6) for road in roads):
        raise InputError(Message("Give --road as X,Y,X,Y,RADIUS or X,Y,X,Y,RADIUS,WEIGHT."))
    same = {name: name for name in ("technique", "years", "spread", "usage_growth")}
    chosen = given(arguments, law="growth", **same)
    chosen["roads"] = tuple(Road(*road) for road in roads) or saved.roads
    return replace(saved, **chosen, poles=tuple(Pole(*pole) for pole in poles) or saved.poles)


def _table(forecast: AreaForecast, arguments: Arguments) -> pd.DataFrame:
    if arguments.table == "relief":
        return new_substations(forecast, arguments.scenario)
    if arguments.table == "areas" and arguments.year is None:
        return summary.yearly_table(forecast, arguments.scenario)
    year = forecast.years[-1] if arguments.year is None else arguments.year
    return _TABLES[arguments.table](forecast, year, arguments.scenario)
