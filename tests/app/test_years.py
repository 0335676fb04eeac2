"""Years that span two calendar years, and data that have no months, in every view."""

import io
import json
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest

from forecasting import PeakHistory, Season, Settings, month_number
from forecasting.peaks.history import Periods
from forecasting.planning import Alternative, Rating, Study, plan_fleet
from peakplan.features.fleet.figures import heat_map
from peakplan.figures import style
from peakplan.figures.history import by_season
from peakplan.figures.years import label_years
from peakplan.report.content import build_report
from peakplan.report.formats import FORMATS
from peakplan.tables.exports import csv_text
from peakplan.tables.presenting import present
from tests.app.pages import KNOWN_LOADS, control, opened, problems, study_in

SOUTHERN = Season("summer", (11, 12, 1, 2, 3, 4)), Season("winter", (5, 6, 7, 8, 9, 10))
PEAKS = np.array([20.1, 21.4, 20.8, 22.3, 23.0, 22.6, 24.1, 24.9])  # 2014/15 to 2021/22
PAGES = ["substation", "forecast", "capacity", "plan", "fleet", "study"]
# "May 2022", the planning date, is a month and not half of a year's name.
BARE_YEAR = re.compile(r"(?<![\d.])(?<!May )20[1-3]\d(?![/\d])")


def history(kind, name="North", scale=1.0):
    start = month_number(2014, 5)
    if kind == "monthly":
        noise = np.random.default_rng(1).uniform(0.7, 1, 96)
        return PeakHistory(name, start, scale * np.repeat(PEAKS, 12) * noise, "MW")
    periods = Periods(SOUTHERN if kind == "seasonal" else (), 5)
    peaks = np.column_stack([PEAKS, PEAKS - 4])
    return PeakHistory(name, start, scale * periods.spread(peaks), "MW", periods=periods)


def study_of(kind, rating=None):
    """Only monthly data need telling that the year starts in May."""
    settings = Settings(years=8, first_month=5 if kind == "monthly" else 1)
    study = Study((history(kind), history(kind, "South", 0.5)), settings=settings)
    for name in study.originals:
        study = study.assuming(name, ratings=(rating or Rating(25.5),))
    return study


def report_text(study, name):
    html = FORMATS[".html"](build_report(study, name)).decode()
    return html[html.rindex("<body>") :]


def test_a_table_labels_its_years_but_not_its_dates_and_the_download_keeps_numbers():
    table = pd.DataFrame({"year": [2022, 2099, 7], "order_by_year": [2019, None, 4]})
    assert present(table, first_month=5).texts().to_numpy().tolist() == [
        ["2022/23", "2019/20"],
        ["2099/00", ""],
        ["7", "4"],
    ]
    assert present(table).texts()["Year"][0] == "2022"
    assert present(table.assign(month=2), first_month=5).texts()["Year"][0] == "2022"
    assert csv_text(table).split("\n")[1] == "2022,2019"


def test_every_panel_of_a_figure_is_labelled_and_no_other_axis():
    figure = style.small_multiples(["a", "b"], 1, "Year", "MW")
    figure.add_trace(style.line([2022, 2023], [2022, 2023], "", style.BLUE))
    label_years(figure, 7)
    assert [axis.labelalias["2023"] for axis in figure.select_xaxes()] == ["2023/24"] * 2
    assert figure.layout.yaxis.labelalias is None


@pytest.mark.parametrize("kind", ["monthly", "seasonal", "annual"])
@pytest.mark.parametrize("name", PAGES)
def test_no_page_shows_half_of_a_years_name_or_months_that_the_data_lack(name, kind):
    study = study_of(kind)
    app = opened(name, study)
    assert problems(app) == []
    assert study_in(app) == study
    texts = [element.value for element in (*app.subheader, *app.caption, *app.markdown, *app.info)]
    texts += [metric.label for metric in app.metric]
    assert [text for text in texts if BARE_YEAR.search(text)] == []
    for chart in app.get("plotly_chart"):
        layout = json.loads(chart.proto.spec)["layout"]
        if name in ("forecast", "fleet"):  # their axes are of return periods and of growth
            assert not BARE_YEAR.search(layout["yaxis"]["title"]["text"])
        else:
            assert layout["xaxis"]["labelalias"]["2025"] == "2025/26"
        assert kind == "monthly" or "Monthly peaks" not in chart.proto.spec


@pytest.mark.parametrize("kind", ["monthly", "seasonal", "annual"])
@pytest.mark.parametrize("name", ["North", None])
def test_reports_label_years_and_the_workbook_holds_them_as_numbers(name, kind):
    study = study_of(kind)
    html = report_text(study, name)
    assert "<td>2022/23</td>" in html or "<td>2023/24</td>" in html
    assert not re.search(r"<td>20\d\d</td>", html)
    assert "labelalias" in html
    book = openpyxl.load_workbook(io.BytesIO(FORMATS[".xlsx"](build_report(study, name))))
    cell = book["Year by year"]["A2" if name else "B2"]
    assert (cell.value, cell.number_format) == (2022, '0"/23"')


def test_a_report_lists_annual_and_seasonal_peaks_as_they_were_given():
    html = report_text(study_of("seasonal"), "North")
    assert "<th>Peak, summer</th><th>Peak, winter</th>" in html
    assert "<tr><td>2021/22</td><td>24.9</td><td>20.9</td></tr>" in html
    html = report_text(study_of("annual"), "North")
    assert "<tr><td>2014/15</td><td>20.1</td></tr>" in html
    assert "Annual peaks, 2014/15 – 2021/22" in html
    assert not re.search("Monthly peaks|summer|Jan", html)


def test_only_what_the_data_allow_is_offered():
    app = opened("forecast", study_of("seasonal"))
    assert control(app, "selectbox", "Basis").options == ["Annual peak", "Seasonal peak"]
    control(app, "selectbox", "Basis").select("season")
    app.session_state["tabs-forecast-Return levels"] = "Fan chart"
    app.run()
    assert problems(app) == []
    assert "Recorded peaks (summer)" in app.get("plotly_chart")[0].proto.spec
    app = opened("forecast", study_of("annual"))
    offered = [*app.main.selectbox, *app.main.radio, *app.main.checkbox]
    assert [element.label for element in offered] == [
        "Substation",
        "Trend",
        "Year shown",
        "Range of POE levels",
        "The peaks include the known loads, transfers and end uses",
    ]


@pytest.mark.parametrize("name", ["drivers", "daily", "hourly"])
def test_a_page_that_needs_finer_data_says_so(name):
    assert "too coarse" in opened(name, study_of("annual")).info[0].value


def test_a_year_picked_from_a_list_stays_a_whole_number():
    study = study_of("annual").assuming("North", alternatives=(Alternative("new", 9, 2025, 1),))
    app = opened("plan", study)
    assert any("2025/26" in table.proto.columns for table in app.dataframe)
    assert repr(study_in(app).of("North").alternatives[0].year) == "2025"


@pytest.mark.parametrize("name", ["substation", "capacity", "plan"])
def test_a_firm_rating_alone_is_kept_and_drawn_once(name):
    study = study_of("annual", Rating(firm=24.0))
    app = opened(name, study, tabs=KNOWN_LOADS)
    assert problems(app) == []
    assert study_in(app) == study
    drawn = [trace["name"] for trace in json.loads(app.get("plotly_chart")[0].proto.spec)["data"]]
    assert not {"Capacity", "Risk, firm"} & set(drawn)
    assert name == "capacity" or "Firm capacity" in drawn
    assert report_text(study, "North").count("<th>Firm capacity (MW)</th>") == 1
    assert "<th>Capacity (MW)</th>" not in report_text(study, "North")


def test_a_fleet_shows_the_rating_that_decides_and_its_heat_map_is_coloured_by_it():
    study = study_of("annual", Rating(firm=24.0)).assuming("South", ratings=(Rating(30.0, 11.0),))
    table = opened("fleet", study).dataframe[0].value.set_index("Substation")
    assert table["Rating (MW)"].to_dict() == {"North": 24, "South": 11}
    assert set(table["Decided by"]) == {"Firm"}
    plan = plan_fleet(study)
    assert plan.years.query("substation == 'South'").p_exceed.max() < 0.01
    assert (heat_map(plan.years, ["South"]).data[0].z > 0.5).all()


def test_a_march_peak_is_drawn_in_its_calendar_year():
    monthly = history("monthly")
    line = by_season(monthly, monthly, Settings(first_month=5), ()).data[0]
    assert line.x[line.text.index("Mar 2021")] == pytest.approx(2021 + 2.5 / 12)
