"""A substation's peak days, measured from its readings where it has them."""

from collections.abc import Mapping
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from forecasting.messages import FitError
from forecasting.numerics.arrays import Array
from forecasting.shortterm.hourly.readings import hourly_load
from forecasting.shortterm.stored import Meter
from forecasting.study.peak_days import PeakDays
from forecasting.study.study import Study

_YEARS = 3  # the latest, since solar and tariffs reshape the day


def measured_peak_days(readings: pd.DataFrame) -> PeakDays | None:
    """Each month's highest whole day, averaged over its latest three years. None without hours.

    A month with no whole day borrows the nearest month's. Reverse flow counts as no load.
    """
    try:
        hourly = hourly_load("", readings)
    except FitError:
        return None
    whole = hourly.loads.max(axis=1) > 0  # a gap makes it NaN
    loads, months = hourly.loads[whole], hourly.months[whole].astype(int)
    found: dict[int, list[Array]] = {}
    for month in np.unique(months):
        days = loads[months == month]
        highest = days[days.max(axis=1).argmax()]
        found.setdefault(int(month % 12), []).append(np.maximum(highest / highest.max(), 0))
    if not found:
        return None
    nearest = (min(found, key=lambda held: abs((held - at + 6) % 12 - 6)) for at in range(12))
    means = np.array([np.mean(found[month][-_YEARS:], axis=0) for month in nearest])
    shares = (means / means.max(axis=1, keepdims=True)).round(3)
    return PeakDays(tuple(map(tuple, shares.tolist())), estimate=len(found) < 12)


_measured: WeakKeyDictionary[Meter, PeakDays | None] = WeakKeyDictionary()


def peak_days_in(meter: Meter) -> PeakDays | None:
    if meter not in _measured:
        _measured[meter] = measured_peak_days(meter.frame())
    return _measured[meter]


def own_peak_days(study: Study, name: str) -> PeakDays | None:
    """From the substation's interval readings, if the study has them or was made from them."""
    supplement = study.supplement
    for meters in (supplement.readings, supplement.hourly.own):
        if meters.synthetic or (meter := meters.by_name.get(name)) is None:
            continue
        if days := peak_days_in(meter):
            return days
    kept = study.of(name).peak_days
    return kept if kept and len(kept.days) == 12 else None


def peak_days_of(study: Study, name: str) -> PeakDays:
    """The measured ones, else those chosen for the substation, else those of the fleet."""
    return own_peak_days(study, name) or study.of(name).peak_days or study.end_uses.peak_days


def with_peak_days(study: Study, detail: Mapping[str, pd.DataFrame]) -> Study:
    """For a study that does not keep the readings themselves. `detail` is `Reading.detail`."""
    found = {name: measured_peak_days(detail[name]) for name in study.originals if name in detail}
    own = {name: replace(study.of(name), peak_days=days) for name, days in found.items() if days}
    return replace(study, assumptions={**study.assumptions, **own}) if own else study
