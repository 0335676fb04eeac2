"""Every `peakplan` command and Python example in the manual runs, and every link holds."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from forecasting import read_peaks
from forecasting.planning import Study, read_ratings, with_ratings
from peakplan.cli import main
from peakplan.examples import synthetic_fleet

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run_and_the_links_hold(page, tmp_path, monkeypatch, capsys):
    text = page.read_text(encoding="utf-8")
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    for line in re.findall(r"^ *peakplan (?!serve)(.*)$", text.replace("\\\n", ""), re.MULTILINE):
        assert main(shlex.split(line, comments=True)) == 0, (line, capsys.readouterr().err)
    for example in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(example, {})
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_shipped_fleet_is_the_seeded_one():
    shipped = Study(read_peaks(ROOT / "data" / "synthetic_fleet.csv").histories)
    rated = with_ratings(shipped, read_ratings(ROOT / "data" / "synthetic_ratings.csv"))
    seeded = synthetic_fleet()
    assert (rated.histories, rated.assumptions) == (seeded.histories, seeded.assumptions)
