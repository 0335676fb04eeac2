"""Synthetic ratings files. Each expected value is the one that its file was written from."""

import random
from dataclasses import replace

import pytest

from forecasting import Ambiguous, InputError, ReadOptions, Settings, Upload, read_peaks
from forecasting.inputs.reading.meaning.rating_columns import rating_kind
from forecasting.intake.ratings.usable import season_problems, with_usual_factors
from forecasting.peaks.seasons import parse_seasons
from forecasting.planning import (
    Rating,
    Study,
    assess,
    read_ratings,
    with_ratings,
    with_stated_ratings,
)
from peakplan.cli import main
from tests.series import DATA, steady

FIRM = [
    "Capacity N-1",
    "Capacidad N-1",
    "N-1 limit",
    "Secure capacity",
    "Capacity (N-1)",
    "capacity_n_1",
    "CapacityN1",
    "N–1 rating",
    "Firm",
    "FirmCapacity",
    "Potencia garantizada",
    "Potência firme",
    "Capacidade garantida",
    "Capacidad en contingencia",
    "Post-contingency rating",
    "N-1 emergency rating",
    "Capacidad segura",
    "Capacity with one transformer out",
    "N-1 load limit",
    "Firm capacity at 11 kV",
    "N - 1",
]
NORMAL = [
    "Capacity",
    "Capacity (N)",
    "N-0 rating",
    "Nameplate",
    "Potencia instalada",
    "Potência nominal",
    "Capacidad de transformación",
    "Total capacity",
    "Installed",
    "Capacidad sin contingencia",
    "Normal cyclic rating",
    "Transformer capacity",
    "Capacidade instalada",
]
SEASONAL = (Rating(60, 30, season="summer"), Rating(70, 35, season="winter"))


def read(text, **options):
    data = text.replace("|", "\n").encode()
    return read_ratings(Upload("ratings.csv", data), ReadOptions(**options))


def of_a(text, **options):
    return read(text, **options).by_name["A"]


@pytest.mark.parametrize("firm", FIRM)
def test_words_for_firm_capacity(firm):
    assert of_a(f"site,capacity,{firm}|A,60,30") == (Rating(60, 30),)
    assert of_a(f"site,{firm}|A,30") == (Rating(None, 30),)
    assert rating_kind(firm) == "firm"


@pytest.mark.parametrize("normal", NORMAL)
def test_words_for_normal_capacity(normal):
    assert of_a(f"site,N-1,{normal} (MVA)|A,30,60") == (Rating(60, 30, "MVA"),)
    assert rating_kind(normal) == "normal"


@pytest.mark.parametrize(
    "heading", ["N", "Segura", "Total", "MVA", "Spare capacity", "Rated voltage", "Load/capacity"]
)
def test_what_is_no_rating_among_peaks(heading):
    assert rating_kind(heading) == ""


@pytest.mark.parametrize(
    "text",
    [
        "Ratings in MVA||substation,capacity,power factor|A,60,0.85",
        "substation,capacity,Rating unit,pf|A,60,MVA,0.85",
        "substation,capacity,measured in,pf|A,60,mva,0.85",
        "substation,capacity,cos φ|A,60,0.85",
        "substation,capacity,Power factor at peak demand|A,60,0.85",
        "substation,capacity,P.F.|A,60 MVA,85%",
        "substation,MVA,Power factor (%)|A,60,85",
        "substation,capacity,pf|,MVA,|A,60,0.85 lag",
        "Subestação;Potência (MVA);Fator de potência;Tensão nominal|A;60;0,85;138",
    ],
)
def test_wherever_the_unit_stands(text):
    assert of_a(text) == (Rating(60, None, "MVA", 0.85),)


def test_a_stated_unit_goes_before_an_implied_one():
    assert of_a("Ratings (MW)||site,capacity,pf|A,60,0.85")[0].unit == "MW"
    assert of_a("site,capacity,pf|A,60,0.85||Note: all in kVA")[0].unit == "kVA"
    assert "read as MVA" in read("site,capacity,pf|A,60,0.85").notices[0]
    assert of_a("site,capacity (MVA),firm (MW),pf|A,60,24,0.8") == (Rating(60, 30, "MVA", 0.8),)
    mixed = read("site,capacity|A,60 MVA|B,500 kVA").by_name
    assert mixed == {"A": (Rating(60, unit="MVA"),), "B": (Rating(500, unit="kVA"),)}


def test_an_implied_unit_that_dwarfs_the_peaks_is_refused():
    study = Study((replace(steady(name="A"), unit="kW"),))
    with pytest.raises(InputError, match="kVA"):
        with_ratings(study, read("site,capacity,pf|A,30,0.9"))


@pytest.mark.parametrize(
    "text",
    [
        "site,Summer N,Summer N-1,Winter N,Winter N-1|A,60,30,70,35",
        "site,Capacidad verano,Firme verano,Capacidad INVIERNO,Firme invierno|A,60,30,70,35",
        ",Summer,,Winter,|site,N,N-1,N,N-1|A,60,30,70,35",
        "site,Summer,,Winter,|,N,N-1,N,N-1|A,60,30,70,35",
        "site,Capacity,,Firm capacity,,kV|,Verão,Inverno,Verão,Inverno,|A,60,70,30,35,11",
        ",Capacity,,Firm,,|site,Summer,Winter,Summer,Winter,Voltage|A,60,70,30,35,11",
        "site,season,N,N-1|A,Summer,60,30|a\u00a0,invierno,70,35",
        "site,Estación,N,N-1|A,VERANO,60,30|,Invierno,70,35",
        "site,type,Summer,Winter|A,N,60,70|A,N-1,30,35",
    ],
)
def test_seasons_crossed_with_n_and_n_1(text):
    assert read(text).by_name == {"A": SEASONAL}


def test_a_power_factor_after_the_seasons_is_for_both():
    found = of_a(",Summer,,Winter,,|site,N,N-1,N,N-1,PF|A,60,30,70,35,0.9")
    assert found == tuple(replace(rating, unit="MVA", power_factor=0.9) for rating in SEASONAL)


def test_a_power_factor_for_each_season():
    found = of_a("site,capacity,Summer pf,Winter pf|A,60,0.85,0.95")
    assert [(rating.season, rating.power_factor) for rating in found[1:]] == [
        ("summer", 0.85),
        ("winter", 0.95),
    ]


def test_a_security_standard_is_no_kind_of_rating():
    assert of_a("site,capacity,Security standard|A,50,N-1|B,30,N") == (Rating(50, security="N-1"),)
    assert of_a("site,capacity,Rating type|A,50,N-1|B,30,N") == (Rating(None, 50),)


def test_a_column_for_each_year():
    assert of_a("site,Capacity 2025,Capacity 2030|A,40,60") == (
        Rating(40, year=2025),
        Rating(60, year=2030),
    )


def test_seasons_meet_the_studys_in_either_language():
    study = Study((steady(name="A"),), settings=Settings(years=3))
    study = study.assuming("A", seasons=parse_seasons("Verano=4-9,Invierno=10-3"))
    found = [
        assess(with_ratings(study, read(f"site,{seasons}|A,20,90")).case("A")).normal.each_year
        for seasons in ("summer,winter", "verano,invierno", "winter,summer")
    ]
    assert list(found[0]) == list(found[1]) != list(found[2])


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("site,transformers (MVA)|A,2x25", (25, 25)),
        ("site,capacity|A,25+25 MVA", (25, 25)),
        ("site;Transformadores|A;2 × 31,5 MVA + 1 x 20 MVA", (31.5, 31.5, 20)),
        ("site,configuration|A,2x25 MVA 66/11 kV", (25, 25)),
        ("site,MVA|A,25x3", (25, 25, 25)),
        ("site,No. of transformers,Unit size (MVA)|A,2,25", (25, 25)),
        ("site,T1 (MVA),T2 (MVA),T3 (MVA)|A,25,40,", (25, 40)),
        ("site,transformer,rating (MVA)|A,T1,25|A,T2,25", (25, 25)),
    ],
)
def test_transformers(text, sizes):
    assert of_a(text) == (Rating(unit="MVA", transformers=sizes),)


def test_a_count_of_transformers_leaves_a_total_alone():
    assert of_a("site,transformer,capacity|A,2,50|B,3,90") == (Rating(50),)
    assert of_a("site,transformers,rating,firm|A,2,50,25") == (Rating(50, 25),)


def test_transformers_replace_both_capacities_of_a_study():
    study = Study((steady(name="A"),)).assuming("A", ratings=(Rating(80, 50, "MVA", 0.9),))
    (rating,) = with_ratings(study, read("site,transformers|A,2x25")).of("A").ratings
    assert (rating.size("normal"), rating.size("firm"), rating.power_factor) == (50, 25, 0.9)


@pytest.mark.parametrize(
    ("text", "option", "answer", "expected"),
    [
        ("site,capacity,LTR|A,60,30", "firm_column", "LTR", Rating(60, 30)),
        ("site,capacity,LTR|A,60,30", "firm_column", "none", Rating(60)),
        ("Firm ratings||site,capacity|A,30", "firm_column", "capacity", Rating(None, 30)),
        (
            "site,Cyclic rating,Continuous rating|A,45,60",
            "capacity_column",
            "Continuous rating",
            Rating(60),
        ),
        ("site,kV,Sn|A,33,60", "capacity_column", "Sn", Rating(60)),
        ("site,firm,Sn|A,30,60", "capacity_column", "Sn", Rating(60, 30)),
        ("site,MVA,k|A,60,0.9", "power_factor_column", "k", Rating(60, None, "MVA", 0.9)),
        ("site,capacity,pf|A,25000,0.9", "unit", "kVA", Rating(25000, None, "kVA", 0.9)),
        ("site,capacity|A,60|a,70", "duplicates", "last", Rating(70)),
        ("site,bay,capacity|A,x,9|A,y,9", "duplicates", "sum", Rating(transformers=(9, 9))),
        ("site;transformers|A;25,40", "decimal", "point", Rating(transformers=(25, 40))),
        ("site,units,rating|A,2,50", "capacity_column", "rating", Rating(50)),
        (
            "site,N,Firm cap. ex transfer|A,6,3",
            "firm_column",
            "Firm cap. ex transfer",
            Rating(6, 3),
        ),
        ("site,N,LTR|A,60,33|B,60,33|C,20,11", "firm_column", "LTR", Rating(60, 33)),
        ("town,place,capacity|X,A,60", "substation_column", "place", Rating(60)),
        (
            "site,transformers,transformer rating|A,2,25",
            "capacity_column",
            "transformers x transformer rating",
            Rating(transformers=(25, 25)),
        ),
    ],
)
def test_two_readings_are_asked_about(text, option, answer, expected):
    with pytest.raises(Ambiguous) as asked:
        read(text)
    assert asked.value.option == option and answer in asked.value.choices
    assert of_a(text, **{option: answer}) == (expected,)


def test_swapped_columns_are_asked_about_and_can_be_named():
    text = "site,capacity,firm|A,30,60|B,20,40"
    with pytest.raises(Ambiguous, match="in every row"):
        read(text)
    assert of_a(text, rating_roles={"capacity": "firm", "firm": "normal"}) == (Rating(60, 30),)
    assert of_a(text, firm_column="capacity", capacity_column="firm") == (Rating(60, 30),)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("site,capacity,season|A,60,summer|A,70,Summer", "row 3.*in row 2"),
        ("site,capacity,season|A,60,winter|A,70,invierno", "row 3.*in row 2"),
        ("site,capacity,pf|A,60,9.5", "row 2.*at most 1"),
        ("site,capacity,firm|A,60,30|B,20,40", "row 3.*firm capacity"),
        ("site,capacity (MW),unit|A,60,MVA", "both MVA and MW"),
        ("site,capacity,year|A,60,2030.5", "row 2.*whole number"),
        ("site,capacity|A,60|,30", "row 3.*Fill in"),
        ("site,capacity|A,33/11", "row 2.*not a number"),
        ("site,Rating (kV),Rating (A)|A,33,400", "needs the columns"),
        ("site,rating|A,33 kV", "needs the columns"),
    ],
)
def test_refusals_name_the_cause(text, said):
    with pytest.raises(InputError, match=said):
        read(text)


def test_every_unused_column_is_told():
    ratings = read(
        "N,site,kV,capacity,N-1,Peak,Diversity factor|1,A,33,60,1,41,0.7|2,B,11,9,0,5,0.8|3,C"
    )
    assert ratings.by_name == {"A": (Rating(60),), "B": (Rating(9),), "C": ()}
    assert "not used: N, kV, N-1, Peak, Diversity factor" in ratings.notices[-1]
    assert [column.role for column in ratings.roles[:4]] == [
        "unused",
        "substation",
        "unused",
        "normal",
    ]


def test_names_meet_the_peaks_however_they_are_spelt():
    study = Study((steady(name="São João - Sul"),))
    text = "site,season,capacity|SAO\u00a0JOAO–SUL,summer,60|São  Jo\u200bão - sul,winter,70"
    assert with_ratings(study, read(text)).assumptions.keys() == {"São João - Sul"}
    assert len(with_ratings(study, read(text)).of("São João - Sul").ratings) == 2


def test_loose_accents_and_a_code_fence_make_no_names():
    assert list(read("```|site,capacity|Pen\u0303a,60|```").by_name) == ["Peña"]


def test_a_file_of_peaks_is_read_by_the_same_rules():
    text = b"month,peak MW,Potencia garantizada,pf\n2021-01,5,9,85\n2021-02,6,9,85\n"
    reading = read_peaks(Upload("A.csv", text))
    study, _ = with_stated_ratings(Study(reading.histories), reading)
    assert study.of("A").ratings == (Rating(None, 9, "MVA", 0.85),)


def test_the_command_asks_with_its_own_flag(tmp_path, capsys):
    (tmp_path / "r.csv").write_text("site,capacity,LTR\ncfe_substation,60,30\n")
    words = ["plan", str(DATA / "cfe_substation.csv"), "--ratings", str(tmp_path / "r.csv")]
    assert main(words) == 2
    assert "--ratings-firm-column with one of: LTR, none" in capsys.readouterr().err
    outputs = []
    for answer in (["--ratings-firm-column", "LTR"], ["--ratings-role", "LTR=firm"]):
        assert main([*words, *answer]) == 0
        outputs.append(capsys.readouterr().out)
    assert main([*words, "--ratings-firm-column", "none"]) == 0
    assert outputs[0] == outputs[1] != capsys.readouterr().out


def test_known_ratings_come_back_from_random_mixes_of_columns():
    pick = random.Random(5)
    others = {"Voltage": 33, "Tensión (kV)": 13.8, "Customers": 900, "Peak MW": 21, "Built": 1987}
    others |= {"Spare capacity": 25, "Diversity factor": 0.8, "Latitude": 40.2, "Rating (A)": 50}
    for _ in range(60):
        normal, firm = pick.choice([(60, 30), (31.5, 20), (33, 11)])
        place = pick.choice(["title", "heading", "cell", "column", "nowhere"])
        after = {"heading": (" (MVA)", ""), "cell": ("", " MVA")}.get(place, ("", ""))
        cells = {
            pick.choice(["Substation", "Subestación", "Site name"]): "A",
            pick.choice(NORMAL) + after[0]: f"{normal}{after[1]}",
            pick.choice(FIRM) + after[0]: f"{firm}{after[1]}",
            pick.choice(["PF", "Factor de potencia"]): pick.choice([0.85, 85, "85%"]),
            **({"Rating unit": "MVA"} if place == "column" else {}),
            **dict(pick.sample(sorted(others.items()), 3)),
        }
        rows = zip(*pick.sample(list(cells.items()), len(cells)), strict=True)
        text = "Ratings, MVA||" * (place == "title") + "|".join(",".join(map(str, r)) for r in rows)
        assert of_a(text) == (Rating(normal, firm, "MVA", 0.85),), text


AMENDED = "substation,capacity,firm,unit,season,year,lost_load_value,transfer_capacity,security|"


@pytest.mark.parametrize(
    ("rows", "short", "repeated"),
    [
        ("A,70,38,MW,,,10000,,", "A,,,,,2028,50000,,", "A,70,38,MW,,2028,50000,,"),
        ("A,70,38,MW,,,,,N", "A,,,,,2030,,,N-1", "A,70,38,MW,,2030,,,N-1"),
        ("A,70,38,MW,,,,,", "A,,,kW,,2028,,4000,", "A,70,38,MW,,2028,,4,"),
        ("A,70,38,MW,,,,,|A,90,50,MW,,2026,,,", "A,,,,,2028,9000,,", "A,90,50,MW,,2028,9000,,"),
        ("A,70,38,MW,,,,,", "A,,,MW,winter,,,5,", "A,70,38,MW,winter,,,5,"),
        (
            "A,70,38,MW,summer,,,,|A,80,44,MW,winter,,,,",
            "A,,,,,2028,9000,,",
            "A,70,38,MW,summer,2028,9000,,|A,80,44,MW,winter,2028,9000,,",
        ),
    ],
)
def test_a_row_with_no_capacity_reads_as_if_it_repeated_those_in_force(rows, short, repeated):
    expected = read(f"{AMENDED}{rows}|{repeated}").by_name["A"]
    assert read(f"{AMENDED}{rows}|{short}").by_name["A"] == expected
    assert set(read(f"{AMENDED}{short}|{rows}").by_name["A"]) == set(expected)


def test_a_row_with_no_capacity_is_refused_where_none_is_in_force():
    with pytest.raises(InputError, match=r"row 3.*Repeat the capacity"):
        read(f"{AMENDED}A,70,38,MW,,2030,,,|A,,,,,2028,50000,,")


def test_ratings_in_mw_replace_those_in_mva_with_no_power_factor():
    study = Study((steady(name="A"),)).assuming("A", ratings=(Rating(50, 25, "MVA"),))
    both = with_ratings(study, read("substation,capacity (MW),firm (MW)|A,48,24"))
    assert both.of("A").ratings == (Rating(48, 24, "MW"),)
    with pytest.raises(InputError, match="power factor"):  # the firm rating would stay in MVA
        with_ratings(study, read("substation,capacity (MW)|A,48"))


def test_what_would_stop_the_ratings_is_found_beforehand():
    study = Study((steady(name="A"), steady(name="B")))
    study = with_ratings(study, read("substation,capacity,unit,season|A,50,MVA,wet|B,50,MW,summer"))
    completed, (assumed,) = with_usual_factors(study)
    assert [completed.of(name).ratings[0].power_factor for name in "AB"] == [0.95, None]
    assert "0.95 is assumed between the ratings and the peaks of A." in assumed
    (problem,) = season_problems(study)
    assert "season 'wet'" in problem
