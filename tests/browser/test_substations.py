"""A planner's synthetic fleet: set up, renamed, updated and undone, with some wrong files."""

import pandas as pd

from forecasting.planning import dump_study
from peakplan.examples import cfe_example
from tests.browser.driver import click, errors, go, settle, tick, upload, visit
from tests.series import peaking


def text_of(page):
    return page.get_by_test_id("stMain").inner_text().replace("\u2060", "")


def test_a_fleet_is_set_up_renamed_and_updated(page, url, tmp_path):
    table = pd.concat(peaking({7: 0.3}, n).table() for n in range(3)).assign(
        **{"capacity (MW)": 40}
    )
    table[table.year < 2018].to_csv(first := tmp_path / "first.csv", index=False)
    newer = table[table.substation != "Site 2"].assign(**{"capacity (MW)": 45})
    newer.replace("Site 1", "SITE 1").to_csv(second := tmp_path / "second.csv", index=False)
    (wrong := tmp_path / "minutes.txt").write_text("Minutes of the meeting\nNothing to report")
    (study := tmp_path / "cfe.peakplan").write_bytes(dump_study(cfe_example()))

    visit(page, url)
    upload(page, wrong)
    assert errors(page)
    upload(page, first)
    assert errors(page) == []
    assert "high: Apr – Sep; low: Oct – Mar" in text_of(page)
    click(page, "Oct to Mar are hot")
    assert "winter: Apr – Sep; summer: Oct – Mar" in text_of(page)
    assert "Which months" not in text_of(page)

    go(page, "Data")
    page.get_by_role("button", name="Rename, merge or remove").click()
    page.get_by_label("New name").fill("Harbour")
    click(page, "Rename")
    assert "Harbour" in page.get_by_role("heading", level=1).inner_text()

    upload(page, second)
    assert "SITE 1 = Site 1" in text_of(page)
    assert "1 substation with stale data" in text_of(page)
    tick(page, "Take the file's ratings at the 2 substations where they differ")
    click(page, "Update the study")
    assert "Substations added: 0. Changed: 2." in text_of(page)
    assert "other ratings" not in text_of(page)
    page.get_by_role("button", name="Undo").first.click()
    settle(page)
    assert "Substations added" not in text_of(page)

    upload(page, study)
    assert errors(page) == []
    click(page, "Open it")
    assert "CFE" in page.get_by_role("heading", level=1).inner_text()
