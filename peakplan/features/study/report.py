"""What a report's numbers rest on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from forecasting import METHODS, Forecast, InputError, Settings
from forecasting.distributions.swing import POE_RANGES
from forecasting.messages import Message
from forecasting.planning import Case, FleetPlan, Study
from forecasting.study.criterion import STANDARDS
from peakplan.features.cyclic.report import cyclic_lines
from peakplan.features.end_uses.report import Row, end_use_assumptions, fleet_end_uses, own_end_uses
from peakplan.report.parts import Chapter, Part, Parts
from peakplan.report.section import MOST_ROWS, Section
from peakplan.tables.columns import POE_HELP
from peakplan.tables.presenting import present
from peakplan.wording import descriptions as describe
from peakplan.wording.language import date_text, local, number, t
from peakplan.wording.override import describe_override


def of_substation(study: Study, case: Case, forecast: Forecast) -> Iterator[Section]:
    history, unit, first = case.history, case.history.unit, case.settings.first_month
    own = study.of(history.substation)
    rows = [(t("Data"), describe.describe_data(history))]
    rows += _own_settings(study, case) + _learning(study)
    rows += [
        (t("Rating"), describe.describe_rating(rating, unit, first)) for rating in case.ratings
    ]
    rows += [(t("Known change"), describe.describe_change(change, unit)) for change in case.changes]
    rows += end_use_assumptions(study, case)
    rows += [(t("The planner's forecast"), line) for line in describe_override(case)]
    rows.append((t("Criterion"), describe.describe_criterion(case.criterion)))
    rows += _standard(study, {case.standard})
    rows.append((t("Range of POE levels"), local(POE_RANGES[study.poe_range])))
    yield _listed(rows + _prices(study, costed=bool(own.alternatives)))
    if notes := [note for note in (study.notes, own.notes) if note.strip()]:
        yield Section(t("Notes"), notes)
    yield from _learned(forecast)
    yield _method(study.settings, hourly=bool(case.load_shapes or case.load_duration))


def of_fleet(study: Study, plan: FleetPlan) -> Iterator[Section]:
    rows = [*_shared_settings(study), *_learning(study), *fleet_end_uses(study)]
    rows.append((t("Criterion"), describe.describe_criterion(study.criterion)))
    rows += _standard(study, _standards(study, plan))
    rows.append((t("Range of POE levels"), local(POE_RANGES[study.poe_range])))
    yield _listed(rows + _prices(study, costed=False))
    if study.notes.strip():
        yield Section(t("Notes"), [study.notes])
    if own := [(name, text) for name in study.site_names for text in _own_lines(study, name)]:
        table = present(pd.DataFrame(own, columns=["substation", "detail"]))
        yield Section(t("Edits, changes and notes"), table=table, most_rows=MOST_ROWS)
    assessed = plan.actions
    cautions = assessed[["substation", "notes"]].explode("notes").dropna()
    yield Section(t("Cautions"), table=present(cautions), printed=False)
    if len(assessed) and METHODS[study.settings.method].learns:
        name = assessed["substation"].iloc[0]
        lead = t("For {name}, the first of the ranking:", name=name)
        yield from _learned(study.case(name).forecast(), lead)
    yield _method(study.settings)


def _listed(rows: Sequence[Row]) -> Section:
    table = pd.DataFrame(rows, columns=[Message("Item"), Message("Value")])
    return Section(t("Assumptions"), table=present(table))


def _standards(study: Study, plan: FleetPlan) -> set[str]:
    """A substation with no price is planned to the criterion, whatever the others are."""
    return {study.case(name).standard for name in plan.actions["substation"]}


def _standard(study: Study, standards: set[str]) -> list[Row]:
    rows = [(t("Standard"), local(STANDARDS[standard])) for standard in sorted(standards)]
    rows.append((t("Tolerance (%)"), number(study.criterion.tolerance)))
    if day := describe.planning_day(study):
        rows.append((t("Planning date"), date_text(day)))
    return rows


def _prices(study: Study, *, costed: bool) -> list[Row]:
    economics = study.economics
    prices = {
        t("Cost of overload, per MW"): economics.overload_cost,
        t("Value of a lost MWh"): economics.lost_load_value,
    }
    rows = [
        (name, f"{number(price, ',.10g')} {economics.currency}".strip())
        for name, price in prices.items()
        if price
    ]
    rate = (t("Discount rate (%)"), number(economics.discount_rate))
    return [rate, *rows] if costed or rows else []


def _own_settings(study: Study, case: Case) -> list[Row]:
    """The years ahead count from the fleet's data, though a late substation needs more."""
    settings, history = replace(case.settings, years=study.settings.years), case.history
    return describe.describe_settings(
        settings, history.unit, seasonal=describe.shows_seasons(history)
    )


def _shared_settings(study: Study, unit: str = "") -> list[Row]:
    """Where no substation has months, the years and seasons are the data's and not the study's."""
    like = next(
        (history for history in study.histories if history.periods is None), study.histories[0]
    )
    settings = study.settings.suited_to(like)
    return describe.describe_settings(settings, unit, seasonal=describe.shows_seasons(like))


def _learning(study: Study) -> list[Row]:
    if len(study.histories) < 2 or not METHODS[study.settings.method].learns:
        return []
    return [(t("Learn from the fleet"), t("No") if study.settings.alone else t("Yes"))]


def _own_lines(study: Study, name: str) -> list[str]:
    try:
        case = study.case(name)
    except InputError:
        return []  # the plan lists it as failed, with the reason
    history, unit = case.history, case.history.unit
    shared = _shared_settings(study, unit)
    differing = [": ".join(row) for row in _own_settings(study, case) if row not in shared]
    edits = [describe.describe_edit(edit, history) for edit in case.edits]
    changes = [describe.describe_change(change, unit) for change in case.changes]
    notes = [study.of(name).notes] if study.of(name).notes.strip() else []
    changes += own_end_uses(study, case) + describe_override(case)
    return [*differing, *edits, *changes, *cyclic_lines(study, name), *notes]


def _learned(forecast: Forecast, *lead: str) -> Iterator[Section]:
    texts = [local(item.verdict) for item in forecast.evidence if item.verdict]
    if texts and METHODS[forecast.settings.method].learns:
        yield Section(t("What the model learned"), [*lead, *texts])


def _method(settings: Settings, *, hourly: bool = False) -> Section:
    method = METHODS[settings.method]
    texts = [
        f"{local(method.title)}. {local(method.suits)}",
        local(POE_HELP),
        t(
            "The default method was tested on real substations and zones, up to ten years ahead. "
            "Later years are a scenario. "
            "No method foresees a block load or a transfer that is not entered."
        ),
    ]
    return Section(t("Method and limits"), [*texts, describe.energy_note(hourly=hourly)])


PARTS = Parts(
    of_substation=[
        Part(
            Chapter.ASSUMPTIONS,
            lambda subject: of_substation(subject.study, subject.case, subject.forecast),
        )
    ],
    of_fleet=[Part(Chapter.ASSUMPTIONS, lambda subject: of_fleet(subject.study, subject.plan))],
)
