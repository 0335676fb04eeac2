"""The `areas` command."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from forecasting import InputError
from forecasting.inputs.areas.curves import Curves
from forecasting.inputs.areas.sites import Sites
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
from peakplan.cli.loading import given, read_options
from peakplan.cli.output import tell, write_table
from peakplan.cli.supplement import given_study, tell_if_synthetic

_TABLES = {"areas": summary.area_table, "cells": summary.cell_table, "classes": summary.class_table}


def register(commands: Commands) -> None:
    add = add_table_command(commands, "areas", areas).add_argument_group("small areas").add_argument
    add("--sites", type=Path, metavar="FILE", help="substations' positions and capacities")
    add("--sites-sheet", metavar="SHEET", help="if that file has several")
    add("--curves", type=Path, metavar="FILE", help="each class's load in each hour of the day")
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
    cells = saved.unpacked_cells() if study else read_cells(arguments.files[0], options)
    options = replace(options, sheet=None, header_row=None, unit=None)
    sites, curves = Sites(saved.sites), Curves(saved.curves_by_class())
    if arguments.sites:
        sites = read_sites(arguments.sites, replace(options, sheet=arguments.sites_sheet))
    if arguments.curves:
        curves = read_curves(arguments.curves, options)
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
