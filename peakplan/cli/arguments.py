"""The flags that several commands share. One left out keeps a study's value, or the default."""

import argparse
import math
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

from forecasting import METHODS
from forecasting.distributions.swing import POE_RANGES
from forecasting.inputs import CHOICES
from forecasting.inputs.loads import LOADS
from forecasting.inputs.network import NETWORK
from forecasting.inputs.own_forecasts import OWN_FORECASTS
from forecasting.inputs.reading.by_hand.kinds import FileKind
from forecasting.inputs.reading.peaks_by_hand import PEAKS
from forecasting.inputs.ties import TIES
from forecasting.inputs.weather.reading import STATIONS, WEATHER
from forecasting.messages import flag
from forecasting.numerics.growth_curves import TRENDS
from forecasting.settings import INTERVALS
from forecasting.study.criterion import STANDARDS
from forecasting.study.network import COINCIDENCE
from peakplan.cli.file_flags import FileFlags, column_and_role

Parser = argparse.ArgumentParser
Arguments = argparse.Namespace
Commands = Any  # argparse keeps the type of its subparsers private
AUTO = "auto"
_CHOICE_HELP = {"unit": "the unit of the loads, if the file does not say"}
LOAD_FLAGS = FileFlags("loads", LOADS)
NETWORK_FLAGS = FileFlags("network", NETWORK)
OVERRIDE_FLAGS = FileFlags("override", OWN_FORECASTS)
STATION_FLAGS = FileFlags("stations", STATIONS)
TIE_FLAGS = FileFlags("ties", TIES)
WEATHER_FLAGS = FileFlags("weather", WEATHER)


def finite(text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not a number like 12.5")


def numbers(text: str) -> tuple[float, ...]:
    return tuple(map(finite, text.split(",")))


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number, 1 or more")
    return int(text)


def _month_or_auto(text: str) -> int | str:
    if text.strip().casefold() == AUTO:
        return AUTO
    if not text.strip().isdecimal():
        raise argparse.ArgumentTypeError(f"'{text}' is not a month from 1 to 12, or auto")
    return int(text)


def pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"'{text}' is not of the form NAME=VALUE")
    return name.strip(), value.strip()


def _horizon_point(text: str) -> tuple[int, float]:
    year, load = pair(text)
    return positive(year), finite(load)


def _planning_date(text: str) -> date:
    if text.strip().casefold() == "today":
        return date.today()
    try:
        return date.fromisoformat(text if text.count("-") == 2 else f"{text}-01")
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not a date like 2026-07, or today") from None


def table_path(text: str) -> Path:
    if Path(text).suffix.lower() not in (".csv", ".xlsx"):
        raise argparse.ArgumentTypeError("the file's name must end in .csv or .xlsx")
    return Path(text)


def add_command(commands: Commands, name: str, run: Callable[[Arguments], int]) -> Parser:
    """A command whose help is its function's docstring."""
    parser: Parser = commands.add_parser(
        name, help=run.__doc__, description=run.__doc__, allow_abbrev=False
    )
    parser.set_defaults(run=run)
    return parser


def add_table_command(
    commands: Commands, name: str, run: Callable[[Arguments], int], kind: FileKind = PEAKS
) -> Parser:
    """A command that reads files and prints a table."""
    parser = add_command(commands, name, run)
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help="data files, which are joined"
    )
    parser.add_argument(
        "--output", type=table_path, metavar="FILE", help="write the table to a .csv or .xlsx file"
    )
    add = parser.add_argument_group("correcting how the file is read").add_argument
    add("--sheet", help="read this sheet only")
    add("--header-row", type=int, help="the row of the headings, counted from 1; 0 for none")
    add("--first-row", type=int, help="the first row of data, if it does not follow the headings")
    add("--scale", type=finite, help="multiply the loads by this, such as 0.001")
    add("--date-format", help="such as YYYYMMDDhh")
    add("--date-column", help="the heading of the dates")
    add("--substation-column", help="the heading of the substations' names")
    add("--load-column", dest="load_columns", action="append", help="repeat it for several")
    add("--encoding", help="such as utf-8 or cp1252")
    add("--year-start", type=int, help="the month in which the file's financial years start")
    add("--summer-start", type=int, help="the month in which summer starts, for seasonal peaks")
    add("--min-coverage", type=finite, help="percent of a month that needs readings (90)")
    add("--name", help="for a substation that the file does not name")
    roles = f"ROLE is one of: {', '.join(kind.roles)}; repeat it for several"
    add(
        "--role",
        dest="roles",
        type=column_and_role,
        action="append",
        metavar="COLUMN=ROLE",
        help=roles,
    )
    add("--voltage", type=finite, metavar="KV", help="between lines, to turn amps into MVA")
    for option, choices in CHOICES.items():
        add(flag(option), dest=option, metavar="|".join(choices), help=_CHOICE_HELP.get(option))
    add("--transformers", choices=CHOICES["transformers"], help=argparse.SUPPRESS)
    return parser


def add_study_command(commands: Commands, name: str, run: Callable[[Arguments], int]) -> Parser:
    """A table command whose FILE is monthly peaks or a saved study."""
    parser = add_table_command(commands, name, run)
    add = parser.add_argument
    add(
        "--substation",
        metavar="NAME",
        action="append",
        help="this substation only; repeat it for several",
    )
    add("--accept-suggestions", action="store_true", help="apply the edits that `check` suggests")
    add("--accept-transfers", action="store_true", help="enter the transfers that `check` finds")
    add(
        "--match-names", action="store_true", help="take a newer file's NORTH for the study's North"
    )
    add("--take-ratings", action="store_true", help="take the capacities in a newer file of peaks")
    add("--keep-forecasts", action="store_true", help="keep a file of peaks' forecasts as your own")
    add("--workers", type=positive, help="processes to use (every core, for long work)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    add_load_flags(parser)
    _add_weather_flags(parser)
    add_network_flags(parser)
    add_override_flags(parser)
    return parser


def add_load_flags(parser: Parser) -> None:
    add = parser.add_argument_group("the register of loads").add_argument
    add(
        "--loads",
        type=Path,
        metavar="FILE",
        help="the loads that are coming: substation, name, size, year and status",
    )
    LOAD_FLAGS.add_to(add)


def add_override_flags(parser: Parser) -> None:
    add = parser.add_argument_group("the planner's forecast").add_argument
    add(
        "--override",
        type=Path,
        metavar="FILE",
        help="annual POE50 to plan on: substation, year, and peak or growth; or years across",
    )
    add("--override-reason", metavar="TEXT", help="needed unless the file has a column reason")
    add("--override-by", metavar="NAME", help="who states it (your login name)")
    add(
        "--override-excludes-known",
        action="store_true",
        help="add the known loads, transfers and end uses to the file's peaks",
    )
    OVERRIDE_FLAGS.add_to(add)
    add("--no-overrides", action="store_true", help="set aside those that the study holds")


def add_network_flags(parser: Parser) -> None:
    add = parser.add_argument_group("network").add_argument
    add("--network", type=Path, metavar="FILE", help="each site's parent, region and position")
    add(
        "--coincidence-factor",
        type=finite,
        metavar="X",
        help=f"for supply points with no meter or readings ({COINCIDENCE})",
    )
    NETWORK_FLAGS.add_to(add)
    add(
        "--ties",
        type=Path,
        metavar="FILE",
        help="substation, neighbour, and the load that can move",
    )
    TIE_FLAGS.add_to(add)


def _add_weather_flags(parser: Parser) -> None:
    add = parser.add_argument_group("weather").add_argument
    add("--weather", type=Path, metavar="FILE", help="temperatures, to correct the history with")
    add("--stations", type=Path, metavar="FILE", help="each substation's weather station")
    add("--warming", type=finite, help="in °C a decade (0)")
    add(
        "--temperature-unit",
        type=str.upper,
        choices=("C", "F", "K"),
        help="if the file does not say",
    )
    WEATHER_FLAGS.add_to(add)
    STATION_FLAGS.add_to(add)


def add_model_flags(parser: Parser, *, method: bool = True) -> None:
    add = parser.add_argument_group("model").add_argument
    if method:
        add("--method", choices=METHODS, metavar="NAME", help=f"one of: {', '.join(METHODS)}")
    add("--trend", choices=TRENDS, metavar="NAME", help=f"one of: {', '.join(TRENDS)}")
    add("--ceiling", type=finite, help="the load at saturation, in the unit of the peaks")
    add("--horizon-point", type=_horizon_point, action="append", metavar="YEAR=LOAD")
    add(
        "--growth-rate",
        type=numbers,
        metavar="RATE[,LOW,HIGH]",
        help="the growth that you expect, in percent a year",
    )
    add("--driver", help="a column that enters the fixed-curve GEV's location")
    add(
        "--seasons",
        help="each season's months, or auto; all=1-12 is one season (summer=4-9,winter=10-3)",
    )
    add("--first-month", type=_month_or_auto, help="of the planning year (1), or auto")
    add("--years", type=int, help="how many years to forecast, up to 30 (20)")
    add("--interval", choices=INTERVALS, help="for the fixed-curve GEV (delta)")
    add("--seed", type=int, help="for the random draws (0)")
    add("--alone", action="store_true", default=None, help="learn nothing from other substations")
    add("--option", type=pair, action="append", metavar="METHOD.OPTION=VALUE")


def add_range_flag(parser: Parser) -> None:
    parser.add_argument(
        "--poe-range",
        choices=POE_RANGES,
        help="what POE levels allow for: all that is uncertain, or only the swing from year to "
        "year; risk, decisions and money always use all (all)",
    )


def add_criterion_flags(parser: Parser) -> None:
    add = parser.add_argument_group("planning criterion").add_argument
    add(
        "--accepted-risk",
        type=finite,
        help="the yearly chance, in percent, of exceeding the normal rating (10)",
    )
    add("--firm-risk", type=finite, help="the same for the firm rating (50)")
    add("--lead-time", type=int, help="years from order to service (3)")
    add(
        "--standard",
        choices=STANDARDS,
        help="build when the criterion fails, or when a project pays "
        "(economic, once lost load has a value)",
    )
    add("--tolerance", type=finite, help="percent over the firm rating that is only watched (3)")
    add(
        "--planning-date",
        type=_planning_date,
        metavar="DATE",
        help="such as 2026-07, or today; lead times count from it (the end of the data)",
    )
    add(
        "--closed",
        action="append",
        metavar="NAME",
        help="a substation that has closed; repeat it for several",
    )
