"""Controls for the utility's standard, and for a substation's security class."""

from dataclasses import replace
from functools import partial
from typing import Any

from forecasting.planning import Study
from forecasting.study.criterion import MOST_TOLERANCE, STANDARDS
from forecasting.study.rating_fields import RATING_FIELDS
from forecasting.study.ratings import has_price
from peakplan.shell import fields, planning_date, session, show, widgets
from peakplan.shell.binding import Bound, bind
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import local, t


def controls() -> None:
    """They hold for the whole study."""
    study, of = session.study(), partial(fields.of_part, "criterion")
    standards = {"": t("Automatic"), **STANDARDS}
    text = t(
        "Automatic builds when a project pays, if you give a value of lost load. Otherwise it "
        "builds when the criterion fails."
    )
    chosen = widgets.choice(t("Standard"), of("standard"), standards, help=text, width=320)
    ratings = [rating for own in study.assumptions.values() for rating in own.ratings]
    if chosen == "economic" and not has_price(study.economics, ratings):
        show.note(
            t("The criterion applies until lost load has a value. Give one on the Options page.")
        )
    text = t("How far the firm rating may be exceeded before a project is ordered for it.")
    widgets.number(t("Tolerance (%)"), of("tolerance"), 0, MOST_TOLERANCE, help=text)
    widgets.number(t("Lead time (years)"), of("lead_years"), 0, step=1)
    planning_date.control()


def _of_every_rating(field: str) -> Bound | None:
    """None where the substation's ratings differ in it, as only their table can show."""
    name = session.state().name
    values = [getattr(rating, field) for rating in session.assumptions().ratings]
    if len(set(values)) != 1:
        return None

    def change(study: Study, value: Any) -> Study:
        changed: dict[str, Any] = {field: None if value == "" else value}
        ratings = tuple(replace(rating, **changed) for rating in study.of(name).ratings)
        return study.assuming(name, ratings=ratings)

    return bind(field, values[0], change)


def security_class() -> None:
    """With the transfer capacity, where the class counts it."""
    if (bound := _of_every_rating("security")) is None:
        return
    described = RATING_FIELDS["security"]
    chosen = widgets.choice(
        local(described.label),
        bound._replace(value=bound.value or ""),
        {"": t("Not stated"), **dict(sorted(described.choices.items()))},
        help=described.help and local(described.help),
    )
    own_unit = session.study().original(session.state().name).unit
    units = {rating.unit or own_unit for rating in session.assumptions().ratings}
    movable = _of_every_rating("transfer_capacity")
    if chosen == "N-1 switched" and movable and len(units) == 1:
        label = with_unit(local(RATING_FIELDS["transfer_capacity"].label), units.pop())
        widgets.number(label, movable, 0, blank=True)
