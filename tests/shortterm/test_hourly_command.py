import io

import pandas as pd
import pytest

from forecasting.shortterm.hourly.choices import Choices
from forecasting.shortterm.hourly.outlook import outlooks
from forecasting.shortterm.hourly.readings import hourly_load
from forecasting.shortterm.hourly.synthetic import synthetic_readings
from peakplan.cli import main
from peakplan.locations import EXAMPLES

TEMPLATE = EXAMPLES / "templates" / "hourly.csv"


@pytest.fixture
def run(capsys):
    def command(*words):
        status = main(["hourly", *map(str, words)])
        out, err = capsys.readouterr()
        return status, pd.read_csv(io.StringIO(out)) if out else None, err

    return command


@pytest.fixture(scope="module")
def homes():
    return synthetic_readings(2)["Synthetic homes"]


@pytest.fixture(scope="module")
def file(homes, tmp_path_factory):
    path = tmp_path_factory.mktemp("hourly") / "fleet.csv"
    parts = [homes.assign(substation="Homes"), homes[-30:].assign(substation="New")]
    pd.concat(parts).rename(columns={"load": "load_mw"}).to_csv(path)
    return path


def test_it_agrees_with_the_library_and_names_the_substation_that_fails(run, file, homes):
    status, table, err = run(file, "--method", "last-year", "--growth-rate", 3, "--day-type", "sat")
    (expected,) = outlooks(hourly_load("", homes), Choices("last-year", growth=3), ["sat"])
    assert (status, set(table.substation), set(table.unit)) == (1, {"Homes"}, {"MW"})
    assert "error: New: Too few days" in err
    assert list(table.load) == pytest.approx(expected.curve.loads)
    assert table.mape[0] == pytest.approx(expected.own_score.mape)


@pytest.mark.parametrize(
    ("name", "rows"), [("scores", 15), ("checks", 3), ("summary", 1), ("duration", 401)]
)
def test_other_tables(run, file, name, rows):
    status, table, _ = run(file, "--table", name, "--substation", "Homes", "--day-type", "mon")
    assert (status, len(table)) == (0, rows)


def test_the_template_gives_curves_and_the_diversity_that_pandas_does(run):
    status, table, _ = run(TEMPLATE)
    assert (status, len(table)) == (0, 2 * 4 * 24)
    wide = pd.read_csv(TEMPLATE, index_col=0)
    row = run(TEMPLATE, "--table", "diversity")[1].iloc[0]
    assert row.diversity_factor == pytest.approx(wide.max().sum() / wide.sum(axis=1).max())
    assert row.time == wide.sum(axis=1).idxmax()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([EXAMPLES / "cfe_substation.csv"], "no hourly loads"),
        ([TEMPLATE, "--growth-rate", 3], "needs --method last-year"),
        ([TEMPLATE, "--country", "ZZ"], "No holidays are known for 'ZZ'"),
        ([TEMPLATE, "--substation", "West"], "'West' is not known"),
        ([TEMPLATE, "--method", "arima", "--table", "checks"], "for the splines"),
        ([TEMPLATE, "--table", "duration"], "needs a year"),
    ],
)
def test_bad_input(run, words, cause):
    status, table, err = run(*words)
    assert (status, table) == (2, None)
    assert cause in err
