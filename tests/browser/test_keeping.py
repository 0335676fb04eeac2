"""Drafts, saved studies, links and study files."""

import pytest

from tests.browser import driver
from tests.browser.driver import click, download, errors, go, type_in, upload, verdict, visit


def save(page, name=""):
    click(page, "Save study")
    if name:
        page.get_by_label("Save under the name").fill(name)
    click(page, "Save")


def capacity(page):
    return page.get_by_role("textbox", name="Capacity", exact=True).input_value()


def saved_example(page, url):
    visit(page, f"{url}/capacity")
    click(page, "Open the CFE example")
    type_in(page, "Capacity", "40")
    save(page, "North plan")
    return page.url


@pytest.mark.tour
def test_a_link_and_a_draft_come_back_after_the_server_is_killed(new_page, tmp_path):
    port, page = driver.free_port(), new_page()
    with driver.serving(tmp_path, port=port) as (url, server):
        link, answer = saved_example(page, url).replace("/capacity", "/plan"), verdict(page)
        type_in(page, "Capacity", "61")
        server.kill()
    page.close()
    with driver.serving(tmp_path, port=port):
        visit(colleague := new_page(), link)
        assert verdict(colleague) == answer
        assert colleague.get_by_role("heading", level=1).inner_text().strip() == "Options · CFE"
        visit(again := page.context.new_page(), f"{url}/capacity")
        assert capacity(again) == "61"
        assert not again.locator("#no-cookie").is_visible()
    (key,) = (c["value"] for c in page.context.cookies() if c["name"] == "peakplan_browser")
    assert key not in again.url + (tmp_path / "server.log").read_text()


@pytest.mark.tour
def test_two_tabs_each_keep_their_own_work(page, url):
    visit(page, f"{url}/capacity")
    click(page, "Open the CFE example")
    visit(other := page.context.new_page(), page.url)
    for tab, typed in ((page, "60"), (other, "70")):
        type_in(tab, "Capacity", typed)
    for tab, typed in ((page, "60"), (other, "70")):
        visit(tab, tab.url)
        assert capacity(tab) == typed
    go(page, "Data")
    click(page, "Open the CFE example")
    click(page, "Open it")
    go(page, "Capacity")
    assert capacity(page) == "50"


@pytest.mark.tour
def test_two_people_never_overwrite_each_other_and_a_third_sees_nothing(new_page, url):
    first, second, third = new_page(), new_page(), new_page()
    link = saved_example(first, url)
    visit(second, link)
    type_in(second, "Capacity", "70")
    type_in(first, "Capacity", "60")
    save(first)
    visit(second, link)
    assert capacity(second) == "70"
    assert second.get_by_text("A newer revision of this study").is_visible()
    click(second, "Save study")
    second.get_by_label("Your name", exact=True).fill("Colleague")
    click(second, "Add a revision to their study")
    assert "Someone else has saved" in errors(second)[0]
    save(second)
    assert errors(second) == []
    for page, typed in ((first, "60"), (second, "70")):
        visit(page, page.url)
        assert capacity(page) == typed
    click(first, "Undo")  # of what was done before the refresh
    assert capacity(first) == "40"
    visit(third, f"{url}/?study=guess")
    assert "No saved study" in errors(third)[0]
    assert third.get_by_text("Drop your peaks here").is_visible()
    assert "North plan" not in third.inner_text("body")


def test_a_browser_that_refuses_cookies_is_told(page, url):
    page.add_init_script("Object.defineProperty(document, 'cookie', {get: () => '', set() {}})")
    visit(page, url)
    assert page.get_by_text("does not keep Peakplan's cookie").is_visible()


@pytest.mark.tour
def test_a_downloaded_study_reopens_to_the_same_answer(new_page, url):
    page, other = new_page(), new_page()
    saved_example(page, url)
    answer = verdict(page)
    go(page, "Reports")
    file = download(page, "Download the study").path()
    visit(other, f"{url}/study")
    upload(other, file)
    go(other, "Overview")
    assert verdict(other) == answer


def test_a_download_clicked_straight_after_typing_holds_what_was_typed(page, url):
    visit(page, f"{url}/study")
    click(page, "Open the CFE example")
    for label in ("Notes on the study", "Name of the study"):  # the name also renames the file
        page.get_by_role("textbox", name=label, exact=True).fill(typed := f"Typed in {label}")
        assert typed in download(page, "Download the study").path().read_text(encoding="utf-8")
