"""Random ingredients of sample paths. Paths are (steps, paths) throughout."""

import numpy as np

from forecasting.numerics.arrays import Array

PATHS = 4000


def scale_draws(freedom: int, count: int, rng: np.random.Generator) -> Array:
    """Ratios of the true error size to its estimate. They turn normal errors into Student's t."""
    return np.sqrt(freedom / rng.chisquare(freedom, count))


def resample_errors(errors: Array, steps: int, count: int, rng: np.random.Generator) -> Array:
    """Centred past errors, drawn in runs of up to a year so that they keep their correlation."""
    known = errors[np.isfinite(errors)]
    run = int(np.clip(len(known) // 4, 1, 12))
    starts = rng.integers(len(known), size=(-(-steps // run), 1, count))
    picks = (starts + np.arange(run)[:, None]).reshape(-1, count)[:steps]
    drawn = (known - known.mean()).take(picks, mode="wrap")
    return drawn * scale_draws(len(known) - 1, count, rng)
