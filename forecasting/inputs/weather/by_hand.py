"""What a user can say of a file of temperatures."""

from collections import Counter
from collections.abc import Sequence

from forecasting.inputs import Table
from forecasting.inputs.reading.by_hand.kinds import NOT_READ, Role
from forecasting.inputs.reading.by_hand.times import TIME_ROLES
from forecasting.inputs.weather.headings import HIGH, LOW, MEAN, PLAIN, Heading, read_heading
from forecasting.messages import Message

KINDS = {"tmax": HIGH, "tmin": LOW, "tmean": MEAN, "temperature": PLAIN}
ROLES = {
    "date": TIME_ROLES["date"],
    "tmax": Role(Message("Maximum")),
    "tmin": Role(Message("Minimum")),
    "tmean": Role(Message("Mean")),
    "temperature": Role(Message("Temperature")),
    "station": Role(Message("Station")),
    **TIME_ROLES,
    "quantity": Role(Message("Which temperature")),
    **NOT_READ,
}


def given(table: Table, *roles: str) -> list[str]:
    return [column for column, role in table.options.roles if role in roles]


def stated_headings(table: Table, others: Sequence[str]) -> dict[str, Heading]:
    """Those that the user called temperatures, and any of the `others` that plainly are some too.

    Columns that share a role are each a station's. A lone maximum and minimum are of one station.
    """
    stated = {column: KINDS[role] for column, role in table.options.roles if role in KINDS}
    if not stated:
        return {}
    read = {column: read_heading(column) for column in (*others, *stated)}
    plain = {c: h for c, h in read.items() if c not in stated and h.sure and h.kind != PLAIN}
    counts = Counter(stated.values())
    names = {heading.name for heading in plain.values()}
    found = {}
    for column, kind in stated.items():
        name = read[column].name or column * (counts[kind] > 1)
        if max(counts.values()) == 1 and len(names) < 2 and len(stated) + len(plain) > 1:
            name = min(names, default="")
        found[column] = Heading(name, kind, read[column].scale, sure=True)
    taken = {heading[:2] for heading in found.values()}
    return found | {c: heading for c, heading in plain.items() if heading[:2] not in taken}
