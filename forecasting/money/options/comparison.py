"""Alternatives by total present cost, with each one's capital counted whole in its year."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from forecasting.messages import Message
from forecasting.money.discounting import present_value
from forecasting.money.options.site import Site
from forecasting.money.options.timing import Option, Step, timed
from forecasting.risk.assessment import Assessment
from forecasting.study.alternatives import Alternative, stages_of, title_of
from forecasting.study.economics import Economics

_COSTS = ("present_cost", "overload_cost", "total_cost", "best_year", "best_total_cost")


def compare_alternatives(
    assessment: Assessment, alternatives: Sequence[Alternative], economics: Economics
) -> pd.DataFrame:
    """Compare alternatives by total present cost, with the capital counted whole in its year.

    Nothing is worth anything after the horizon here, which tells against late building. `appraise`
    annualises the same costs, and is the one to choose by.

    Parameters
    ----------
    assessment : Assessment
    alternatives : sequence of Alternative
        A year that is before the data's end plus the lead time is moved to then.
    economics : Economics

    Returns
    -------
    pandas.DataFrame
        A row for doing nothing, then one for each alternative. ``size`` is in the unit of the
        peaks, and costs are discounted to the first forecast year. ``overload_cost`` includes any
        value of lost load. ``best_year`` has the least total, and is blank where no year beats
        doing nothing.
    """
    site = Site(assessment, economics)
    nothing = sum(_present_costs(Option(site)))
    rows: list[tuple] = [
        (Message("Do nothing"), np.nan, np.nan, 0.0, nothing, nothing, np.nan, nothing)
    ]
    for last in alternatives:
        site.check(stages := stages_of(last, alternatives))
        named = title_of(stages), site.at_peak(last)
        if site.earliest > site.years[-1]:
            rows.append((*named, site.earliest, *[np.nan] * 4, nothing))
            continue
        option = timed(site, stages, dated=True)
        earlier, (building, overload) = option.steps[:-1], _present_costs(option)
        totals = {
            year: sum(_present_costs(Option(site, (*earlier, Step(last, year)))))
            for year in range(Option(site, earlier).next_start, site.years[-1] + 1)
        }
        year = min(totals, key=totals.__getitem__)
        best = year if totals[year] < nothing else np.nan, min(totals[year], nothing)
        rows.append((*named, option.steps[-1].year, building, overload, building + overload, *best))
    return pd.DataFrame(rows, columns=["alternative", "size", "year", *_COSTS])


def _present_costs(option: Option) -> tuple[float, float]:
    """Of building and running it, and of the shortfall that it leaves."""
    years, rate = option.site.years, option.site.discount_rate
    spent = np.zeros(len(years))
    for step in option.steps:
        spent += step.stage.cost * (years == step.year)
        spent += step.stage.yearly_cost * step.in_service(years)
    return float(present_value(spent, rate)), float(present_value(option.residual_risk.cost, rate))
