"""Whether past forecasts kept their promise: each POE against how often it was passed."""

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


def trust_verdict(years: pd.DataFrame) -> tuple[Message, ...]:
    """What to make of all the levels together, and then what happened to POE10 and POE50."""
    table = reliability(years).set_index("poe")
    found = Message(
        "POE10 was passed in {high} of {cases} past forecasts ({high_share:.0f}%), and POE50 in "
        "{middle} ({middle_share:.0f}%).",
        cases=len(years),
        high=int(table.exceeded[10]),
        high_share=table.observed[10],
        middle=int(table.exceeded[50]),
        middle_share=table.observed[50],
    )
    often = table.index[table.observed > table.chance_high + 1e-9]
    seldom = table.index[table.observed < table.chance_low - 1e-9]
    faults = [
        *[Message("Passed more often than chance explains: {levels}.", levels=_named(often))]
        * (not often.empty),
        *[Message("Passed less often than chance explains: {levels}.", levels=_named(seldom))]
        * (not seldom.empty),
    ]
    if faults:
        return _fault(often, seldom), found, *faults
    if (count := independent_cases(years)) < _ENOUGH_CASES:
        few = Message(
            "They amount to {count} independent years, which can expose a gross error but cannot "
            "confirm the promise.",
            count=count,
        )
        return Message("There is too little past to judge the forecasts by."), found, few
    allowed = Message(
        "At every level that is within what chance allows, which for POE10 is {low:.0f}% to "
        "{high:.0f}%.",
        low=table.chance_low[10],
        high=table.chance_high[10],
    )
    return Message("Past forecasts kept their promise."), found, allowed


def _named(levels: pd.Index) -> str:
    return listing([f"POE{poe}" for poe in levels], len(POE))


def _fault(often: pd.Index, seldom: pd.Index) -> Message:
    if seldom.empty and often.min() > 10:
        return Message("Past forecasts ran low, though POE10 held.")
    if seldom.empty:
        return Message("Past forecasts ran low, and understated the risk.")
    if often.empty:
        return Message("Past forecasts ran high, and overstated the risk.")
    if often.min() < seldom.min():
        return Message("Past forecasts were too sure of themselves.")
    return Message("Past forecasts gave a wider range than was needed.")
