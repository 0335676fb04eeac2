"""Synthetic files in layouts that no reader knows, read by the roles that a user gives.

Each expected value is the one that was written into the file.
"""

import numpy as np
import pytest

from forecasting import InputError, PeakHistory, ReadOptions, Upload, read_peaks
from forecasting.inputs.loads import read_loads
from forecasting.inputs.reading.by_hand.glance import glance_at
from forecasting.inputs.reading.peaks_by_hand import PEAKS
from forecasting.inputs.weather.reading import WEATHER
from forecasting.intake.rereading import keeping_choices, read_for
from forecasting.planning import Study, read_network, read_ratings, read_ties, read_weather
from forecasting.spatial import read_cells, read_sites

MONTHS = [(year, month) for year in (2021, 2022) for month in range(1, 13)]
POLISH = ["Wyciag;z bazy", "", "Obiekt;Rok;Mies;Wsk;Wynik"]
POLISH += [
    f"{n};{y % 1000 + 2000};{m};{7 * m % 5};{10 * m + n}" for n in (101, 205) for y, m in MONTHS
]
ROLES = {"Obiekt": "substation", "Rok": "year", "Mies": "month", "Wynik": "load"}


def file(*lines):
    return Upload("odd.csv", "\n".join(lines).encode())


def test_peaks_take_roles_a_unit_and_a_scale_and_keep_their_own_headings():
    reading = read_peaks(file(*POLISH), ReadOptions(roles=ROLES, unit="MW", scale=0.1))
    first, second = reading.histories
    assert (first.substation, first.start, first.unit) == ("101", 12 * 2021, "MW")
    assert second.peaks[:2].tolist() == [21.5, 22.5]
    assert reading.layouts[0].columns == ("Obiekt", "Rok", "Mies", "Wsk", "Wynik")
    assert "odd.csv: the values were multiplied by 0.1." in reading.notices


def test_a_role_displaces_the_column_whose_heading_claims_it():
    rows = (f"1999,{y},{m},2023-01-{m:02d},{m}" for y, m in MONTHS)
    options = ReadOptions(roles={"A": "year", "B": "month"})
    (history,) = read_peaks(file("year,A,B,date,MW", *rows), options).histories
    assert (history.start, len(history.peaks)) == (12 * 2021, 24)


def test_months_across_need_only_their_january():
    header = "Rok,sty,lut,mrz,kwi,maj,cze,lip,sie,wrz,paz,lis,gru"
    rows = (",".join(map(str, [year, *range(11, 23)])) for year in (2021, 2022))
    options = ReadOptions(header_row=1, roles={"Rok": "year", "sty": "january"})
    (history,) = read_peaks(file(header, *rows), options).histories
    assert history.peaks.tolist() == [*range(11, 23)] * 2


def test_annual_peaks_and_a_capacity_with_no_unit_are_scaled_together():
    rows = (f"{year},{1000 * (year - 2000)},40000" for year in range(2019, 2024))
    options = ReadOptions(roles={"R": "year", "W": "load"}, scale=0.001, unit="MW")
    reading = read_peaks(file("R,W,capacity", *rows), options)
    assert reading.histories[0].annual_peaks(1)[1].tolist() == [19, 20, 21, 22, 23]
    assert 40 in vars(reading.ratings["W"][0]).values()


def test_a_date_format_reads_its_dates_and_names_the_row_that_breaks_it():
    lines = [
        "Okres,MW",
        "skip,this",
        *(f"{m:02d}m{y % 100},{m}" for y, m in MONTHS),
        "Source: 2 meters",
    ]
    options = ReadOptions(date_format="MMmYY", header_row=1, first_row=3)
    assert read_peaks(file(*lines), options).histories[0].start == 12 * 2021
    lines[4] = "13m21,3"
    with pytest.raises(InputError, match=r"odd\.csv, row 5: '13m21' in column 'Okres'"):
        read_peaks(file(*lines), options)


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"roles": {"Rok": "year", "Mies": "year"}}, "both 'Rok' and 'Mies'"),
        ({"roles": {"Rok": "tmax"}}, "not a choice for --role"),
        ({"roles": {"Mies": "january"}}, "eleven more months"),
        ({"roles": {"Mies": "day_of_year"}}, "needs the role 'Year'"),
        ({"date_format": "dd/mm/yyyy"}, "not a format of dates"),
        ({"scale": 0}, "not a choice for --scale"),
    ],
)
def test_a_layout_that_cannot_hold_is_refused(given, said):
    with pytest.raises(InputError, match=said):
        read_peaks(file(*POLISH), ReadOptions(header_row=3, **given))


def temperatures(year, header="R;Nr;Q1;Q2;Q3"):
    return file(header, *(f"{year};{day};{200 + day};{day};{3 * day}" for day in range(58, 63)))


TENTHS = ReadOptions(
    roles={"R": "year", "Nr": "day_of_year", "Q1": "tmax", "Q2": "tmin"},
    scale=0.1,
    temperature_unit="C",
)


def test_temperatures_by_the_day_of_the_year_in_tenths():
    (station,) = read_weather(temperatures(2020), TENTHS).weather.stations
    assert np.datetime64(station.start, "D") == np.datetime64("2020-02-27")
    assert station.highs.unpack().tolist() == [25.8, 25.9, 26.0, 26.1, 26.2]
    assert station.lows.unpack().tolist() == [5.8, 5.9, 6.0, 6.1, 6.2]


def test_choices_serve_next_years_file_but_not_another_export():
    def read(study, source, options=None):
        return read_for(
            study, WEATHER, [source], options or ReadOptions(), lambda o: read_weather(source, o)
        )

    study = keeping_choices(
        Study((PeakHistory("Elm", 12 * 2020, np.ones(12)),)),
        read(None, temperatures(2020), TENTHS).choices,
    )
    assert read(study, temperatures(2021)).result.weather.stations[0].highs.unpack()[0] == 25.8
    other = read(study, file("date,tmax_C", "2024-07-13,31", "2024-07-14,34"))
    assert other.result.weather.stations[0].highs.unpack().tolist() == [31, 34]
    assert "do not fit" in other.notices[0]
    with pytest.raises(InputError, match=r"odd\.csv.*--role"):
        read(study, temperatures(2021, "A;B;C;D;E"))


def test_a_refused_file_can_still_be_seen():
    seen = glance_at(file("Title", "a,b", "1,2,3", "4,5"), ReadOptions(header_row=2), PEAKS)
    assert (seen.header_row, seen.rows[2]) == (2, ("1", "2", "3"))
    assert seen.columns[1][:2] == ("b", ("2", "5"))


def by(**roles):
    return ReadOptions(header_row=1, roles=roles, unit="MVA", scale=0.001)


def test_ratings_ties_and_loads_take_the_same_options():
    table = file("P,Q,R,S,T", "Elm,Oak,40000,2030,committed", "Ash,Fir,20000,2031,offered")
    (rating,) = read_ratings(table, by(Q="substation", R="firm", S="ignored")).by_name["Oak"]
    assert (rating.firm, rating.unit) == (40, "MVA")
    tie = read_ties(table, by(P="substation", Q="neighbour", R="size")).records[0].cells
    assert tie == {"substation": "Elm", "neighbour": "Oak", "size": 40, "unit": "MVA"}
    roles = by(P="substation", Q="name", R="size", S="year", T="status")
    load = read_loads(table, roles).records[1].cells
    assert (load["name"], load["size"], load["year"]) == ("Fir", 20, 2031)


def test_a_network_sites_and_cells_take_roles():
    table = file("P,parent,R,S,T", "Elm,Oak,1500,500,30000")
    records = read_network(table, by(P="parent", parent="substation")).records
    assert records[-1].cells == {"name": "Oak", "parent": "Elm"}
    (site,) = read_sites(table, by(P="substation", R="x_m", S="y_m", T="normal")).sites
    assert (site.name, site.x, site.y, site.capacity) == ("Elm", 1.5, 0.5, 30)
    table = file("K,E,N,U,A,B,n2020,n2025,s2020,s2025", "A1,1,1,homes,12,14,200,240,200,250")
    roles = by(
        K="cell",
        E="x_km",
        N="y_km",
        U="class",
        A="area",
        B="planned",
        n2020="customers",
        n2025="customers",
        s2020="demand",
        s2025="demand",
    )
    assert read_cells(table, roles).demand.ravel().tolist() == [0.2, 0.25]
