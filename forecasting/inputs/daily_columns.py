"""Which columns beside the load hold the temperature and the holidays, and on which scale."""

from collections.abc import Sequence

from forecasting.inputs.options import Ambiguous, ReadOptions, not_a_choice
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.quantities import TEMPERATURE, quantity_named
from forecasting.messages import InputError, Message
from forecasting.peaks.temperature import SCALES

_HIGHEST = words.PEAK | {"tmax", "high"}
_SCALE_WORDS = {
    "C": frozenset({"c", "degc", "celsius", "centigrade", "centigrados"}),
    "F": frozenset({"f", "degf", "fahrenheit"}),
}
_EXTENDED = frozenset({"extended", "extendido", "extendida", "extendidas", "prolongado"})


def find_column(columns: Sequence[str], chosen: str | None) -> str:
    """Among the columns other than the load. A maximum goes before a mean or a minimum."""
    if chosen and columns:
        if chosen not in columns:
            raise not_a_choice("temperature_column", chosen, columns)
        return chosen
    found = [name for name in columns if is_temperature(name)]
    found = [name for name in found if words.says(name, _HIGHEST)] or found
    if len(found) == 1:
        return found[0]
    if not columns:
        raise InputError(
            Message("The readings have no temperatures. Add a column such as tmax_C or tmax_F.")
        )
    question = Message("It is not clear which column is the temperature.")
    raise Ambiguous(question, "temperature_column", found or columns)


def given_temperature(options: ReadOptions) -> str | None:
    """The column that the user gave this role, if there is just one."""
    columns = [column for column, role in options.roles if role == "temperature"]
    return columns[0] if len(columns) == 1 else None


def is_temperature(column: str) -> bool:
    """A forecast of it is one too, but not its range or its quality flag."""
    role = quantity_named(column).role
    return role == "temperature" or (role == "other" and words.says(column, TEMPERATURE))


def stated_scale(column: str) -> str | None:
    found = [scale for scale, names in _SCALE_WORDS.items() if words.says(column, names)]
    return found[0] if len(found) == 1 else None


def find_scale(column: str, chosen: str | None) -> str:
    """Never from the values: 30 is a hot day in °C and a cold one in °F."""
    scale = chosen or stated_scale(column)
    if scale is None:
        question = Message("Column '{column}' does not say if it is in °C or °F.", column=column)
        raise Ambiguous(question, "temperature_unit", SCALES)
    if scale not in SCALES:
        raise not_a_choice("temperature_unit", scale, SCALES)
    return scale


def flag_columns(columns: Sequence[str]) -> tuple[list[str], list[str]]:
    """The columns that mark holidays, and those that mark extended-holiday weeks."""
    extended = [name for name in columns if words.says(name, _EXTENDED)]
    plain = [name for name in columns if words.says(name, words.HOLIDAY) and name not in extended]
    # A school holiday is a working day.
    return [name for name in plain if "school" not in words.words(name)], extended
