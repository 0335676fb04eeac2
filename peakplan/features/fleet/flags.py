"""The flags that narrow a fleet's results to a region or a supply point, and group them."""

from forecasting.fleet.groups import GROUPINGS, require_grouping
from forecasting.messages import InputError, Message, flag
from forecasting.planning import Study, sites_in
from peakplan.cli.arguments import Arguments, Parser


def add_part_flags(parser: Parser) -> None:
    add = parser.add_argument_group("part of the network").add_argument
    add("--region", default="", metavar="NAME", help="this region only")
    add("--supply-point", default="", metavar="NAME", help="this one, and the sites below it")


def add_group_flag(parser: Parser) -> None:
    parser.add_argument("--group-by", choices=GROUPINGS, help="a row for each group")


def part_of(study: Study, arguments: Arguments) -> list[str] | None:
    """None for the whole fleet."""
    if not (arguments.region or arguments.supply_point):
        return None
    return sites_in(study, arguments.region, arguments.supply_point)


def check_grouping(study: Study, arguments: Arguments, *views: str) -> None:
    """Before the long work. `views` are the flags that ask for another table."""
    if arguments.group_by:
        require_grouping(study, arguments.group_by)
        for view in (view for view in views if getattr(arguments, view)):
            raise InputError(Message("Give --group-by or {other}, not both.", other=flag(view)))
