"""What changed. Expected values are planted, or come from separate forecasts of each study."""

from dataclasses import fields, replace

import numpy as np
import pytest

from forecasting import (
    Edit,
    Growth,
    GrowthRate,
    InputError,
    Settings,
    Upload,
    Workers,
    month_number,
)
from forecasting.fleet.changes import stages
from forecasting.fleet.changes.causes import CAUSES, NESTED, NO_EFFECT, PLACES, RULES
from forecasting.fleet.changes.movement import Movement
from forecasting.fleet.changes.stages import Outcome
from forecasting.intake.substations import rename_substation
from forecasting.planning import (
    Assumptions,
    Criterion,
    LoadChange,
    Rating,
    Study,
    Transfer,
    approve,
    assess,
    dump_study,
    read_weather,
    what_changed,
    with_weather,
)
from forecasting.study.override import Override
from peakplan.cli import main
from tests.series import history_of, steady

NAMES = ("East", "North", "West")
CUT = month_number(2020, 1)
WHOLE = tuple(steady(12, seed, name) for seed, name in enumerate(NAMES))
MINE = LoadChange("Mine", 7, 2023)


@pytest.fixture(scope="module")
def old():
    study = Study(tuple(history.before(CUT) for history in WHOLE), settings=Settings(years=12))
    for name in NAMES:
        firm = round(poe50(study, name, 2027) - 0.1, 1)
        study = study.assuming(name, ratings=(Rating(3 * firm, firm),))
    return study


def poe50(study, name, year):
    return study.case(name).forecast().annual((50,), [year])[0, 0]


def compare(old, new, **options):
    return what_changed(old, new, Workers(1), **options)


def causes(changes, year=2026):
    """Those that are not zero, by (substation, cause)."""
    rows = changes.table(year).query("change != 0 and cause != 'total'")
    return {(row.substation, row.cause): row.change for row in rows.itertuples()}


def with_history(study, history):
    others = [own for own in study.histories if own.substation != history.substation]
    return study.with_histories((*others, history))


@pytest.mark.parametrize("stored", [Study, Settings, Assumptions])
def test_every_stored_field_has_a_place(stored):
    assert set(PLACES[stored]) == {field.name for field in fields(stored)}
    assert set(PLACES[stored].values()) <= {*CAUSES, *RULES, NO_EFFECT, NESTED}


def test_a_study_against_itself_gives_zeros(old):
    changes = compare(old, old)
    table = changes.table()
    assert list(table) == ["substation", "year", "cause", "change"]
    assert list(table["cause"]) == [*CAUSES, "total"] * 3
    assert not table["change"].any()
    assert changes.movers.empty


def test_a_planted_load_is_under_loads_alone_and_needs_no_second_fit(old, monkeypatch):
    fits, fit = [], stages.fit
    monkeypatch.setattr(stages, "fit", lambda *given: fits.append(given) or fit(*given))
    changes = compare(old, old.assuming("North", changes=(MINE,)))
    assert causes(changes) == {("North", "loads"): 7}
    assert len(fits) == 3
    assert list(changes.movers["explanation"]) == [
        "Brought forward from 2027 to 2023: the new entry 'Mine' raised POE50 for 2023 by 7 MW."
    ]


def test_a_load_that_connected_in_the_new_months_is_not_taken_for_growth(old):
    plain = old.with_histories(WHOLE)
    loaded = history_of(WHOLE[1].peaks + 7 * (WHOLE[1].months >= CUT + 12), "North")
    new = with_history(plain, loaded).assuming("North", changes=(replace(MINE, year=2021),))
    expected = causes(compare(old, plain)) | {("North", "loads"): 7}
    assert causes(compare(old, new)) == pytest.approx(expected, abs=2e-4)


def test_many_causes_add_up_to_the_difference_of_the_two_forecasts(old):
    new = replace(
        old.with_histories(WHOLE),
        transfers=(Transfer("East", "North", 2, 2024),),
        settings=Settings(years=15),
    )
    edit = Edit("scale", CUT, CUT + 23, "Meter", 1.05)
    growth = Growth(rate=GrowthRate(0, -1, 1))
    new = new.assuming("North", changes=(MINE,), edits=(edit,), growth=growth)
    changes = compare(old, new)
    for name, own in changes.table(2026).groupby("substation"):
        *parts, total = own["change"]
        assert sum(parts) == pytest.approx(total, abs=1e-9)
        assert total == pytest.approx(poe50(new, name, 2026) - poe50(old, name, 2026), abs=5e-4)
    found = causes(changes)
    assert (found["East", "transfers"], found["North", "transfers"]) == (-2, 2)
    assert found["North", "corrections"] > 0 > found["North", "forecast"]


def test_the_planners_forecast_is_under_forecast(old):
    stated = Override("The mill has closed.", peaks=((2026, 10),))
    changes = compare(old, old.assuming("West", override=stated))
    expected = 10 - poe50(old, "West", 2026)
    assert causes(changes) == pytest.approx({("West", "forecast"): expected}, abs=1e-2)
    assert "the planner's forecast lowered" in changes.substations["West"].sentence


def test_lower_peaks_are_named_with_their_size(old):
    """The new peaks are planted 10% under the earlier forecast's annual POE50."""
    peaks = WHOLE[0].peaks.copy()
    for year in (2020, 2021):
        months = WHOLE[0].months // 12 == year
        peaks[months] *= 0.9 * poe50(old, "East", year) / peaks[months].max()
    new = with_history(old.with_histories(WHOLE), history_of(peaks, "East"))
    sentence = compare(old, new, only=["East"]).substations["East"].sentence
    assert sentence.endswith("the last 2 years' peaks came in 10% below the forecast, on average.")


def test_one_high_peak_is_not_told_as_an_average(old):
    """The new peaks are planted at the earlier POE50, and then 50% over it."""
    peaks = WHOLE[0].peaks.copy()
    for year, share in ((2020, 1.0), (2021, 1.5)):
        months = WHOLE[0].months // 12 == year
        peaks[months] *= share * poe50(old, "East", year) / peaks[months].max()
    new = with_history(old.with_histories(WHOLE), history_of(peaks, "East"))
    sentence = compare(old, new, only=["East"]).substations["East"].sentence
    assert sentence.endswith("one of the last 2 years' peaks came in 50% above the forecast.")


def test_a_renamed_substation_is_itself_by_its_record_or_by_its_peaks(old):
    recorded = rename_substation(old, "North", "Norte")
    unrecorded = recorded.assuming("Norte", former_names=())
    for new in (recorded, unrecorded):
        changes = compare(old, new.assuming("Norte", changes=(MINE,)))
        assert causes(changes) == {("Norte", "loads"): 7}
        assert changes.notes == ("Norte was called North.",)


def test_new_and_closed_substations_bring_and_take_their_whole_load(old):
    new = with_history(old, steady(10, 9, "South")).assuming("South", changes=(MINE,))
    changes = compare(old, new.assuming("West", closed=True))
    found = causes(changes)
    assert found["South", "loads"] == 7
    assert found["South", "data"] == pytest.approx(poe50(new, "South", 2026) - 7, abs=1e-3)
    assert found["West", "data"] == pytest.approx(-poe50(old, "West", 2026), abs=1e-3)
    assert changes.substations["South"].sentence == "It is new to the study."
    assert changes.substations["West"].sentence.startswith("It has closed")


def test_kilowatts_are_converted_and_mva_is_refused(old):
    histories = tuple(replace(own, peaks=1000 * own.peaks, unit="kW") for own in old.histories)
    in_kw = Study(histories, settings=old.settings)
    for name in NAMES:
        in_kw = in_kw.assuming(name, ratings=(replace(old.of(name).ratings[0], unit="MW"),))
    in_kw = in_kw.assuming("East", changes=(replace(MINE, size=7000),))
    assert causes(compare(in_kw, old)) == pytest.approx({("East", "loads"): -7}, abs=1e-4)
    east = old.originals["East"]
    changes = compare(old, with_history(old, replace(east, peaks=east.peaks / 0.9, unit="MVA")))
    assert "were in MW and are now in MVA" in changes.problems["East"]


def test_years_that_the_plans_do_not_share_are_refused_or_explained(old):
    changes = compare(old, replace(old, settings=Settings(years=20, first_month=10)))
    assert "2021 is compared with 2021/22" in changes.notes[0]
    with pytest.raises(InputError, match="Choose a year from 2020 to 2031"):
        changes.table(2035)


def test_ratings_and_the_standard_are_listed_with_their_effect(old):
    firm = old.of("East").ratings[0].firm
    new = old.assuming("East", ratings=(Rating(3 * firm, 2 * firm),))
    new = replace(new, criterion=Criterion(lead_years=10))
    changes = compare(old, new)
    assert causes(changes) == {}
    rule = changes.rules.query("substation == 'East'").iloc[0]
    assert rule.detail == f"its firm rating for 2027 changed from {firm:g} MW to {2 * firm:g} MW"
    assert (rule.before, rule.after) == ("Watch, at risk from 2027", "No action")
    assert changes.substations["West"].now.action == assess(new.case("West")).decision.action
    assert changes.substations["West"].sentence.endswith("lead time in years changed from 3 to 10.")


def test_time_passing_or_a_longer_horizon_moves_nothing():
    def kind(old, new):
        return Movement(old, new, first=2023, last=2041, this_year=2023).kind

    assert not kind(Outcome("order", 2021, 2021), Outcome("order", 2023, 2023))
    assert not kind(Outcome("none"), Outcome("none", 2043))
    assert kind(Outcome("watch", 2026, 2023), Outcome("order", 2027, 2023)) == "action"


def test_version_is_what_todays_model_changes_on_the_approved_inputs(old, monkeypatch):
    approval = approve(old, "Plan", "The board", workers=Workers(1)).approvals[-1]
    assert causes(compare(approval, old)) == {}
    forecast_case = stages.forecast_case

    def higher(case, fitted):
        extra = LoadChange("A later model", 2, 2020)
        return forecast_case(replace(case, changes=(*case.changes, extra)), fitted)

    monkeypatch.setattr(stages, "forecast_case", higher)
    changes = compare(approval, old)
    assert causes(changes) == {(name, "version"): 2 for name in NAMES}
    assert set(changes.movers["main_cause"]) == {"version"}


def test_the_command_compares_files_or_an_approval(old, tmp_path, capsys):
    approved = approve(old, "Plan", "The board", workers=Workers(1))
    before, after = tmp_path / "old.peakplan", tmp_path / "new.peakplan"
    before.write_bytes(dump_study(old))
    after.write_bytes(dump_study(approved.assuming("North", changes=(MINE,))))
    for given in ([before, after], [after, after, "--approval"]):
        assert main(["changes", *map(str, given), "--for-year", "2026"]) == 0
        header, *rows = capsys.readouterr().out.splitlines()
        assert header == "substation,year,cause,change"
        changes = np.array([float(row.split(",")[3]) for row in rows])
        assert [rows[at].rsplit(",", 1)[0] for at in np.flatnonzero(changes == 7)] == [
            "North,2026,loads",
            "North,2026,total",
        ]
    assert main(["changes", str(before), str(after), "--approval"]) == 2
    assert "no approved plan" in capsys.readouterr().err


def test_temperatures_are_under_weather(old):
    days = np.arange("2010-01", "2020-01", dtype="M8[D]")
    heat = (
        20
        + 8 * np.sin(np.arange(days.size) / 58.13)
        + np.random.default_rng(0).normal(0, 3, days.size)
    )
    rows = "".join(f"{day},{degrees:.1f}\n" for day, degrees in zip(days, heat, strict=True))
    new = with_weather(
        old, read_weather(Upload("t.csv", f"date,tmax (°C)\n{rows}".encode())).weather
    )
    new = replace(new, settings=replace(new.settings, warming=1))
    assert {cause for _, cause in causes(compare(old, new))} == {"weather"}


def test_a_substation_with_too_few_peaks_before_is_a_mover(old):
    young = history_of(WHOLE[0].peaks[114:], "East", CUT - 6)
    before = with_history(old, young.before(CUT))
    own = compare(before, with_history(old.with_histories(WHOLE), young)).substations["East"]
    assert own.sentence.endswith("it can be planned after the new peaks.")
    assert own.causes.loc[2026, "data"] == pytest.approx(own.new_levels.loc[2026, "poe50"], 1e-5)
