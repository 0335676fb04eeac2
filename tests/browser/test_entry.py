"""Decimal commas and pasted ratings, which only a real browser can get wrong."""

import pandas as pd

from forecasting.planning import Rating, load_study
from tests.browser.driver import click, download, errors, paste, settle, type_in, upload, visit
from tests.series import steady


def test_a_paste_is_previewed_and_a_comma_is_a_decimal_mark(new_page, url, tmp_path):
    page = new_page(locale="en-US", permissions=["clipboard-read", "clipboard-write"])
    peaks = pd.concat(steady(6, seed, name).table() for seed, name in enumerate(["Ash", "Elm"]))
    peaks.to_csv(tmp_path / "peaks.csv", index=False)
    visit(page, f"{url}/?lang=es")
    upload(page, tmp_path / "peaks.csv")
    paste(page, "Elm\t60\t30\r\nAsh\t50\r\n", use=False)
    click(page, "Usar estas capacidades")
    grid = page.get_by_test_id("stDataFrame").first.bounding_box()
    paste(page, "32,5", x=grid["width"] * 0.42, y=80)  # Elm's firm capacity

    visit(page, page.url.replace("/setup", "/plan"))
    page.get_by_role("tab", name="Cargas previstas").click()
    settle(page)
    click(page, "Agregar fila")
    page.get_by_test_id("stDataFrame").first.click(position={"x": 80, "y": 52}, delay=150)
    for text in ("Mina", "2,5", "2028"):
        page.keyboard.press("Enter")
        page.locator("#portal textarea").fill(text)
        page.keyboard.press("Tab")
        settle(page)

    visit(page, page.url.replace("/plan", "/capacity"))
    type_in(page, "Capacidad", "1,200")
    assert "significa 1200 o 1,2" in errors(page)[0]
    type_in(page, "Capacidad", "87,5")
    type_in(page, "Riesgo aceptado (%)", "2,5")
    assert errors(page) == []

    visit(page, page.url.replace("/capacity", "/study"))
    study = load_study(download(page, "Descargar el estudio").path().read_bytes())
    assert study.of("Ash").ratings == (Rating(87.5, None, "MW"),)
    assert study.of("Elm").ratings == (Rating(60, 32.5, "MW"),)
    assert [change.size for change in study.of("Ash").changes] == [2.5]
    assert study.criterion.normal_risk == 2.5
