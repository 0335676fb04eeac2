"""A substation's decision under the study's standard, and the appraisal that goes with it."""

from dataclasses import replace

from forecasting.messages import InputError, Message
from forecasting.money.options.appraisal import Appraisal, ForecastOf, appraisal_of
from forecasting.money.options.break_even import break_even_load
from forecasting.money.options.timing import Option
from forecasting.review.credibility import data_problem, mended, suspect_peaks
from forecasting.risk.assessment import Assessment, assess_risk
from forecasting.risk.decision import (
    Decision,
    Move,
    Timing,
    criterion_timing,
    decision_for,
    watched,
)
from forecasting.risk.forecast import forecast_case
from forecasting.risk.need import Need
from forecasting.study.alternatives import stages_of
from forecasting.study.study import Study

_NO_NORMAL_RATING = Message(
    "Its firm rating is zero, so it is planned to N, and it has no normal rating to plan against."
)


def decide(result: Assessment) -> Decision:
    """Choose the one action that a substation calls for before next year's review.

    Parameters
    ----------
    result : Assessment
        From `assess`. Its case holds the standard, the tolerance and the planning date.

    Returns
    -------
    Decision
        The same as ``result.decision``, which keeps it.

    Examples
    --------
    >>> from forecasting import read_peaks
    >>> from forecasting.planning import Rating, Study, assess, decide
    >>> study = Study(read_peaks("data/cfe_substation.csv").histories)
    >>> (name,) = study.originals
    >>> decision = decide(assess(study.assuming(name, ratings=(Rating(47.5),)).case(name)))
    >>> decision.action, decision.order_by
    ('order', 9)
    """
    case = result.case
    unrated = result.firm_only and not result.normal.limits.any()
    if problem := _NO_NORMAL_RATING if unrated else data_problem(case):
        reason = "rating" if unrated else "data"
        return Decision("check-data", reason, case.standard, problem=problem)
    decision = decision_for(need := Need(result), _timing(need))
    if decision.action != "order":
        return decision
    for edits in suspect_peaks(case):
        try:
            without = Need(assess_risk(mended(case, edits)))
        except InputError:
            continue
        other = replace(decision_for(without, timing := _timing(without)), set_aside=edits)
        if other.action in ("none", "watch"):
            return watched(other, "one-peak", without, timing)
        if other.action != "order":
            return other
    return decision


def _timing(need: Need) -> Timing:
    case, by_criterion = need.result.case, criterion_timing(need)
    if case.standard == "criterion":
        stages = (*case.alternatives, *case.ties)
        if need.service_year is None or not any(stage.target for stage in stages):
            return by_criterion
        return _with_transfers(by_criterion, appraisal_of(need.result).recommended)
    if need.service_year is None and not case.alternatives:  # the catalogue suggests nothing
        return by_criterion._replace(standard="economic")
    appraisal = appraisal_of(need.result)
    best = appraisal.recommended
    service = best.year if best else need.overload_year

    def margin() -> float:
        load = break_even_load(appraisal, need)
        return by_criterion.margin() if load is None else load

    return _with_transfers(Timing("economic", service, margin), best)


def _with_transfers(timing: Timing, best: Option | None) -> Timing:
    """Transfers over ties are no project, so the timing becomes that of whatever follows them."""
    if best is None:
        return timing
    site, ties = best.site, best.site.case.ties
    moves = tuple(
        Move(stage.target, site.at_peak(stage), year, stage in ties)
        for stage, year, _ in best.steps
        if stage.target
    )
    if best.stages[0] not in ties:
        return timing._replace(transfer=bool(best.stages[0].target), moves=moves)
    return timing._replace(service_year=best.project_year, moves=moves)


def appraise(study: Study, name: str, forecast_of: ForecastOf = forecast_case) -> Appraisal:
    """Value a substation's alternatives, time each one, and recommend the best.

    Parameters
    ----------
    study : Study
        Its `Economics` give the prices. With none, it is planned to the criterion, and the options
        have years and costs but no values.
    name : str
        The substation. If it has no alternatives, those suggested from the catalogue are valued.
        One that cannot be carried out is set aside, and `Appraisal.notes` says why.
    forecast_of : callable, optional
        Gives the forecast of a `Case`, for a caller that keeps its forecasts.

    Returns
    -------
    Appraisal

    Raises
    ------
    InputError
        If the substation has no rating, or none of its alternatives can be carried out.

    Examples
    --------
    >>> from forecasting import Settings, read_peaks
    >>> from forecasting.planning import Alternative, Economics, Rating, Study, appraise
    >>> histories = read_peaks("data/cfe_substation.csv").histories
    >>> prices = Economics(lost_load_value=30_000)
    >>> study = Study(histories, settings=Settings(years=10), economics=prices)
    >>> (name,) = study.originals
    >>> study = study.assuming(name, ratings=(Rating(transformers=(25, 25)),))
    >>> third = Alternative("Third unit", 25, None, 3e6, kind="transformer")
    >>> best = appraise(study.assuming(name, alternatives=(third,)), name).recommended
    >>> best.title, best.npv > 0
    ('Third unit', True)
    """
    case = study.case(name)
    decision = assess_risk(case, forecast_of(case)).decision
    case = mended(case, decision.set_aside)
    appraisal = appraisal_of(
        assess_risk(case, forecast_of(case)), forecast_of, study.scenario_spread
    )
    if case.alternatives and not any(plan[-1] in case.alternatives for plan in appraisal.plans):
        appraisal.site.check(stages_of(case.alternatives[0], case.alternatives))
    return replace(appraisal, decision=decision)
