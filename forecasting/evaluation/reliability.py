"""Whether past forecasts kept their promise: each POE against how often it was passed."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from forecasting.evaluation.backtest import POE
from forecasting.inputs.options import listing
from forecasting.messages import Message

_ENOUGH_CASES = 10
_RANGE = 0.025, 0.975
_MOST_PERSISTENCE = 0.6  # a dozen years cannot measure more


def reliability(years: pd.DataFrame) -> pd.DataFrame:
    """Promised against observed exceedance, in percent, and the 95% range of chance alone."""
    from scipy.special import bdtr

    count, rows = independent_cases(years), []
    for poe in POE:
        within = bdtr(np.arange(count + 1), count, poe / 100)
        low, high = 100 * np.searchsorted(within, _RANGE) / count
        above = int((years["actual"] > years[f"poe{poe}"]).sum())
        rows.append((poe, 100 * above / len(years), above, len(years), low, high))
    columns = ["poe", "observed", "exceeded", "cases", "chance_low", "chance_high"]
    return pd.DataFrame(rows, columns=columns)


def independent_cases(years: pd.DataFrame) -> int:
    """Forecasts of one substation's year count once, and a fleet's count for less.

    Its substations share each year's weather, and each keeps its own bias from year to year. So
    the count is that of Kish's (1965) design effect, for how many levels were passed: by year,
    allowing for persistence, or by substation, whichever gives fewer.
    """
    calendar = years["year"].nunique()
    if "substation" not in years:
        return int(calendar)
    passed = years[[f"poe{poe}" for poe in POE]].lt(years["actual"], axis=0).sum(axis=1)
    each = passed.groupby([years["year"], years["substation"]]).mean()
    yearly = each.groupby(level=0).mean().to_numpy()
    if calendar < 3 or not each.var():
        return int(calendar)
    swing = yearly - yearly.mean()
    persistence = np.clip(swing[1:] @ swing[:-1] / (swing @ swing or 1), 0, _MOST_PERSISTENCE)
    variance = yearly.var(ddof=1) / calendar * (1 + persistence) / (1 - persistence)
    own = each.groupby(level=1).mean()
    variance = np.fmax(variance, own.var() / len(own))
    return int(np.clip(each.var() / variance if variance else np.inf, calendar, len(each)))


def tested_levels(risks: Sequence[float]) -> list[int]:
    """The backtest's level for each accepted risk, or those on either side of one that it lacks."""
    levels = set()
    for risk in risks:
        levels.add(max((poe for poe in POE if poe <= risk), default=min(POE)))
        levels.add(min((poe for poe in POE if poe >= risk), default=max(POE)))
    return sorted(levels)


def trust_verdict(years: pd.DataFrame, risks: Sequence[float] = (10, 50)) -> tuple[Message, ...]:
    """Judge the levels that the criterion uses, and then tell of any other that strayed.

    `risks` are the criterion's accepted risks, in percent. Only their levels decide the headline.
    """
    table, used = reliability(years).set_index("poe"), tested_levels(risks)
    often = table.index[table.observed > table.chance_high + 1e-9]
    seldom = table.index[table.observed < table.chance_low - 1e-9]
    headline = _fault(used, [p for p in used if p in often], [p for p in used if p in seldom])
    said = [_found(poe, table.loc[poe]) for poe in used]
    if lacking := sorted({risk for risk in risks if risk not in POE}):
        text = Message(
            "The criterion uses {levels}, so the nearest tested levels are judged.",
            levels=_named(lacking),
        )
        said.insert(0, text)
    if headline is None and (count := independent_cases(years)) < _ENOUGH_CASES:
        headline = Message("There is too little past to judge the forecasts by.")
        few = Message(
            "They amount to {count} independent years, which can expose a gross error but cannot "
            "confirm the promise.",
            count=count,
        )
        said.append(few)
    if others := [poe for poe in often.union(seldom) if poe not in used]:
        said.append(Message("Outside the criterion, {levels} strayed.", levels=_named(others)))
        said += [_strayed(poe, table.observed[poe]) for poe in others]
    return headline or Message("Past forecasts held at {levels}.", levels=_named(used)), *said


def _named(levels: Sequence[float]) -> str:
    *first, last = (f"POE{poe:g}" for poe in levels)
    return Message("{first} and {last}", first=listing(first), last=last) if first else last


def _found(poe: int, row: pd.Series) -> Message:
    return Message(
        "The peak exceeded POE{poe} in {count} of {cases} past forecasts ({share:.0f}%), where "
        "chance allows {low:.0f}% to {high:.0f}%.",
        poe=poe,
        count=int(row.exceeded),
        cases=int(row.cases),
        share=row.observed,
        low=row.chance_low,
        high=row.chance_high,
    )


def _strayed(poe: int, observed: float) -> Message:
    """A low level is a floor, so what matters is how often the peak fell below it."""
    if poe > 50:
        return Message(
            "The peak fell below POE{poe} in {share:.0f}% of past forecasts, against the "
            "{expected}% expected.",
            poe=poe,
            share=100 - observed,
            expected=100 - poe,
        )
    return Message(
        "The peak exceeded POE{poe} in {share:.0f}% of past forecasts, against the {poe}% "
        "expected.",
        poe=poe,
        share=observed,
    )


def _fault(used: list[int], often: list[int], seldom: list[int]) -> Message | None:
    """Of the levels `used`, those exceeded more `often` than chance explains, and more `seldom`."""
    if often and seldom:
        if min(often) < min(seldom):
            return Message("Past forecasts were too sure of themselves.")
        return Message("Past forecasts gave a wider range than was needed.")
    if not (often or seldom):
        return None
    names = {"levels": _named(often or seldom)}
    if held := [poe for poe in used if poe not in (*often, *seldom)]:
        names["held"] = _named(held)
        if often:
            return Message("Past forecasts ran low at {levels}, but not at {held}.", **names)
        return Message("Past forecasts ran high at {levels}, but not at {held}.", **names)
    if often:
        return Message("Past forecasts ran low at {levels}, and understated the risk.", **names)
    return Message("Past forecasts ran high at {levels}, and overstated the risk.", **names)
