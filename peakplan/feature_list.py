"""The one list of features, from which the menu, the report and the command line are put together.

The list holds only names. A module is imported when it is needed, so a command loads no page.
"""

from dataclasses import dataclass
from enum import Enum
from importlib import import_module
from types import ModuleType

from forecasting.messages import Message


class Group(Enum):
    """The menu's groups, in order. The value is the heading, if the group has several pages."""

    DATA = Message("Data")
    FLEET = Message("Fleet")
    SUBSTATION = Message("Substation")
    REPORTS = Message("Reports")
    MORE = Message("More methods")
    HELP = Message("Help")


@dataclass(frozen=True)
class Page:
    """The page in `pages/ADDRESS.py`. Within its `group` of the menu, a lower `place` comes first.

    The heading of a page `of_substation` names the chosen substation, and offers the others.
    A page `within` another is not in the menu. The headings of the two link to each other.
    """

    address: str
    title: Message
    group: Group | None = None
    place: int = 0
    of_substation: bool = True
    within: str = ""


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
    Feature("setup", Page("setup", Message("Set-up"), of_substation=False, within="data")),
    Feature("data", Page("data", Message("Data"), Group.DATA), command=True, report=True),
    Feature("findings", command=True),
    Feature("seasons"),
    Feature("supply_points", command=True, report=True, study_flags=True),
    Feature("ties", study_flags=True),
    Feature("ratings", command=True),
    Feature("weather", command=True, report=True, study_flags=True),
    Feature("overview", Page("substation", Message("Overview"), Group.SUBSTATION, 1)),
    Feature("model", command=True),
    Feature(
        "forecast",
        Page("forecast", Message("Forecast"), Group.SUBSTATION, 2),
        command=True,
        report=True,
    ),
    Feature(
        "capacity",
        Page("capacity", Message("Capacity"), Group.SUBSTATION, 3),
        command=True,
        report=True,
    ),
    Feature("energy"),
    Feature("return_levels", command=True, report=True),
    Feature(
        "compare",
        Page("compare", Message("Compare"), Group.SUBSTATION, 4),
        command=True,
        report=True,
    ),
    Feature(
        "trust",
        Page("trust", Message("Track record"), within="compare"),
        command=True,
        report=True,
    ),
    Feature("own_forecasts", command=True),
    Feature(
        "fleet",
        Page("fleet", Message("Fleet"), Group.FLEET, 1, of_substation=False),
        command=True,
        report=True,
    ),
    Feature(
        "what_changed",
        Page("changes", Message("What changed"), Group.FLEET, 2, of_substation=False),
        command=True,
        report=True,
    ),
    Feature(
        "connections",
        Page("connections", Message("Connections"), Group.FLEET, 3, of_substation=False),
        command=True,
    ),
    Feature(
        "study",
        Page("study", Message("Reports"), Group.REPORTS, of_substation=False),
        command=True,
        report=True,
    ),
    Feature("changes", Page("plan", Message("Options"), Group.SUBSTATION, 5)),
    Feature("options", command=True, report=True),
    Feature(
        "programme",
        Page("programme", Message("Programme"), Group.FLEET, 4, of_substation=False),
        command=True,
        report=True,
    ),
    Feature(
        "approvals",
        Page("approved", Message("Approved plans"), of_substation=False, within="study"),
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
    Feature("help", Page("help", Message("Help"), Group.HELP, of_substation=False)),
)

# Released addresses whose page has become part of another, which they now show.
MOVED = {"model": "forecast"}
PAGES = {feature.page.address: feature.page for feature in FEATURES if feature.page}


def addresses_in(group: Group) -> list[str]:
    pages = (page for page in PAGES.values() if page.group is group)
    return [page.address for page in sorted(pages, key=lambda page: page.place)]


def addresses_beside(address: str) -> list[str]:
    """The other pages that share its entry in the menu."""
    entry = PAGES[address].within or address
    return [
        name for name, page in PAGES.items() if entry in (name, page.within) and name != address
    ]
