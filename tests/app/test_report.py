import io
import re
import tomllib
from dataclasses import replace
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from forecasting.forecast import Evidence
from forecasting.messages import Message
from forecasting.planning import Case, Study, assess
from peakplan import __version__
from peakplan.report.content import build_report, substation_report
from peakplan.report.formats import FORMATS
from peakplan.tables.exports import csv_text, file_name, workbook_bytes
from tests.series import steady
from tests.study.test_study_file import full_study


def page(study, name=None):
    """The report without the plotting library that it embeds."""
    html = FORMATS[".html"](build_report(study, name)).decode()
    return html[html.rindex("<body>") :]


def book(study, name=None):
    return openpyxl.load_workbook(io.BytesIO(FORMATS[".xlsx"](build_report(study, name))))


def test_the_page_and_the_workbook_have_the_librarys_numbers():
    study = full_study()
    result, html = assess(study.case("Norte ñ")), page(study, "Norte ñ")
    header, *rows = book(study, "Norte ñ")["Year by year"].values
    sheet = pd.DataFrame(rows, columns=header)
    assert list(sheet["POE10 (MW)"]) == pytest.approx(list(result.table().poe10))
    assert list(sheet["Risk that year"]) == pytest.approx(list(result.normal.each_year))
    assert all(f"<td>{peak:.1f}</td>" in html for peak in result.table().poe10)
    expected = [
        result.verdict(),
        "from the log book",
        "Transfer from Norte ñ",
        "second unit",
        "own notes",
    ]
    expected += [
        "mine: +4 MW",
        "GEV, drifting level",
        "Method and limits",
        f"Peakplan {__version__}",
    ]
    assert [text for text in expected if text not in html] == []


def test_a_substation_without_a_capacity_gets_its_forecast():
    assert "forecast alone" in page(Study((steady(),)))


@pytest.mark.parametrize(
    "text", ["=1+1", "{=1+1}", "+A1", "-A1", "@SUM(A1)", "</script><img src=x>"]
)
@pytest.mark.parametrize("alone", [True, False])
def test_names_and_notes_stay_text(text, alone):
    own = replace(full_study().of("Norte ñ"), growth=None, edits=(), alternatives=(), notes=text)
    histories = steady(name=text), steady(name="other")
    study = Study(histories, text, full_study().settings, assumptions={text: own}, notes=text)
    cells = [c for sheet in book(study, text if alone else None) for row in sheet.rows for c in row]
    assert text in [cell.value for cell in cells]
    assert all(cell.data_type != "f" and cell.hyperlink is None for cell in cells)
    assert not re.search(r"<img|\\u003cimg", page(study, text if alone else None))


def test_csv_cells_and_file_names_are_defused_but_numbers_are_not():
    table = pd.DataFrame({"=h": ["=1", " +2", "-3", "@4", "a-b"], "n": -1.5})
    assert csv_text(table).split("\n")[:-1] == [
        "'=h,n",
        *(f"{cell},-1.5" for cell in ("'=1", "' +2", "'-3", "'@4", "a-b")),
    ]
    assert (
        openpyxl.load_workbook(io.BytesIO(workbook_bytes({"s": table}))).active["B2"].value == -1.5
    )
    assert file_name('../a\\b:"c"\n', suffix=".csv") == "a-b-c.csv"


@pytest.mark.parametrize("name", ["Norte ñ", None])
def test_every_report_states_the_version_and_what_the_model_learned(name, monkeypatch):
    said, fit = Message("This fleet has been flat."), Case.forecast

    def with_verdict(case, *given):
        return replace(fit(case, *given), evidence=(Evidence(said, pd.DataFrame(), verdict=said),))

    monkeypatch.setattr(Case, "forecast", with_verdict)
    study = full_study()
    report = substation_report(study, name, Case.forecast) if name else build_report(study)
    summary = openpyxl.load_workbook(io.BytesIO(FORMATS[".xlsx"](report)))["Summary"]
    for text in (FORMATS[".html"](report).decode(), str(list(summary.values))):
        assert said in text
        assert f"Peakplan {__version__}" in text


def test_the_package_has_the_version_that_reports_print():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())
    assert project["project"]["version"] == __version__


def test_the_report_carries_the_whole_case_and_the_workbook_charts_its_own_cells():
    study = full_study()
    report = build_report(study, "Norte ñ")
    assert list(dict.fromkeys(section.chapter for section in report.sections)) == [
        "Verdict",
        "Decision",
        "History as corrected",
        "Return levels and risk",
        "Methods side by side",
        "Past forecasts",
        "Options",
        "Assumptions",
    ]
    workbook = book(study, "Norte ñ")
    charted = set()
    for series in (plotted for chart in workbook["Charts"]._charts for plotted in chart.series):
        sheet, cells = (
            series.yVal if hasattr(series, "yVal") and series.yVal else series.val
        ).numRef.f.split("!")
        values = [cell.value for (cell,) in workbook[sheet.strip("'")][cells.replace("$", "")]]
        assert any(isinstance(value, int | float) for value in values)
        charted.add(sheet.strip("'"))
    assert {"Year by year", "Return levels", "Methods side by side", "Past forecasts"} <= charted
