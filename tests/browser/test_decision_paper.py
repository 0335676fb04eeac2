"""A decision paper prints on two A4 pages, however much there is to say."""

import re
from dataclasses import replace

from forecasting import Settings
from forecasting.planning import Alternative, LoadChange, Rating, Study
from peakplan.report.content import build_report
from peakplan.report.page import html_report
from peakplan.wording.language import speaking
from tests.series import altered, steady


def test_a_crowded_paper_in_spanish_prints_on_two_pages(browser, tmp_path):
    history = altered(steady(), -15, 60)
    year = history.end // 12 + 2
    study = Study((history,), settings=Settings(years=12)).assuming(
        "North",
        ratings=(Rating(40, 20),),
        changes=tuple(LoadChange(f"Mill {n}", 2, year, probability=0.5) for n in range(6)),
        alternatives=tuple(
            Alternative(
                f"A third transformer of {size} MW, with its bay",
                size,
                None,
                size * 1e5,
                "transformer",
            )
            for size in range(20, 65, 5)
        ),
    )
    with speaking("es"):
        report = build_report(study, appendix=False)
        report = replace(report, warnings=[" ".join(["A long caution."] * 12)] * 6)
        (file := tmp_path / "paper.html").write_bytes(html_report(report))
    page = browser.new_page()
    page.goto(file.as_uri())
    page.locator(".main-svg").first.wait_for()
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) == 2
    page.close()
