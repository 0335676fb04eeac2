"""What a page was showing is still there after a refresh."""

from tests.browser.driver import click, errors, pick, settle, type_in, verdict, visit


def refreshed(page):
    page.reload()
    page.get_by_role("heading", level=3).first.wait_for()
    settle(page)
    assert not errors(page)
    return verdict(page)


def test_the_hourly_curve_keeps_its_substation_day_and_temperature(page, url):
    visit(page, f"{url}/hourly")
    click(page, "Open the synthetic example")
    pick(page, "Substation", "Synthetic offices")
    pick(page, "Day", "Saturday")
    type_in(page, "Highest temperature (°C)", "21.5")
    assert refreshed(page).startswith("Synthetic offices · Saturday")
    assert page.get_by_text("On a day of 21.5 °C:").count() == 1


def test_small_areas_keeps_its_scenario(page, url):
    visit(page, f"{url}/areas")
    click(page, "Open the synthetic example")
    base = verdict(page)
    pick(page, "Scenario", "High")
    high = verdict(page)
    assert refreshed(page) == high != base
