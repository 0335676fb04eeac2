"""The manual in the dashboard: its links, its search, and the controls that the guide names."""

import re
import tomllib
from html import unescape
from urllib.parse import parse_qsl

import pytest

from peakplan.feature_list import PAGES
from peakplan.features.help import manual
from peakplan.locations import MANUAL, SITE
from peakplan.shell.help_links import SECTIONS, SPANISH_SECTIONS
from tests.app.test_translations import translations


def exists(topic, section):
    return section in ["", *(found.anchor for found in manual.sections(topic))]


def test_every_page_links_to_a_section_that_exists():
    assert SECTIONS.keys() == PAGES.keys() - {"help"}
    places = [*SECTIONS.values(), *SPANISH_SECTIONS.values()]
    assert [place for place in places if not exists(*place)] == []


@pytest.mark.parametrize("topic", manual.topics())
def test_links_lead_to_sections_and_pictures_need_no_network(topic):
    html = manual.page_html(topic, {"study": "abc"})
    for query in re.findall(r'href="\?([^"]*)"', html):
        link = dict(parse_qsl(unescape(query), keep_blank_values=True))
        assert link["study"] == "abc"
        assert exists(link["topic"], link["section"]), link
    assert set(re.findall(r'<img src="([^,]*)', html)) <= {"data:image/png;base64"}
    assert set(re.findall(r'href="(\?|[^":]*)', html)) <= {"?", "data", "https"}


def test_the_readme_lists_every_page_and_every_picture_is_used():
    index = (SITE / "README.md").read_text(encoding="utf-8").partition("## Manual")[2]
    assert set(re.findall(r"docs/([\w-]+\.md)", index)) == {p.name for p in MANUAL.glob("*.md")}
    text = "".join(path.read_text(encoding="utf-8") for path in MANUAL.glob("*.md"))
    assert set(re.findall(r"pictures/([\w-]+\.png)", text)) == {
        path.name for path in (MANUAL / "pictures").iterdir()
    }


def test_the_image_is_given_all_that_the_wheel_holds():
    project = tomllib.loads((SITE / "pyproject.toml").read_text(encoding="utf-8"))
    included = project["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    admitted = (SITE / ".dockerignore").read_text(encoding="utf-8").split()
    assert {"docs", "README.md"} <= included.keys()
    assert [path for path in included if f"!{path}" not in admitted] == []


@pytest.mark.parametrize("path", sorted(MANUAL.glob("guide*.md")), ids=lambda path: path.stem)
def test_every_control_that_the_guide_names_is_a_text_of_the_dashboard(path):
    labels = set(translations())
    if path.stem.endswith("-es"):
        labels = set(translations().values())
    named = re.findall(r"\*\*(.+?)(?: \(MW\))?\*\*", " ".join(path.read_text("utf-8").split()))
    assert set(named) - {label.rstrip(":") for label in labels if isinstance(label, str)} == set()


def test_search_ignores_case_and_accents_and_puts_headings_first():
    assert manual.search("compare los METODOS")[0].anchor == "compare-los-métodos"
    assert manual.search("no-such-word firm") == []
    assert "<b>" not in manual.results_html(manual.search("firm"), "<b>", {"lang": "<b>"})
