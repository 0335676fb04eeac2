"""Growth curves, shared by the GEV methods and the least-squares trends.

Each is size * link(offset + columns(t) @ beta), so one set of derivatives serves them all.
The forms are those of González Andrade (2010), chapter 2, and Ariza Ramírez (2013), chapter 2.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.polynomial import polyfromroots, polyvander

from forecasting.messages import Aside, InputError, Message
from forecasting.numerics.arrays import Array


class Link(NamedTuple):
    """`apply` gives the value and its first two derivatives."""

    apply: Callable[[Array], tuple[Any, Any, Any]]
    invert: Callable[[Array], Array]


def _exponential(eta: Array) -> tuple[Array, Array, Array]:
    value = np.exp(eta)
    return value, value, value


def _modified_exponential(eta: Array) -> tuple[Array, Array, Array]:
    gap = np.exp(-eta)
    return 1 - gap, gap, -gap


def _logistic(eta: Array) -> tuple[Array, Array, Array]:
    value = 0.5 + 0.5 * np.tanh(eta / 2)
    slope = value * (1 - value)
    return value, slope, slope * (1 - 2 * value)


def _gompertz(eta: Array) -> tuple[Array, Array, Array]:
    decay = np.exp(-eta)
    value = np.exp(-decay)
    return value, value * decay, value * decay * (decay - 1)


def _brown(eta: Array) -> tuple[Array, Array, Array]:
    age = np.maximum(eta, 0)
    gap = np.exp(-(age**2))
    return 1 - gap, 2 * age * gap, 2 * gap * (1 - 2 * age**2) * (eta > 0)


def _share(value: Array) -> Array:
    return np.clip(value, 1e-6, 1 - 1e-6)


IDENTITY = Link(lambda eta: (eta, 1.0, 0.0), lambda value: value)
EXPONENTIAL = Link(_exponential, lambda value: np.log(np.maximum(value, 1e-6)))


@dataclass(frozen=True)
class Curve:
    """`size` is the ceiling where there is one; otherwise the data's mean takes its place.

    `named` turns beta and the size into the parameters engineers know the curve by.
    """

    link: Link
    columns: Callable[[Array], Array]
    named: Callable[[Array, float], dict[str, Any]]
    size: float | None = None
    offset: Callable[[Array], Array] = np.zeros_like

    @property
    def is_additive(self) -> bool:
        return self.link is IDENTITY

    def of_size(self, size: float) -> "Curve":
        return replace(self, size=size)

    def at(self, t: Array, beta: Array, size: float) -> Array:
        return size * self.link.apply(self.offset(t) + self.columns(t) @ beta)[0]

    def least_squares(self, t: Array, values: Array) -> tuple[Array, float]:
        """Beta and size, by least squares on the scale where the curve is a straight line."""
        size = self.size or float(np.mean(values))
        straightened = self.link.invert(values / size) - self.offset(t)
        return np.linalg.lstsq(self.columns(t), straightened)[0], size


def _line(t: Array) -> Array:
    return polyvander(t, 1)


def _log_line(t: Array) -> Array:
    return polyvander(np.log(t), 1)


def _scaled(*names: str) -> Callable[[Array, float], dict[str, Any]]:
    return lambda beta, size: dict(zip(names, beta * size, strict=True))


_OPEN_ENDED = {
    "none": Curve(IDENTITY, lambda t: polyvander(t, 0), _scaled("intercept")),
    "linear": Curve(IDENTITY, _line, _scaled("intercept", "slope")),
    "quadratic": Curve(IDENTITY, lambda t: polyvander(t, 2), _scaled("b0", "b1", "b2")),
    "cubic": Curve(IDENTITY, lambda t: polyvander(t, 3), _scaled("b0", "b1", "b2", "b3")),
    "logarithmic": Curve(IDENTITY, _log_line, _scaled("intercept", "slope")),
    "exponential": Curve(
        EXPONENTIAL, _line, lambda b, size: {"initial": size * np.exp(b[0]), "rate": b[1]}
    ),
    "power": Curve(
        EXPONENTIAL, _log_line, lambda b, size: {"initial": size * np.exp(b[0]), "exponent": b[1]}
    ),
}

SATURATING: dict[str, tuple[Link, Callable[[Array, float], dict[str, Any]]]] = {
    "modified-exponential": (
        Link(_modified_exponential, lambda value: -np.log1p(-_share(value))),
        lambda b, size: {"initial": size * (1 - np.exp(-b[0])), "rate": b[1]},
    ),
    "logistic": (
        Link(_logistic, lambda value: -np.log(1 / _share(value) - 1)),
        lambda b, size: {"b0": np.exp(-b[0]), "rate": b[1]},
    ),
    "gompertz": (
        Link(_gompertz, lambda value: -np.log(-np.log(_share(value)))),
        lambda b, size: {"b0": np.exp(-b[0]), "rate": b[1]},
    ),
    "brown": (
        Link(_brown, lambda value: np.sqrt(-np.log1p(-_share(value)))),
        lambda b, size: {"t0": -b[0] / b[1], "tau": 1 / b[1]},
    ),
}

TRENDS = {
    "auto": Message("Automatic"),
    "none": Message("No growth"),
    "linear": Message("Linear"),
    "exponential": Message("Exponential"),
    "modified-exponential": Message("Modified exponential"),
    "logistic": Message("Logistic"),
    "gompertz": Message("Gompertz"),
    "brown": Message("Brown's S-curve"),
    "willis": Message("Willis's cubic"),
}


def growth_curve(
    name: str, ceiling: float | None = None, points: tuple[tuple[float, float], ...] = ()
) -> Curve:
    """A curve by name. `points` are Willis's (t, load) pairs for the horizon years."""
    if name == "willis":
        return _willis(points)
    if name in _OPEN_ENDED:
        return _OPEN_ENDED[name]
    if ceiling is None:
        raise InputError(
            Message(
                "This curve levels off at a ceiling. "
                "Give the ceiling{aside}, or choose a curve that needs none.",
                aside=Aside("ceiling"),
            )
        )
    link, named = SATURATING[name]
    return Curve(link, _line, named, ceiling)


def _willis(points: tuple[tuple[float, float], ...]) -> Curve:
    """A cubic through the horizon points, level after the last, where a cubic would run away."""
    if not 1 <= len({t for t, _ in points}) == len(points) <= 3:
        raise InputError(
            Message(
                "Willis's cubic needs the load expected in one to three different future years. "
                "Give them as horizon-year points{aside}.",
                aside=Aside("horizon_point", "YEAR=LOAD"),
            )
        )
    times, loads = np.array(sorted(points)).T
    size, free = float(loads.max()), 4 - len(times)
    through = Polynomial.fit(times, loads / size, len(times) - 1, domain=[-1, 1])
    vanishing = polyfromroots(times)
    # Column j holds the cubic's coefficients for t**j times a polynomial that is 0 at each point.
    basis = np.array([np.pad(vanishing, (j, free - 1 - j)) for j in range(free)]).T
    basis /= np.abs(vanishing[0])
    fixed = np.pad(through.coef, (0, 4 - len(through.coef)))

    def powers(t: Array) -> Array:
        return polyvander(np.minimum(t, times[-1]), 3)

    return Curve(
        IDENTITY,
        lambda t: powers(t) @ basis,
        lambda beta, size: _scaled("b0", "b1", "b2", "b3")(fixed + basis @ beta, size),
        size,
        lambda t: powers(t) @ fixed,
    )
