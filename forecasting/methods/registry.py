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
    """Forecast one substation with the method the settings name. `lessons` are its fleet's."""
    settings = settings or Settings()
    check_options(settings)
    return METHODS[settings.method].fit(history, settings, lessons, evidence=evidence)


def prepare_fits(fits: Sequence[Fit]) -> None:
    """Tell each method of the arguments of coming calls to `fit`, so that they go faster."""
    for name, method in METHODS.items():
        own = [arguments for arguments in fits if arguments[1].method == name]
        if own and method.prepare:
            method.prepare(own)
