"""The register of loads: every substation's block loads, seen and updated as one list."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, fields, replace
from typing import Any

import pandas as pd

from forecasting.inputs import ReadOptions, Source
from forecasting.inputs.loads import read_loads
from forecasting.inputs.options import listing
from forecasting.inputs.records import Record, in_row
from forecasting.messages import InputError, Message, plural
from forecasting.peaks.names import loosely, matches
from forecasting.peaks.units import (
    POWER,
    REAL_POWER,
    USUAL_POWER_FACTOR,
    convert_power,
    unit_named,
)
from forecasting.risk.entry_years import check_load_year
from forecasting.risk.load_changes.entry import check_entry
from forecasting.study.load_changes import LOAD_STATUSES, LoadChange
from forecasting.study.study import Study
from forecasting.study.substation_names import current_names

Entry = tuple[str, LoadChange]
_COLUMNS = ["substation", "name", "size", "unit", "year", "month", "status", "probability"]
_COLUMNS += ["ramp_years", "coincidence"]


def entries(study: Study) -> tuple[Entry, ...]:
    """Each load with its substation, in order of substation."""
    known = sorted(study.assumptions.keys() & set(load_sites(study)))
    return tuple((name, load) for name in known for load in study.of(name).changes)


def load_sites(study: Study) -> list[str]:
    """The names at which a load can be entered."""
    return list(study.site_names)


def with_entries(study: Study, listed: Iterable[Entry]) -> Study:
    """With these in place of the whole register."""
    loads: dict[str, list[LoadChange]] = {name: [] for name, _ in entries(study)}
    for name, load in listed:
        study.original(name)
        loads.setdefault(name, []).append(load)
    said = {name: replace(study.of(name), changes=tuple(own)) for name, own in loads.items()}
    return replace(study, assumptions={**study.assumptions, **said})


def load_register(study: Study) -> pd.DataFrame:
    """List the block loads of every substation, in the layout that `with_loads` reads.

    Parameters
    ----------
    study : Study

    Returns
    -------
    pandas.DataFrame
        A row for each load: its ``substation``, its ``unit`` and the fields of `LoadChange`.
        The ``probability`` is blank where it is that of the status, so that it follows a status
        that is changed in the file.
    """
    rows = [
        asdict(load)
        | {"substation": name, "unit": study.original(name).unit}
        | {"probability": load.own_probability}
        for name, load in entries(study)
    ]
    return pd.DataFrame(rows, columns=_COLUMNS).astype({"probability": float})


def with_loads(
    study: Study, source: Source, options: ReadOptions | None = None
) -> tuple[Study, tuple[Message, ...]]:
    """Enter a file's loads in the register, or update those of the same substation and name.

    A load that the file does not name stays, and so does a field for which it has no column.

    Parameters
    ----------
    study : Study
        It is not changed.
    source : path or Upload
        A CSV file or a workbook with the columns substation, name, size, year and status, in
        English or Spanish. It may have a unit, a power factor and any other field of `LoadChange`.
    options : ReadOptions, optional
        Settles what the file leaves open, such as its sheet or its decimal mark.

    Returns
    -------
    study : Study
        A copy with the loads.
    notices : tuple of Message
        How many loads were added and updated, and what was assumed.

    Raises
    ------
    InputError
        If a row has an unknown substation or status, or a year out of line with the peaks. The
        message gives the row.

    Examples
    --------
    >>> import numpy as np
    >>> from forecasting import PeakHistory, Upload
    >>> study = Study((PeakHistory("North", 12 * 2020, np.full(24, 30.0), "MW"),))
    >>> text = b"substation,name,size (kW),year,status\\nNorth,Mill,2500,2027,offered"
    >>> (load,) = with_loads(study, Upload("loads.csv", text))[0].of("North").changes
    >>> load.size, load.probability
    (2.5, 0.5)
    """
    stated = read_loads(source, options)
    register, notices = list(entries(study)), list(stated.notices)
    held: dict[tuple[str, str], list[int]] = {}
    for at, (name, load) in enumerate(register):
        held.setdefault((name, loosely(load.name)), []).append(at)
    before, updated = len(register), 0
    for key, records in _by_load(study, stated.records).items():
        places, name = held.get(key, []), key[0]
        _check_namesakes(name, records, len(places))
        for number, record in enumerate(records):
            old = register[places[number]][1] if places else None
            with in_row(record.place, record.row):
                load = _load(study, name, record.cells, old, stated.fields)
                if old is None or old.year != load.year:
                    check_load_year(study, name, load)
            notices += _assumed(study.original(name).unit, record.cells, load)
            if places:
                register[places[number]] = name, load
                updated += load != old
            else:
                register.append((name, load))
    check_entry(study, changed := with_entries(study, register))
    added = len(register) - before
    count = plural(
        added,
        Message(
            "The file adds 1 load, updates {updated} and leaves {same} unchanged.",
            updated=updated,
            same=len(stated.records) - added - updated,
        ),
        Message(
            "The file adds {added} loads, updates {updated} and leaves {same} unchanged.",
            added=added,
            updated=updated,
            same=len(stated.records) - added - updated,
        ),
    )
    return changed, (count, *dict.fromkeys(notices))


def _by_load(study: Study, records: Sequence[Record]) -> dict[tuple[str, str], list[Record]]:
    """Under the study's name for each substation, and the load's name apart from its spelling."""
    known = current_names(study) | {name: name for name in load_sites(study)}
    found: dict[tuple[str, str], list[Record]] = {}
    for record in records:
        written = record.cells["substation"]
        if written not in known and (spelt := matches([written], known)):
            known[written] = known[spelt[written]]
        with in_row(record.place, record.row):
            study.original(name := known.get(written, written))
        found.setdefault((name, loosely(record.cells["name"])), []).append(record)
    return found


def _check_namesakes(name: str, records: Sequence[Record], held: int) -> None:
    """Loads that share a name in the study can still be updated, by as many rows in their order."""
    if len(records) != max(held, 1):
        with in_row(records[-1].place, records[-1].row):
            raise InputError(
                Message(
                    "More than one load at {name} is called '{load}', in the study or in the file "
                    "(rows: {rows}). Give each a name of its own.",
                    name=name,
                    load=records[0].cells["name"],
                    rows=listing(record.row for record in records),
                )
            )


def _load(
    study: Study, name: str, cells: Mapping[str, Any], old: LoadChange | None, given: frozenset[str]
) -> LoadChange:
    if not cells.keys() & {"status", "probability"}:
        raise InputError(
            Message("Give its status, which is one of: {known}.", known=", ".join(LOAD_STATUSES))
        )
    kept = {key: value for key, value in asdict(old).items() if key not in given} if old else {}
    if old and cells.get("status", old.status) != old.status:
        kept.pop("probability", None)
    stated = {field.name: cells[field.name] for field in fields(LoadChange) if field.name in cells}
    stated["size"] = _size(study.original(name).unit, cells)
    if not float(ramp := cells.get("ramp_years", 1)).is_integer():
        raise InputError(Message("'{column}' must be a whole number.", column="ramp_years"))
    if "ramp_years" in cells:
        stated["ramp_years"] = int(ramp)
    if "planning_year" in cells:
        first = study.settings_of(name).first_month
        stated["year"] += stated.setdefault("month", first) < first
    return LoadChange(**(kept | stated))


def _size(to: str, cells: Mapping[str, Any]) -> float:
    unit, factor = cells["unit"], cells.get("power_factor", USUAL_POWER_FACTOR)
    if unit and not to:
        raise InputError(
            Message(
                "The size is in {unit}, but the peaks have no unit. Give them one, or leave it "
                "out here.",
                unit=unit,
            )
        )
    size: float = cells["size"]
    return size if unit in ("", to) else round(convert_power(size, unit_named(unit), to, factor), 9)


def _assumed(to: str, cells: Mapping[str, Any], load: LoadChange) -> Iterable[Message]:
    unit = cells["unit"]
    crosses = unit in POWER and (unit in REAL_POWER) != (to in REAL_POWER)
    if crosses and "power_factor" not in cells:
        yield Message(
            "Sizes in {unit} were turned into {to} at a power factor of {factor:g}. Add a column "
            "power factor to give another.",
            unit=unit,
            to=to,
            factor=USUAL_POWER_FACTOR,
        )
    if load.status not in ("", "offered") and load.own_probability is not None:
        yield Message(
            "'{name}' has the status {status}, but counts with its own probability of {chance:g}.",
            name=load.name,
            status=LOAD_STATUSES[load.status].label,
            chance=load.probability,
        )
