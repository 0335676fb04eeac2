"""What the page and the report show of energy at risk."""

import pandas as pd

from forecasting.money.amounts import money
from forecasting.money.energy.inputs import given_today
from forecasting.money.energy.pricing import EnergyRisk
from peakplan.wording.language import local, t


def shown_years(risk: EnergyRisk) -> pd.DataFrame:
    """Without the columns that nothing fills."""
    table = risk.table().drop(columns="substation")
    for place, name in enumerate(("hours_above_normal", "hours_above_firm"), 1):
        table.insert(place, name, table.pop(name))
    return table.dropna(axis=1, how="all")


def assumed(risk: EnergyRisk) -> list[str]:
    texts = [local(note) for note in risk.notes]
    if risk.result.forecast.horizon.starts_midyear:
        texts.append(t("The first year includes the months already recorded."))
    return texts


def given(risk: EnergyRisk) -> list[str]:
    """The inputs in force today that were not left to their defaults."""
    case, texts = risk.result.case, []
    if (rate := given_today(case, "outage_rate")) is not None:
        texts.append(t("Each transformer fails at {rate:g}% a year.", rate=rate))
    if (months := given_today(case, "repair_months")) is not None:
        texts.append(t("A repair lasts {months:g} months.", months=months))
    if (value := given_today(case, "lost_load_value")) is not None:
        price = money(value, case.economics.currency)
        texts.append(t("Lost load is valued at {price} a MWh.", price=price))
    if (factor := given_today(case, "load_factor")) and risk.demand.estimate:
        texts.append(t("The load factor is {factor:g}.", factor=factor))
    return texts
