"""The end uses that a supply point takes from the sites below it."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from forecasting.risk.end_uses.additions import recent_peak, site_end_uses
from forecasting.risk.peak_days import own_peak_days, peak_days_in, peak_days_of
from forecasting.risk.supply_points.adjustments import NetworkAdjustments
from forecasting.study.end_uses import EndUse, SiteEndUses
from forecasting.study.peak_days import PeakDays
from forecasting.study.study import Study


def end_uses_of(study: Study, name: str) -> SiteEndUses | None:
    """A supply point counts those of the sites below it. Its own replace theirs of that kind."""
    adjusted, said = study.adjustments, study.of(name)
    if not study.network.is_supply_point(name):
        return site_end_uses(study, name)
    children = [child for child in study.network.children(name) if child in study.site_names]
    if said.end_uses_off or not children:
        return site_end_uses(study, name)
    below = {child: site for child in children if (site := end_uses_of(study, child))}
    if not (below or said.end_uses):
        return None
    replaced, fleet = {use.kind for use in said.end_uses}, study.end_uses
    sizes = {c: recent_peak(adjusted.recorded(c)) * adjusted.scale(c, name) for c in children}
    # A meter may see more load than that of the sites below it, which takes their mix.
    whole = min(recent_peak(adjusted.recorded(name)), sum(sizes.values())) or 1.0
    own = _added(use for site in below.values() for use in site.own if use.kind not in replaced)
    own += tuple(use for use in said.end_uses if use.grows)
    per_mw = _added(
        use.times(sizes[child] / whole)
        for child, site in below.items()
        for use in site.per_mw
        if use.kind not in replaced
    )
    if not (own or per_mw):
        return None
    days = _peak_days(study, adjusted, name)
    return SiteEndUses(own, per_mw, fleet.hemisphere, days, fleet.climate, fleet.latitude)


def _added(uses: Iterable[EndUse]) -> tuple[EndUse, ...]:
    """Those that differ only in their counts become one."""
    by_curve: dict[EndUse, EndUse] = {}
    for use in uses:
        curve = use.times(0)
        if held := by_curve.get(curve):
            use = replace(
                use,
                today=use.today + held.today,
                eventual=use.eventual + held.eventual,
                in_trend=use.in_trend and use.in_trend + (held.in_trend or 0),
            )
        by_curve[curve] = use
    return tuple(by_curve.values())


def _peak_days(study: Study, adjusted: NetworkAdjustments, name: str) -> PeakDays:
    """Its own, else those of the summed readings, else its sites' days weighted by their peaks."""
    if days := own_peak_days(study, name) or study.of(name).peak_days:
        return days
    meter = None if name in study.originals else adjusted.summed(name).meter
    if meter and (days := peak_days_in(meter)):
        return days
    feeds = adjusted.feeds(name)
    each = [peak_days_of(study, site) for site in feeds]
    if len(set(each)) < 2:
        return each[0] if each else study.end_uses.peak_days
    sizes = [recent_peak(adjusted.recorded(site)) * adjusted.scale(site, name) for site in feeds]
    loads = np.tensordot(sizes, [days.shares for days in each], 1)
    return PeakDays(tuple(map(tuple, loads.round(6).tolist())))
