"""Load shapes taken from readings into a study."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from forecasting.shortterm.hourly.shapes import load_shapes
from forecasting.study.study import Study


def with_load_shapes(
    study: Study, readings: Mapping[str, pd.DataFrame], *, extend: bool = True
) -> Study:
    """`readings` is `Reading.detail`. Other months' shapes stay, unless `extend` is false."""
    assumptions = dict(study.assumptions)
    for name in study.originals:
        if name in readings and (shapes := load_shapes(readings[name])):
            own = study.of(name)
            shapes = shapes.extending(own.load_shapes if extend else None)
            assumptions[name] = replace(own, load_shapes=shapes)
    return replace(study, assumptions=assumptions)
