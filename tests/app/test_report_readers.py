"""In a report the decision comes first, and nothing says to operate the tool."""

import html
import re
from dataclasses import replace

import pytest

from forecasting import Settings
from forecasting.planning import LoadChange, Rating, Study, dump_study
from peakplan.cli import main
from peakplan.features.compare import report as compare
from peakplan.report.content import build_report
from peakplan.report.page import html_report
from peakplan.wording.instructions import is_instruction, sentences_of
from peakplan.wording.language import _catalogue, in_report, local, speaking
from tests.series import altered, history_of, steady

# Written apart from the product's own list, and searched for anywhere in a sentence.
OPERATING = {
    "en": r"--[a-z]|\bpage\b|peakplan [a-z]+\b|(?:\b|, )(?:State|Review|Enter|Give|Set|Pass|Choose|"
    r"Try|Correct|Lengthen|Start|List|Remove|Load newer) (?!aside)|[,:] (?:give|set|say|enter) ",
    "es": r"--[a-z]|\bpágina\b|(?i:\b(?:indique|revíse\w+|introduzca|elija|pruebe|corrija|cargue|"
    r"defina|alargue|asigne|fije|empiece|quite)\b)",
}


def awkward():
    stale = steady(name="Stale")
    histories = (
        altered(steady(name="Spiked"), -3, 90),
        altered(steady(name="Dead"), slice(-5, None), 0),
        replace(stale, peaks=stale.peaks[:-30]),
        history_of(steady().peaks[-30:], "Young", stale.end - 30),
        steady(name="Single"),
        steady(name="Tight"),
        steady(name="Unrated"),
    )
    study = Study(histories, settings=Settings(years=12, alone=True))
    for name in ("Spiked", "Dead", "Stale", "Young"):
        study = study.assuming(name, ratings=(Rating(60, 30),))
    study = study.assuming("Single", ratings=(Rating(transformers=(60,)),))
    doubtful = LoadChange("Mill", 4, stale.end // 12 + 2, probability=0.5)
    return study.assuming("Tight", ratings=(Rating(40, 20),), changes=(doubtful,))


def text_of(report):
    page = html_report(report).decode()
    body = re.sub(r"<script.*?</script>", "", page[page.rindex("<body>") :], flags=re.DOTALL)
    return html.unescape(re.sub(r"<[^>]+>", "\n", body))


@pytest.mark.parametrize("language", ["en", "es"])
def test_no_report_tells_its_reader_to_operate_the_tool(language):
    study, on_pages = awkward(), []
    for name in (None, "Spiked", "Dead", "Young", "Single", "Tight"):
        with speaking(language):
            report = build_report(study, name, appendix=name is None)
            on_pages += map(local, report.warnings)
            lines = text_of(report).split("\n")
        assert [line for line in lines if re.search(OPERATING[language], line)] == []
    assert re.search(OPERATING[language], " ".join(on_pages))


def test_every_instruction_is_a_sentence_of_its_own_in_spanish_too():
    unlike = [
        english
        for english, spanish in _catalogue("es").items()
        if any(map(is_instruction, sentences_of(english)))
        and len(sentences_of(english)) != len(sentences_of(spanish))
    ]
    assert unlike == []


def test_a_planners_own_words_are_never_cut():
    with in_report():
        assert local("Review this in May. Give it time.") == "Review this in May. Give it time."


def test_the_decision_paper_has_its_parts_in_order_and_one_chart():
    report = build_report(awkward(), "Tight", appendix=False)
    _, options, advice, changes = report.sections
    assert [section.figure is not None for section in report.sections] == [1, 0, 0, 0]
    best, cost = options.table.values.iloc[0][["Alternative", "Capital cost"]]
    assert best.removesuffix(" (recommended)") in advice.texts[0]
    assert cost in advice.texts[0]
    assert any("Mill" in text for text in changes.texts)
    assert "Appendix" not in text_of(report)


def test_the_annual_plan_compares_methods_only_on_request(tmp_path, monkeypatch):
    asked = []
    monkeypatch.setattr(compare, "fleet_trials", lambda _, methods: asked.append(methods))
    study = Study((steady(), steady(name="South")), settings=Settings(years=5, alone=True))
    study = study.assuming("North", ratings=(Rating(40, 20),))
    chapters = list(dict.fromkeys(section.chapter for section in build_report(study).sections))
    assert chapters[:4] == ["Verdict", "The most urgent", "Programme", "Demand and capacity"]
    assert not asked
    (file := tmp_path / "study.peakplan").write_bytes(dump_study(study))
    output = tmp_path / "plan.html"
    main(["report", str(file), f"--output={output}", "--no-appendix", "--compare-methods"])
    assert len(asked) == 1
    assert "Method and limits" not in output.read_text()
