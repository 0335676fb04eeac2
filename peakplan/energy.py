"""What the page and the report show of energy at risk."""

import pandas as pd

from forecasting.messages import Message
from forecasting.planning.energy.inputs import stated
from forecasting.planning.energy.pricing import EnergyRisk
from peakplan.language import local, t


def shown_years(risk: EnergyRisk) -> pd.DataFrame:
    """Without the columns that nothing fills."""
    table = risk.table().drop(columns="substation")
    if risk.result.firm:
        table.insert(1, Message("Hours above firm"), risk.unserved.hours_at_risk.round())
    return table.dropna(axis=1, how="all")


def assumed(risk: EnergyRisk) -> list[str]:
    texts = [local(note) for note in risk.notes]
    if risk.result.forecast.horizon.starts_midyear:
        texts.append(t("The first year includes the months already recorded."))
    return texts


def given(risk: EnergyRisk) -> list[str]:
    """The inputs in force today that were not left to their defaults."""
    case = risk.result.case
    texts = {
        "outage_rate": Message("Each transformer fails at {value:g}% a year."),
        "repair_months": Message("A repair lasts {value:g} months."),
        "lost_load_value": Message("Lost load is valued at {value:,.10g} {currency} a MWh."),
        "load_factor": Message("The load factor is {value:g}."),
    }
    return [
        t(text.template, value=value, currency=case.economics.currency).replace("  ", " ")
        for field, text in texts.items()
        if (value := stated(case, field)) is not None
    ]
