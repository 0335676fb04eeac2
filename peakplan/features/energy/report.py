"""A substation's report on its energy at risk."""

from forecasting import InputError
from forecasting.money.energy.pricing import EnergyRisk, is_priced
from forecasting.planning import Assessment
from peakplan.features.energy import summary
from peakplan.features.energy.figures import unserved_by_year
from peakplan.figures import style
from peakplan.report.section import Chart, Section
from peakplan.tables.presenting import present
from peakplan.wording.language import local, t


def substation_energy(result: Assessment) -> list[Section]:
    """There is none where one capacity is all that was given."""
    if not is_priced(result):
        return []
    try:
        risk = EnergyRisk.of(result)
    except InputError as error:
        return [Section(t("Energy at risk"), [local(error.message)])]
    texts = [local(risk.verdict()), " ".join([*summary.given(risk), *summary.assumed(risk)])]
    title, years = t("Energy at risk"), summary.shown_years(risk)
    table = present(years, first_month=result.case.settings.first_month)
    chart = Chart.of("column", title, t("Unserved (MWh)"), years, {"unserved_energy": style.BLUE})
    return [Section(title, texts, unserved_by_year(risk), table, charts=[chart])]
