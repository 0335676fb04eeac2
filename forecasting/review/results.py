"""A forecast or an assessment, with a warning where suspect data could change it."""

from dataclasses import replace

from forecasting.forecast import Forecast
from forecasting.messages import Message
from forecasting.review.effects import WeighedFinding, data_warning
from forecasting.review.urgency import weigh
from forecasting.risk.assessment import Assessment, assess_risk
from forecasting.risk.case import Case
from forecasting.risk.forecast import forecast_case


def data_warnings(
    case: Case, forecast: Forecast | None = None, weighed: tuple[WeighedFinding, ...] | None = None
) -> tuple[Message, ...]:
    """The case's `forecast` saves a fit, and its `weighed` findings save them all."""
    weighed = weigh(case, forecast) if weighed is None else weighed
    summed = (finding.detail for finding in case.findings if finding.kind == "non-coincident")
    return (*data_warning(weighed), *summed)


def with_data_warnings(
    case: Case, forecast: Forecast, weighed: tuple[WeighedFinding, ...] | None = None
) -> Forecast:
    new = [text for text in data_warnings(case, forecast, weighed) if text not in forecast.warnings]
    return replace(forecast, warnings=(*new, *forecast.warnings)) if new else forecast


def reviewed_forecast(case: Case, fitted: Forecast | None = None) -> Forecast:
    return with_data_warnings(case, forecast_case(case, fitted))


def assess(case: Case, forecast: Forecast | None = None) -> Assessment:
    """Set a substation's forecast against its ratings.

    Parameters
    ----------
    case : Case
        From `Study.case`. It needs at least one rating.
    forecast : Forecast, optional
        The case's own, for a caller that already has it.

    Returns
    -------
    Assessment
        Each year's chance of exceeding each rating, from 0 to 1, and the warnings that apply.

    Raises
    ------
    InputError
        If the case has no rating, or cannot be forecast.

    Examples
    --------
    >>> from forecasting import read_peaks
    >>> from forecasting.planning import Rating, Study, assess
    >>> study = Study(read_peaks("data/cfe_substation.csv").histories)
    >>> (name,) = study.originals
    >>> result = assess(study.assuming(name, ratings=(Rating(47.5),)).case(name))
    >>> result.first_year_at_risk
    11
    """
    return assess_risk(case, forecast or reviewed_forecast(case))
