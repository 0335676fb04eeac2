"""An appraisal's tables as a page and a report show them."""

import pandas as pd

from forecasting.messages import Message
from forecasting.money.options.appraisal import Appraisal
from forecasting.study.alternatives import KINDS, Alternative
from peakplan.wording.language import local, number, t

STEPS_NOTE = Message(
    "Dashed lines are the demand that the site can then meet: its ratings, plus any load that a "
    "transfer, a battery or demand response takes off the peak."
)


def shown_options(appraisal: Appraisal) -> pd.DataFrame:
    table = appraisal.table()
    columns = ["alternative", "year", "npv", "best_year", "at_risk_again", "neighbour_at_risk"]
    hidden = [] if appraisal.site.priced else ["npv", "best_year"]
    hidden += ["neighbour_at_risk"] * (not any(plan[-1].target for plan in appraisal.plans))
    return table[[*columns, "capital_cost", "annualised_cost"]].drop(columns=hidden)


def shown_sensitivity(appraisal: Appraisal) -> pd.DataFrame:
    hidden = ["substation"] + ["npv_recommended"] * (appraisal.recommended is None)
    return appraisal.sensitivity().drop(columns=hidden)


def basis(appraisal: Appraisal) -> str:
    site = appraisal.site
    return t(
        "Net present value is the cost avoided less the annualised cost, from the year in service "
        "to {last}, discounted to {first} at {rate:g}%. A blank year at risk is none by then.",
        first=site.label(site.years[0]),
        last=site.label(site.years[-1]),
        rate=site.economics.discount_rate,
    )


def describe_stage(stage: Alternative, peaks_unit: str) -> str:
    size = f"{number(stage.size)} {stage.unit or peaks_unit}".strip()
    parts = [local(KINDS[stage.kind]), f"{stage.count} × {size}" if stage.count else size]
    if stage.hours:
        parts.append(t("{hours:g} hours a day", hours=stage.hours))
    if stage.target:
        parts.append(t("to {name}", name=stage.target))
    if stage.placeholder:
        parts.append(t("placeholder cost {cost:,.0f}", cost=stage.cost))
    else:
        parts.append(t("cost {cost:,.0f}", cost=stage.cost))
    if stage.yearly_cost:
        parts.append(t("{cost:,.0f} a year", cost=stage.yearly_cost))
    parts.append(t("a life of {years} years", years=stage.years_of_life))
    return f"{local(stage.name)}: {'; '.join(parts)}."
