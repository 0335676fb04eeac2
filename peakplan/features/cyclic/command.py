"""The command that prints cyclic ratings, and adopts them if asked."""

from argparse import BooleanOptionalAction
from dataclasses import replace
from pathlib import Path

from forecasting import InputError
from forecasting.inputs.reading.ratings.headings import season_key
from forecasting.messages import Message, flag, plural, unknown_choice
from forecasting.planning import Study, Thermal, adopting_cyclic_rating, cyclic_rating, dump_study
from forecasting.risk.cyclic.adoption import adoption_warnings
from forecasting.risk.cyclic.site import recorded_ambients, recorded_yearly_ambient, season_months
from forecasting.risk.cyclic.station import SCOPE
from forecasting.risk.peak_days import own_peak_days
from forecasting.study.peak_days import TYPICAL_DAYS, PeakDays
from forecasting.study.thermal import TESTED, parse_nameplates
from forecasting.thermal.heating import COOLINGS
from peakplan.cli.arguments import Arguments, Commands, add_study_command, finite
from peakplan.cli.batch import finish
from peakplan.cli.loading import chosen_names, given, study_of
from peakplan.cli.output import tell, write_file

_WEATHER = "weather"


def register(commands: Commands) -> None:
    cyclic = add_study_command(commands, "cyclic", _cyclic)
    add = cyclic.add_argument
    add("--nameplates", metavar="20+20", help="in MVA (the transformers of today's rating)")
    add("--cooling", type=str.upper, choices=COOLINGS, help="at which the nameplate holds (ONAN)")
    add("--ambient", metavar="°C", help=f"as 30, or summer=32,winter=15, or {_WEATHER} (30)")
    add("--yearly-ambient", type=finite, metavar="°C", help="weighted over the year, for ageing")
    add("--typical-day", choices=TYPICAL_DAYS, help="where there are no hourly readings (evening)")
    add("--paper", choices=("ordinary", "upgraded"), help="the insulation (ordinary)")
    add("--power-factor", type=finite, help="of the load, for peaks in MW or kW")
    add("--seasons", help="summer=4-9,winter=10-3 unless given; all=1-12 is one season; or auto")
    add("--adopt", action=BooleanOptionalAction, help="switch it on, or off, in the saved study")
    add("--save-study", type=Path, metavar="FILE", help="also write a study file")
    report = cyclic.add_argument_group("from the test report")
    for name, tested in TESTED.items():
        report.add_argument(flag(name), type=finite, metavar="X", help=tested.label)
    cyclic.set_defaults(ratings=None)  # so that ratings in the file of peaks are read


def _cyclic(arguments: Arguments) -> int:
    """print the transformers' cyclic ratings by IEC 60076-7"""
    if arguments.adopt is not None and not arguments.save_study:
        raise InputError(Message("--adopt changes a study. Pass --save-study FILE to keep it."))
    study, tables, failures = study_of(arguments), [], []
    notes: list[tuple[str, str]] = []
    for name in chosen_names(study, arguments):
        try:
            told = study.assuming(name, thermal=_thermal(study, name, arguments))
            if arguments.typical_day and not own_peak_days(study, name):
                days = PeakDays.typical(TYPICAL_DAYS[arguments.typical_day])
                told = told.assuming(name, peak_days=days)
            if arguments.adopt is False:  # even if the rating can no longer be worked out
                study = adopting_cyclic_rating(study, name, adopted=False)
                told = adopting_cyclic_rating(told, name, adopted=False)
            rating = cyclic_rating(told, name)
            study = adopting_cyclic_rating(told, name) if arguments.adopt else told
        except InputError as error:
            failures.append((name, error))
            continue
        tables.append(rating.table())
        cautions = adoption_warnings(told, rating) if arguments.adopt else []
        months = season_months(study.settings_of(name).seasons)
        notes += [(name, text) for text in (*months, *rating.warnings, *cautions, SCOPE)]
    if arguments.save_study and (tables or arguments.adopt is False):
        write_file(dump_study(study), arguments.save_study)
    if arguments.adopt is False:
        tell("notice: " + Message("The saved study uses the ratings that were entered."))
    if not tables:
        raise failures[0][1]
    if arguments.adopt:
        tell(
            "notice: "
            + plural(
                len(tables),
                Message("1 cyclic rating was adopted."),
                Message("{count} cyclic ratings were adopted.", count=len(tables)),
            )
        )
    return finish(tables, notes, failures, arguments)


def _thermal(study: Study, name: str, arguments: Arguments) -> Thermal:
    held = study.of(name).thermal or Thermal()
    plain = "cooling", "power_factor", "yearly_ambient", *TESTED
    changed = given(arguments, **{field: field for field in plain})
    if arguments.nameplates is not None:
        changed["nameplates"] = parse_nameplates(arguments.nameplates)
    if arguments.paper:
        changed["upgraded_paper"] = arguments.paper == "upgraded"
    if arguments.ambient is not None:
        ambients = _ambients(study, name, arguments.ambient)
        kept = {} if "" in ambients else dict(held.ambients)
        changed["ambients"] = tuple((kept | ambients).items())
        if arguments.ambient.strip().casefold() == _WEATHER:
            changed.setdefault("yearly_ambient", recorded_yearly_ambient(study, name))
    return replace(held, **changed)


def _ambients(study: Study, name: str, text: str) -> dict[str, float]:
    if text.strip().casefold() == _WEATHER:
        if recorded := recorded_ambients(study, name):
            return dict(recorded)
        raise InputError(Message("There are no temperatures. Pass --weather FILE."))
    known = {
        season_key(season.name): str(season.name) for season in study.settings_of(name).seasons
    }
    ambients, parts = {}, text.split(",")
    malformed = Message(
        "'{text}' is not an ambient temperature. Write it in °C, as 30.5 or summer=32,winter=15.",
        text=text,
    )
    for part in parts:
        season, _, degrees = part.rpartition("=")
        if len(parts) > 1 and not season:  # such as the 5 of 30,5
            raise InputError(malformed)
        if (key := season_key(season)) and key not in known:
            raise unknown_choice(season, known.values())
        try:
            ambients[known[key] if key else ""] = float(degrees)
        except ValueError:
            raise InputError(malformed) from None
    return ambients
