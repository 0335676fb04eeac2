"""From --network and --coincidence-factor into a study."""

from dataclasses import replace

from forecasting import Ambiguous, InputError, ReadOptions
from forecasting.inputs.network import NetworkRows
from forecasting.intake.network import network_notices
from forecasting.messages import Message
from forecasting.planning import Study, read_network, with_network
from peakplan.cli.arguments import NETWORK_OPTIONS, Arguments
from peakplan.cli.output import tell


def with_flags(study: Study, arguments: Arguments) -> Study:
    options = ReadOptions(**{key: getattr(arguments, f"network_{key}") for key in NETWORK_OPTIONS})
    if arguments.network:
        rows = _read(arguments, options)
        study = with_network(study, rows)
        for notice in (*rows.notices, *network_notices(study)):
            tell(f"notice: {notice}")
    elif options != ReadOptions():
        raise InputError(Message("The flags for reading a network need --network FILE."))
    if (factor := arguments.coincidence_factor) is None:
        return study
    if not study.supply_points:
        raise InputError(Message("--coincidence-factor needs supply points. Pass --network FILE."))
    return replace(study, network=replace(study.network, coincidence=factor))


def _read(arguments: Arguments, options: ReadOptions) -> NetworkRows:
    """The plain flags belong to the peaks' file."""
    try:
        return read_network(arguments.network, options)
    except Ambiguous as doubt:
        if doubt.option not in NETWORK_OPTIONS:
            raise
        raise Ambiguous(doubt.question, f"network_{doubt.option}", doubt.choices) from doubt
