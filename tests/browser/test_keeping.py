"""Saved studies, links and study files."""

from tests.browser import driver
from tests.browser.driver import click, download, errors, go, type_in, upload, verdict, visit


def saved_example(page, url):
    visit(page, f"{url}/capacity")
    click(page, "Open the CFE example")
    type_in(page, "Capacity", "40")
    click(page, "Save study")
    return page.url


def test_a_deep_link_is_the_first_request_after_a_restart(new_page, tmp_path):
    port, page = driver.free_port(), new_page()
    with driver.serving(tmp_path, port=port) as (url, _):
        saved_example(page, url)
        answer = verdict(page)
        go(page, "Plan")
        link = page.url
    page.close()
    with driver.serving(tmp_path, port=port):
        visit(colleague := new_page(), link)
        assert verdict(colleague) == answer
        assert colleague.get_by_role("heading", level=1).inner_text().strip() == "Plan · CFE"


def test_two_people_never_overwrite_each_other_and_a_third_sees_nothing(new_page, url):
    first, second, third = new_page(), new_page(), new_page()
    link = saved_example(first, url)
    visit(second, link)
    for page, capacity in ((first, "60"), (second, "70")):
        type_in(page, "Capacity", capacity)
        click(page, "Save study")
    assert "Someone else has saved" in errors(second)[0]
    click(second, "Save as a copy")
    for page, capacity in ((first, "60"), (second, "70")):
        visit(page, page.url)
        assert page.get_by_role("spinbutton", name="Capacity", exact=True).input_value() == capacity
    visit(third, f"{url}/capacity")
    assert third.get_by_text("No data is loaded yet").is_visible()
    visit(third, f"{url}/capacity?study=guess")
    assert "No saved study" in errors(third)[0]


def test_a_downloaded_study_reopens_to_the_same_answer(new_page, url):
    page, other = new_page(), new_page()
    saved_example(page, url)
    answer = verdict(page)
    go(page, "Study and report")
    file = download(page, "Download the study").path()
    visit(other, f"{url}/study")
    upload(other, file)
    go(other, "Overview")
    assert verdict(other) == answer
