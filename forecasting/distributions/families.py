"""Two-parameter distributions, fitted along the last axis by moments or maximum likelihood.

SciPy fits one sample at a time, which is too slow for the thousands that a bootstrap needs.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from forecasting.messages import Message
from forecasting.numerics.arrays import Array

Parameters = dict[str, Array]
_NEWTON_STEPS = 12
_SCORING_STEPS = 40
_LOGISTIC_SCALE_INFORMATION = (3 + np.pi**2) / 9


class Family(NamedTuple):
    """The estimators give the keyword arguments of `scipy.stats.<scipy_name>`."""

    title: Message
    scipy_name: str
    moments: Callable[[Array], Parameters]
    likelihood: Callable[[Array], Parameters]
    positive: bool = False

    def fit(self, samples: Array, estimator: str) -> Any:
        """A frozen SciPy distribution, with one set of parameters for each sample."""
        from scipy import stats

        estimate = self.moments if estimator == "moments" else self.likelihood
        return getattr(stats, self.scipy_name)(**estimate(samples))


def _mean(x: Array) -> Array:
    return x.mean(axis=-1, keepdims=True)


def _std(x: Array) -> Array:
    return x.std(axis=-1, keepdims=True)


def _relative_variance(x: Array) -> Array:
    return (_std(x) / _mean(x)) ** 2


def _normal(x: Array) -> Parameters:
    return {"loc": _mean(x), "scale": _std(x)}


def _lognormal_moments(x: Array) -> Parameters:
    variance = np.log1p(_relative_variance(x))
    return {"s": np.sqrt(variance), "scale": _mean(x) * np.exp(-variance / 2)}


def _lognormal_likelihood(x: Array) -> Parameters:
    return {"s": _std(np.log(x)), "scale": np.exp(_mean(np.log(x)))}


def _gamma_moments(x: Array) -> Parameters:
    return {"a": 1 / _relative_variance(x), "scale": _mean(x) * _relative_variance(x)}


def _gamma_likelihood(x: Array) -> Parameters:
    """Solves log(a) - digamma(a) = gap. The left side is nearly 1 / 2a, so rescaling converges."""
    from scipy.special import digamma

    gap = -_mean(np.log(x / _mean(x)))
    shape = 0.5 / gap
    for _ in range(_NEWTON_STEPS):
        shape = shape * (np.log(shape) - digamma(shape)) / gap
    return {"a": shape, "scale": _mean(x) / shape}


def _gumbel_moments(x: Array) -> Parameters:
    scale = _std(x) * np.sqrt(6) / np.pi
    return {"loc": _mean(x) - np.euler_gamma * scale, "scale": scale}


def _gumbel_likelihood(x: Array) -> Parameters:
    least = x.min(axis=-1, keepdims=True)
    above, scale = x - least, _gumbel_moments(x)["scale"]
    for _ in range(_NEWTON_STEPS):
        weights = np.exp(-above / scale)
        weights /= _mean(weights)
        centre = _mean(weights * above)
        slope = 1 + _mean(weights * (above - centre) ** 2) / scale**2
        scale = scale - (scale - _mean(above) + centre) / slope
    return {"loc": least - scale * np.log(_mean(np.exp(-above / scale))), "scale": scale}


def _weibull_moments(x: Array) -> Parameters:
    """The relative variance depends on the shape alone, and is inverted from a table."""
    from scipy.special import gamma, gammaln

    shapes = np.geomspace(1e5, 0.1, 2000)
    variances = np.expm1(gammaln(1 + 2 / shapes) - 2 * gammaln(1 + 1 / shapes))
    shape = np.exp(np.interp(np.log(_relative_variance(x)), np.log(variances), np.log(shapes)))
    return {"c": shape, "scale": _mean(x) / gamma(1 + 1 / shape)}


def _weibull_likelihood(x: Array) -> Parameters:
    """Minus the log of a Weibull variable is Gumbel."""
    gumbel = _gumbel_likelihood(-np.log(x))
    return {"c": 1 / gumbel["scale"], "scale": np.exp(-gumbel["loc"])}


def _logistic_moments(x: Array) -> Parameters:
    return {"loc": _mean(x), "scale": _std(x) * np.sqrt(3) / np.pi}


def _logistic_likelihood(x: Array) -> Parameters:
    """Fisher scoring."""
    location, scale = _logistic_moments(x).values()
    for _ in range(_SCORING_STEPS):
        z = (x - location) / scale
        pull = np.tanh(z / 2)
        location = location + 3 * scale * _mean(pull)
        scale = scale * np.exp((_mean(z * pull) - 1) / _LOGISTIC_SCALE_INFORMATION)
    return {"loc": location, "scale": scale}


def _exponential_moments(x: Array) -> Parameters:
    return {"loc": _mean(x) - _std(x), "scale": _std(x)}


def _exponential_likelihood(x: Array) -> Parameters:
    least = x.min(axis=-1, keepdims=True)
    return {"loc": least, "scale": _mean(x) - least}


FAMILIES = {
    "normal": Family(Message("Normal"), "norm", _normal, _normal),
    "log-normal": Family(
        Message("Log-normal"), "lognorm", _lognormal_moments, _lognormal_likelihood, True
    ),
    "gamma": Family(Message("Gamma"), "gamma", _gamma_moments, _gamma_likelihood, True),
    "weibull": Family(
        Message("Weibull"), "weibull_min", _weibull_moments, _weibull_likelihood, True
    ),
    "gumbel": Family(Message("Gumbel"), "gumbel_r", _gumbel_moments, _gumbel_likelihood),
    "logistic": Family(Message("Logistic"), "logistic", _logistic_moments, _logistic_likelihood),
    "exponential": Family(
        Message("Exponential"), "expon", _exponential_moments, _exponential_likelihood
    ),
}
