"""Each class's load in each hour of the peak day, from a table."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from forecasting.inputs import ReadOptions, Source, Table
from forecasting.inputs.areas import columns
from forecasting.inputs.reading.by_hand.kinds import (
    NOT_READ,
    FileKind,
    Role,
)
from forecasting.inputs.reading.by_hand.plain_table import read_plain
from forecasting.inputs.reading.cells.words import HOUR
from forecasting.messages import InputError, Message
from forecasting.numerics.arrays import Array
from forecasting.peaks.cells import HOURS


def _classes(table: Table) -> dict[str, str]:
    return {column: "class" for column in table.columns if column != CURVES.column(table, "hour")}


CURVES: FileKind = FileKind(
    "curves",
    {
        "hour": Role(Message("Time of day"), ", ".join(["hour", "hora", *sorted(HOUR)])),
        "class": Role(Message("Class")),
        **NOT_READ,
    },
    recognise=_classes,
)


class Curves(NamedTuple):
    """24 values for each class, with a highest value of 1."""

    by_class: Mapping[str, Array]
    notices: tuple[Message, ...] = ()


def read_curves(source: Source, options: ReadOptions | None = None) -> Curves:
    """Read each class's load through the peak day.

    Parameters
    ----------
    source : str, path or Upload
        A CSV or Excel file with a column of hours, 0 to 23 or 1 to 24 (hour ending), and a
        column for each class in any unit.
    options : ReadOptions, optional
        Corrections to how the file is understood.

    Returns
    -------
    by_class : mapping of str to array
        24 shares of the peak for each class, the highest being 1.
    notices : tuple of Message
        What was assumed.
    """
    table = read_plain(source, options, CURVES)
    hour = columns.required(table, CURVES, "hour")
    hours = table.numbers(hour)
    names = list(_classes(table))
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
