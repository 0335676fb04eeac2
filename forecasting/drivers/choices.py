"""What the user assumes about drivers, and its text form in the settings' options."""

import csv
import io
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from forecasting.messages import InputError, Message
from forecasting.settings import GrowthRate

TYPICAL = "typical"
Rule = GrowthRate | str  # a stated rate, or TYPICAL


@dataclass(frozen=True)
class Choices:
    """No `columns` means all of them. A driver that `future` leaves out follows its own past."""

    columns: tuple[str, ...] = ()
    selection: str = "stepwise"
    form: str = "linear"
    calendar: str = "auto"
    zeros: str = "auto"
    rows: str = "use"
    future: Mapping[str, Rule] = field(default_factory=dict)
    scenario: str = "base"
    lags: int = 0


def read_names(text: str) -> tuple[str, ...]:
    """One CSV row, so that a name in double quotes may hold anything."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), skipinitialspace=True, strict=True))
    except csv.Error as error:
        raise InputError(
            Message("Separate the names with commas, and put double quotes round any with a comma.")
        ) from error
    return tuple(dict.fromkeys(name for row in rows for name in row if name))


def write_names(names: Iterable[str]) -> str:
    return ",".join(map(_quoted, names))


def _quoted(name: str) -> str:
    is_plain = name == name.strip() and not set(name) & set(',"\r\n')
    return name if is_plain else '"' + name.replace('"', '""') + '"'


def read_future(text: str) -> dict[str, Rule]:
    """From NAME=typical, NAME=RATE or NAME=LOW/BASE/HIGH, in percent a year."""
    return dict(map(_read_rule, read_names(text)))


def _read_rule(item: str) -> tuple[str, Rule]:
    name, _, rule = item.rpartition("=")
    if name and rule.strip() == TYPICAL:
        return name, TYPICAL
    try:
        rates = [float(part) for part in rule.split("/")]
    except ValueError:
        rates = []
    if not name or len(rates) not in (1, 3):
        raise InputError(
            Message(
                "Cannot read '{text}'. Write NAME=typical, NAME=2 or NAME=1/2/3 (% a year).",
                text=item,
            )
        )
    low, central, high = rates if len(rates) == 3 else rates * 3
    return name, GrowthRate(central, low, high)


def write_future(future: Mapping[str, Rule]) -> str:
    return write_names(f"{name}={_rule_text(rule)}" for name, rule in future.items())


def _rule_text(rule: Rule) -> str:
    return rule if isinstance(rule, str) else f"{rule.low}/{rule.central}/{rule.high}"
