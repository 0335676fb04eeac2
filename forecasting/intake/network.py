"""A network from a file, matched to the substations of a study."""

from dataclasses import replace
from typing import Any

from forecasting.inputs import ReadOptions, Source
from forecasting.inputs.names import matcher
from forecasting.inputs.network import NETWORK, NetworkRows, network_rows
from forecasting.inputs.options import listing
from forecasting.inputs.reading.by_hand.plain_table import read_plain
from forecasting.inputs.records import in_row
from forecasting.messages import InputError, Message
from forecasting.peaks.names import loosely
from forecasting.study.network import NetworkSite
from forecasting.study.study import Study
from forecasting.study.substation_names import current_names


def read_network(source: Source, options: ReadOptions | None = None) -> NetworkRows:
    """Read each site's parent, region and position from a CSV file or a workbook.

    The file needs a column of substations. It may have ``parent`` or a column for each level,
    such as ``supply point`` and ``grid supply point``, and ``region``, ``latitude`` and
    ``longitude``. Other columns are passed over, so it may be the file of ratings.

    Parameters
    ----------
    source : path or Upload
        The file.
    options : ReadOptions, optional
        Settles what the file leaves open, such as its sheet or its column of substations.

    Returns
    -------
    NetworkRows
        For `with_network`. Its ``notices`` say how doubtful cells were read.
    """
    return network_rows(read_plain(source, options, NETWORK))


def with_network(study: Study, rows: NetworkRows) -> Study:
    """Give a study the hierarchy, regions and positions that were read from a file.

    Names match exactly, or else apart from case, accents and spacing where that is unambiguous.

    Parameters
    ----------
    study : Study
        It is not changed.
    rows : NetworkRows
        From `read_network`.

    Returns
    -------
    Study
        With these sites in place of any that it had. Its ties and coincidence factor stay.

    Raises
    ------
    InputError
        If there is a loop, if two rows disagree, or if a name has no peaks and feeds nothing.

    Examples
    --------
    >>> import numpy as np
    >>> from forecasting import PeakHistory, Upload
    >>> study = Study((PeakHistory("Mill", 12 * 2020, np.full(24, 30.0), "MW"),))
    >>> rows = read_network(Upload("network.csv", b"substation,parent\\nMILL,East"))
    >>> with_network(study, rows).network.ancestors("Mill")
    ('East',)
    """
    known = current_names(study, study.site_names)
    match = matcher(known)
    spelt: dict[str, str] = {}

    def named(text: str) -> str:
        return known[name] if (name := match(text)) else spelt.setdefault(loosely(text), text)

    said: dict[str, dict[str, Any]] = {}
    for place, row, cells in rows.records:
        own = said.setdefault(name := named(cells["name"]), {})
        with in_row(place, row):
            for field in cells.keys() - {"name"}:
                value = named(cells[field]) if field == "parent" else cells[field]
                if own.setdefault(field, value) != value:
                    raise InputError(
                        Message(
                            "{name} has '{new}' here and '{old}' in an earlier row. Keep one.",
                            name=name,
                            new=value,
                            old=own[field],
                        )
                    )
            NetworkSite(name, **own)  # so that a refusal names this row
    sites = tuple(NetworkSite(name, **own) for name, own in said.items())
    network = replace(study.network, sites=sites)
    if unknown := [n for n in said if n not in study.originals and not network.is_supply_point(n)]:
        raise InputError(
            Message(
                "The network names sites that have no peaks and feed no other: {names}. Correct "
                "the spelling, load their peaks, or remove their rows.",
                names=listing(unknown),
            )
        )
    return replace(study, network=network)


def network_notices(study: Study) -> tuple[Message, ...]:
    """Which substations the network leaves out, and which names in the peaks are supply points."""
    notices, network = [], study.network
    if network.sites and (apart := [n for n in study.substations if n not in network.by_name]):
        text = Message(
            "The network does not name {names}. Their load is in no supply point's total.",
            names=listing(apart, 5),
        )
        notices.append(text)
    if metered := [name for name in study.supply_points if name in study.originals]:
        text = Message(
            "These sites feed other sites and have peaks of their own, so they are taken as "
            "metered supply points: {names}.",
            names=listing(metered, 5),
        )
        notices.append(text)
    return tuple(notices)
