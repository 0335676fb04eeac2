"""What a reader must know before trusting a regression on drivers."""

import numpy as np

from forecasting.drivers.columns import varies, zero_warnings
from forecasting.drivers.model import DriverModel
from forecasting.drivers.selection import COLLINEAR
from forecasting.evidence.tables import SIGNIFICANCE
from forecasting.inputs.reading.cells import words
from forecasting.messages import Message
from forecasting.numerics.arrays import Array

NOT_COINTEGRATED = Message(
    "The test found no lasting link (cointegration) between the peaks and the drivers. The peaks "
    "may drift away from the forecast."
)
_TWINS = float(np.sqrt(1 - 1 / COLLINEAR))  # the correlation at which a pair reaches that limit
_TRENDING_ERRORS = 0.5
_PRICES = words.vocabulary("price prices tariff tariffs precio precios tarifa tarifas preco")
_OTHER_FUELS = words.vocabulary("gas lpg glp oil diesel fuel combustible substitute sustituto")
_SIZES = words.CUSTOMERS | words.vocabulary(
    "population people poblacion habitantes households dwellings viviendas hogares gdp pib income "
    "ingreso ingresos renta employment empleo"
)


def cautions(model: DriverModel) -> list[Message]:
    names = [term.name for term in model.candidates]
    found = zero_warnings(model.history, names, model.choices)
    if model.unusable:
        text = ", ".join(model.unusable)
        found.append(
            Message(
                "These drivers are constant or too often blank, and were left out: {names}.",
                names=text,
            )
        )
    if not model.drivers:
        found.append(Message("No driver improves the fit, so the forecast uses none."))
    if collinear := collinearity(model):
        found.append(collinear)
    if model.cointegration and model.cointegration.p_value >= SIGNIFICANCE:
        found.append(NOT_COINTEGRATED)
    if _misses_trend(model):
        found.append(
            Message(
                "The peaks have a trend that the drivers do not explain, so the forecast leaves it "
                "out."
            )
        )
    return found + wrong_signs(model)


def wrong_signs(model: DriverModel) -> list[Message]:
    """Against what economics expects of a column of that name (Ariza Ramírez, 2013, 2.3)."""
    return [
        Message(
            "The elasticity of '{name}' is {value:+.2g}, the opposite sign to what is expected of "
            "it. It may stand in for something else, so do not build a scenario on it.",
            name=name,
            value=value,
        )
        for name, value in model.elasticities.items()
        if value * _expected_sign(name) < 0
    ]


def _expected_sign(name: str) -> int:
    """A price lowers the demand, unless it is that of another fuel."""
    if words.says(name, _PRICES):
        return 1 if words.says(name, _OTHER_FUELS) else -1
    return int(words.says(name, _SIZES))


def collinearity(model: DriverModel) -> Message | None:
    """Of the drivers fitted or, failing that, of those that selection had to choose between."""
    if inflated := [name for name, factor in model.inflation.items() if factor > COLLINEAR]:
        return Message(
            "These drivers move almost together (they are nearly collinear): {names}. Their "
            "separate effects, and scenarios that move them apart, cannot be trusted.",
            names=", ".join(inflated),
        )
    twins = [
        term.name
        for term in model.candidates
        if any(
            term is not other
            and (term in model.terms or other in model.terms)
            and abs(correlation(term.columns[:, 0], other.columns[:, 0])) > _TWINS
            for other in model.candidates
        )
    ]
    if not twins:
        return None
    return Message(
        "These drivers move almost together (they are nearly collinear): {names}. The one in use "
        "stands for the others.",
        names=", ".join(twins),
    )


def correlation(first: Array, second: Array) -> float:
    """Pearson's, over the months that have both; NaN if either is constant there."""
    both = np.isfinite(first + second)
    if not (varies(first[both]) and varies(second[both])):
        return np.nan
    return float(np.corrcoef(first[both], second[both])[0, 1])


def _misses_trend(model: DriverModel) -> bool:
    residuals = model.fit.residuals
    return abs(correlation(residuals, np.arange(len(residuals)))) > _TRENDING_ERRORS
