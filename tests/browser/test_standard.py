"""The standard, the security class and the planning date follow an undo and outlive a refresh."""

from datetime import date

from forecasting import Settings
from forecasting.planning import Rating, Study, dump_study, load_study
from tests.browser.driver import click, download, errors, go, pick, type_in, upload, verdict, visit
from tests.series import steady


def test_the_planning_controls_keep_their_values(page, url, tmp_path):
    study = Study((steady(),), settings=Settings(years=30))
    study = study.assuming("North", ratings=(Rating(500, 5),))
    (path := tmp_path / "old.peakplan").write_bytes(dump_study(study))
    visit(page, f"{url}/study")
    upload(page, path)
    go(page, "Capacity")
    assert verdict(page).endswith("Order now.")
    pick(page, "Security class", "N")
    assert verdict(page).startswith("No action is needed")
    click(page, "Undo")
    assert verdict(page).endswith("Order now.")
    page.get_by_role("button", name="Notes (").click()  # the doubtful rating is the note in view
    click(page, "Plan from today")
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Planning standard").click()
    type_in(page, "Tolerance (%)", "5")
    pick(page, "Standard", "Build when the criterion fails")
    visit(page, page.url)
    assert errors(page) == []
    go(page, "Reports")
    kept = load_study(download(page, "Download the study").path().read_bytes())
    assert (kept.criterion.standard, kept.criterion.tolerance) == ("criterion", 5)
    assert (kept.planning_date, kept.of("North").ratings[0].security) == (date.today(), None)
