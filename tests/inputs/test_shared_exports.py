"""Files in the layouts of utilities' exports give their expected peaks, or a fitting question."""

import re

import pandas as pd
import pytest

from forecasting.inputs import read_peaks
from forecasting.messages import InputError
from forecasting.study.study import Study
from tests.inputs.files import by_month

# A question that names the cause is as right as the values.
MAY_ASK = {
    "quantities_as_substations": "--load-column",
    "rating_as_load": "--load-column|amp|voltage",
    "reversed_sign": "sign|negative",
    "volts_as_load": "amp|voltage",
}


def verdict(path, expected):
    try:
        histories = read_peaks(path).histories
    except InputError as error:
        message = str(error).replace(path.stem, "")
        asks = path.stem in MAY_ASK and re.search(MAY_ASK[path.stem], message, re.I)
        return "right" if asks else message
    if path.stem == "dead_meter_scaled":
        study = Study(histories).accepting_suggestions()
        histories = [study.case(history.substation).history for history in histories]
    found = {history.substation: by_month(history) for history in histories}
    wanted = {
        part: pytest.approx(rows.set_index("month").peak.dropna().to_dict(), rel=1e-4)
        for part, rows in expected.groupby("substation")
    }
    right = len(found) == len(wanted) and all(
        any(all(word in name for word in part.split()) and found[name] == want for name in found)
        for part, want in wanted.items()
    )
    return "right" if right else "misread"


def test_exports(shared):
    folder = shared / "inputs/exports"
    expected = pd.read_csv(folder / "expected.csv", dtype={"substation": str})
    files = expected.fillna({"substation": ""}).groupby("file")
    verdicts = {file: verdict(folder / file, rows) for file, rows in files}
    assert len(verdicts) >= 26
    assert {file: text for file, text in verdicts.items() if text != "right"} == {}
