"""The labels of the controls that do on a page what flags do in a command."""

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
