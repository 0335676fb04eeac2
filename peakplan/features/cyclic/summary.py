"""Cyclic ratings in the reader's words, for the page and the report."""

import pandas as pd

from forecasting.messages import Message
from forecasting.risk.cyclic.site import yearly_ambient
from forecasting.risk.cyclic.station import CyclicRating
from forecasting.study.thermal import TESTED, Thermal
from forecasting.thermal.loading import LIMIT_NAMES
from peakplan.wording.language import local, number, season_name, t

IN_USE = Message("This is the substation's rating.")
NOT_IN_USE = Message("The risk is not based on this rating, as it has not been adopted.")
_LOADINGS = {"normal": Message("Normal"), "emergency": Message("Emergency")}


def shown_ratings(rating: CyclicRating) -> pd.DataFrame:
    table = rating.table()
    left_out = ["substation", "unit", "per_unit", "ambient", "estimated", "ageing_ambient"]
    shown = table.drop(columns=left_out).assign(
        loading=[local(_LOADINGS[kind]) for kind in table["loading"]],
        limited_by=[local(LIMIT_NAMES[limit]) for limit in table["limited_by"]],
    )
    return shown.rename(columns={"firm_capacity": "cyclic_firm"})


def describe_inputs(rating: CyclicRating, thermal: Thermal) -> str:
    from_report = [
        f"{local(TESTED[name].label)}: {number(value)}" for name, value in thermal.tested.items()
    ]
    ambients = [
        f"{season_name(season.season.name)} {number(season.ambient)} °C"
        for season in rating.seasons
    ]
    if (yearly := yearly_ambient(thermal)) is not None:
        ambients.append(t("Yearly ambient (°C)") + f": {number(yearly)}")
    paper = t("Thermally upgraded paper") if thermal.upgraded_paper else t("Ordinary paper")
    sizes = " + ".join(map(number, rating.plant.nameplates))
    return "; ".join([f"{sizes} MVA", thermal.cooling, paper, *ambients, *from_report]) + "."
