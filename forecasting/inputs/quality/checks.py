"""Faults in a history that would mislead a fit. Nothing here changes the data."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.inputs.quality.anomalies import find_anomalies
from forecasting.inputs.quality.commissioning import commissioning
from forecasting.inputs.quality.dead_meters import dead_stretches, dead_years
from forecasting.inputs.quality.edits import Edit
from forecasting.inputs.quality.period_anomalies import find_yearly_anomalies
from forecasting.messages import Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.history import PeakHistory, Periods, month_label, year_and_month

KINDS = {
    "gap": Message("Gap"),
    "zero": Message("Zero"),
    "stuck": Message("Repeated value"),
    "spike": Message("Spike"),
    "dip": Message("Dip"),
    "step": Message("Step"),
    "unit": Message("Change of unit"),
    "dead": Message("Dead meter"),
    "non-coincident": Message("Non-coincident total"),
    "transfer": Message("Transfer"),
    "commissioning": Message("Commissioning"),
    "date": Message("Date out of line"),
}
_DEAD = Message("The peaks are tiny and do not move like the load, as from a dead meter.")
_NON_COINCIDENT = Message(
    "These peaks are non-coincident: they add the peaks of transformers, which may have come at "
    "different times, and so may be too high. Interval readings would give the true total."
)
_UNLIKELY = 0.002  # the chance of a run of equal values below which it counts as stuck
_UNIT_TOLERANCE = 0.5  # on the log scale, about a factor of 1,000 or 1,000,000
_YEARLY_UNIT_TOLERANCE = 1.5  # measured from the middle year, so growth is within it


@dataclass(frozen=True)
class Finding:
    """Covers month numbers `first` to `last`. `suggestion` is the edit that would settle it.

    In data that have `periods`, it covers whole years, in `season` alone if one is named.
    `size` is the load that came (or, if negative, went), in the peaks' unit. A transfer names the
    `partner` at its other end, and has no `suggestion`, as no one edit could settle both.
    """

    kind: str
    first: int
    last: int
    detail: Message
    suggestion: Edit | None = None
    periods: Periods | None = None
    season: str = ""
    partner: str = ""
    size: float | None = None

    @property
    def when(self) -> str:
        """Its first month, season or year."""
        if self.periods is None:
            return month_label(self.first)
        return self.periods.label(self.first, self.first, self.season)

    @property
    def serious(self) -> bool:
        """Every method allows for gaps. All else distorts a fit."""
        return self.kind != "gap"


def check(history: PeakHistory, edits: Sequence[Edit] = ()) -> tuple[Finding, ...]:
    """Find the gaps, spikes, steps and other faults in a history that would mislead a fit.

    Parameters
    ----------
    history : PeakHistory
        The peaks, with any edits already applied.
    edits : sequence of Edit, optional
        Those edits. A finding that they kept as real, or that they made, is left out.

    Returns
    -------
    tuple of Finding
        In order of date. Most have a `suggestion`, which is the edit that would settle them.

    Examples
    --------
    A peak of 30 MW stands out among others of about 10 MW:

    >>> from forecasting import PeakHistory, check, month_number
    >>> peaks = 10 + np.sin(np.arange(48))
    >>> peaks[17] = 30
    >>> history = PeakHistory("North", month_number(2020, 1), peaks, "MW")
    >>> [(finding.kind, finding.when) for finding in check(history)]
    [('spike', '2021-06')]
    """
    findings = _of_periods(history, history.periods) if history.periods else _of_months(history)
    if history.non_coincident:  # true of every month, but marked once
        first = history.start
        findings.append(
            Finding("non-coincident", first, first, _NON_COINCIDENT, None, history.periods)
        )
    return unsettled(sorted(findings, key=lambda finding: finding.first), edits)


def unsettled(findings: Sequence[Finding], edits: Sequence[Edit]) -> tuple[Finding, ...]:
    return tuple(
        finding for finding in findings if not any(_settles(edit, finding) for edit in edits)
    )


def _gaps_and_zeros(history: PeakHistory) -> list[Finding]:
    peaks, start = history.peaks, history.start
    findings = [
        Finding("gap", start + a, start + b, Message("No peak was recorded."))
        for a, b in _runs(np.isnan(peaks))
    ]
    for a, b in _runs(peaks == 0):
        detail = Message("A peak of zero usually stands for a missing reading.")
        findings.append(_to_exclude("zero", start + a, start + b, detail))
    return findings


def _of_months(history: PeakHistory) -> list[Finding]:
    peaks, start, findings = history.peaks, history.start, _gaps_and_zeros(history)
    usable = np.where(peaks > 0, peaks, np.nan)
    for a, b in dead_stretches(usable):
        findings.append(_to_exclude("dead", start + a, start + b, _DEAD))
        usable[a : b + 1] = np.nan
    for a, b in _stuck_runs(usable):
        detail = Message("{value:g} for {count} months running.", value=peaks[a], count=b - a + 1)
        findings.append(_to_exclude("stuck", start + a, start + b, detail))
        usable[a : b + 1] = np.nan
    if opening := commissioning(usable):
        count, share = opening
        detail = Message(
            "This substation was being commissioned, opening at {share:.0%} of its later load: "
            "start from {month}.",
            share=share,
            month=month_label(start + count),
        )
        findings.append(_to_exclude("commissioning", start, start + count - 1, detail))
        usable[:count] = np.nan
    outliers, steps = find_anomalies(np.log(usable), start)
    findings += _outliers(history, dict(outliers))
    return findings + [_step(history, at, size) for at, size in steps]


def _of_periods(history: PeakHistory, periods: Periods) -> list[Finding]:
    """Each season is checked on its own, as a history whose steps are years."""
    years, peaks = history.by_period()
    findings = []
    for slot in np.flatnonzero(np.isfinite(peaks).any(axis=0)).tolist():
        season = periods.name(slot)
        for finding in _of_years(PeakHistory(history.substation, years[0], peaks[:, slot])):
            if edit := finding.suggestion:
                edit = Edit(
                    edit.action,
                    *periods.months_of(edit.first, edit.last),
                    edit.reason,
                    edit.value,
                    season,
                )
            first, last = periods.months_of(finding.first, finding.last)
            findings.append(
                replace(
                    finding, first=first, last=last, suggestion=edit, periods=periods, season=season
                )
            )
    return findings


def _of_years(yearly: PeakHistory) -> list[Finding]:
    findings = _gaps_and_zeros(yearly)
    logs = np.log(np.where(yearly.peaks > 0, yearly.peaks, np.nan))
    for a, b in _runs(dead_years(yearly.peaks)):
        findings.append(_to_exclude("dead", yearly.start + a, yearly.start + b, _DEAD))
        logs[a : b + 1] = np.nan
    if np.isnan(logs).all():
        return findings
    # The unit of most years is the likeliest to be the one in the header.
    sizes = logs - np.sort(logs)[(np.isfinite(logs).sum() - 1) // 2]
    factors = np.ones(len(logs))
    for at in np.flatnonzero(np.abs(sizes) > _YEARLY_UNIT_TOLERANCE):
        factors[at] = _unit_factor(sizes[at], _YEARLY_UNIT_TOLERANCE) or 1
    for factor in set(factors) - {1}:
        for a, b in _runs(factors == factor):
            findings.append(_to_rescale(yearly.start + a, yearly.start + b, float(factor)))
    outliers, steps = find_yearly_anomalies(logs - np.log(factors))
    if not (outliers or steps):
        return findings
    mended = replace(yearly, peaks=yearly.peaks / factors)
    findings += [_outlier(mended, at, size) for at, size in outliers]
    return findings + [_step(mended, at, size, 2) for at, size in steps]


def _settles(edit: Edit, finding: Finding) -> bool:
    if finding.kind == "non-coincident" and edit.action != "keep":
        return False
    deliberate = edit.action in ("keep", "correct") or finding.kind == "gap"
    made = finding.kind != "gap" or edit.action == "exclude"
    covers = edit.first <= finding.first and finding.last <= edit.last
    return deliberate and made and covers and edit.season in ("", finding.season)


def _runs(flags: Array) -> Iterator[tuple[int, int]]:
    padded = np.concatenate([[False], flags, [False]])
    edges = np.flatnonzero(padded[1:] != padded[:-1])
    return ((int(a), int(b) - 1) for a, b in zip(edges[::2], edges[1::2], strict=True))


def _stuck_runs(peaks: Array) -> Iterator[tuple[int, int]]:
    """Three or more equal months; more where the peaks are rounded so coarsely that ties abound."""
    same = peaks[1:] == peaks[:-1]
    runs = list(_runs(same))
    tie_rate = max(len(runs) - 1, 0) / max(len(runs) + int((~same).sum()), 1)
    return ((a, b + 1) for a, b in runs if b > a and tie_rate ** (b - a + 1) < _UNLIKELY)


def _to_exclude(kind: str, first: int, last: int, detail: Message) -> Finding:
    return Finding(kind, first, last, detail, Edit("exclude", first, last, detail))


def _unit_factor(size: float, tolerance: float = _UNIT_TOLERANCE) -> float | None:
    thousands = round(size / np.log(1000))
    near = abs(size - thousands * np.log(1000)) < tolerance
    return 1000.0**thousands if thousands and near else None


def _outliers(history: PeakHistory, sizes: dict[int, float]) -> Iterator[Finding]:
    """Three or more months running that are all out by a thousandfold are in another unit."""
    factors = np.ones(len(history.peaks))
    factors[list(sizes)] = [_unit_factor(size) or 1 for size in sizes.values()]
    for a, b in _runs(factors != 1):
        if b - a >= 2 and np.ptp(factors[a : b + 1]) == 0:
            yield _to_rescale(history.start + a, history.start + b, factors[a])
            sizes = {at: size for at, size in sizes.items() if not a <= at <= b}
    yield from (_outlier(history, at, size) for at, size in sizes.items())


def _to_rescale(first: int, last: int, factor: float) -> Finding:
    detail = _unit_detail(factor)
    return Finding("unit", first, last, detail, Edit("scale", first, last, detail, 1 / factor))


def _unit_detail(factor: float) -> Message:
    return Message("Values change by a factor of {ratio:g}, as between kW and MW.", ratio=factor)


def _outlier(history: PeakHistory, at: int, size: float) -> Finding:
    month, peak = history.start + at, history.peaks[at]
    usual = float(f"{peak / np.exp(size):.3g}")
    values = {"peak": peak, "ratio": np.exp(size), "usual": usual}
    detail = Message("{peak:g} is {ratio:.3g} times the {usual:g} expected.", **values)
    if _unit_factor(size):
        detail = Message("{detail} It may be in another unit.", detail=detail)
    finding = _to_exclude("spike" if size > 0 else "dip", month, month, detail)
    return replace(finding, size=float(peak - peak / np.exp(size)))


def _step(history: PeakHistory, at: int, size: float, span: int = 12) -> Finding:
    """Its size as a load is that of the `span` peaks from it on."""
    month, factor = history.start + at, _unit_factor(size)
    if factor is None:
        kind, factor = "step", float(f"{np.exp(size):.4g}")
        detail = Message("The load moves to {ratio:.3g} times its level and stays.", ratio=factor)
    else:
        kind, detail = "unit", _unit_detail(factor)
    if kind == "unit" and at > len(history.peaks) / 2:
        # The unit of most of the history is the likeliest to be the one in its header.
        edit = Edit("scale", month, history.end - 1, detail, 1 / factor)
    else:
        edit = Edit("scale", history.start, month - 1, detail, factor)
    after = history.peaks[at:][history.peaks[at:] > 0][:span]
    moved = float(np.median(after) * (1 - 1 / factor)) if kind == "step" else None
    return Finding(kind, month, month, detail, edit, size=moved)


def suggestions(findings: Sequence[Finding]) -> tuple[Edit, ...]:
    return tuple(finding.suggestion for finding in findings if finding.suggestion)


def findings_table(
    found: Mapping[str, Sequence[Finding]], more: Mapping[str, Sequence[object]] | None = None
) -> pd.DataFrame:
    """A row for each month, season or year that a finding covers.

    `more` has further columns, with a value for each finding in turn.
    """
    rows = [
        (
            substation,
            year,
            month,
            finding.kind,
            finding.detail,
            finding.serious,
            finding.season,
            finding.partner,
            finding.size,
        )
        for substation, findings in found.items()
        for finding in findings
        for year, month in _covered(finding)
    ]
    columns = ["substation", "year", "month", "finding", "detail", "serious", "season"]
    table = pd.DataFrame(rows, columns=[*columns, "partner", "size"]).astype({"size": float})
    counts = [len(_covered(finding)) for findings in found.values() for finding in findings]
    for column, values in (more or {}).items():
        table[column] = [v for v, count in zip(values, counts, strict=True) for _ in range(count)]
    if table.month.isna().any():
        table = table.astype({"month": "Int64"})
    return table if table.season.any() else table.drop(columns="season")


def _covered(finding: Finding) -> list[tuple[int, int | None]]:
    if finding.periods is None:
        return [year_and_month(month) for month in range(finding.first, finding.last + 1)]
    starts = range(finding.first, finding.last + 1, 12)
    return [(finding.periods.year_of(month), None) for month in starts]
