"""Networks with one hidden layer that predict a month from the months before it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from forecasting.numerics.arrays import Array
from forecasting.numerics.quiet import quietly

_EPOCHS = 60
_LEARNING_RATE = 0.03
_PENALTY = 3.0  # 127 weights would otherwise memorise a few dozen months
_ACTIVATIONS: dict[str, Callable[[Array], Array]] = {
    "tanh": np.tanh,
    "logistic": lambda x: (1 + np.tanh(x / 2)) / 2,
    "relu": lambda x: np.maximum(x, 0),
}


class Network(NamedTuple):
    """Trained weights, applied directly: scikit-learn's checks would dominate a long forecast."""

    weights: Sequence[Array]
    biases: Sequence[Array]
    activation: str
    limits: tuple[float, float]
    losses: Array

    def predict(self, windows: Array) -> Array:
        """From (lags, cases), oldest month first. Held within `limits`, so it cannot run away."""
        hidden = _ACTIVATIONS[self.activation](self.weights[0] @ windows + self.biases[0])
        return (self.weights[1] @ hidden + self.biases[1])[0].clip(*self.limits)

    def run(self, recent: Array, errors: Array) -> Array:
        """Continue the last `lags` months, feeding each prediction plus its error back in."""
        lags = len(recent)
        start = np.repeat(recent[:, None], errors.shape[1], axis=1)
        values = np.vstack([start, errors], dtype=np.float32)
        for step in range(len(errors)):
            values[lags + step] += self.predict(values[step : lags + step])
        return values[lags:]


def windows_before(values: Array, months: Array, lags: int) -> Array:
    """The `lags` values before each of these positions, as (lags, positions)."""
    return values[months + np.arange(-lags, 0)[:, None]]


def train(windows: Array, targets: Array, hidden: int, activation: str, seed: int) -> Network:
    from sklearn.neural_network import MLPRegressor

    regressor = MLPRegressor(
        hidden_layer_sizes=(hidden,),
        activation=activation,
        alpha=_PENALTY,
        batch_size=len(targets),
        learning_rate_init=_LEARNING_RATE,
        max_iter=_EPOCHS,
        n_iter_no_change=_EPOCHS,
        shuffle=False,
        random_state=seed,
    )
    with quietly():
        regressor.fit(windows.T, targets)
    return Network(
        [layer.T.astype(np.float32) for layer in regressor.coefs_],
        [layer[:, None].astype(np.float32) for layer in regressor.intercepts_],
        activation,
        (float(targets.min()), float(targets.max())),
        np.array(regressor.loss_curve_),
    )
