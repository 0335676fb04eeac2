"""General tables, such as ratings and grid cells."""

import pytest

from forecasting.inputs import Upload, read_table
from forecasting.messages import InputError


def table_of(text):
    return read_table(Upload("table.csv", text.encode()))


@pytest.mark.parametrize(
    "text",
    [
        "cell,x,y,load\n1,2,3,4\n2,2,4,5\n",
        "row,col,a,b\n0,0,3,4\n0,1,2,3\n",
        "cell,x,y,2010,2015,2020\nA,0,0,3,4,5\nB,0,1,2,3,5\n",
        "substation,capacity,firm\nNorth,2000,2005\nMayo,2001,2002\n",
        "name,capacity\nZone Substation 3,tbc\nSouth,3\n",
        "substation,season\nNorth,summer\nSouth Substation,winter\n",
        "substation,capacity\nNorth,25\nEnd Road,\n",
    ],
)
def test_a_row_of_data_is_not_taken_for_the_header_or_a_note(text):
    table = table_of(text)
    assert table.columns == tuple(text.splitlines()[0].split(","))
    assert table.rows.tolist() == [2, 3]


def test_totals_and_footnotes_are_left_out_with_a_notice():
    table = table_of("Ratings\n\nname,capacity\nA,1\nB,2\nTotal,3\n\nSource: us\nChecked in May\n")
    assert table.text("name") == ["A", "B"]
    assert "6, 8, 9" in table.notices[0]


def test_columns_are_found_whatever_their_case_accents_or_unit():
    table = table_of("SUBESTACIÓN;Firm_Capacity (MVA)\n'=A;1.250,5\n")
    assert table.text(table.find("substation", "subestacion")) == ["=A"]
    firm = table.find("firm capacity")
    assert (table.numbers(firm).tolist(), table.unit_of(firm)) == ([1250.5], "MVA")
    assert table.find("capacity") is None


def test_text_in_a_number_cell_names_its_row():
    with pytest.raises(InputError, match="row 3: 'tbc' in column 'capacity'"):
        table_of("name,capacity\nA,1\nB,tbc\n").numbers("capacity")
