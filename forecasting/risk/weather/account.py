"""What the weather explains of one substation's history, in words."""

import pandas as pd

from forecasting.drift.explanation import WeatherAccount, weather_account
from forecasting.messages import Message
from forecasting.peaks.history import year_label
from forecasting.risk.case import Case

_HARSH, _MILD = 2.5, 1.5  # years between peaks as high


def explain_weather(case: Case) -> WeatherAccount:
    """Work out what the weather explains of a substation's past peaks.

    Parameters
    ----------
    case : Case
        Without temperatures that can be used, it raises `FitError`.

    Returns
    -------
    WeatherAccount
        Each year's peak as recorded and in typical weather, and the load for each °C.
    """
    return weather_account(case.history, case.underlying, case.settings.first_month, case.lessons)


def weather_sentences(account: WeatherAccount) -> tuple[Message, ...]:
    """Put what the weather explains into words.

    Parameters
    ----------
    account : WeatherAccount
        From `explain_weather`.

    Returns
    -------
    tuple of Message
        The harshest year, the latest year, and the load for each degree.
    """
    if account.response is None:
        return (Message("These peaks show no response to heat or cold, so nothing is corrected."),)
    years = account.years().dropna(subset="one_in")
    years = years.assign(excess=years["peak"] - years["corrected_peak"])
    told = [*years.sort_values(["one_in", "excess"]).index[-1:], *years.index[-1:]]
    said = [_of_year(years.loc[at], account.first_month) for at in dict.fromkeys(told)]
    unit = account.history.unit
    heat, cold = account.load_per_degree()
    if heat:
        said.append(Message("Each °C of heat adds {load}.", load=_load(heat, unit, 2)))
    if cold:
        said.append(Message("Each °C of cold adds {load}.", load=_load(cold, unit, 2)))
    return tuple(said) or (Message("The weather has hardly moved these peaks."),)


def _of_year(row: pd.Series, first_month: int) -> Message:
    year = year_label(int(row["year"]), first_month)
    # A peak may fall in winter just because the summer was mild, so only a harsh season is named.
    if row["one_in"] >= _HARSH:
        season = Message("summer") if row["cause"] == "heat" else Message("winter")
        count = int(row["one_in"] + 0.5)
        was = Message("{year} was a one-in-{count} {season}", year=year, count=count, season=season)
    elif row["one_in"] >= _MILD:
        was = Message("{year} was an ordinary year", year=year)
    else:
        was = Message("{year} was a mild year", year=year)
    return Message(
        "{was}; in a typical one the peak would have been {typical}, against {peak} recorded.",
        was=was,
        typical=_load(row["corrected_peak"], row["unit"]),
        peak=_load(row["peak"], row["unit"]),
    )


def _load(value: float, unit: str, digits: int = 3) -> Message:
    value = float(f"{value:.{digits}g}")
    if unit:
        return Message("{value:,.10g} {unit}", value=value, unit=unit)
    return Message("{value:,.10g}", value=value)
