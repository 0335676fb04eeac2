"""Each class's load in each hour of the peak day, from a table."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from forecasting.inputs import ReadOptions, Source, read_table
from forecasting.inputs.areas import columns
from forecasting.inputs.reading.cells.words import HOUR
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.cells import HOURS


class Curves(NamedTuple):
    """24 values for each class, with a highest value of 1."""

    by_class: Mapping[str, Array]
    notices: tuple[Message, ...] = ()


def read_curves(source: Source, options: ReadOptions | None = None) -> Curves:
    """A column of hours, 0 to 23 or 1 to 24 (hour ending), and one for each class in any unit."""
    table = read_table(source, options)
    hour = table.find("hour", "hora", *sorted(HOUR)) or columns.required(table, "hour")
    hours = table.numbers(hour)
    names = [column for column in table.columns if column != hour]
    whole_day = any(np.array_equal(np.sort(hours), HOURS + first) for first in (0, 1))
    values = columns.amounts(table, names)[hours.argsort()] if whole_day and names else None
    if values is None or not values.any(0).all():
        raise InputError(
            Message(
                "{place} needs a row for each hour from 0 to 23, and a column of loads for each "
                "class.",
                place=table.place,
            )
        )
    return Curves(dict(zip(names, (values / values.max(0)).T, strict=True)), tuple(table.notices))
