"""The flags that price energy at risk, on `risk` and `plan`."""

import argparse
from dataclasses import replace
from typing import Any

from forecasting import InputError
from forecasting.inputs import CHOICES
from forecasting.inputs.reading.ratings.amounts import transformer_sizes
from forecasting.messages import Message
from forecasting.peaks.units import unit_named
from forecasting.planning import Study
from forecasting.study.rating_fields import OPTIONAL_FIELDS, STUDY_FIELDS
from peakplan.cli.arguments import Arguments, Parser, finite
from peakplan.cli.loading import given


class _Transformers(argparse.Action):
    """Sizes, or one of the words of --transformer-loads."""

    def __call__(self, parser: Parser, namespace: Arguments, value: Any, flag: Any = None) -> None:
        is_word = value in CHOICES["transformers"]
        setattr(namespace, "transformers" if is_word else self.dest, value)


def add_energy_flags(parser: Parser) -> None:
    parser.add_argument(
        "--capacity-unit", help="MW, MVA, kW or kVA (that of the study's rating, or of the peaks)"
    )
    parser.add_argument(
        "--power-factor", type=finite, help="to convert between MVA and MW, such as 0.95"
    )
    group = parser.add_argument_group("energy at risk")
    group.conflict_handler = "resolve"  # every table command has --transformers for the words
    add = group.add_argument
    sizes = "such as 20+20 or 3x25; they give both ratings"
    add("--transformers", action=_Transformers, dest="sizes", help=sizes)
    for described in OPTIONAL_FIELDS:
        default = described.default
        shown = f"{default:g}" if isinstance(default, float) else default
        text = described.flag_help + (f" ({shown})" if shown else "")
        if described.choices:
            add(described.flag, choices=tuple(described.choices), help=text)
        else:
            add(described.flag, type=finite, help=text)
    add("--currency", help="a label for the costs")
    add(
        "--full-spread",
        action=argparse.BooleanOptionalAction,
        help="price the whole range of distant peaks, and not only what cannot be seen coming",
    )


def with_economics(study: Study, arguments: Arguments) -> Study:
    changed = given(
        arguments, **{name: name for name in ("currency", "full_spread", *STUDY_FIELDS)}
    )
    return replace(study, economics=replace(study.economics, **changed)) if changed else study


def rating_flags(study: Study, arguments: Arguments) -> dict[str, Any]:
    """The fields of a rating that were given."""
    named = given(
        arguments,
        normal="capacity",
        firm="firm_capacity",
        unit="capacity_unit",
        power_factor="power_factor",
        **{own.name: own.name for own in OPTIONAL_FIELDS if not own.of_study},
    )
    if arguments.sizes is not None:
        named["transformers"], unit = transformer_sizes(arguments.sizes)
        if unit and unit_named(named.setdefault("unit", unit)) != unit:
            raise InputError(Message("The transformers are not in the unit of --capacity-unit."))
    units = (rating.unit for own in study.assumptions.values() for rating in own.ratings)
    if "power_factor" in named and "unit" not in named and not any(units):
        apparent = all(history.unit.endswith("VA") for history in study.histories)
        if not apparent:
            raise InputError(Message("Say which unit the capacity is in, with --capacity-unit."))
    return named
