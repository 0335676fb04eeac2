"""Every `peakplan` command and Python example in the manual runs, and every link holds."""

import re
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest

from peakplan.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# The guide runs a dozen commands on the fleet, so it gets only the substations that it needs.
NEEDED = "Cedar Flats|Elm Crossing|Larch Common|Maple Junction|Orchard End|Willow Bend"


def thin_the_fleet(data):
    for name in ("fleet", "last_year", "ratings"):
        table = pd.read_csv(path := data / f"synthetic_{name}.csv")
        table[table.substation.str.fullmatch(NEEDED)].to_csv(path, index=False)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run_and_the_links_hold(page, tmp_path, monkeypatch, capsys):
    text = page.read_text(encoding="utf-8")
    shutil.copytree(ROOT / "data", tmp_path / "data")
    if page.name == "guide-commands.md":
        thin_the_fleet(tmp_path / "data")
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
