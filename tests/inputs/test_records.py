"""Readers that give plain values, with no study. Expected values are the files' own cells."""

from dataclasses import fields

import pytest

from forecasting import InputError, Upload
from forecasting.inputs.alternatives import alternative_records, catalogue_records
from forecasting.inputs.end_uses import COLUMNS, end_use_records
from forecasting.inputs.own_forecasts import StatedPeak, means_system, read_own_forecasts
from forecasting.study.end_uses import EndUse
from peakplan.wording.language import local, speaking

END_USES = b"substation,kind,today,eventual,halfway_year\n"


def upload(text):
    return Upload("file.csv", text.encode())


def test_an_alternative_takes_its_unit_from_the_heading_and_its_kind_in_english():
    file = upload("Nombre;Tipo;Tamaño (MW);Costo;Año\nB;Batería;2,5;900;\n")
    (record,) = alternative_records(file, needs_substation=False)
    assert record.row == 2
    assert record.cells == {"name": "B", "kind": "battery", "size": 2.5, "unit": "MW", "cost": 900}
    with pytest.raises(InputError, match="needs name, size, cost, substation"):
        list(alternative_records(file, needs_substation=True))


def test_a_catalogue_is_in_mva():
    records = catalogue_records(upload("Size (kVA),Cost\n630,50\n1000,70\n"))
    assert [record.cells["mva"] for record in records] == [0.63, 1]


def test_a_file_of_end_uses_has_a_column_for_every_stored_field():
    assert ("substation", *(field.name for field in fields(EndUse))) == COLUMNS


def test_an_end_use_keeps_its_row_past_a_blank_one():
    (record,) = end_use_records(END_USES + b"\nNorth,Heat pumps,0,40,2030")
    assert (record.row, record.cells["substation"], record.cells["kind"]) == (
        3,
        "North",
        "heat_pumps",
    )


def test_a_faulty_end_use_names_its_row_in_either_language():
    with pytest.raises(InputError, match=r"^End uses, row 2: Fill in halfway_year") as refusal:
        list(end_use_records(END_USES + b",cars,0,1"))
    with speaking("es"):
        assert local(refusal.value.message).startswith("Usos finales, fila 2: ")


def test_a_forecast_by_columns_leaves_out_its_blanks():
    file = read_own_forecasts(upload("substation,2025 (kW),2026 (kW)\nA,30,\nB,40,41\n"), made=2024)
    assert file.substations == ("A", "B")
    assert file.peaks == (
        StatedPeak(2, "A", "2024", "2025 (kW)", 30, "kW"),
        StatedPeak(3, "B", "2024", "2025 (kW)", 40, "kW"),
        StatedPeak(3, "B", "2024", "2026 (kW)", 41, "kW"),
    )


def test_only_a_name_of_the_whole_means_the_system():
    names = ["Total", "Sistema", "", "Red Hill"]
    assert [name for name in names if means_system(name)] == ["Total", "Sistema"]
