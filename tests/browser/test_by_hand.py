"""A synthetic file in a layout that the reader does not know, loaded by hand."""

from tests.browser.driver import errors, pick, type_in, upload, verdict, visit


def export(folder):
    rows = ["Wyciag z bazy;;;;", "Obiekt;Rok;Mies;Wsk;Wynik"]
    rows += [
        f"{site};{year};{month};{7 * month % 5};{site + 3 * month + year % 10}"
        for site in (101, 205)
        for year in range(2021, 2025)
        for month in range(1, 13)
    ]
    (path := folder / "wyciag.csv").write_text("\n".join(rows))
    return path


def test_an_unknown_layout_is_loaded_by_its_roles(page, url, tmp_path):
    visit(page, url)
    upload(page, export(tmp_path))
    page.get_by_text("The first rows of the file, as written:").wait_for()
    pick(page, "Role of Obiekt", "Substation")
    pick(page, "Role of Wynik", "Load")
    pick(page, "Role of Mies", "Month")
    pick(page, "Role of Rok", "Year")
    pick(page, "Unit in the file", "MW")
    type_in(page, "Multiply by", "0,1")
    assert verdict(page) == "2 substations, January 2021 to December 2024, MW"
    page.get_by_text("the values were multiplied by 0.1").wait_for(state="attached")
    assert errors(page) == []
