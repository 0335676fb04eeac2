"""Does the guide's steps in real Chromium, and renews its pictures in docs/pictures/.

Usage: python -m benchmarks.guide [TASK ...]
It prints each page's answer, to check against the guide's words. It stops at a step whose control
is gone or renamed, and the guide then needs the same change as this script.
"""

import io
import sys
import tempfile

from PIL import Image

from peakplan.wording.language import month_name, speaking, t
from tests.browser import driver
from tests.browser.driver import click, download, pick, settle, type_in, upload

DATA, PICTURES = driver.ROOT / "data", driver.ROOT / "docs" / "pictures"


def answer(page):
    assert driver.errors(page) == []
    print(f"  {page.get_by_role('heading', level=1).inner_text()}: {driver.verdict(page)}")


def go(page, title):
    driver.go(page, title)
    answer(page)


def picture(page, name):
    answer(page)
    page.mouse.move(0, 0)
    page.evaluate("document.activeElement.blur()")
    page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
    page.wait_for_timeout(1500)  # charts are drawn after the page is idle
    shot = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    small = shot.quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    small.save(PICTURES / f"{name}.png", optimize=True)


def report_is_offered(page):
    """Writing one is slow, and the browser tests do that."""
    page.get_by_role("button", name=t("Report (HTML)")).wait_for()


def forecast(page, suffix=""):
    upload(page, DATA / "cfe_substation.csv")
    answer(page)
    type_in(page, t("Capacity"), "47.5")
    click(page, t("Show the verdict"))
    answer(page)
    go(page, t("Forecast"))
    pick(page, t("High season starts"), month_name(5))
    pick(page, t("Low season starts"), month_name(11))
    type_in(page, f"{t('Ceiling')} (MW)", "70")
    pick(page, t("Trend"), t("Logistic"))
    picture(page, f"forecast{suffix}")
    go(page, t("Capacity"))
    go(page, t("Compare"))
    if not suffix:
        picture(page, "compare")
    go(page, t("Reports"))
    report_is_offered(page)


def spanish(page):
    page.get_by_text("Español").click()
    settle(page)
    with speaking("es"):
        forecast(page, "-es")


def load_fleet(page, peaks):
    upload(page, DATA / peaks)
    answer(page)
    page.locator("input[type=file]").first.set_input_files(DATA / "synthetic_ratings.csv")
    click(page, "Use this file")
    click(page, "Show the verdict")


def fleet(page):
    load_fleet(page, "synthetic_fleet.csv")
    picture(page, "fleet")
    page.get_by_text("Review →").first.click()
    settle(page)
    answer(page)
    click(page, "Accept")
    go(page, "Fleet")
    go(page, "Programme")
    type_in(page, "Yearly budget", "4000000")
    click(page, "Left out", "tab")
    go(page, "Reports")
    report_is_offered(page)


def project(page):
    click(page, "Open the synthetic fleet")
    go(page, "Overview")
    pick(page, "Substation", "Cedar Flats")
    answer(page)
    go(page, "Options")
    picture(page, "project")
    type_in(page, "Value of a lost MWh", "15000")
    answer(page)
    click(page, "Undo")
    go(page, "Reports")
    driver.tick(page, "Cedar Flats")
    report_is_offered(page)


def connection(page):
    click(page, "Open the synthetic fleet")
    go(page, "Connections")
    page.get_by_role("combobox", name="Substation").first.fill("Elm")
    click(page, "Elm Crossing", "option")
    type_in(page, "Load at the peak (MW)", "12")
    pick(page, "From year", "2029")
    picture(page, "connection")
    type_in(page, "Name of the load", "Cold store")
    download(page, "Download the answer")
    click(page, "Enter in the register")
    click(page, "Register of loads", "tab")


def review(page):
    load_fleet(page, "synthetic_last_year.csv")
    go(page, "Approved plans")
    type_in(page, "Name of the plan", "2026 plan")
    type_in(page, "Approved by", "The planning committee")
    click(page, "Approve")
    go(page, "Data")
    upload(page, DATA / "synthetic_fleet.csv")
    click(page, "Update the study")
    go(page, "What changed")
    picture(page, "review")
    go(page, "Approved plans")
    click(page, "How it did", "tab")
    click(page, "Approve a new plan")


TASKS = {task.__name__: task for task in (forecast, spanish, fleet, project, connection, review)}


def main(names):
    with (
        tempfile.TemporaryDirectory() as folder,
        driver.serving(folder) as (url, _),
        driver.chromium() as browser,
    ):
        for name in names:
            print(name)
            with browser.new_context(viewport={"width": 1280, "height": 720}) as context:
                driver.visit(page := context.new_page(), url)
                TASKS[name](page)


if __name__ == "__main__":
    main(sys.argv[1:] or TASKS)
