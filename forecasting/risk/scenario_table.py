"""The low, base and high scenarios side by side."""

from collections.abc import Mapping

import pandas as pd

from forecasting.messages import Message
from forecasting.risk.assessment import Assessment
from forecasting.risk.available import available_load
from forecasting.risk.verdict import Verdict


def scenario_table(results: Mapping[Message, Assessment]) -> pd.DataFrame:
    rows = [
        (
            name,
            result.first_year_at_risk,
            result.order_by_year,
            *result.levels[-1, :2],
            result.normal.by_year[-1],
        )
        for name, result in results.items()
    ]
    years = ["first_year_at_risk", "order_by_year"]
    columns = ["scenario", *years, "poe50_at_horizon", "poe10_at_horizon", "p_exceed_by_horizon"]
    table = pd.DataFrame(rows, columns=columns).astype(dict.fromkeys(years, "Int64"))
    verdicts = pd.DataFrame(
        Verdict.of(result).columns()
        | result.decision.columns()
        | {"available": available_load(result)}
        for result in results.values()
    )
    return table.join(verdicts.astype({"action_year": "Int64", "trigger_peak": float}))
