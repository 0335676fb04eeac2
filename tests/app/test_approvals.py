"""An approved plan on the pages, in reports and from commands."""

import io
import re
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

from forecasting import month_number
from forecasting.planning import assess, available_load, dump_study, load_study, score_plan
from peakplan.cli import main
from peakplan.features.approvals.report import approval_report, score_section
from peakplan.report.content import build_report
from peakplan.report.formats import FORMATS
from peakplan.wording.language import speaking
from tests.app.pages import control, opened, problems, study_in
from tests.fleet.test_approvals import approved, with_data_before


def written(approval, name=None):
    """The report's text and figures. Plotly gives each figure a random id."""
    page = FORMATS[".html"](approval_report(approval, name)).decode()
    return re.sub(r"[0-9a-f-]{36}", "", page[page.rindex("<body>") :])


def test_it_reads_the_same_after_the_model_changes(monkeypatch):
    content = dump_study(approved())
    before = [written(approved().approvals[0], name) for name in (None, "South")]
    monkeypatch.setattr("forecasting.risk.need.DECISION_YEARS", 2)
    study = load_study(content)
    stored = study.approvals[0].results.by_name["North"]
    assert available_load(assess(study.case("North"))) != stored.available
    monkeypatch.delattr("forecasting.forecast.Forecast.horizon")  # now nothing can be forecast
    assert [written(study.approvals[0], name) for name in (None, "South")] == before
    app = opened("approved", study)
    assert app.subheader[0].value == "1 of 2 substations needs an order now: North."
    assert problems(app) == []


def test_a_stored_verdict_is_translated_and_a_note_stays_text():
    (approval,) = load_study(dump_study(approved())).approvals
    with speaking("es"):
        page = written(approval, "North")
    assert "Plan aprobado: 2017 plan · North" in page
    assert "Haga el pedido" in page
    assert "=1+1 &lt;b&gt;" in page


def test_approving_saves_and_neither_undo_nor_an_earlier_revision_drops_it():
    app = opened("study", replace(approved(), approvals=()))
    control(app, "button", "Save").click().run()
    assert "This is revision 1" in " ".join(note.value for note in app.caption)
    control(app, "text_area", "Notes on the study").set_value("An edit").run()
    assert "This is a draft" in " ".join(note.value for note in app.caption)
    app.switch_page("pages/approved.py").run()
    control(app, "text_input", "Name of the plan").set_value("First")
    control(app, "button", "Approve").click().run()
    assert problems(app) == ["Say who approves the plan."]
    control(app, "text_input", "Approved by").set_value("The board")
    control(app, "button", "Approve").click().run()
    state, (approval,) = app.session_state["peakplan"], study_in(app).approvals
    assert state.stored.approvals == (approval,)
    link = app.code[0].value
    assert state.saved.id not in link

    control(app, "button", "Undo").click().run()
    assert (study_in(app).notes, study_in(app).approvals) == ("", (approval,))
    app.switch_page("pages/study.py").run()
    control(app, "button", "Restore this revision").click().run()
    assert (state.saved.revision, state.stored.approvals) == (3, (approval,))

    guest = opened("approved")
    guest.query_params["view"] = re.search(r"view=([\w-]+)", link)[1]
    assert guest.run().title[0].value == "Approved plan: First"
    assert (study_in(guest), len(guest.button), problems(guest)) == (None, 0, [])
    guest.query_params["view"] = state.saved.id
    assert "No saved study has this link" in problems(guest.run())[0]


def test_the_commands_approve_list_score_and_never_overwrite(tmp_path, capsys):
    def run(*arguments, status=0):
        assert main(list(map(str, arguments))) == status
        return capsys.readouterr()

    file, plain, newer = (tmp_path / name for name in ("a.peakplan", "b.peakplan", "new.csv"))
    plain.write_bytes(dump_study(replace(approved(), approvals=(), name="Approved")))
    run(
        "approve",
        plain,
        "--name",
        "First",
        "--by",
        "The board",
        "--date",
        "2017-06-01",
        "--output",
        file,
    )
    assert "First,2017-06-01,The board" in run("approvals", file).out
    assert "North,order,2017" in run("approvals", file, "--approval", "first").out
    assert "would be lost: First" in run("plan", plain, "--save-study", file, status=2).err

    later = with_data_before(month_number(2020, 1))
    rows = [
        (h.substation, f"{m // 12}-{m % 12 + 1:02d}", peak)
        for h in later.histories
        for m, peak in zip(h.months, h.peaks, strict=True)
    ]
    pd.DataFrame(rows, columns=["substation", "month", "peak_mw"]).to_csv(newer, index=False)
    held = load_study(file.read_bytes()).approvals
    run("plan", file, newer, "--years", "6", "--save-study", file, status=1)
    assert load_study(file.read_bytes()).approvals == held
    table = pd.read_csv(io.StringIO(run("score", file).out))
    assert list(table.plan_error) == pytest.approx(list(score_plan(later).table.plan_error))

    report = tmp_path / "report.xlsx"
    run("report", file, "--approval", "--output", report)
    summary = openpyxl.load_workbook(report).worksheets[0]
    assert summary["B1"].value.strip() == "Approved plan: First"
    assert summary["B2"].value.startswith("Approved by The board on 1 Jun 2017.")


def test_a_draft_never_passes_as_approved():
    report = replace(build_report(replace(approved(), name="APR approved"), "North"), sections=())
    assert b"<h1>Draft: APR approved" in FORMATS[".html"](report)
    summary = openpyxl.load_workbook(io.BytesIO(FORMATS[".xlsx"](report))).worksheets[0]
    assert summary["B1"].value.startswith("Draft: ")
    assert summary["B2"].value == "This is a draft. It is not an approved plan."


def test_the_score_has_a_section_for_reports():
    section = score_section(score_plan(with_data_before(month_number(2020, 1))))
    assert list(section.table.texts()["Period"]) == ["2018", "2019"] * 2
    assert section.texts[-1] == "Not scored: Unrated. The plan had no forecast of it."
