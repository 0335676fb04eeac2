"""A substation's report on its energy at risk."""

import plotly.graph_objects as go

from forecasting import InputError
from forecasting.planning import Assessment
from forecasting.planning.energy.pricing import EnergyRisk, is_priced
from peakplan import energy
from peakplan.figures.energy import unserved_by_year
from peakplan.language import local, t
from peakplan.tables import Presented, present

_Part = tuple[str, list[str], go.Figure | None, Presented | None]


def substation_energy(result: Assessment) -> list[_Part]:
    """The section's parts, or none where one capacity is all that was given."""
    if not is_priced(result):
        return []
    try:
        risk = EnergyRisk.of(result)
    except InputError as error:
        return [(t("Energy at risk"), [local(error.message)], None, None)]
    texts = [local(risk.verdict()), " ".join([*energy.given(risk), *energy.assumed(risk)])]
    table = present(energy.shown_years(risk), first_month=result.case.settings.first_month)
    return [(t("Energy at risk"), texts, unserved_by_year(risk), table)]
