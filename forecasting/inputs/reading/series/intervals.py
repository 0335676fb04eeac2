"""How often a table has readings, and whether its stamps start or end their intervals."""

import numpy as np

from forecasting.inputs.reading.cells.dates import DAY, NONE
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.meaning.timeline import Resolution, Timeline
from forecasting.messages import Message, setting
from forecasting.numerics.arrays import Array


def usual_gap(moments: Array) -> int:
    """The median gap between sorted, distinct moments, in seconds."""
    gaps = np.diff(moments)
    return int(np.quantile(gaps, 0.5, method="lower")) if gaps.size else DAY


def resolve(table: Table, timeline: Timeline, codes: Array) -> tuple[Resolution, Array, str | None]:
    """The resolution, each reading's month or interval start, and what the stamps marked."""
    months, times = timeline.month, timeline.times
    if timeline.moment is None:
        return "monthly", months, None
    # One substation's spacing: a fleet's monthly peaks fall on every day of the month.
    fullest = codes == np.bincount(codes).argmax()
    moments = np.unique(times[fullest][months[fullest] != NONE])
    gap = usual_gap(moments)
    per_month = len(moments) / len(np.unique(months[fullest]))
    if per_month < 1.5 and (gap > 2 * DAY or len(moments) == 1):
        return "monthly", months, None
    if len(moments) < 1.2 * len(np.unique(moments // DAY)):  # any clock time is that of the peak
        within_day = times if timeline.late is None else times - timeline.late
        return "daily", within_day // DAY * DAY, None
    if timeline.stamps == "numbered":
        return "intraday", times, None
    stamps = table.options.stamps or timeline.stamps or _stamps_by_span(table, moments, gap)
    if stamps == "start":
        return "intraday", times, stamps
    return "intraday", times - _gaps(times, codes, gap), stamps


def _gaps(times: Array, codes: Array, gap: int) -> Array | int:
    """Each row's interval, since substations in one file may be metered differently."""
    if codes.max() == 0 or times.shape[1] > 1:
        return gap
    order = np.argsort(codes.astype(np.uint16), kind="stable")
    groups = np.split(order, np.cumsum(np.bincount(codes))[:-1])
    gaps = [usual_gap(np.unique(times[rows, 0])) for rows in groups]
    return np.array([own if own <= 3600 else gap for own in gaps], np.int32)[codes, None]


def _stamps_by_span(table: Table, moments: Array, gap: int) -> str:
    """Exports cover whole days: 00:00 to 23:30 if stamps start intervals, 00:30 to 00:00 if not."""
    first, last = moments[0] % DAY, moments[-1] % DAY
    if first == 0 and last != 0:
        return "start"
    if last == 0 and first == gap:
        table.notices.append(
            Message(
                "{place}: each time was read as the end of its interval. "
                "If it is the start, {setting}.",
                place=table.place,
                setting=setting("stamps", "start"),
            )
        )
        return "end"
    table.notices.append(
        Message(
            "{place}: each time was read as the start of its interval. "
            "If it is the end, {setting}.",
            place=table.place,
            setting=setting("stamps", "end"),
        )
    )
    return "start"
