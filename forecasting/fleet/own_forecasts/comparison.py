"""The utility's forecast of a substation against ours, and both against what came."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.forecast import Forecast
from forecasting.horizon import planning_year
from forecasting.messages import InputError, Message, plural
from forecasting.methods import fit
from forecasting.peaks.history import month_label, month_number, year_label
from forecasting.risk.assessment import assess_risk
from forecasting.risk.case import Case
from forecasting.risk.forecast import forecast_case
from forecasting.settings import MOST_YEARS
from forecasting.study.own_forecasts import OwnForecast
from forecasting.study.study import Study


@dataclass(frozen=True, eq=False)
class ForecastComparison:
    """`table` has a row for each year that the utility forecast.

    For a year that has come in, `poe50` is ours from the data that the utility had, and the errors
    are the actual peak less each forecast, in percent of the actual. Later, it is today's.
    """

    own: OwnForecast
    table: pd.DataFrame
    first_month: int
    exceeds_in: int | None
    rated: bool

    def name(self) -> Message:
        return Message("Yours of {year}", year=year_label(self.own.made, self.first_month))

    def sentences(self) -> tuple[Message, ...]:
        made, rows = year_label(self.own.made, self.first_month), self.table
        scored, both = rows["own_error"].dropna(), rows[["own_error", "our_error"]].dropna().abs()
        if scored.empty:
            said = [Message("Your forecast of {made} has no whole year to score yet.", made=made)]
        elif both.empty:
            text = plural(
                len(scored),
                Message(
                    "Your forecast of {made} was out by {own:.1f}% in the one year scored.",
                    made=made,
                    own=scored.abs().mean(),
                ),
                Message(
                    "Your forecast of {made} was out by {own:.1f}% over {count} years.",
                    made=made,
                    own=scored.abs().mean(),
                    count=len(scored),
                ),
            )
            said = [text]
        else:
            text = plural(
                len(both),
                Message(
                    "In the one year scored, your forecast of {made} was out by {own:.1f}%. "
                    "Ours, from the data up to {month}, was out by {ours:.1f}%.",
                    month=month_label(_first_unseen(self.own, self.first_month) - 1),
                    made=made,
                    own=both["own_error"].mean(),
                    ours=both["our_error"].mean(),
                ),
                Message(
                    "Over {count} years, your forecast of {made} was out by {own:.1f}%. Ours,"
                    " from the data up to {month}, was out by {ours:.1f}%.",
                    month=month_label(_first_unseen(self.own, self.first_month) - 1),
                    made=made,
                    own=both["own_error"].mean(),
                    ours=both["our_error"].mean(),
                    count=len(both),
                ),
            )
            said = [text]
        if self.exceeds_in is not None:
            year = year_label(self.exceeds_in, self.first_month)
            said.append(Message("It exceeds the lowest rating in {year}.", year=year))
        elif self.rated:
            said.append(Message("It stays within the ratings."))
        return tuple(said)


def contests(study: Study, name: str, forecast: Forecast | None = None) -> list[ForecastComparison]:
    """Compare the utility's own forecasts of a substation with ours, and both with what came.

    Parameters
    ----------
    study : Study
        With the forecasts that `with_own_forecasts` added.
    name : str
        The substation.
    forecast : Forecast, optional
        The substation's own, for a caller that already has it.

    Returns
    -------
    list of ForecastComparison
        One for each forecast that the study holds of the substation. In each ``table``, peaks are
        in the study's unit and errors are in percent of the actual peak.
    """
    if not (held := [own for own in study.own_forecasts if own.substation == name]):
        return []
    case = study.case(name)
    forecast = forecast or forecast_case(case)
    return [_compared(study, case, forecast, own) for own in held]


def _compared(study: Study, case: Case, forecast: Forecast, own: OwnForecast) -> ForecastComparison:
    first, theirs = case.settings.first_month, pd.Series(dict(own.peaks))
    actual = pd.Series(*case.history.annual_peaks(first)[::-1]).reindex(theirs.index)
    # Ours is the model's, though the planner's forecast may drive the plan.
    model = forecast_case(replace(case, override=None)) if case.override else forecast
    today = pd.Series(model.annual((50,))[:, 0], forecast.years)
    ours = _ours_then(study, case, own, actual.dropna().index).combine_first(today)
    table = pd.DataFrame(
        {"own_peak": theirs, "poe50": ours.reindex(theirs.index), "actual": actual}
    )
    for column, error in (("own_peak", "own_error"), ("poe50", "our_error")):
        table[error] = 100 * (1 - table[column] / actual.where(actual > 0))
    table = table.rename_axis("year").reset_index()
    table.insert(0, "made", own.made)
    table.insert(0, "substation", own.substation)
    ahead, exceeds_in = theirs.reindex(forecast.years).to_numpy(), None
    if rated := bool(case.ratings and np.isfinite(ahead).any()):
        result = assess_risk(case, forecast)
        lowest = np.min([risk.capacity for risk in (result.normal, result.firm) if risk], axis=0)
        exceeds_in = next(map(int, forecast.years[ahead > lowest]), None)
    return ForecastComparison(own, table.assign(unit=case.history.unit), first, exceeds_in, rated)


def _first_unseen(own: OwnForecast, first_month: int) -> int:
    return own.data_end or month_number(own.made + 1, first_month)


def _ours_then(study: Study, case: Case, own: OwnForecast, years: pd.Index) -> pd.Series:
    """No later month has a part in it, through the fleet's lessons or a transfer's size either."""
    origin = _first_unseen(own, case.settings.first_month)
    past = study.adjustments.restated_before(origin).get(own.substation) if len(years) else None
    with suppress(InputError):  # too little history by then
        if past is not None:
            past = replace(past, climate=case.history.climate).before(origin)
            ahead = int(years.max()) - planning_year(past.end - 1, case.settings.first_month)
            settings = replace(
                case.settings, years=min(max(ahead, case.settings.years), MOST_YEARS)
            )
            then = fit(past, settings, study.lessons_before(origin), evidence=False)
            return pd.Series(then.annual((50,))[:, 0], then.years).reindex(years)
    return pd.Series(dtype=float)
