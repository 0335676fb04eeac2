"""Every forecasting method, by name. A new one is one file and one line here."""

from collections.abc import Sequence

from forecasting.drift.lessons import Lessons
from forecasting.drift.model import Fit
from forecasting.forecast import Forecast
from forecasting.messages import unknown_choice
from forecasting.methods import (
    arima,
    averages,
    benchmarks,
    combination,
    decomposition,
    distribution,
    drivers,
    gev,
    gev_drift,
    neural,
    regression,
    smoothing,
    trends,
)
from forecasting.methods.method import Method
from forecasting.peaks.history import PeakHistory
from forecasting.settings import Settings

METHODS: dict[str, Method] = {
    method.name: method
    for method in (
        gev_drift.METHOD,
        gev.METHOD,
        arima.METHOD,
        regression.METHOD,
        neural.METHOD,
        benchmarks.LAST_YEAR,
        drivers.METHOD,
        benchmarks.ANNUAL_LINE,
        *trends.METHODS,
        *averages.METHODS,
        decomposition.METHOD,
        *smoothing.METHODS,
        distribution.METHOD,
        combination.METHOD,
    )
}
"""Each `Method` by the name that `Settings.method` takes, the default first."""


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise unknown_choice(name, METHODS)
    return METHODS[name]


def check_options(settings: Settings) -> None:
    """Refuse an unknown method or option, which would otherwise be ignored in silence."""
    method_named(settings.method)
    known = {f"{m.name}.{option.name}": option for m in METHODS.values() for option in m.options}
    for key, text in settings.options:
        if key not in known:
            raise unknown_choice(key, known)
        known[key].parse(text)


def fit(
    history: PeakHistory,
    settings: Settings | None = None,
    lessons: Lessons | None = None,
    *,
    evidence: bool = True,
) -> Forecast:
    """Forecast one substation's peaks with the method that the settings name.

    Parameters
    ----------
    history : PeakHistory
        The recorded peaks. The forecast is in their unit.
    settings : Settings, optional
        The method, horizon, seasons and growth. The default is 20 years by ``gev-drift``.
    lessons : Lessons, optional
        The priors pooled from the substation's fleet, as `Study.lessons` gives them. Without them,
        built-in values apply. A method that does not learn from a fleet ignores them.
    evidence : bool, default True
        If false, the method may leave out tables of evidence that are slow to work out.

    Returns
    -------
    Forecast
        The distribution of future peaks, with any warnings about it.

    Raises
    ------
    FitError
        If the method cannot forecast these peaks, as when there are too few.
    InputError
        If the method or one of its options is unknown.

    Examples
    --------
    >>> from forecasting import Settings, fit, read_peaks
    >>> (history,) = read_peaks("data/cfe_substation.csv").histories
    >>> forecast = fit(history, Settings(years=5))
    >>> poe50, poe10 = forecast.annual((50, 10))[-1]
    >>> bool(poe50 < poe10)
    True
    """
    settings = settings or Settings()
    check_options(settings)
    return METHODS[settings.method].fit(history, settings, lessons, evidence=evidence)


def prepare_fits(fits: Sequence[Fit]) -> None:
    """Tell each method of the arguments of coming calls to `fit`, so that they go faster."""
    for name, method in METHODS.items():
        own = [arguments for arguments in fits if arguments[1].method == name]
        if own and method.prepare:
            method.prepare(own)
