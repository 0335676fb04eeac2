"""How single cells read in the tables of pages and reports."""

from types import SimpleNamespace

import pandas as pd

from forecasting.messages import Message
from peakplan.features.connections.summary import by_year
from peakplan.tables.presenting import present


def test_a_tiny_shortfall_is_not_written_as_minus_zero():
    table = present(pd.DataFrame({"available": [-0.04, -0.06, 45.1, 18.9, 20.0]}), "MW")
    assert list(table.texts().iloc[:2, 0]) == ["0.0", "-0.1"]


def test_a_clause_gets_its_capital_and_the_users_text_does_not():
    table = present(pd.DataFrame({"detail": [Message("its rating changed"), "kVA meter"]}))
    assert list(table.texts()["Detail"]) == ["Its rating changed", "kVA meter"]


def test_the_room_for_a_new_load_is_rounded_down():
    row = {"substation": "North", "year": 2029, "available": 10.38, "available_in_year": 11.3}
    table = pd.DataFrame([row | {"fits": True, "limit": "North", "limit_rating": "firm"}])
    connection = SimpleNamespace(table=lambda: table, room=SimpleNamespace(name="North"), fits=True)
    assert list(present(by_year(connection), "MW").texts().iloc[0, 1:3]) == ["10.3", "11.3"]
