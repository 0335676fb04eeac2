"""The planner's whole path: year, rating and order date agree on every page and in both reports."""

import openpyxl
import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe

from forecasting.planning import Verdict, assess, load_study, plan_fleet
from peakplan.wording.language import local, speaking, t
from tests.browser import driver
from tests.browser.driver import click, download, errors, go, paste, upload, verdict, visit

HEADED = ("Overview", "Capacity", "Options")
REMINDED = ("Forecast", "Compare")


def serious_faults(page):
    found = Axe().run(page).response["violations"]
    return [
        (rule["id"], node["html"][:200])
        for rule in found
        for node in rule["nodes"]
        if node["impact"] in ("serious", "critical")
    ]


def spaced(text):
    return " ".join(text.replace("\u2060", "").split())


def real_fleet(shared, file, folder):
    """Four of its substations, and ratings that put the first at risk on its firm capacity."""
    table = pd.read_csv(shared / "backtest" / file).drop(columns="firm_mva", errors="ignore")
    names = table.substation.value_counts().sort_index().nlargest(4).index
    table = table[table.substation.isin(names)]
    table.to_csv(folder / "peaks.csv", index=False)
    peaks = table.groupby("substation").last().iloc[:, -1]
    rows = [
        f"{name}\t{4 * peak:.1f}\t{(0.7 + at) * peak:.1f}"
        for at, (name, peak) in enumerate(peaks.items())
    ]
    return folder / "peaks.csv", "\r\n".join(reversed(rows))


@pytest.mark.parametrize(
    ("file", "language", "theme"),
    [
        pytest.param("substations.csv", "en", "light", marks=pytest.mark.tour),
        ("substations_annual.csv", "es", "dark"),
    ],
)
def test_every_view_gives_the_one_verdict(new_page, url, shared, tmp_path, file, language, theme):
    page = new_page(color_scheme=theme, permissions=["clipboard-read", "clipboard-write"])
    peaks, ratings = real_fleet(shared, file, tmp_path)

    def sound():
        assert errors(page) == []
        assert serious_faults(page) == [], page.url

    with speaking(language):
        visit(page, f"{url}/?lang={language}")
        sound()
        upload(page, peaks)
        paste(page, ratings)
        sound()
        click(page, t("Show the verdict"))
        sound()
        visit(page, page.url)
        of_fleet = verdict(page)
        row = pd.read_csv(download(page, t("Download table")).path()).iloc[0]
        opened = f"{t('Overview')} · {row.substation}"
        driver.click_until_it_opens(page, page.locator(".scatterlayer .point").first, opened)
        said = {}
        for title in map(t, HEADED + REMINDED):
            go(page, title)
            sound()
            reminder = page.locator(".st-key-reminder")
            said[title] = reminder.inner_text() if reminder.count() else verdict(page)
        go(page, t("Reports"))
        sound()
        study = load_study(download(page, t("Download the study")).path().read_bytes())
        driver.tick(page, row.substation)
        download(page, t("Workbook (Excel)")).save_as(tmp_path / "report.xlsx")
        download(page, t("Report (HTML)")).save_as(tmp_path / "report.html")
        expected = Verdict.of(assess(study.case(row.substation)))
        headline, *details = (spaced(local(sentence)) for sentence in expected.sentences())
        assert of_fleet == local(plan_fleet(study).verdict())
    assert (expected.rating, row.decided_by) == ("firm", "firm")
    assert (row.first_year_at_risk, row.order_by_year) == (expected.year, expected.order_by)
    assert row.deciding_capacity == expected.size
    assert set(map(spaced, said.values())) == {headline}
    summary = openpyxl.load_workbook(tmp_path / "report.xlsx").worksheets[0]
    assert [spaced(summary[cell].value) for cell in ("B3", "B4")] == [headline, details[0]]
    page.goto((tmp_path / "report.html").as_uri())
    assert spaced(page.locator(".verdict").inner_text()) == headline
    assert serious_faults(page) == []


def test_the_first_pages_address_still_opens_the_substation_that_it_names(page, url):
    visit(page, url)
    click(page, "Open the synthetic fleet")
    name = pd.read_csv(download(page, "Download table").path()).substation[3]
    assert "substation=" not in page.url
    visit(page, f"{page.url}&substation={name}")
    assert page.get_by_role("heading", level=1).inner_text().strip() == f"Overview · {name}"
