"""What the user can say about a file, and how the reader asks when it cannot tell."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from forecasting.messages import Control, InputError, Message, Reworded
from forecasting.peaks.units import UNITS, unit_named

SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
CHOICES: dict[str, tuple[str, ...]] = {
    "date_order": ("dmy", "mdy", "ymd"),
    "decimal": ("point", "comma"),
    "unit": tuple(UNITS),
    "separator": tuple(SEPARATORS),
    "stamps": ("start", "end"),
    "duplicates": ("max", "first", "last", "sum"),
    "year_label": ("start", "end", "calendar"),
    "load_as": ("real", "apparent", "current"),
    "sign": ("positive", "negative"),
    "transformers": ("each", "total", "in-service"),
    "doubtful_readings": ("gap", "keep"),
}
ROLES = {
    "date": Message("Date or time"),
    "substation": Message("Substation"),
    "transformer": Message("Transformer"),
    "load": Message("Load"),
    "quantity": Message("Quantity or unit"),
    "quality": Message("Quality"),
    "rating": Message("Rating"),
    "voltage": Message("Voltage"),
    "current": Message("Current"),
    "reactive": Message("Reactive power"),
    "temperature": Message("Temperature"),
    "total": Message("Total"),
    "other": Message("Other number"),
    "ignored": Message("Ignored"),
}
# Offered when a file has amps and no voltage. Any other number of kV is accepted too.
_KILOVOLTS = (0.4, 6.6, 10, 11, 12.47, 13.2, 13.8, 15, 20, 22, 23, 33, 34.5, 66, 69, 110, 115, 132)
VOLTAGES = tuple(map(str, _KILOVOLTS))
_SYMBOLS = {
    "decimal": {".": "point", "dot": "point", ",": "comma"},
    "separator": {symbol: name for name, symbol in SEPARATORS.items()} | {"\\t": "tab"},
}
FRACTIONAL = ("min_coverage", "voltage", "scale")
RANGES = {
    "header_row": (0, 1000),
    "year_start": (1, 12),
    "min_coverage": (0, 100),
    "summer_start": (1, 12),
    "voltage": (0.1, 1200),
    "first_row": (1, 1001),
    "scale": (1e-9, 1e9),
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Corrections to how a file is understood. What is left unset is worked out from the file.

    Parameters
    ----------
    sheet : str, optional
        The only sheet of a workbook to read.
    header_row : int, optional
        The row of the headings, counted from 1. 0 means that there is none.
    date_column, substation_column : str, optional
        The headings of the dates and of the substations' names.
    load_columns : tuple of str, optional
        The headings of the loads.
    date_order : {"dmy", "mdy", "ymd"}, optional
        The order of the day, the month and the year.
    decimal : {"point", "comma"}, optional
        The decimal mark.
    unit : str, optional
        What the numbers are in, such as "MW" or "kVA". Nothing is converted.
    encoding : str, optional
        The encoding of a text file, such as "cp1252".
    separator : {"tab", "semicolon", "pipe", "comma", "space"}, optional
        What parts the cells of a text file.
    stamps : {"start", "end"}, optional
        Which end of its interval a time stamp marks.
    duplicates : {"max", "first", "last", "sum"}, optional
        How to combine readings that have the same time.
    year_start : int, optional
        The month, 1 to 12, in which the file's financial years begin.
    year_label : {"start", "end", "calendar"}, optional
        Whether a label such as 2020 is the year in which they start or end, or a calendar year.
    min_coverage : float, optional
        The share of a month that must have readings, 90 if unset. [%]
    name : str, optional
        The name for a series that the file does not name.
    summer_start : int, optional
        The month, 1 to 12, in which summer begins, for a file of seasonal peaks.
    roles : pairs or mapping of str, optional
        Columns, each with its role, such as ``{"Jahr": "year"}``. Each kind of file has its own
        roles, which docs/input-formats.md lists. A column with no heading is "Column 3".
    voltage : float, optional
        The voltage between lines, which turns amps into MVA. [kV]
    load_as : {"real", "apparent", "current"}, optional
        Apparent power is worked out from MW and MVAr, or from amps and volts, if need be.
        A current stays in amps.
    sign : {"positive", "negative"}, optional
        The sign of load in series that are mostly negative.
    transformers : {"each", "total", "in-service"}, optional
        Read each transformer on its own, or their substation's total. "in-service" is the total
        with a transformer counted as zero before its first reading and after its last.
    doubtful_readings : {"gap", "keep"}, optional
        What to do with readings that have an unknown quality code, or whose meter seems frozen
        or dead.
    capacity_column, firm_column, power_factor_column : str, optional
        In a file of ratings, the heading of that column, or "none".
    rating_roles : pairs or mapping of str, optional
        An older name of `roles`, for a file of ratings.
    scale : float, optional
        What the loads, capacities or temperatures are multiplied by, such as 0.1 for tenths.
        The result is in `unit`.
    first_row : int, optional
        The row in which the data begin, where other rows lie between it and the header.
    date_format : str, optional
        How the dates are written, with YYYY, YY, MM, DD, DDD (day of the year), hh, mm and ss.
    temperature_unit : str, optional
        In a file of temperatures, their scale, such as "C" or "F".
    """

    sheet: str | None = None
    header_row: int | None = None
    date_column: str | None = None
    substation_column: str | None = None
    load_columns: tuple[str, ...] = ()
    date_order: str | None = None
    decimal: str | None = None
    unit: str | None = None
    encoding: str | None = None
    separator: str | None = None
    stamps: str | None = None
    duplicates: str | None = None
    year_start: int | None = None
    year_label: str | None = None
    min_coverage: float | None = None
    name: str | None = None
    summer_start: int | None = None
    roles: tuple[tuple[str, str], ...] = ()
    voltage: float | None = None
    load_as: str | None = None
    sign: str | None = None
    transformers: str | None = None
    doubtful_readings: str | None = None
    capacity_column: str | None = None
    firm_column: str | None = None
    power_factor_column: str | None = None
    rating_roles: tuple[tuple[str, str], ...] = ()
    scale: float | None = None
    first_row: int | None = None
    date_format: str | None = None
    temperature_unit: str | None = None

    def __post_init__(self) -> None:
        loads = self.load_columns or ()
        object.__setattr__(
            self, "load_columns", (loads,) if isinstance(loads, str) else tuple(loads)
        )
        object.__setattr__(self, "roles", _roles(self.roles or ()))
        object.__setattr__(self, "rating_roles", tuple(dict(self.rating_roles or ()).items()))
        for option in CHOICES:
            object.__setattr__(self, option, _chosen(option, getattr(self, option)))
        for option, (low, high) in RANGES.items():
            object.__setattr__(self, option, _within(option, getattr(self, option), low, high))

    @property
    def given_roles(self) -> dict[str, str]:
        """The role of each column, under either name of the option."""
        return dict((*self.rating_roles, *self.roles))


def _roles(given: Mapping[str, str] | Iterable[tuple[str, str]]) -> tuple[tuple[str, str], ...]:
    return tuple((column, role.lower()) for column, role in dict(given).items())


def _chosen(option: str, value: str | None) -> str | None:
    if not value:
        return None
    if option == "unit":
        return unit_named(value)
    choice = _SYMBOLS.get(option, {}).get(value, value.lower())
    if choice not in CHOICES[option]:
        raise not_a_choice(option, value, CHOICES[option])
    return choice


def _within(option: str, value: Any, low: float, high: float) -> float | None:
    """Takes text too, so that a choice from Ambiguous can be passed back as it is."""
    if value is None:
        return None
    try:
        number = float(value) if option in FRACTIONAL else int(value)
        if low <= number <= high:
            return number
    except ValueError:
        pass
    raise not_a_choice(option, value, [f"{low}–{high}"])


def listing(items: Iterable[object], most: int = 12) -> str:
    """Items for a message, cut short where there are many."""
    texts = [str(item) for item in items]
    return ", ".join(texts[:most]) + (f", … (+{len(texts) - most})" if len(texts) > most else "")


def not_a_choice(option: str, value: object, choices: Iterable[str]) -> InputError:
    return InputError(
        Message(
            "'{value}' is not a choice for {control}. Use one of: {choices}.",
            value=value,
            control=Control(option),
            choices=listing(choices, 30),
        )
    )


def _asking(question: Message, option: str, choices: Iterable[str]) -> Message:
    values = {"question": question, "control": Control(option), "choices": listing(choices)}
    if option == "voltage":
        return Reworded(
            Message("{question} Pass {control} with a number, such as 11.", **values),
            Message("{question} Set {control} to a number, such as 11.", **values),
        )
    return Reworded(
        Message("{question} Pass {control} with one of: {choices}.", **values),
        Message("{question} Set {control} to one of: {choices}.", **values),
    )


class Ambiguous(InputError):
    """The file can be read in more than one way. Set `option` to one of `choices` and read again.

    Parameters
    ----------
    question : Message
        The doubt, without the command-line flag, for a page that offers a control.
    option : str
        The option that settles it, usually a field of `ReadOptions`.
    choices : iterable of str, optional
        The possible answers. The default is every choice of that option.
    """

    def __init__(self, question: Message, option: str, choices: Iterable[str] = ()) -> None:
        self.question = question
        self.option = option
        self.choices = tuple(choices) or CHOICES[option]
        super().__init__(_asking(question, option, self.choices))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.question, self.option, self.choices)


class NoPeaks(InputError):
    """A sheet that holds no dated loads at all, such as a cover page. Other sheets may."""
