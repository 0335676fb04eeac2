"""Which of a substation's findings matter, found by fitting it again with them resolved."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np

from forecasting.forecast import Forecast
from forecasting.horizon import planning_year
from forecasting.inputs.quality.checks import Finding
from forecasting.inputs.quality.edits import apply_edits
from forecasting.messages import InputError, Message
from forecasting.methods import method_named
from forecasting.review.credibility import alarm
from forecasting.review.effects import Effect, RiskSummary, WeighedFinding
from forecasting.risk.assessment import assess_risk
from forecasting.risk.case import Case, Doubt
from forecasting.risk.forecast import forecast_case
from forecasting.settings import DEFAULT_METHOD, MOST_YEARS

MOST_ALONE = 6  # findings of one substation that get a fit to themselves
_QUICK_SECONDS = 0.06
_STAND_INS = (DEFAULT_METHOD, "gev")  # one shrugs off old faults and the other does not
_DECISIVE = Message("It decides whether there can be a forecast at all.")


def weigh(case: Case, forecast: Forecast | None = None) -> tuple[WeighedFinding, ...]:
    """Each of the case's findings, in order. `forecast` is its own, and saves a fit.

    The fleet's lessons stay as they are. A slow method is judged by both GEVs in its place, and
    the graver of their answers stands.
    """
    if case.variant_of and case.findings:  # a scenario has those of the case that it varies
        return weigh(case.variant_of)
    doubts = case.open_doubts
    if not any(doubt.edits for doubt in doubts):
        return tuple(
            WeighedFinding(doubt.finding, None, alarm(case, doubt.finding)) for doubt in doubts
        )
    method = method_named(case.settings.method)
    lessons = case.lessons if method.learns else None
    bare = replace(case.unpriced, doubts=None, cautions=(), lessons=lessons)
    if method.seconds <= _QUICK_SECONDS:
        answers = [_by_method(bare, doubts, forecast, stand_in=False)]
    else:
        answers = [_by_method(bare.using(name), doubts, None, stand_in=True) for name in _STAND_INS]
    gravest = (min(each, key=lambda answer: answer.rank) for each in zip(*answers, strict=True))
    return tuple(
        replace(answer, alarm=alarm(case, answer.finding) or answer.alarm) for answer in gravest
    )


def _by_method(
    case: Case, doubts: Sequence[Doubt], forecast: Forecast | None, *, stand_in: bool
) -> list[WeighedFinding]:
    """The likeliest to matter are tried alone, and then all at once."""
    year, last = _judged_year(case), _last_year(case)
    if not case.ratings and method_named(case.settings.method).stable_paths:
        last = year
    before = _risk_summary(case, forecast, year) if forecast else _refit(case, (), year, last)
    named = stand_in or case.settings.method != DEFAULT_METHOD
    title = method_named(case.settings.method).title if named else None

    def resolving(group: Sequence[Doubt]) -> tuple[Effect | None, Message | None]:
        after = _refit(case, tuple(group), year, last)
        if before is None or after is None:
            return None, _DECISIVE if before or after else None
        return Effect(before, after, len(group), case.settings.first_month, title, stand_in), None

    mendable = [doubt for doubt in doubts if doubt.edits]
    likeliest = sorted(mendable, key=lambda doubt: -_promise(case, doubt.finding))[:MOST_ALONE]
    weighed = {doubt: WeighedFinding(doubt.finding, *resolving([doubt])) for doubt in likeliest}
    if len(mendable) > 1:
        overall, decisive = resolving(mendable)
        urgent = [doubt for doubt in mendable if doubt in weighed and weighed[doubt].urgent]
        quiet = [doubt for doubt in mendable if doubt not in urgent]
        # The quiet ones matter if they add enough to what resolving the urgent ones does.
        first = _refit(case, tuple(urgent), year, last) if urgent and quiet else before
        rest = replace(overall, before=first, count=len(quiet)) if overall and first else None
        matter = (rest and rest.urgent and overall and overall.urgent) or (decisive and not urgent)
        for doubt in mendable:
            own = weighed.get(doubt)
            if doubt in quiet and matter:
                weighed[doubt] = WeighedFinding(
                    doubt.finding, overall, decisive, own.effect if own else None
                )
            elif own is None:
                weighed[doubt] = WeighedFinding(doubt.finding, rest)
            elif doubt in urgent and (matter or urgent[1:]) and _is_graver(overall, own.effect):
                weighed[doubt] = replace(own, effect=overall, alone=own.effect)
    return [weighed.get(doubt) or WeighedFinding(doubt.finding) for doubt in doubts]


def _is_graver(effect: Effect | None, other: Effect | None) -> bool:
    return bool(effect and other and effect.urgent and abs(effect.percent) > abs(other.percent))


def _last_year(case: Case) -> int:
    return planning_year(case.history.end - 1, case.settings.first_month) + case.settings.years


def _judged_year(case: Case) -> int:
    """The first that an order placed now could help. Later ones can wait for better data."""
    return min(case.earliest_service_year, _last_year(case))


def _promise(case: Case, finding: Finding) -> float:
    """A guess at the effect, only to choose which findings to try alone."""
    usual = float(np.nanmedian(case.history.peaks)) or 1.0
    share = 1.0 if finding.size is None else abs(finding.size) / usual
    return share / (1 + max(case.history.end - finding.last, 0) / 60)


@lru_cache(maxsize=512)
def _refit(case: Case, resolved: tuple[Doubt, ...], year: int, last: int) -> RiskSummary | None:
    """Over the case's own years, though resolving may cut the data short. None if it fails."""
    try:
        history = apply_edits(case.history, [edit for doubt in resolved for edit in doubt.edits])
        ahead = last - planning_year(history.end - 1, case.settings.first_month)
        settings = replace(case.settings, years=min(max(ahead, 1), MOST_YEARS))
        mended = replace(case, history=history, settings=settings, fleet_end=case.now)
        return _risk_summary(mended, forecast_case(mended), year)
    except InputError:
        return None


def _risk_summary(case: Case, forecast: Forecast, year: int) -> RiskSummary:
    year, risks = min(year, int(forecast.years[-1])), []
    if case.ratings:
        with suppress(InputError):  # ratings that cannot be used are told of by the assessment
            result = assess_risk(case, forecast)
            risks = [risk for risk in (result.normal, result.firm) if risk]
    return RiskSummary(
        year,
        float(forecast.annual((10,), [year])[0, 0]),
        int(forecast.years[0]),
        tuple((risk.accepted / 100, tuple(risk.each_year.tolist())) for risk in risks),
    )
