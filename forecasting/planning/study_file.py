"""A study as one file of plain JSON. docs/studies.md describes the format."""

import json
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from forecasting.arrays import Array
from forecasting.history import PeakHistory, Periods, month_number
from forecasting.inputs.period_labels import SEASONS
from forecasting.messages import InputError, Message
from forecasting.methods import check_options
from forecasting.planning.study import Study
from forecasting.seasons import check_seasons
from forecasting.units import unit_named

if TYPE_CHECKING:
    from pydantic import TypeAdapter

FORMAT = 2
_KIND = "peakplan-study"
_PARTS_OF_FORMAT_1 = (
    "histories",
    "name",
    "settings",
    "criterion",
    "economics",
    "assumptions",
    "transfers",
    "past_transfers",
    "scenario_spread",
    "notes",
)


@dataclass(frozen=True)
class _StoredHistory:
    substation: str
    start: int
    unit: str
    peaks: list[float | None]
    coverage: list[float | None] | None
    drivers: dict[str, list[float | None]]
    periods: Periods | None = None


@cache
def _adapters() -> dict[str, "TypeAdapter[Any]"]:
    from pydantic import TypeAdapter

    types: dict[str, Any] = {field.name: field.type for field in fields(Study)}
    del types["earlier_model"]  # the format says it
    types["histories"] = list[_StoredHistory]
    return {name: TypeAdapter(kind) for name, kind in types.items()}


def _listed(values: Array) -> list[float | None]:
    return np.where(np.isnan(values), np.array(None), values).tolist()


def _stored(history: PeakHistory) -> _StoredHistory:
    coverage = None if history.coverage is None else _listed(history.coverage)
    drivers = {name: _listed(values) for name, values in history.drivers.items()}
    peaks = _listed(history.peaks)
    return _StoredHistory(
        history.substation, history.start, history.unit, peaks, coverage, drivers, history.periods
    )


def _restored(stored: _StoredHistory) -> PeakHistory:
    if not 0 <= stored.start < month_number(10_000, 1):
        raise ValueError("start")
    if stored.coverage is not None and len(stored.coverage) != len(stored.peaks):
        raise ValueError("coverage")
    return PeakHistory(
        stored.substation,
        stored.start,
        np.array(stored.peaks, dtype=float),
        stored.unit and unit_named(stored.unit),
        None if stored.coverage is None else np.array(stored.coverage, dtype=float),
        {name: np.array(values, dtype=float) for name, values in stored.drivers.items()},
        stored.periods and _restored_periods(stored.periods),
    )


def _restored_periods(periods: Periods) -> Periods:
    """The reader's names for seasons become translatable again."""
    if not 1 <= periods.first_month <= 12:
        raise ValueError("periods")
    if periods.seasons:
        check_seasons(periods.seasons)
    named = (replace(one, name=SEASONS.get(one.name, one.name)) for one in periods.seasons)
    return replace(periods, seasons=tuple(named))


def dump_study(study: Study) -> bytes:
    values = {name: getattr(study, name) for name in _adapters()}
    values["histories"] = [_stored(history) for history in values.pop("histories")]
    content = {name: _adapters()[name].dump_python(v, mode="json") for name, v in values.items()}
    document = {"kind": _KIND, "format": FORMAT, **content}
    return json.dumps(document, ensure_ascii=False, allow_nan=False).encode()


def is_study(content: bytes) -> bool:
    """Whether a file is meant as a study, sound or not, and so is no table of peaks."""
    return content[:64].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")


def load_study(content: bytes) -> Study:
    try:
        document = json.loads(content)
        kind, version = document.pop("kind"), document.pop("format")
        if kind != _KIND or not isinstance(version, int) or version < 1:
            raise ValueError("kind")
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(
            Message("This is not a Peakplan study, or it was cut short. Download it again.")
        ) from error
    if version > FORMAT:
        raise InputError(
            Message(
                "This study is in format {found}, from a newer Peakplan; this one reads up to "
                "format {known}. Upgrade Peakplan to open it.",
                found=version,
                known=FORMAT,
            )
        )
    return _study_of(document, version)


def _study_of(document: dict[str, Any], version: int) -> Study:
    """What format 1 lacks takes its default."""
    part, values = "", {}
    needed = _PARTS_OF_FORMAT_1 if version == 1 else _adapters()
    try:
        # A part that is lost or misspelt would otherwise fall back on its default in silence.
        for part in dict.fromkeys([*needed, *document]):
            values[part] = _adapters()[part].validate_python(document[part], extra="forbid")
        part = "histories"
        values[part] = tuple(map(_restored, values[part]))
        study = Study(**values, earlier_model=version == 1)
        part = "settings"
        check_options(study.settings)
    except (ValueError, KeyError) as error:
        raise InputError(
            Message(
                "This study is damaged in its '{part}' part. Open an earlier copy.", part=part[:40]
            )
        ) from error
    return study
