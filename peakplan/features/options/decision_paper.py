"""A decision paper's options, its recommendation, and what would change that."""

from collections.abc import Iterator

import pandas as pd

from forecasting import InputError
from forecasting.messages import Message
from forecasting.money.options.appraisal import Appraisal
from forecasting.money.options.wording import cost_text
from forecasting.planning import Assessment, Case, Verdict, assess
from forecasting.risk.need import Need
from peakplan.features.options import summary
from peakplan.report.parts import Substation
from peakplan.report.section import Section
from peakplan.tables.presenting import present
from peakplan.wording.descriptions import describe_change
from peakplan.wording.language import local, t

# What two pages hold.
_MOST_OPTIONS = 6
_MOST_DOUBTFUL = 3


def sections(subject: Substation) -> Iterator[Section]:
    if (result := subject.result) is None:
        return
    if result.decision.problem:
        text = t("No money should be committed here until the data have been checked.")
        yield Section(t("Recommendation"), [text], prominent=True)
        text = t(
            "With reliable data, Peakplan could forecast the peak and say when a project is needed."
        )
        yield Section(t("What would change it"), [text])
        return
    appraisal, texts = None, [t("No project is needed within ten years, so none is costed.")]
    if summary.has_options(subject.study, result):
        try:
            appraisal = subject.appraisal
        except InputError as error:
            texts = [local(error.message)]
    if appraisal and appraisal.options:
        yield _options(appraisal, entered=bool(result.case.alternatives))
    else:
        yield Section(
            t("Options and their costs"), [t("No option was costed.")] if appraisal else texts
        )
    advice = appraisal.sentences() if appraisal else (Verdict.of(result).headline(),)
    yield Section(t("Recommendation"), [" ".join(map(local, advice))], prominent=True)
    changes = [*_other_growth(subject, result), *_other_load(result), *_other_view(subject)]
    if appraisal and appraisal.options:
        changes.append(local(appraisal.sensitivity_sentence()))
    yield Section(t("What would change it"), changes, listed=True)


def _options(appraisal: Appraisal, *, entered: bool) -> Section:
    """The recommended option first, and then the best of the rest."""
    table, (column, worth) = appraisal.table(), summary.measure(appraisal)
    currency, site = appraisal.site.economics.currency, appraisal.site
    if site.required_year is not None:
        table = table[1:]  # doing nothing is no option
    table = table.sort_values(["recommended", column], ascending=[False, column != "npv"])
    costs = zip(table["capital_cost"], table["placeholder"], strict=True)
    names = zip(table["alternative"], table["recommended"], strict=True)
    shown = pd.DataFrame(
        {
            "alternative": [
                t("{name} (recommended)", name=name) if best else local(name)
                for name, best in names
            ],
            "year": table["year"].array,
            "capital_cost": [local(cost_text(cost, currency, marked)) for cost, marked in costs],
            worth: [local(cost_text(value, currency, False)) for value in table[column].fillna(0)],
            "at_risk_again": table["at_risk_again"].array,
        }
    )
    if shown["at_risk_again"].isna().all():
        shown = shown.drop(columns="at_risk_again")
    texts = [] if entered else [t("These are standard options from the catalogue of transformers.")]
    caption = [summary.basis(appraisal)]
    if table["placeholder"].any():
        caption.append(t("The costs are placeholders, and are not real prices."))
    shown_table = present(shown, first_month=site.case.settings.first_month)
    title = t("Options and their costs")
    return Section(title, texts, table=shown_table, caption=caption, most_rows=_MOST_OPTIONS)


def _headline(subject: Substation, case: Case) -> Message:
    return Verdict.of(assess(case, subject.forecast_of(case))).headline()


def _other_growth(subject: Substation, result: Assessment) -> Iterator[str]:
    low, _, high = subject.case.scenarios(subject.study.scenario_spread).values()
    lower, higher = _headline(subject, low), _headline(subject, high)
    if lower == higher == Verdict.of(result).headline():
        yield t("Neither low nor high growth changes the need or the action.")
        return
    yield t("With low growth: {verdict}", verdict=lower)
    yield t("With high growth: {verdict}", verdict=higher)


def _other_load(result: Assessment) -> Iterator[str]:
    """The change of load at which the criterion gives the other answer on ordering now."""
    decision, need, verdict = result.decision, Need(result), Verdict.of(result)
    if decision.standard == "criterion" and not decision.set_aside:
        margin = need.margin(need.earliest, need.limits(tolerant=True, transfers=True))
        values = {"year": verdict.label(need.earliest)}
        if decision.action == "order" and -float("inf") < margin < 0:
            text = Message(
                "The order could wait if {load} were taken off the peak by {year}.",
                load=verdict.amount(-margin),
                **values,
            )
            yield local(text)
        elif decision.action != "order" and 0 < margin < float("inf"):
            yield t(
                "A new load of over {load} by {year} would call for an order now.",
                load=verdict.amount(margin),
                **values,
            )
    doubtful = [
        change for change in result.case.split_history.changes if 0 < change.probability < 1
    ]
    for change in sorted(doubtful, key=lambda change: -abs(change.size))[:_MOST_DOUBTFUL]:
        described = describe_change(change, result.case.history.unit)
        yield t("This load is not yet certain: {change}", change=described)


def _other_view(subject: Substation) -> Iterator[str]:
    if subject.case.overridden:
        own = _headline(subject, subject.case.modelled)
        yield t("With the model's forecast in place of the planner's: {verdict}", verdict=own)
