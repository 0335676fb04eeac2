"""From --network and --coincidence-factor into a study."""

from dataclasses import replace

from forecasting import InputError
from forecasting.intake.network import network_notices
from forecasting.intake.rereading import keeping_choices
from forecasting.messages import Message
from forecasting.planning import Study, read_network, with_network
from peakplan.cli.arguments import NETWORK_FLAGS, Arguments


def with_flags(study: Study, arguments: Arguments) -> Study:
    if reread := NETWORK_FLAGS.read(arguments, study, read_network):
        study = keeping_choices(with_network(study, reread.result), reread.choices)
        NETWORK_FLAGS.tell(*reread.result.notices, *network_notices(study))
    if (factor := arguments.coincidence_factor) is None:
        return study
    if not study.supply_points:
        raise InputError(Message("--coincidence-factor needs supply points. Pass --network FILE."))
    return replace(study, network=replace(study.network, coincidence=factor))
