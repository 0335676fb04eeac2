"""What a report says of electric cars, heat pumps and rooftop solar."""

from collections.abc import Callable, Iterator, Sequence

from forecasting import Forecast
from forecasting.planning import Case, EndUse, PeakDays, Study, end_use_effect
from forecasting.risk.peak_days import own_peak_days
from forecasting.study.climates import CLIMATES
from forecasting.study.end_uses import HEMISPHERES, SCENARIO_SHARE, FleetEndUses, SiteEndUses
from forecasting.study.peak_days import TYPICAL_DAYS, TYPICAL_TITLES
from peakplan.features.end_uses import figures
from peakplan.report.parts import Chapter, Part, Parts
from peakplan.report.section import Section
from peakplan.tables.presenting import present
from peakplan.wording.language import local, number, t, year_text

Row = tuple[str, str]


def end_use_sections(case: Case, forecast_of: Callable[[Case], Forecast]) -> Iterator[Section]:
    if case.end_uses is None:
        return
    effect = end_use_effect(case, forecast_of)
    texts = [" ".join(map(local, effect.sentences()))]
    caption = [t("The chart is that year's peak day.")]
    table = effect.table()[["year", "end_use_load", "poe50_without", "poe50", "peak_hour"]]
    shown = present(table, case.history.unit, first_month=case.settings.first_month)
    figure = figures.peak_day(effect)
    yield Section(t("Cars, heat pumps and solar"), texts, figure, shown, caption=caption)
    caption = [
        t(
            "The dotted lines are what is added to the forecast. That is the uptake beyond "
            "today's number and the past trend."
        ),
        t(
            "The high scenario has {share:.0%} more of the cars and heat pumps still to come and "
            "{share:.0%} less of the solar, and the low one the reverse.",
            share=SCENARIO_SHARE,
        ),
    ]
    yield Section(t("Uptake"), figure=figures.uptake(effect), caption=caption)


def end_use_assumptions(study: Study, case: Case) -> list[Row]:
    if (site := case.end_uses) is None:
        return [(t("End use"), text) for text in own_end_uses(study, case)]
    rows = [(t("End use"), text) for text in _own_uses(study, case)]
    return rows + _shared(site.per_mw, site, case.settings.first_month)


def fleet_end_uses(study: Study) -> list[Row]:
    fleet = study.end_uses
    if not (fleet.uses or any(own.end_uses for own in study.assumptions.values())):
        return []
    *rows, (_, day) = _shared(fleet.uses, fleet, study.settings.first_month)
    return [*rows, (t("Peak day, where there are no hourly readings"), day)]


def own_end_uses(study: Study, case: Case) -> list[str]:
    """Where one substation differs from the fleet."""
    name = case.history.substation
    if study.of(name).end_uses_off:
        return [t("Cars, heat pumps and solar are switched off here.")]
    texts = _own_uses(study, case)
    if case.end_uses and (study.of(name).peak_days or own_peak_days(study, name)):
        texts.append(f"{t('Peak day')}: {_describe_day(case.end_uses.peak_days)}")
    return texts


def _own_uses(study: Study, case: Case) -> list[str]:
    uses = study.of(case.history.substation).end_uses
    return [_describe(use, case.settings.first_month) for use in uses]


def _shared(uses: Sequence[EndUse], place: FleetEndUses | SiteEndUses, first: int) -> list[Row]:
    rows = [(t("End use, for each MW of peak"), _describe(use, first)) for use in uses]
    rows += [(t("Hemisphere"), local(HEMISPHERES[place.hemisphere]))] if place.hemisphere else []
    rows.append((t("Climate"), local(CLIMATES[place.climate].title)))
    if place.latitude is not None:
        rows.append((t("Latitude, for solar (°)"), number(place.latitude)))
    return [*rows, (t("Peak day"), _describe_day(place.peak_days))]


def percents(shares: Sequence[float]) -> str:
    return " ".join(number(100 * share, ".4g") for share in shares)


def _describe_day(days: PeakDays) -> str:
    if len(days.days) == 12:
        partly = t("From the hourly readings of some months, so an estimate")
        return partly if days.estimate else t("From the substation's hourly readings")
    titles = {day: local(TYPICAL_TITLES[name]) for name, day in TYPICAL_DAYS.items()}
    typed = t("Percent by hour: {hours}", hours=percents(days.of_month(1).tolist()))
    return t("{day}; an estimate", day=titles.get(days.days[0], typed))


def _describe(use: EndUse, first_month: int) -> str:
    kind = figures.count_title(use.kind)
    if not use.grows:
        return t("{kind}: no growth", kind=kind)
    text = t(
        "{kind}: from {today:,.10g} to {eventual:,.10g}, half-way in {year}, {years:g} years from "
        "10% to 90%, {size:g} kW each; any trend holds {held:,.6g} a year",
        kind=kind,
        today=use.today,
        eventual=use.eventual,
        year=year_text(use.halfway_year, first_month),
        years=use.years,
        size=use.size,
        held=use.yearly_in_trend,
    )
    edited = (t("Winter"), use.winter), (t("Summer"), use.summer)
    return "; ".join([text, *(f"{name} (%): {percents(day)}" for name, day in edited if day)])


PARTS = Parts(
    of_substation=[
        Part(Chapter.RISK, lambda subject: end_use_sections(subject.case, subject.forecast_of))
    ],
)
