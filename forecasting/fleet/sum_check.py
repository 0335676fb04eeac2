"""A supply point's forecast beside the sum of its substations'."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.forecast import Forecast
from forecasting.inputs.options import listing
from forecasting.messages import InputError, Message
from forecasting.peaks.history import year_label
from forecasting.risk.case import Case
from forecasting.risk.forecast import forecast_case
from forecasting.study.study import Study

_DRIFT = 0.1  # a change in the ratio of the two beyond this deserves a look


class SumCheck(NamedTuple):
    """`table` has a row for each year, and `sentences` say what it shows.

    `doubts` say what the sum leaves out, and whether the two drift apart.
    """

    table: pd.DataFrame
    sentences: tuple[Message, ...]
    doubts: tuple[Message, ...]


def sum_of_substations(
    study: Study, name: str, *, forecast_of: Callable[[Case], Forecast] = forecast_case
) -> SumCheck:
    """Set a supply point's POE50 beside the sum of those of its substations. It changes nothing.

    POE10s are not added, as the substations do not all have a high year together.

    Parameters
    ----------
    study : Study
        With a network.
    name : str
        One of its `supply_points`. Any other name raises `InputError`.
    forecast_of : callable, optional
        Gives the forecast of a `Case`, for a caller that keeps its forecasts.

    Returns
    -------
    SumCheck
        In its ``table``, ``poe50`` and ``sum_of_peaks`` are in the supply point's unit, and
        ``coincidence`` is the first over the second. Closed substations are left out.
    """
    case = study.case(name)
    if not case.basis:
        raise InputError(Message("{name} feeds no other site. Choose a supply point.", name=name))
    own, parts, lacking = _poe50(forecast_of(case)), [], []
    for site in study.network.substations_under(name):
        try:
            if not study.of(site).closed:
                peaks = _poe50(forecast_of(study.case(site))).reindex(own.index)
                parts.append(study.adjustments.scale(site, name) * peaks)
        except InputError:
            lacking.append(site)
    total = sum(parts, 0 * own).where(lambda peaks: peaks > 0)
    table = pd.DataFrame({"poe50": own, "sum_of_peaks": total, "coincidence": own / total})
    table = table.rename_axis("year").reset_index().assign(unit=case.history.unit)
    table.insert(0, "substation", name)
    ends, doubts = table.dropna(), []
    ends = ends.iloc[[0, -1]] if len(ends) > 1 else ends
    if len(ends) and np.ptp(ends["coincidence"]) > _DRIFT:
        doubts.append(
            Message(
                "Its forecast and the sum of its substations' drift apart. Check the growth and "
                "the findings of each."
            )
        )
    if lacking:
        names = listing(lacking)
        doubts.append(
            Message("The sum leaves out the sites that have no forecast: {names}.", names=names)
        )
    said = (
        Message(
            "In {year} its POE50 is {share:.0%} of the sum of its substations' POE50.",
            year=year_label(year, case.settings.first_month),
            share=share,
        )
        for year, share in zip(ends["year"], ends["coincidence"], strict=True)
    )
    return SumCheck(table, tuple(said), tuple(doubts))


def _poe50(forecast: Forecast) -> pd.Series:
    return pd.Series(forecast.annual((50,))[:, 0], forecast.years)
