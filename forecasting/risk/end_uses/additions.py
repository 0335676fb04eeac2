"""The load that end uses add to each hour of each month's peak day, year by year."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.horizon import Horizon, planning_year
from forecasting.messages import InputError, Message, Reworded
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory, year_label
from forecasting.peaks.units import POWER, REAL_POWER
from forecasting.risk.case import Case
from forecasting.risk.peak_days import peak_days_of
from forecasting.risk.schedule import schedule_over
from forecasting.study.end_uses import KINDS, EndUse, SiteEndUses, localised
from forecasting.study.study import Study

_NORTHERN_WINTER = np.array([1, 1, 1, 0.5, 0, 0, 0, 0, 0, 0.5, 1, 1])
_TRENDLESS = {
    "last-year",
    "average-simple",
    "average-moving",
    "average-weighted",
    "smoothing-simple",
}
_FURTHEST_YEARS = 100
_ANNUAL = Message(
    "Annual peaks do not say when they came, so end uses are added in the season in which they "
    "raise the peak most."
)


def site_end_uses(study: Study, name: str) -> SiteEndUses | None:
    """None where nothing grows. A substation's own entry replaces the fleet's of that kind."""
    said, fleet = study.of(name), study.end_uses
    replaced = {use.kind for use in said.end_uses}
    own = tuple(use for use in said.end_uses if use.grows)
    per_mw = tuple(use for use in fleet.uses if use.grows and use.kind not in replaced)
    if said.end_uses_off or not (own or per_mw):
        return None
    days = peak_days_of(study, name)
    return SiteEndUses(own, per_mw, fleet.hemisphere, days, fleet.climate, fleet.latitude)


@dataclass(frozen=True, eq=False)
class Additions:
    """`uses` are in this substation's own counts. `counts` and `beyond_trend` are (uses, years).

    `loads` (years, 12, 24) are in the unit of the peaks, and `shares` (12, 24) are the peak
    days'. Months are in the planning year's order.
    """

    uses: tuple[EndUse, ...]
    counts: Array
    beyond_trend: Array
    loads: Array
    shares: Array
    notes: tuple[Message, ...]

    @classmethod
    def of(cls, case: Case, site: SiteEndUses, horizon: Horizon) -> "Additions":
        megawatts, notes = _megawatts_in_unit(case, horizon)
        size = recent_peak(case.history) * float(megawatts[0].min())
        uses = (*site.own, *(use.times(size) for use in site.per_mw))
        uses = tuple(localised(use, site.climate, site.latitude) for use in uses)
        if case.settings.growth.rate or case.settings.method in _TRENDLESS:
            uses = tuple(replace(use, in_trend=use.in_trend or 0.0) for use in uses)
        ahead = np.maximum(horizon.months[:, 6] - case.now, 0) / 12
        counts = np.array([use.count(ahead, years_to_halfway(case, use)) for use in uses])
        held = np.array([use.today + use.yearly_in_trend * ahead for use in uses])
        beyond = np.maximum(counts - held, 0)
        months = horizon.months[0] % 12
        winter = _winter_weights(case.history, site, uses)[months]
        seasons = np.column_stack([winter, 1 - winter])
        kilowatts = [KINDS[use.kind].sign * use.size * seasons @ use.profiles for use in uses]
        loads = np.tensordot(beyond.T, kilowatts, 1) / (1000 * megawatts[..., None])
        periods = case.history.periods
        if periods and len(periods.seasons) < 2 and any(use.seasonal for use in uses):
            notes += (_ANNUAL,)
        if site.peak_days.estimate:
            notes += (
                Message(
                    "The end uses' effect is an estimate: it rests on an assumed peak day. A year "
                    "of hourly readings gives the substation's own."
                ),
            )
        return cls(uses, counts, beyond, loads, site.peak_days.shares[months], notes)


def recent_peak(history: PeakHistory) -> float:
    """The middle one of the last three years' peaks, so that one spike does not size the uptake."""
    years = [history.peaks[max(end - 12, 0) : end] for end in range(len(history.peaks), 0, -12)]
    peaks = [np.nanmax(year) for year in years if (year > 0).any()]
    return float(np.median(peaks[:3])) if peaks else 0.0


def _megawatts_in_unit(case: Case, horizon: Horizon) -> tuple[Array, tuple[Message, ...]]:
    """By year and month, since each month has the power factor of its own rating."""
    unit = case.history.unit
    if not unit:
        raise InputError(
            Reworded(
                Message("End uses are in kW, but the peaks have no unit. Pass --unit."),
                Message(
                    "End uses are in kW, but the peaks have no unit. "
                    "Choose their unit on the Data page."
                ),
            )
        )
    if unit not in POWER:
        raise InputError(
            Message(
                "End uses cannot be added to energy in {unit}. Load peaks in MW, MVA, kW or kVA.",
                unit=unit,
            )
        )
    if unit in REAL_POWER:
        return np.full(horizon.months.shape, POWER[unit]), ()
    years = horizon.years.tolist()
    factors = schedule_over(years, case.ratings, case.history, case.settings).power_factor
    note = Message(
        "End uses are turned into {unit} at a power factor of {factor:g}.",
        unit=unit,
        factor=factors.min(),
    )
    if np.ptp(factors):
        note = Message("End uses are turned into {unit} at each rating's power factor.", unit=unit)
    return POWER[unit] * factors, (note,)


def years_to_halfway(case: Case, use: EndUse) -> float:
    first_month = case.settings.first_month
    years = (12 * use.halfway_year + first_month + 5 - case.now) / 12
    if not 0 < years <= _FURTHEST_YEARS:
        first = planning_year(case.now + 6, first_month)
        raise InputError(
            Message(
                "{kind}: the half-way year is when half of the future growth has happened. Give "
                "one from {first} to {last}.",
                kind=KINDS[use.kind].title,
                first=year_label(first, first_month),
                last=year_label(first + _FURTHEST_YEARS - 1, first_month),
            )
        )
    return years


def _winter_weights(history: PeakHistory, site: SiteEndUses, uses: tuple[EndUse, ...]) -> Array:
    """How far each calendar month takes the winter profile, from 0 to 1."""
    if not any(use.seasonal for use in uses):
        return np.ones(12)
    if not site.hemisphere:
        raise InputError(
            Reworded(
                Message(
                    "Heat pumps and solar depend on which months are winter. "
                    "Pass --hemisphere north or south."
                ),
                Message(
                    "Heat pumps and solar depend on which months are winter. "
                    "Choose the hemisphere on the Options page."
                ),
            )
        )
    weights = np.roll(_NORTHERN_WINTER, 6 * (site.hemisphere == "south"))
    seasons = history.periods.seasons if history.periods else ()
    for season in seasons if len(seasons) > 1 else ():
        # A season has one peak. Its name is the file's, while its months may be only assumed.
        months = np.subtract(season.months, 1)
        named = {"winter": 1.0, "summer": 0.0}
        weights[months] = named.get(season.name, round(2 * weights[months].mean()) / 2)
    return weights
