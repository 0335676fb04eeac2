"""The substations' coincident total against a forecast of the whole system. It changes nothing."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from forecasting.fleet.cases import seconds_each, without_unused_learning
from forecasting.forecast import Forecast
from forecasting.messages import InputError, Message
from forecasting.numerics.batch import Batch, Progress, run_batch
from forecasting.numerics.parallel import Workers
from forecasting.peaks.history import year_label
from forecasting.risk.case import Case
from forecasting.risk.forecast import forecast_case
from forecasting.risk.need import DECISION_YEARS
from forecasting.study.own_forecasts import SYSTEM
from forecasting.study.study import Study

_RECENT_YEARS = 3
_LEAST_SHARED = 0.8  # of the latest year's readings, which every substation must have


@dataclass(frozen=True, eq=False)
class SystemCheck:
    """`factor` is the peak of the sum over the sum of the peaks, and `basis` says from what."""

    table: pd.DataFrame
    factor: float
    basis: Message
    counted: int
    of: int
    first_month: int
    _worked: Batch[Case, pd.Series] = field(default_factory=Batch, repr=False)

    def sentences(self) -> tuple[Message, ...]:
        first, last = self.table.iloc[0], self.table.iloc[:DECISION_YEARS].iloc[-1]
        said = [
            Message(
                "In {year} the substations' coincident total differs from the system forecast by "
                "{gap:+.0f}%.",
                year=year_label(int(last["year"]), self.first_month),
                gap=last["gap"],
            )
        ]
        if span := last["year"] - first["year"]:
            ours, theirs = (
                100 * ((last[name] / first[name]) ** (1 / span) - 1)
                for name in ("coincident_total", "own_peak")
            )
            text = Message(
                "The total grows by {ours:.1f}% a year, and the system forecast by {theirs:.1f}%.",
                ours=ours,
                theirs=theirs,
            )
            said.append(text)
        counted = Message(
            "It is the sum of the POE50 of {count} of {total} substations, times a coincidence "
            "factor of {factor:.2f}.",
            count=self.counted,
            total=self.of,
            factor=self.factor,
        )
        return *said, counted, self.basis, Message("This check changes no forecast.")


def system_check(
    study: Study,
    workers: Workers | None = None,
    progress: Progress | None = None,
    *,
    previous: SystemCheck | None = None,
    forecast_of: Callable[[Case], Forecast] = forecast_case,
) -> SystemCheck | None:
    """Compare the substations' coincident total with the utility's latest system forecast.

    Substations whose data are stale or cannot be fitted are left out. No forecast is changed.

    Parameters
    ----------
    study : Study
    workers : Workers, optional
        Where to run. By default, long work uses every core.
    progress : callable, optional
        Called now and then with the share that is done, from 0 to 1.
    previous : SystemCheck, optional
        An earlier check. Substations that have not changed since then are not fitted again.
    forecast_of : callable, optional
        Gives the forecast of a `Case`, for a caller that keeps its forecasts.

    Returns
    -------
    SystemCheck or None
        None if the study has no system forecast. In its ``table``, peaks are in the study's unit,
        and ``gap`` is the total's excess over the system forecast, in percent.

    Raises
    ------
    InputError
        If the system forecast shares no year or unit with the substations' forecasts.
    """
    held = [own for own in study.own_forecasts if own.substation == SYSTEM]
    if not held:
        return None
    batch = run_batch(
        partial(_poe50, forecast_of=forecast_of),
        _current_cases(without_unused_learning(study)),
        workers,
        progress,
        seconds_each=seconds_each(study, priced=False),
        previous=previous._worked if previous else None,
    )
    typical = batch.results
    own = max(held, key=lambda own: own.made)
    total = pd.DataFrame(typical).sum(axis=1, skipna=False)
    table = pd.DataFrame({"own_peak": pd.Series(dict(own.peaks)), "sum_of_peaks": total}).dropna()
    units = {study.original(name).unit for name in typical}
    if table.empty or len(units) > 1:
        raise InputError(
            Message("The system forecast shares no year or unit with the substations' forecasts.")
        )
    first_month = study.settings_of(next(iter(typical))).first_month
    factor, basis = _coincidence(study, list(typical), first_month)
    table["coincident_total"] = factor * table["sum_of_peaks"]
    table["gap"] = 100 * (table["coincident_total"] / table["own_peak"] - 1)
    table = table.rename_axis("year").reset_index().assign(made=own.made, unit=units.pop())
    return SystemCheck(
        table, factor, basis, len(typical), len(study.substations), first_month, batch
    )


def _current_cases(study: Study) -> dict[str, Case]:
    cases = {}
    for name in study.substations:
        with suppress(InputError):  # it is left out of the count, and its own pages say why
            if not (case := study.case(name)).stale:
                cases[name] = case.unpriced
    return cases


def _poe50(case: Case, forecast_of: Callable[[Case], Forecast]) -> pd.Series:
    """Of the whole years."""
    forecast = forecast_of(case)
    peaks = pd.Series(forecast.annual((50,))[:, 0], forecast.years)
    return peaks.iloc[int(forecast.horizon.starts_midyear) :]


def _coincidence(study: Study, names: list[str], first_month: int) -> tuple[float, Message]:
    meters = study.supplement.readings.by_name
    if meters.keys() >= set(names):
        loads = pd.DataFrame(
            {name: meters[name].frame()["load"].groupby(level=0).max() for name in names}
        )
        latest = loads[loads.index > loads.index[-1] - pd.Timedelta(days=365)]
        if len(shared := latest.dropna()) >= _LEAST_SHARED * len(latest):
            return _factor(shared), Message("The factor is that of the latest year's readings.")
    histories = [study.edited(name) for name in names]
    months = pd.DataFrame(
        {history.substation: pd.Series(history.peaks, history.months) for history in histories}
    )
    years = [year for _, year in months.groupby((months.index - first_month + 1) // 12)]
    whole = [own for year in years if len(year) == 12 and (own := year.dropna(axis=1)).size]
    factor = float(np.mean([_factor(year) for year in whole[-_RECENT_YEARS:]])) if whole else 1.0
    return factor, Message(
        "The data do not give the hour of each peak. So the true factor is lower, and the total "
        "is too high."
    )


def _factor(loads: pd.DataFrame) -> float:
    return float(loads.sum(axis=1).max() / loads.max().sum())
