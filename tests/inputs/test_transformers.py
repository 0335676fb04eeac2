"""Transformers under a substation. Expected totals are added up here, by hand."""

import numpy as np
import pytest

from forecasting.study.file_format import dump_study, load_study
from forecasting.study.study import Study
from tests.inputs.exports import MONTHS, load, long, monthly, wide
from tests.inputs.files import only, peaks, read, told

ONE, TWO = load(1, 12, peak_hour=9), load(2, 15, peak_hour=20)
FIRST, SECOND = load(3, 12, MONTHS), load(4, 15, MONTHS)


@pytest.mark.parametrize(
    "rows",
    [
        long(["Subestación", "Trafo", "Fecha", "MW"], {("Elm", "1"): ONE, ("Elm", "2"): TWO}),
        long(["Tag", "Time", "Value"], {"Elm.TX1.MW": ONE, "Elm.TX2.MW": TWO}),
        wide({"Elm T1 (MW)": ONE, "Elm T2 (MW)": TWO}),
    ],
    ids=["columns", "tags", "headings"],
)
def test_readings_are_added_before_the_peak_is_taken(rows):
    each = read(rows)
    assert list(peaks(each).values()) == [monthly(ONE), monthly(TWO)]
    assert told(each, "--transformer-loads total")
    total = read(rows, transformers="total")
    assert peaks(total) == {"Elm": pytest.approx(monthly(ONE + TWO))}
    assert not total.histories[0].non_coincident


def test_a_total_that_lacks_a_transformer_is_a_gap_unless_it_was_not_in_service():
    rows = wide({"Elm T1": ONE, "Elm T2": [""] * 744 + list(TWO[744:])})
    both = monthly(ONE + np.r_[np.zeros(744), TWO[744:]])
    assert only(read(rows, transformers="total")) == pytest.approx({"2023-02": both["2023-02"]})
    assert only(read(rows, transformers="in-service")) == pytest.approx(both)


def test_a_sum_of_peaks_carries_its_warning_into_a_saved_study():
    series = {("Elm", "T1"): FIRST, ("Elm", "T2"): SECOND}
    reading = read(long(["Site", "Unit", "Month", "MW"], series, MONTHS), transformers="total")
    assert only(reading) == pytest.approx(monthly(FIRST + SECOND, MONTHS))
    study = load_study(dump_study(Study(histories=reading.histories)))
    assert "non-coincident" in study.case("Elm").data_warnings()[0]


def test_annual_peaks_of_transformers():
    rows = [["Substation", "Transformer", "Year", "Peak MW"]]
    rows += [["Elm", f"T{n}", year, 10 * n + year % 10] for n in (1, 2) for year in (2021, 2022)]
    assert list(peaks(read(rows))) == ["Elm T1", "Elm T2"]
    (total,) = read(rows, transformers="total").histories
    assert total.by_period()[1].ravel().tolist() == [32, 34]
    assert total.non_coincident
