"""The command, the page and the report give one recommendation."""

import io

import pandas as pd

from forecasting import Settings
from forecasting.money.amounts import money
from forecasting.planning import Economics, Rating, Study, load_study
from peakplan.cli import main
from peakplan.report.content import build_report
from peakplan.shell.show import plain
from tests.app.pages import control, opened, problems, study_in
from tests.series import steady


def on_the_tab(study):
    app = opened("plan", study)
    return rerun(app)


def rerun(app):
    return app.run()


def test_command_page_and_report_agree(tmp_path, capsys):
    file, saved = tmp_path / "alternatives.csv", tmp_path / "study.peakplan"
    file.write_text(
        "name,kind,size,year,cost,hours\nUnit,transformer,25,12,3e6,\nStore,battery,2,,4e6,2\n"
    )
    flags = f"--transformers 25+25 --lost-load-value 500 --years 10 --save-study {saved}"
    assert (
        main(["options", "data/cfe_substation.csv", f"--alternatives={file}", *flags.split()]) == 0
    )
    out, err = capsys.readouterr()
    table = pd.read_csv(io.StringIO(out))
    (best,) = table[table.recommended].itertuples()
    assert best.npv == table.npv.max() > 0
    sentence = f"Recommended: Unit in year {best.year:.0f}, at a cost of 3 M."
    assert sentence in err

    study = load_study(saved.read_bytes())
    report = build_report(study)
    sections = {part.title: part for part in report.sections}
    assert sections["Recommendation"].texts[0].startswith(sentence)
    assert sections["Alternatives"].texts[0].startswith(sentence)
    assert money(best.compared_cost) in sections["Present cost, with risk"].figure.data[0].text
    assert sections["The recommended plan"].figure.data[-1].x[0] == best.year - 0.5
    app = on_the_tab(study)
    assert (app.subheader[0].value, problems(app)) == (plain(sentence), [])


def test_one_button_enters_the_suggestions_and_their_costs_are_called_placeholders():
    study = Study((steady(),), settings=Settings(years=8), economics=Economics(lost_load_value=3e4))
    app = on_the_tab(study.assuming("North", ratings=(Rating(transformers=(16, 16)),)))
    control(app, "button", "Add the suggested alternatives").click()
    rerun(app)
    assert study_in(app).of("North").alternatives[0].name == "Add a third 16 MW transformer"
    assert any("placeholder costs" in element.value for element in app.warning)


def test_the_command_asks_for_ratings(capsys):
    assert main(["options", "data/cfe_substation.csv"]) == 2
    assert "--transformers" in capsys.readouterr().err
