"""The flags that give a study its electric cars, heat pumps and rooftop solar."""

import argparse
from dataclasses import replace
from pathlib import Path

from forecasting.inputs.reading.files.sources import cannot_open
from forecasting.planning import PeakDays, Study, with_end_uses
from forecasting.study.climates import CLIMATES
from forecasting.study.end_uses import HEMISPHERES
from forecasting.study.peak_days import TYPICAL_DAYS
from peakplan.cli.arguments import Arguments, Parser, finite, numbers


def _day(text: str) -> tuple[float, ...]:
    if text not in TYPICAL_DAYS and text.count(",") != 23:
        raise argparse.ArgumentTypeError(f"give one of {', '.join(TYPICAL_DAYS)}, or 24 loads")
    return TYPICAL_DAYS.get(text) or numbers(text)


def add_end_use_flags(parser: Parser) -> None:
    add = parser.add_argument_group("electric cars, heat pumps and rooftop solar").add_argument
    add(
        "--end-uses",
        type=Path,
        metavar="FILE",
        help="a CSV file with kind (cars, heat_pumps or solar), today, eventual and halfway_year; "
        "a row with no substation is for each MW of every substation's peak",
    )
    add("--hemisphere", choices=HEMISPHERES, help="needed for heat pumps and solar")
    add("--climate", choices=CLIMATES, help="heat pumps cool in all but a cool one (cool)")
    add("--latitude", type=finite, metavar="DEGREES", help="for solar; negative in the south")
    add(
        "--typical-day",
        type=_day,
        metavar="DAY",
        help=f"the peak day where there are no hourly readings: {', '.join(TYPICAL_DAYS)}, or 24 "
        "loads from midnight, with commas (evening)",
    )
    add("--no-end-uses", action="append", metavar="NAME", help="switch them off at a substation")


def with_flags(study: Study, arguments: Arguments) -> Study:
    if not hasattr(arguments, "end_uses"):
        return study
    if path := arguments.end_uses:
        try:
            content = path.read_bytes()
        except OSError as error:
            raise cannot_open(path, error) from error
        study = with_end_uses(study, content)
    for name in arguments.no_end_uses or ():
        study = study.assuming(name, end_uses_off=True)
    place = {name: getattr(arguments, name) for name in ("hemisphere", "climate", "latitude")}
    fleet = replace(study.end_uses, **{k: value for k, value in place.items() if value is not None})
    if arguments.typical_day:
        fleet = replace(fleet, peak_days=PeakDays.typical(arguments.typical_day))
    return study if fleet == study.end_uses else replace(study, end_uses=fleet)
