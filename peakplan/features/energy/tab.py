"""The Capacity page's tab for energy at risk."""

from dataclasses import replace
from typing import Any

import streamlit as st

from forecasting.horizon import planning_year
from forecasting.money.energy.inputs import given_today
from forecasting.money.energy.pricing import EnergyRisk
from forecasting.planning import Assessment, Case, Study
from forecasting.risk.schedule import ratings_in_force
from forecasting.study.rating_fields import RATING_FIELDS
from peakplan.features.energy import summary
from peakplan.features.energy.figures import unserved_by_year
from peakplan.features.ratings import controls as rating_controls
from peakplan.shell import fields, session, show, widgets
from peakplan.shell.binding import Bound, bind
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import number, t


def energy_tab(result: Assessment) -> None:
    answer = st.container()
    risk = None
    with answer, show.guard():
        risk = EnergyRisk.of(result)
        show.heading(risk.verdict())
        show.chart(unserved_by_year(risk), "energy", t("Unserved energy"))
    _inputs(result, estimate=risk is None or risk.demand.estimate)
    if risk:
        show.note(*summary.assumed(risk))
        full = risk.table().assign(currency=result.case.economics.currency)
        show.table(summary.shown_years(risk), "energy", full=full)


def _inputs(result: Assessment, *, estimate: bool) -> None:
    case, shared = result.case, t("For every substation whose ratings do not give their own.")
    first, second = st.columns(3), st.columns(4)
    entered = session.assumptions().ratings
    if len(entered) == 1:  # several are edited in their table
        with first[0]:
            _transformers(entered[0].unit or case.history.unit)
        with first[1]:
            widgets.number(
                with_unit(t("Transfer capacity"), entered[0].unit or case.history.unit),
                _own(case, "transfer_capacity", entered[0].transfer_capacity),
                0,
                blank=True,
                placeholder="0",
                help=t("The load that can be switched to neighbours while a transformer is out."),
            )
    if estimate:
        with first[2 if len(entered) == 1 else 0]:
            widgets.number(
                t("Load factor"),
                _own(case, "load_factor", given_today(case, "load_factor")),
                0.05,
                1,
                step=0.05,
                blank=True,
                placeholder=t("Typical"),
                help=t("The year's mean load divided by its peak. 1 is a steady load."),
            )
    controls = {
        "outage_rate": (t("Outages (% a year)"), number(RATING_FIELDS["outage_rate"].default), 0.1),
        "repair_months": (
            t("Repair (months)"),
            number(RATING_FIELDS["repair_months"].default),
            0.1,
        ),
        "lost_load_value": (t("Value of a lost MWh"), t("Optional"), 1000.0),
    }
    for column, (name, (label, usual, step)) in zip(second, controls.items(), strict=False):
        own = any(getattr(rating, name) is not None for rating in case.ratings)
        bound = (
            _own(case, name, given_today(case, name)) if own else fields.of_part("economics", name)
        )
        text = t("For this substation alone.") if own else shared
        with column:
            options: dict[str, Any] = {"placeholder": usual, "help": text}
            widgets.number(label, bound, 0, step=step, blank=True, **options)
    with second[3]:
        widgets.text(t("Currency"), fields.of_part("economics", "currency"), max_chars=12)


def _transformers(unit: str) -> None:
    substation, (rating,) = session.state().name, session.assumptions().ratings

    def change(study: Study, text: str) -> Study:
        ratings = study.of(substation).ratings
        listed = (
            replace(rating, transformers=rating_controls.sizes_in(text, unit)) for rating in ratings
        )
        return study.assuming(substation, ratings=tuple(listed))

    bound = bind("energy.transformers", rating_controls.sizes_text(rating), change)
    text = t(
        "The transformers' sizes, such as 25+25. A capacity that is left blank is worked out from"
        " them."
    )
    widgets.text(with_unit(t("Transformers"), unit), bound, placeholder="25+25", help=text)


def _own(case: Case, name: str, value: float | None) -> Bound:
    """A field of today's ratings, and of any later one that repeats today's value."""
    substation = session.state().name
    year = planning_year(case.now, case.settings.first_month)

    def change(study: Study, new: Any) -> Study:
        ratings = study.of(substation).ratings
        today = ratings_in_force(ratings, year)
        repeating = [r for r in ratings if value is not None and getattr(r, name) == value]
        targets = repeating if set(repeating) & set(today) else today
        changed = (replace(r, **{name: new}) if r in targets else r for r in ratings)
        return study.assuming(substation, ratings=tuple(changed))

    return bind(f"energy.{name}", value, change)
