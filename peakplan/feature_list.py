"""The one list of features, from which the menu, the report and the command line are put together.

The list holds only names. A module is imported when it is needed, so a command loads no page.
"""

from dataclasses import dataclass
from enum import Enum
from importlib import import_module
from types import ModuleType

from forecasting.messages import Message


class Group(Enum):
    """The menu's groups, in order. The value is the heading."""

    DATA = Message("Get the data in")
    RISK = Message("See the risk")
    QUESTION = Message("Question the forecast")
    DECIDE = Message("Decide")
    MORE = Message("More methods")


@dataclass(frozen=True)
class Page:
    """The page in `pages/ADDRESS.py`. Within its `group` of the menu, a lower `place` comes first.

    The heading of a page `of_substation` names the chosen substation, and offers the others.
    """

    address: str
    title: Message
    group: Group | None = None
    place: int = 0
    of_substation: bool = True


@dataclass(frozen=True)
class Feature:
    """The folder `features/NAME/`, and what it offers.

    With `command`, its `command.py` has `register(commands)`. With `report`, its `report.py` has
    `PARTS`. With `study_flags`, its `flags.py` has `with_flags(study, arguments)`, through which
    every command passes the study that it has read.
    """

    name: str
    page: Page | None = None
    command: bool = False
    report: bool = False
    study_flags: bool = False

    def module(self, name: str) -> ModuleType:
        return import_module(f"peakplan.features.{self.name}.{name}")


# `peakplan --help` lists the commands in this order.
FEATURES = (
    Feature("start", Page("overview", Message("Overview"))),
    Feature("setup", Page("setup", Message("Set-up"), Group.DATA, 1, of_substation=False)),
    Feature("data", Page("data", Message("Data"), Group.DATA, 2), command=True, report=True),
    Feature("findings", command=True),
    Feature("seasons"),
    Feature("supply_points", command=True, report=True, study_flags=True),
    Feature("ties", study_flags=True),
    Feature("ratings", command=True),
    Feature("weather", command=True, report=True, study_flags=True),
    Feature("overview", Page("substation", Message("Overview"), Group.RISK, 3)),
    Feature("model", Page("model", Message("Model"), Group.QUESTION, 1), command=True),
    Feature(
        "forecast", Page("forecast", Message("Forecast"), Group.RISK, 4), command=True, report=True
    ),
    Feature(
        "capacity", Page("capacity", Message("Capacity"), Group.RISK, 5), command=True, report=True
    ),
    Feature("energy"),
    Feature("return_levels", command=True, report=True),
    Feature(
        "compare", Page("compare", Message("Compare"), Group.QUESTION, 2), command=True, report=True
    ),
    Feature(
        "trust",
        Page("trust", Message("How far can I trust this?"), Group.QUESTION, 3),
        command=True,
        report=True,
    ),
    Feature("own_forecasts", command=True),
    Feature(
        "fleet",
        Page("fleet", Message("Fleet"), Group.RISK, 1, of_substation=False),
        command=True,
        report=True,
    ),
    Feature(
        "what_changed",
        Page("changes", Message("What changed"), Group.RISK, 2, of_substation=False),
        command=True,
        report=True,
    ),
    Feature(
        "connections",
        Page("connections", Message("Connections"), Group.RISK, 2, of_substation=False),
        command=True,
    ),
    Feature(
        "study",
        Page("study", Message("Study and report"), Group.DECIDE, 3, of_substation=False),
        command=True,
        report=True,
    ),
    Feature("changes", Page("plan", Message("Plan"), Group.DECIDE, 1)),
    Feature("options", command=True, report=True),
    Feature(
        "programme",
        Page("programme", Message("Programme"), Group.DECIDE, 2, of_substation=False),
        command=True,
        report=True,
    ),
    Feature(
        "approvals",
        Page("approved", Message("Approved plans"), Group.DECIDE, 4, of_substation=False),
        command=True,
    ),
    Feature("end_uses", command=True, report=True, study_flags=True),
    Feature("cyclic", command=True, report=True),
    Feature("drivers", Page("drivers", Message("Drivers"), Group.MORE, 1)),
    Feature(
        "daily",
        Page("daily", Message("Daily peak"), Group.MORE, 2, of_substation=False),
        command=True,
    ),
    Feature(
        "hourly",
        Page("hourly", Message("Hourly curve"), Group.MORE, 3, of_substation=False),
        command=True,
    ),
    Feature(
        "areas",
        Page("areas", Message("Small areas"), Group.MORE, 4, of_substation=False),
        command=True,
    ),
)

PAGES = {feature.page.address: feature.page for feature in FEATURES if feature.page}


def addresses_in(group: Group) -> list[str]:
    pages = (page for page in PAGES.values() if page.group is group)
    return [page.address for page in sorted(pages, key=lambda page: page.place)]
