"""What a planning engineer does, in a real browser."""

from contextlib import suppress

import pandas as pd
import pytest
from playwright.sync_api import TimeoutError as Timeout

from tests.browser.driver import (
    click,
    click_until_it_opens,
    download,
    errors,
    go,
    pick,
    settle,
    type_in,
    upload,
    verdict,
    visit,
)
from tests.series import DATA, steady


def add_row(page, *cells):
    """Types a row into an editable table, from its first column on."""
    click(page, "Add a row")
    page.get_by_text("Row 1 is not used").wait_for()
    grid = page.get_by_test_id("stDataFrame").first
    grid.locator("canvas").first.wait_for()
    page.wait_for_timeout(500)
    grid.click(position={"x": 100, "y": 52}, delay=150)
    editor = page.locator("#portal textarea, #portal input").first
    for cell in cells:
        settle(page)
        with suppress(Timeout):  # a new row may open its first cell by itself
            editor.wait_for(timeout=1500)
        if not editor.count():
            page.keyboard.press("Enter")
        editor.fill(cell)
        page.wait_for_timeout(500)
        page.keyboard.press("Tab")
        editor.wait_for(state="detached")
    page.get_by_text("Row 1 is not used").wait_for(state="detached")
    settle(page)


def in_view(page, selector):
    """Whether all of it is on the first screen of a page that has not been scrolled."""
    box = page.locator(selector).first.bounding_box()
    scrolled = page.get_by_test_id("stMain").evaluate("main => main.scrollTop")
    return not scrolled and box["y"] >= 0 and box["y"] + box["height"] <= 720


def test_from_upload_to_the_three_pictures_without_scrolling(page, url):
    visit(page, url)
    upload(page, DATA / "cfe_substation.csv")
    type_in(page, "Capacity", "50")
    go(page, "Forecast")
    assert in_view(page, '[data-testid="stSidebarUserContent"]')
    curves = page.locator(".scatterlayer").inner_html()
    pick(page, "Low season starts", "Dec")
    pick(page, "High season starts", "May")
    assert page.locator(".scatterlayer").inner_html() != curves
    before = verdict(page)
    pick(page, "Trend", "Logistic")
    type_in(page, "Ceiling (MW)", "45")
    assert before != verdict(page)
    assert "the peak exceeds the 50 MW capacity" in verdict(page)
    legend = set(page.locator(".legendtext").all_text_contents())
    assert {"At the expected load", "With uncertain growth", "Season: high"} <= legend
    for title in ("Forecast", "Capacity", "Compare"):
        go(page, title)
        assert errors(page) == []
        assert in_view(page, ".js-plotly-plot"), title


def test_a_bad_file_is_explained_and_the_loaded_data_stay(page, url, tmp_path):
    (tmp_path / "bad.csv").write_text("month,peak\n2020-01,5\n2020-02,oops\n2020-03,6\n")
    visit(page, f"{url}/data")
    click(page, "Open the CFE example")
    upload(page, tmp_path / "bad.csv")
    assert "row 3" in errors(page)[0]
    assert verdict(page).startswith("96 monthly peaks")


def test_an_ambiguous_file_is_asked_about(page, url, tmp_path):
    (tmp_path / "a.tsv").write_text("period\tMW\n200801\t62,623\n200802\t62,978\n")
    visit(page, f"{url}/data")
    upload(page, tmp_path / "a.tsv")
    pick(page, "Decimal mark", "comma")
    click(page, "Read the file")
    assert verdict(page) == "a, January 2008 to February 2008, MW"
    click(page, "Use this file")
    click(page, "Preview", "tab")
    assert list(pd.read_csv(download(page, "Download table").path()).peak) == [62.623, 62.978]


@pytest.mark.tour
def test_a_block_load_typed_into_the_table_survives_a_page_change(page, url):
    visit(page, f"{url}/plan")
    click(page, "Open the CFE example")
    click(page, "Known loads and scenarios", "tab")
    add_row(page, "mine", "30", "10")
    assert verdict(page).startswith("Risk exceeds 10% in year 10.")
    go(page, "Overview")
    go(page, "Options")
    assert verdict(page).startswith("Risk exceeds 10% in year 10.")


@pytest.mark.tour
def test_a_click_in_the_fleet_opens_that_substation(page, url):
    visit(page, f"{url}/fleet")
    click(page, "Open the synthetic fleet")
    names = pd.read_csv(download(page, "Download table").path()).substation
    table, second_row = page.get_by_test_id("stDataFrame"), {"x": 50, "y": 35 + 30 + 15}
    click_until_it_opens(page, table, f"Overview · {names[1]}", position=second_row)
    go(page, "Fleet")
    click(page, "Heat map", "tab")
    fourth_row = page.locator(".scatterlayer .point").nth(15 * 3 + 5)
    click_until_it_opens(page, fourth_row, f"Overview · {names[3]}")


def test_the_main_path_works_by_keyboard(page, url):
    def reach(name):
        label = "e => e.getAttribute('aria-label') || e.innerText"
        for _ in range(80):
            page.keyboard.press("Tab")
            if (
                page.locator(":focus").count()
                and page.locator(":focus").evaluate(label).strip() == name
            ):
                return
        pytest.fail(f"The Tab key never reaches {name}")

    def press(*keys):
        for key in keys:
            page.keyboard.press(key)
        settle(page)

    visit(page, url)
    reach("Open the CFE example")
    press("Enter")
    reach("Power factor")
    press("Shift+Tab")
    while page.locator(":focus").get_attribute("aria-label") != "Capacity":
        page.keyboard.press("Shift+Tab")
    press("ControlOrMeta+a", "5", "0", "0", "Enter")
    assert verdict(page) == "No action is needed through year 18."
    reach("Reports")
    press("Enter")
    reach("Report (HTML)")
    with page.expect_download() as report:
        page.keyboard.press("Enter")
    assert "No action is needed" in report.value.path().read_text(encoding="utf-8")


def test_a_name_full_of_markup_stays_text(page, url, tmp_path):
    name = "<b>x</b> **y** [z](a) $q$ :red[r] :smile: www.b.test a@b.test"
    histories = steady(name=name), steady(seed=1, name="Plain")
    pd.concat(history.table() for history in histories).to_csv(tmp_path / "n.csv", index=False)
    visit(page, f"{url}/data")
    upload(page, tmp_path / "n.csv")
    go(page, "Capacity")
    type_in(page, "Capacity", "20")
    heading = page.get_by_role("heading", level=1)
    assert heading.inner_text().replace("\u2060", "").strip() == f"Capacity · {name}"
    assert heading.locator("a, b, strong, .katex").count() == 0
    go(page, "Fleet")
    assert name in verdict(page)
    click(page, "Heat map", "tab")
    assert name[:32] in page.locator(".ytick text").all_text_contents()
