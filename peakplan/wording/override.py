"""The planner's forecast in words, for the assumptions of a report."""

from forecasting.planning import Case
from forecasting.risk.override.wording import attribution
from peakplan.wording.language import local, number, t, year_text


def describe_override(case: Case) -> list[str]:
    """Whose it is and why, and then what was stated. Empty where the forecast is the model's."""
    if not (case.override and case.overridden):
        return []
    first, unit = case.settings.first_month, case.history.unit
    lines = list(map(local, attribution(case)))
    if peaks := case.override.peaks:
        stated = (f"{year_text(year, first)}: {number(peak, '.4g')} {unit}" for year, peak in peaks)
        lines.append(t("Stated POE50: {peaks}.", peaks="; ".join(map(str.strip, stated))))
    for year, rate in case.override.growth:
        start = year_text(max(year, peaks[-1][0] + 1) if peaks else year, first)
        lines.append(t("Stated growth from {year}: {rate:g}% a year.", year=start, rate=rate))
    return lines
