"""Looking around, however hastily, leaves the study as it was; and hasty typing is all kept."""

import random
import re
from contextlib import suppress
from dataclasses import replace

import pytest
from playwright.sync_api import Error

from forecasting.planning import Rating, dump_study, load_study
from peakplan.feature_list import PAGES, Group, addresses_in
from tests.app.every_field import every_field
from tests.browser.driver import click, download, go, pick, settle, upload, verdict, visit

PAUSES = (0, 0, 40, 120, 300)  # ms between clicks; a redraw takes longer than most
BRIEFLY = 1500
LINKED = [name for group in Group for name in addresses_in(group)]  # in the menu's order


def open_file(page, url, folder, study):
    (folder / "walk.peakplan").write_bytes(dump_study(study))
    visit(page, f"{url}/study")
    upload(page, folder / "walk.peakplan")


def study_on(page):
    go(page, "Reports")
    return load_study(download(page, "Download the study").path().read_bytes())


def hasty_pick(page, name, timeout=None):
    page.get_by_role("combobox", name=re.compile("Substation|Subestación")).first.click(
        timeout=timeout
    )
    page.get_by_role("option", name=name, exact=True).click(timeout=timeout)


def walk(page, names, seed):
    """Every page in a random order, with two clicks on each. Gives the kinds of those that hit."""
    chance, side = random.Random(seed), page.get_by_test_id("stSidebar")

    def tab():
        tabs = page.get_by_role("tab")
        if count := tabs.count():
            tabs.nth(int(position * count)).click(timeout=BRIEFLY)
        return count

    moves = {
        "tab": tab,
        "substation": lambda: hasty_pick(page, names[int(position * len(names))], BRIEFLY),
        "language": lambda: side.get_by_text(("English", "Español")[position > 0.5]).click(),
    }
    order = chance.sample(range(len(LINKED)), len(LINKED))
    order.sort(key=lambda at: LINKED[at] == "compare")  # last, as its fits slow all that follow
    # A page that is left before it is drawn hands nothing on, so those that share controls are
    # first seen whole, one after the other.
    go(page, "Capacity")
    hasty_pick(page, names[-1])
    go(page, "Overview")
    done = []
    for at in order:
        side.get_by_test_id("stPageLink-NavLink").nth(at).dispatch_event("click")
        offered = [
            move for move in moves if move != "substation" or PAGES[LINKED[at]].of_substation
        ]
        for kind in chance.sample(offered, 2):
            page.wait_for_timeout(chance.choice(PAUSES) + 400 * (kind == "tab"))
            if kind == "tab" and kind not in done:
                settle(page)  # a busy machine draws no tab within the pause
            position = chance.random()
            with suppress(Error):  # the redraw may take away what was about to be clicked
                if moves[kind]() != 0:
                    done.append(kind)
            page.keyboard.press("Escape")
    side.get_by_text("English").click()
    # `go` looks at the menu only once, so it must be in English by then.
    side.get_by_role("link", name="Reports", exact=True).wait_for(timeout=90_000)
    return done


@pytest.mark.tour
def test_a_random_walk_leaves_the_study_as_it_was(page, url, tmp_path):
    open_file(page, url, tmp_path, study := every_field())
    done = walk(page, list(study.originals), seed=12)
    assert set(done) == {"tab", "substation", "language"}
    assert len(done) >= len(LINKED)
    assert study_on(page) == study
    assert page.get_by_role("button", name="Undo", exact=True).is_disabled()


def quick(study):
    return replace(study, settings=replace(study.settings, interval="delta"))


@pytest.mark.tour
def test_ratings_outlive_a_visit_to_the_overview_and_hasty_typing_is_kept(page, url, tmp_path):
    def box(label):
        return page.get_by_role("textbox", name=label, exact=True)

    open_file(page, url, tmp_path, study := quick(every_field()))
    go(page, "Capacity")
    pick(page, "Substation", "Gamma")
    go(page, "Overview")
    assert box("Capacity").input_value() == "82.5"
    go(page, "Capacity")
    assert box("Firm capacity").input_value() == "55"
    box("Capacity").fill("90")
    box("Firm capacity").fill("")
    page.keyboard.type("61.25", delay=150)  # while the page is redrawn for the capacity
    link = page.get_by_role("link", name="Overview", exact=True)
    link.click()  # with no Enter first, and as briefly as a tap on a touchpad
    page.get_by_role("heading", name="Overview · Gamma").wait_for()
    settle(page)
    typed = study.assuming("Gamma", ratings=(Rating(90, 61.25, "MVA", 0.9),))
    assert study_on(page) == typed
    go(page, "Capacity")
    for _ in range(2):
        click(page, "Undo")
    assert [box(label).input_value() for label in ("Capacity", "Firm capacity")] == ["82.5", "55"]
    assert study_on(page) == study


@pytest.mark.tour
def test_a_substation_picked_mid_redraw_keeps_its_own_tables(page, url, tmp_path):
    open_file(page, url, tmp_path, study := quick(every_field()))
    for title in ("Capacity", "Options"):
        go(page, title)
        before = verdict(page)
        for pause in (0, 100, 300):
            hasty_pick(page, "Beta")
            page.wait_for_timeout(pause)
            hasty_pick(page, "Alpha")
        settle(page)
        assert verdict(page) == before
    assert study_on(page) == study
