"""What a column's cells say of it, whatever its heading."""

import re
from dataclasses import replace

import numpy as np

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.contents import is_counter, is_flag
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.ratings import amounts
from forecasting.inputs.reading.ratings.fields import (
    BASIC_FIELDS,
    CAPACITY,
    HINTED,
    NAMED,
    PARTLY,
    UNUSED,
    Field,
    Fields,
)
from forecasting.inputs.reading.ratings.headings import Heading, heading_of, seasons_in
from forecasting.inputs.reading.ratings.outage_columns import SCALED_UNITS, states_time_unit
from forecasting.messages import Message

_KILOVOLTS = (6.6, 11, 13.2, 13.8, 22, 23, 33, 34.5, 66, 69, 110, 115, 132, 138, 220, 230, 400)
_OTHER_UNIT = re.compile(r"(?i)[\d.,/ -]{1,40}(k?v|k?a|[mk]var)")
_ONE_TRANSFORMER = re.compile(r"(?i)(t|tr|tx|trafo|transformer|transformador|bank)\W*\d{1,2}[ab]?")


def has_amounts(table: Table, column: str) -> bool:
    sample = table.sample(column)
    return bool(sample) and 3 * sum(map(amounts.is_amount, sample)) >= len(sample)


def tested_heading(table: Table, column: str, fields: Fields) -> Heading:
    heading = heading_of("" if column in table.unnamed else column, fields=fields)
    if not table.sample(column):
        return heading if heading.role and heading.sure == NAMED else replace(heading, role=UNUSED)
    if field := fields.optional.get(heading.role):
        if field.holds == "text":
            return heading
        if not field.choices:
            return heading if _is_measured(table, column, field) else replace(heading, role=UNUSED)
        if not has_amounts(table, column):
            return heading
        heading = heading_of(column)  # "Security" over numbers is a firm capacity
    judge = _of_numbers if has_amounts(table, column) else _of_text
    role = judge(table, column, heading)
    return heading if role == heading.role else replace(heading, role=role, sure=NAMED)


def _is_measured(table: Table, column: str, field: Field) -> bool:
    if field.unit not in SCALED_UNITS:
        shares = field.holds == "power" and "%" in "".join(table.sample(column))
        return has_amounts(table, column) and not shares
    if not any(character.isdigit() for cell in table.sample(column) for character in cell):
        return False
    if field.unit == "months" and not states_time_unit(table, column):
        said = Message(
            "{place}: '{column}' has no unit. To use it, put months, days or hours in its heading.",
            place=table.place,
            column=column,
        )
        table.notices.append(said)
        return False
    return True


def _of_text(table: Table, column: str, heading: Heading) -> str:
    sample, role = table.sample(column), heading.role
    if all(map(words.unit_alone, sample)) and role != "substation":
        return "unit"
    seasons = [seasons_in(cell) for cell in sample]
    plain = {"summer", "winter", "wet", "dry"} & {name for own in seasons for name in own}
    if plain and all(seasons) and (role != "substation" or heading.said <= {"estacion", "estacao"}):
        return "season"
    kinds = [heading_of(cell) for cell in sample]
    if all(kind.role in ("normal", "firm") and kind.sure == NAMED for kind in kinds):
        # Where each name has one row, N-1 is as likely to be the site's standard or its state.
        names = (own for own in table.columns if heading_of(own).role == "substation")
        repeats = any(len(set(table.text(own))) < len(table) for own in names)
        of_rating = heading.said & CAPACITY or heading.said <= {"type", "tipo", "kind"}
        return "kind" if of_rating or (repeats and len(set(sample)) > 1) else UNUSED
    if role == "substation":
        return role
    if all(map(_ONE_TRANSFORMER.fullmatch, sample)):
        return "transformer_name"
    if role == "transformers":
        return "transformer_name" if heading.said & {"transformer", "transformador"} else UNUSED
    if role == "kind" or is_flag(table, column) or all(map(_OTHER_UNIT.fullmatch, sample)):
        return "" if role == "normal" and heading.sure == HINTED else UNUSED
    # Under a plain heading, text is an error that names its row.
    return role if heading.sure == NAMED else ""


def _of_numbers(table: Table, column: str, heading: Heading) -> str:
    sample, role, unit = table.sample(column), heading.role, table.unit_of(column)
    values = amounts.rough_totals(table, column)
    values = values[~np.isnan(values)]
    if any(map(amounts.is_list, sample)) and role in (
        "",
        "unit",
        "transformers",
        "transformer_count",
    ):
        return "transformers"
    parted = table.options.decimal != "comma" and any(map(amounts.COMMA_LIST.fullmatch, sample))
    if role == "transformers" and parted:
        return role
    few = not unit and np.isin(values, range(amounts.MOST_TRANSFORMERS // 2 + 1)).all()
    if role == "unit" and heading.said & CAPACITY:
        return "transformer_size"
    if role in ("transformers", "unit"):
        if heading.said & {"id", "no", "number", "code", "codigo"} or (
            few and heading.said & {"transformer", "transformador", "trafo", "unit", "unidad"}
        ):
            return "transformer_name"
        return "transformer_count" if few else "normal" if role == "transformers" else ""
    if role == "kind" or (role == "substation" and heading.sure == PARTLY):
        return ""
    if role not in ("", UNUSED) and BASIC_FIELDS[role].holds != "power":
        return role
    if all(cell.endswith("%") for cell in sample):
        return "" if not role else UNUSED
    if unit:
        return role
    if role == "firm" and not heading.said & CAPACITY and set(values) in ({0, 1}, {1}):
        return UNUSED  # whether the site is secure
    if (not role or heading.said == {"n"}) and len(values) > 2 and is_counter(table, column):
        return UNUSED
    # 33 and 66 are capacities as well as voltages, so a vague heading is asked about.
    vague = role == "normal" and (heading.said == {"nominal"} or heading.sure != NAMED)
    return "" if vague and len(values) > 1 and np.isin(values, _KILOVOLTS).all() else role
