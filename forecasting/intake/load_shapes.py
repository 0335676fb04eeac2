"""Load shapes taken from readings into a study."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from forecasting.shortterm.hourly.shapes import load_shapes
from forecasting.study.study import Study


def with_load_shapes(
    study: Study, readings: Mapping[str, pd.DataFrame], *, extend: bool = True
) -> Study:
    """Take each substation's load-duration curves from its readings, for energy at risk.

    Parameters
    ----------
    study : Study
        The study to add to. It is not changed.
    readings : mapping of str to pandas.DataFrame
        `Reading.detail`. Only hourly or finer readings give a shape.
    extend : bool, default True
        Whether the shapes of other months stay.

    Returns
    -------
    Study
        The study with those shapes.
    """
    assumptions = dict(study.assumptions)
    for name in study.originals:
        if name in readings and (shapes := load_shapes(readings[name])):
            own = study.of(name)
            shapes = shapes.extending(own.load_shapes if extend else None)
            assumptions[name] = replace(own, load_shapes=shapes)
    return replace(study, assumptions=assumptions)
