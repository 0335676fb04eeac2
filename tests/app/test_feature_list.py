"""The list of features agrees with the folders, and the menu and the help keep their order."""

import re
import subprocess
import sys

import pytest

from peakplan.cli import build_parser
from peakplan.feature_list import FEATURES, MOVED, PAGES, Group, addresses_in
from peakplan.locations import PACKAGE, SITE
from peakplan.shell.navigation import path_of

FOLDER = PACKAGE / "features"


def test_every_folder_is_listed_once():
    folders = [path.parent.name for path in FOLDER.glob("*/__init__.py")]
    assert sorted(feature.name for feature in FEATURES) == sorted(folders)


@pytest.mark.parametrize("feature", FEATURES, ids=lambda feature: feature.name)
def test_nothing_that_a_folder_offers_is_left_off_the_list(feature):
    assert feature.command == (FOLDER / feature.name / "command.py").exists()
    assert bool(feature.page) == (FOLDER / feature.name / "page.py").exists()
    reports = (FOLDER / feature.name / "report.py").exists()
    assert feature.report == (reports and hasattr(feature.module("report"), "PARTS"))


def test_every_page_is_a_few_lines_that_call_its_feature():
    files = {SITE / "app.py", *SITE.glob("pages/*.py")}
    assert files == {SITE / path_of(address) for address in PAGES | MOVED}
    for feature in FEATURES:
        if feature.page:
            source = (SITE / path_of(feature.page.address)).read_text(encoding="utf-8")
            assert f"from peakplan.features.{feature.name} import page\n" in source
            assert f'run_page("{feature.page.address}", page.draw' in source
            assert len(source.splitlines()) <= 8


def test_the_menu_follows_a_planners_order():
    titles = [PAGES[name].title for group in Group for name in addresses_in(group)]
    assert titles[:11] == [
        "Data",
        *("Fleet", "What changed", "Connections", "Programme"),
        *("Overview", "Forecast", "Capacity", "Compare", "Options"),
        "Reports",
    ]


def test_every_page_is_in_the_menu_or_a_link_away_from_it():
    for name, page in PAGES.items():
        assert name == "overview" or PAGES[page.within or name].group


def test_the_help_keeps_the_order_of_release_1_1():
    released = """serve read check ratings weather fit forecast risk return-levels compare backtest
        own-forecast plan report options programme headroom end-uses cyclic daily hourly areas"""
    listed = re.findall(r"^ {4}([a-z-]+)", build_parser().format_help(), re.MULTILINE)
    assert [name for name in listed if name in released.split()] == released.split()


def test_the_command_line_starts_without_the_dashboards_libraries():
    code = (
        "import sys, peakplan.cli; peakplan.cli.build_parser(); "
        "print([name for name in ('streamlit', 'plotly') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=SITE, text=True) == "[]\n"
