"""Ties from a file or a grid, checked against the substations of a study."""

from collections.abc import Iterable
from dataclasses import replace

from forecasting.inputs import ReadOptions, Source
from forecasting.inputs.names import matcher
from forecasting.inputs.reading.by_hand.plain_table import read_plain
from forecasting.inputs.records import in_row
from forecasting.inputs.ties import TIES, TieRows, tie_rows
from forecasting.messages import InputError, Message
from forecasting.peaks.units import convert_power, unit_named
from forecasting.study.network import Tie
from forecasting.study.study import Study
from forecasting.study.substation_names import current_names


def read_ties(source: Source, options: ReadOptions | None = None) -> TieRows:
    """Read which substations can take each other's load, from a CSV file or a workbook.

    Parameters
    ----------
    source : path or Upload
        With the columns ``substation``, ``neighbour`` and ``size``, or others such as ``from``,
        ``to`` and ``capacity (MVA)``. A size with no unit is in that of the peaks.
    options : ReadOptions, optional
        Settles what the file leaves open, such as its sheet or its decimal mark.

    Returns
    -------
    TieRows
        For `with_ties`. Its ``notices`` say how doubtful cells were read.
    """
    return tie_rows(read_plain(source, options, TIES))


def with_ties(study: Study, rows: TieRows) -> Study:
    r"""Give a study the ties that were read from a file, in place of any that it had.

    A tie works both ways, so a pair needs one row. A row with a size of zero is no tie.

    Parameters
    ----------
    study : Study
        It is not changed.
    rows : TieRows
        From `read_ties`.

    Returns
    -------
    Study

    Raises
    ------
    InputError
        If a name is unknown or is a supply point's, or if two rows give one pair different sizes.

    Examples
    --------
    >>> from forecasting import Upload, read_peaks
    >>> peaks = Upload("peaks.csv", b"month,North (MW),South (MW)\n2024-01,30,9\n2024-02,32,8")
    >>> rows = read_ties(Upload("ties.csv", b"from,to,MW\nNORTH,South,4"))
    >>> with_ties(Study(read_peaks(peaks).histories), rows).network.ties
    (Tie(first='North', second='South', size=4.0, unit='MW'),)
    """
    known = current_names(study)
    match, ties = matcher(known), dict[frozenset[str], Tie]()
    for place, row, cells in rows.records:
        with in_row(place, row):
            first, second = (
                known.get(match(cells[end]) or "", cells[end])
                for end in ("substation", "neighbour")
            )
            if cells["size"]:
                _add(ties, checked_tie(study, Tie(first, second, cells["size"], cells["unit"])))
    return having_ties(study, ties.values())


def having_ties(study: Study, ties: Iterable[Tie]) -> Study:
    """With these alone, and each pair once."""
    kept: dict[frozenset[str], Tie] = {}
    for tie in ties:
        _add(kept, tie)
    return replace(study, network=replace(study.network, ties=tuple(kept.values())))


def checked_tie(study: Study, tie: Tie) -> Tie:
    """With its unit stated, so that it keeps its meaning if the peaks come in another."""
    for end in (tie.first, tie.second):
        if study.network.is_supply_point(end):
            raise InputError(
                Message("{name} is a supply point. A tie joins two substations.", name=end)
            )
    own, other = (study.original(end).unit for end in (tie.first, tie.second))
    if own != other:
        raise InputError(Message("The two ends of a transfer must have the same unit."))
    unit = unit_named(tie.unit) if tie.unit else own
    convert_power(tie.size, unit, own, 1)
    return replace(tie, unit=unit)


def _add(ties: dict[frozenset[str], Tie], tie: Tie) -> None:
    earlier = ties.setdefault(frozenset((tie.first, tie.second)), tie)
    if (earlier.size, earlier.unit) != (tie.size, tie.unit):
        raise InputError(
            Message(
                "{first} and {second} are tied twice, with different sizes. A tie works both "
                "ways, so give one row with the most load that can move.",
                first=tie.first,
                second=tie.second,
            )
        )
