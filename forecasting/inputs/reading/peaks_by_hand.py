"""What a user can say of a file of peaks or finer readings."""

from dataclasses import fields, replace

from forecasting.inputs.options import ROLES, ReadOptions
from forecasting.inputs.reading.by_hand.kinds import FileKind, Role
from forecasting.inputs.reading.by_hand.times import TIME_ROLES
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.tabs import Sheet
from forecasting.messages import Message

_OF_OTHER_FILES = (
    "capacity_column",
    "firm_column",
    "power_factor_column",
    "temperature_unit",
    "roles",
    "rating_roles",
)
_ROLES = {role: Role(label) for role, label in ROLES.items()}
PEAKS = FileKind(
    "peaks",
    {role: _ROLES[role] for role in ("date", "substation", "load")}
    | TIME_ROLES
    | {"season": Role(Message("Season"), "season"), "holiday": Role(Message("Holiday"), "holiday")}
    | _ROLES,
    tuple(field.name for field in fields(ReadOptions) if field.name not in _OF_OTHER_FILES),
)


def as_stated(sheet: Sheet, table: Table) -> Sheet:
    """With the scale applied, and the layout under the file's own headings."""
    series, layout = sheet
    if table.options.scale:
        series = [
            replace(
                part,
                load=table.scaled(part.load),
                # A capacity with no unit of its own is in that of the loads.
                ratings=tuple(
                    rating if rating.unit else replace(rating, values=table.scaled(rating.values))
                    for rating in part.ratings
                ),
            )
            for part in series
        ]

    def written(columns: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(table.written.get(column, column) for column in columns)

    return series, replace(
        layout,
        columns=written(layout.columns),
        date_columns=written(layout.date_columns),
        load_columns=written(layout.load_columns),
        roles=tuple((table.written.get(column, column), role) for column, role in layout.roles),
    )
