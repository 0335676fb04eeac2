"""An appraisal's tables as a page and a report show them."""

import pandas as pd

from forecasting.messages import Message
from forecasting.money.amounts import money
from forecasting.money.options.appraisal import Appraisal
from forecasting.money.options.wording import cost_text
from forecasting.planning import Assessment, Study
from forecasting.study.alternatives import KINDS, Alternative
from peakplan.wording.language import local, number, t

STEPS_NOTE = Message(
    "Dashed lines are the demand that the site can then meet: its ratings, plus any load that a "
    "transfer, a battery or demand response takes off the peak."
)


def measure(appraisal: Appraisal) -> tuple[str, str]:
    """The column that the choice goes by, and its title.

    A value against doing nothing means little where something must be built.
    """
    site = appraisal.site
    if site.economic and site.required_year is None:
        return "npv", t("Net present value")
    return "compared_cost", t("Present cost, with risk") if site.economic else t("Present cost")


def shown_options(appraisal: Appraisal) -> pd.DataFrame:
    table, site = appraisal.table(), appraisal.site
    table["cost_basis"] = [t("Placeholder") if marked else "" for marked in table.placeholder]
    columns = [
        "alternative",
        "year",
        "capital_cost",
        *["cost_basis"] * bool(table.placeholder.any()),
    ]
    columns += [measure(appraisal)[0], *["best_year"] * site.economic, "at_risk_again"]
    columns += ["neighbour_at_risk"] * any(plan[-1].target for plan in appraisal.plans)
    if site.required_year is not None:
        table.loc[0, "compared_cost"] = float("nan")  # doing nothing is no option
    return table[[*columns, "annualised_cost"]]


def shown_sensitivity(appraisal: Appraisal) -> pd.DataFrame:
    hidden = ["npv", "npv_recommended"]
    if measure(appraisal)[0] == "npv":
        hidden = ["npv_recommended"] * (appraisal.recommended is None)
    return appraisal.sensitivity().drop(columns=["substation", *hidden])


def basis(appraisal: Appraisal) -> str:
    site = appraisal.site
    if measure(appraisal)[0] != "npv":
        text = t(
            "The cost compared is the annualised cost from the year in service to {last}, "
            "discounted to {first} at {rate:g}%.",
            first=site.label(site.years[0]),
            last=site.label(site.years[-1]),
            rate=site.economics.discount_rate,
        )
        return text + " " + t("It includes the risk that is left.") if site.economic else text
    return t(
        "Net present value is the cost avoided less the annualised cost, from the year in service"
        " to {last}, discounted to {first} at {rate:g}%. If the year at risk is blank, no year is"
        " at risk by then.",
        first=site.label(site.years[0]),
        last=site.label(site.years[-1]),
        rate=site.economics.discount_rate,
    )


def describe_stage(stage: Alternative, peaks_unit: str, currency: str) -> str:
    size = f"{number(stage.size)} {stage.unit or peaks_unit}".strip()
    parts = [local(KINDS[stage.kind]), f"{stage.count} × {size}" if stage.count else size]
    if stage.hours:
        parts.append(t("{hours:g} hours a day", hours=stage.hours))
    if stage.target:
        parts.append(t("to {name}", name=stage.target))
    parts.append(t("cost {cost}", cost=cost_text(stage.cost, currency, stage.placeholder)))
    if stage.yearly_cost:
        parts.append(t("{cost} a year", cost=money(stage.yearly_cost, currency)))
    parts.append(t("a life of {years} years", years=stage.years_of_life))
    return f"{local(stage.name)}: {'; '.join(parts)}."


def has_options(study: Study, result: Assessment) -> bool:
    """Whether a report costs any: those entered, or the catalogue's for a project in sight."""
    return is_appraised(study, result) or result.decision.order_by is not None


def is_appraised(study: Study, result: Assessment) -> bool:
    """With no alternatives, an economic decision rests on the catalogue's, so those are shown."""
    case = result.case
    if study.of(case.history.substation).alternatives or case.ties:
        return True
    return case.standard == "economic" and result.addition(study.catalogue) is not None
