"""The control that does on a page what a flag does in a command.

The library's messages name flags. On a page or in a report, a flag in brackets is left out, and
any other gives way to its control's label. Only templates are reworded, never a user's text.
"""

import re
from collections.abc import Callable

from forecasting.inputs.options import CHOICES, flag
from forecasting.inputs.reading.notices import MERGES
from forecasting.messages import Message

_ROLE = Message("Role above the column")
OF_RATINGS = {
    "rating_roles": _ROLE,
    "capacity_column": Message("Capacity column"),
    "firm_column": Message("Firm capacity column"),
    "power_factor_column": Message("Power factor column"),
}
READING = {
    "unit": Message("Unit"),
    "load_as": Message("Read the load as"),
    "voltage": Message("Voltage (kV), for amps"),
    "transformers": Message("Transformers"),
    "sign": Message("Sign of the load"),
    "doubtful_readings": Message("Doubtful readings"),
    "sheet": Message("Sheet"),
    "header_row": Message("Header row"),
    "date_order": Message("Date order"),
    "decimal": Message("Decimal mark"),
    "separator": Message("Separator"),
    "encoding": Message("Encoding"),
    "stamps": Message("Time stamps mark the"),
    "duplicates": Message("Of repeated times, take the"),
    "year_start": Message("First month of the file's year"),
    "year_label": Message("A year is named by its"),
    "summer_start": Message("First month of summer, for seasonal peaks"),
    "min_coverage": Message("Least coverage of a month (%)"),
    "name": Message("Name, if the file gives none"),
    "date_column": Message("Date column"),
    "substation_column": Message("Substation column"),
    "load_columns": Message("Load columns"),
    "roles": _ROLE,
    **OF_RATINGS,
}
ANSWERS = {
    "dmy": Message("day, month, year"),
    "mdy": Message("month, day, year"),
    "ymd": Message("year, month, day"),
    "point": Message("point"),
    "comma": Message("comma"),
    "semicolon": Message("semicolon"),
    "tab": Message("tab"),
    "pipe": Message("bar"),
    "space": Message("space"),
    "start": Message("start"),
    "end": Message("end"),
    "calendar": Message("calendar year"),
    "real": Message("real power"),
    "apparent": Message("apparent power"),
    "current": Message("amps"),
    "positive": Message("positive"),
    "negative": Message("negative"),
    "each": Message("each on its own"),
    "total": Message("their substation's total"),
    "in-service": Message("the total of those in service"),
    "gap": Message("leave as gaps"),
    "keep": Message("keep"),
    **MERGES,
}
_OPTION_OF = {flag(option): option for option in READING}
_ASIDE = re.compile(r" \(--[^)]*\)")
_FLAG = re.compile(r"(?P<verb>\b[Pp]ass )?(?P<flag>--[a-z]+(?:-[a-z]+)*)(?P<next> \w+)?")


def without_flags(template: str, translate: Callable[[str], str]) -> str:
    """`template` is already in the reader's language, and `translate` puts a label in it."""

    def control(found: re.Match[str]) -> str:
        if (option := _OPTION_OF.get(found["flag"])) is None:
            return found[0]
        label, after = translate(READING[option]), found["next"] or ""
        if (value := after.strip()) in CHOICES.get(option, ()):
            label, after = f"{label}: {translate(ANSWERS.get(value, value))}", ""
        verb = {"pass ": "set ", "Pass ": "Set "}.get(found["verb"], "")
        return f"{verb}“{label}”{after}"

    return _FLAG.sub(control, _ASIDE.sub("", template)) if "--" in template else template
