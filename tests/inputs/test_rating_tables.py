"""Synthetic tables of ratings as planning reports lay them out.

The expected values are those that each table was written from.
"""

import pytest

from forecasting.inputs import Ambiguous, ReadOptions, Upload
from forecasting.intake.ratings.file import read_ratings
from forecasting.messages import InputError
from tests.inputs.files import told, xlsx


def read(source, **options):
    if isinstance(source, str):
        source = Upload("ratings.csv", source.encode())
    elif isinstance(source, list):
        source = xlsx({"Sheet1": source})
    return read_ratings(source, ReadOptions(**options))


def sizes(ratings, kind):
    return {name: [r.size(kind) for r in own] for name, own in ratings.by_name.items()}


@pytest.mark.parametrize(
    "header",
    [
        "Substation Group,Substation or Busbar",
        "Parent substation,Site",
        "Subestación cabecera,Nombre",
        "Bulk supply substation,Primary",
    ],
)
def test_a_group_is_not_the_name(header):
    ratings = read(f"{header},Firm (MVA)\nOak,Elm,30\nElm,Oak,12")
    assert sizes(ratings, "firm") == {"Elm": [30], "Oak": [12]}


def test_a_group_beside_unknown_names_is_asked_about():
    with pytest.raises(Ambiguous) as caught:
        read("Substation group,Node,Firm (MVA)\nOak,Elm,30\nElm,Oak,12")
    assert caught.value.choices == ("Node", "Substation group")


FIRM = {
    "demand over years": [
        ["", "Demanda prevista (MVA)", "", "Capacidad firme"],
        ["Subestación", 2025, 2026, "(MVA)"],
        ["Elm", 20, 25, 30],
        ["Oak", 8, 10, 12],
    ],
    "bare years that creep": [
        ["Substation", "Firm (MVA)", "2024/25", "2025/26", "2026/27"],
        ["Elm", 30, 24.6, 24.9, 25.3],
        ["Oak", 12, 9.1, 9.4, 9.6],
    ],
    "bare years below the firm capacity": [
        ["Substation", 2025, 2030, "Firm (MVA)"],
        ["Elm", 20, 28, 30],
        ["Oak", 8, 11, 12],
    ],
    "POE headings": [
        ["Substation", "Firm (MVA)", "POE50 2025 (MVA)", "Forecast 2026 (MVA)"],
        ["Elm", 30, 31, 33],
        ["Oak", 12, 13, 14],
    ],
    "a row of demand": [
        ["Substation", "Measure", "MVA"],
        ["Elm", "Forecast demand", 24],
        ["", "Firm capacity", 30],
        ["Oak", "Forecast demand", 9],
        ["", "Firm capacity", 12],
    ],
    "four rows": [
        ["Ref", "Substation Name", "Voltage", "Firm Capacity", "Demand", ""],
        [],
        ["", "", "Lower side"],
        ["", "", "(kV)", "(MVA)", "Highest (MVA)", "Lowest (MVA)"],
        [],
        [700, "Elm", 11, 30, 23.8, 4.8],
        [701, "Oak", 11, 12, 9, 1.8],
    ],
    "four rows in Spanish": [
        ["Subestación", "Tensión", "Capacidad", "Demanda"],
        ["", "secundaria", "firme", "máxima"],
        ["", "nominal", "", "registrada"],
        ["", "kV", "MVA", "MW"],
        ["Elm", 13.8, 30, 23.8],
        ["Oak", 13.8, 12, 9],
    ],
}


@pytest.mark.parametrize("rows", FIRM.values(), ids=FIRM)
def test_only_the_firm_capacity_is_read(rows):
    ratings = read(rows)
    assert sizes(ratings, "firm") == {"Elm": [30], "Oak": [12]}
    assert [(r.normal, r.unit) for r in ratings.by_name["Elm"]] == [(None, "MVA")]


def test_capacities_under_bare_years_move_in_steps():
    ratings = read("Substation,2025,2026,2027\nElm,30,30,60\nOak,12,12,12")
    assert sizes(ratings, "normal")["Elm"][-1] == 60


@pytest.mark.parametrize(
    ("heading", "live", "out"),
    [
        ("Status", "In service", "Decommissioned"),
        ("Estado", "En servicio", "Fuera de servicio"),
        ("Estado", "Activo", "Baja"),
        ("Status", "Existing", "Planned"),
        ("Status", "", "Spare"),
        ("In service", "Yes", "No"),
        ("Retired", "", "2019"),
        ("Fecha de baja", "31/12/2150", "31/12/2019"),
        ("Notes", "To be retired in 2150", "Retired 2019"),
    ],
)
def test_a_transformer_out_of_service_is_not_counted(heading, live, out):
    rows = f"Elm,T0,40,{out}\n,T1,15,{live}\n,T2,15,{live}"
    ratings = read(f"Substation,Transformer,Rating (MVA),{heading}\n{rows}")
    assert ratings.by_name["Elm"][0].transformers == (15, 15)
    assert told(ratings, "not in service")


def test_a_status_for_each_transformer_column():
    ratings = read("Substation,T1 (MVA),T2 (MVA),T2 status\nElm,15,20,Retired\nOak,6,6,In service")
    assert sizes(ratings, "normal") == {"Elm": [15], "Oak": [12]}


def test_a_status_that_is_unknown_or_set_aside_is_counted():
    text = "Substation,Transformer,MVA,Status\nElm,T1,15,In service\nElm,T2,15,{}"
    assert told(read(text.format("Code 7")), "'Code 7' in column 'Status' were counted")
    ratings = read(text.format("Retired"), roles={"Status": "unused"})
    assert sizes(ratings, "normal") == {"Elm": [30]}


@pytest.mark.parametrize(
    ("heading", "cell", "normal"),
    [
        ("Nameplate (MVA)", "2 x 15/30", 60),
        ("Transformers", "12/16/20 + 15/25 MVA", 45),
        ("Potencia ONAN/ONAF (MVA)", "7,5/9,4", 9.4),
        ("Capacity", "2x20/25 MVA ONAN/ONAF", 50),
        ("Transformers", "2x20/25 MVA 33/66 kV", 50),
        ("ONAN (MVA);ONAF (MVA)", "20;25", 25),
    ],
)
def test_the_highest_cooling_stage_is_the_rating(heading, cell, normal):
    ratings = read(f"Substation;{heading}\nElm;{cell}", separator="semicolon")
    assert sizes(ratings, "normal") == {"Elm": [normal]}
    assert told(ratings, "cooling stage")


@pytest.mark.parametrize(
    ("heading", "cell"), [("Summer/winter rating", "20/25"), ("Capacity", "33/11")]
)
def test_other_pairs_are_not_cooling_stages(heading, cell):
    with pytest.raises(InputError):
        read(f"Substation,{heading}\nElm,{cell}")


def test_the_only_tab_of_capacities_needs_no_question():
    contacts = [["Name", "Depot"], ["Control room", "East"]]
    ratings = read(xlsx({"Contacts": contacts, "Plant": [["Site", "Firm (MVA)"], ["Elm", 30]]}))
    assert sizes(ratings, "firm") == {"Elm": [30]}
