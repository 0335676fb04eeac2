"""A study as one file of plain JSON. docs/studies.md describes the format."""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields, replace
from functools import cache
from itertools import cycle
from types import GenericAlias
from typing import TYPE_CHECKING, Any, get_type_hints

import numpy as np

from forecasting.inputs.reading.cells.period_labels import SEASONS
from forecasting.messages import InputError, Message
from forecasting.methods import check_options
from forecasting.numerics.arrays import Array
from forecasting.peaks.climate import Climate
from forecasting.peaks.history import PeakHistory, Periods, month_number
from forecasting.peaks.seasons import check_seasons
from forecasting.peaks.units import unit_named
from forecasting.study.ratings import has_price
from forecasting.study.study import Study

if TYPE_CHECKING:
    from pydantic import TypeAdapter

FORMAT = 3
_KIND = "peakplan-study"
_SAID_BY_FORMAT = ("earlier_model", "earlier_pricing")
PARTS = tuple(field.name for field in fields(Study) if field.name not in _SAID_BY_FORMAT)
MOST_MEGABYTES = 100
MOST_BYTES = MOST_MEGABYTES * 1_000_000


def _keys(plain: str, **nested: Any) -> dict[str, Any]:
    return dict.fromkeys(plain.split()) | nested


# What format 1 held, which never changes. Whatever a study has beyond it takes its default there.
_EVERY = object()  # stands for each key of a mapping
_GROWTH_1 = _keys("trend ceiling horizon_points driver", rate=_keys("central low high"))
_ASSUMPTIONS_1 = _keys(
    "load_duration notes",
    growth=_GROWTH_1,
    ratings=[_keys("normal firm unit power_factor season year transformers")],
    changes=[_keys("name size year month ramp_years coincidence probability")],
    alternatives=[_keys("name size year cost")],
    edits=[_keys("action first last reason value")],
)
_FORMAT_1 = _keys(
    "name scenario_spread notes",
    histories=[_keys("substation start unit peaks coverage drivers")],
    settings=_keys(
        "method years first_month interval seed options",
        seasons=[_keys("name months")],
        growth=_GROWTH_1,
    ),
    criterion=_keys("normal_risk firm_risk lead_years"),
    economics=_keys("discount_rate overload_cost"),
    assumptions={_EVERY: _ASSUMPTIONS_1},
    transfers=[_keys("source target size year month")],
    past_transfers=[_keys("source target year month")],
)
# What format 2 lacks, as paths in which * stands for a substation's name.
_ADDED_IN_3 = {
    "criterion.standard",
    "criterion.tolerance",
    "economics.full_spread",
    "assumptions.*.closed",
    "assumptions.*.changes.status",
    "assumptions.*.override",
    "assumptions.*.thermal.yearly_ambient",
    "assumptions.*.thermal.adopted",
    "end_uses.climate",
    "end_uses.latitude",
    "assumptions.*.former_names",
    "assumptions.*.summed_names",
    "summer_stated",
    "assumptions.*.ratings.security",
    "planning_date",
    "poe_range",
    "approvals",
    "network",
    "own_forecasts.data_end",
}


@dataclass(frozen=True)
class _StoredClimate:
    start: int
    extremes: list[float | None]
    daily: list[float | None] | None


@dataclass(frozen=True)
class _StoredHistory:
    substation: str
    start: int
    unit: str
    peaks: list[float | None]
    coverage: list[float | None] | None
    drivers: dict[str, list[float | None]]
    periods: Periods | None = None
    non_coincident: bool = False
    climate: _StoredClimate | None = None


@cache
def _adapters() -> dict[str, "TypeAdapter[Any]"]:
    """Each takes its part in a list of one, through which the settings reach nested classes."""
    from pydantic import ConfigDict, TypeAdapter

    types = get_type_hints(Study, include_extras=True) | {"histories": list[_StoredHistory]}
    config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")
    listed: dict[str, Any] = {name: GenericAlias(list, types[name]) for name in PARTS}
    return {name: TypeAdapter(kind, config=config) for name, kind in listed.items()}


def _listed(values: Array) -> list[float | None]:
    return np.where(np.isnan(values), np.array(None), values).tolist()


def _stored(history: PeakHistory) -> _StoredHistory:
    coverage = None if history.coverage is None else _listed(history.coverage)
    drivers = {name: _listed(values) for name, values in history.drivers.items()}
    peaks = _listed(history.peaks)
    return _StoredHistory(
        history.substation,
        history.start,
        history.unit,
        peaks,
        coverage,
        drivers,
        history.periods,
        history.non_coincident,
        _stored_climate(history.climate) if history.climate else None,
    )


def _stored_climate(climate: Climate) -> _StoredClimate:
    daily = None if climate.daily is None else _listed(climate.daily.ravel())
    return _StoredClimate(climate.start, _listed(climate.extremes.ravel()), daily)


def _restored_climate(stored: _StoredClimate) -> Climate:
    if not 0 <= stored.start < month_number(10_000, 1):
        raise ValueError("climate")
    extremes = np.array(stored.extremes, dtype=float).reshape(-1, 2)
    if stored.daily is None:
        return Climate(stored.start, extremes)
    daily = np.array(stored.daily, dtype=float).reshape(len(extremes), 2, 4)
    return Climate(stored.start, extremes, daily)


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
        stored.non_coincident,
        _restored_climate(stored.climate) if stored.climate else None,
    )


def _restored_periods(periods: Periods) -> Periods:
    """The reader's names for seasons become translatable again."""
    if not 1 <= periods.first_month <= 12:
        raise ValueError("periods")
    if periods.seasons:
        check_seasons(periods.seasons)
    named = (
        replace(season, name=SEASONS.get(season.name, season.name)) for season in periods.seasons
    )
    return replace(periods, seasons=tuple(named))


def _plain(part: str, value: Any) -> Any:
    return _adapters()[part].dump_python([value], mode="json")[0]


def dump_part(study: Study, part: str) -> bytes:
    """One of `PARTS` as JSON, so that a store need write only those that change."""
    value = getattr(study, part)
    if part == "histories":
        value = [_stored(history) for history in value]
    text = json.dumps(_plain(part, value), ensure_ascii=False, allow_nan=False)
    return text.encode(errors="backslashreplace")


def join_parts(parts: Mapping[str, bytes], version: int = FORMAT) -> bytes:
    named = b"".join(b', "%b": %b' % (name.encode(), part) for name, part in parts.items())
    return b'{"kind": "%b", "format": %d%b}' % (_KIND.encode(), version, named)


def dump_study(study: Study) -> bytes:
    """Write a study as the content of a .peakplan file.

    Parameters
    ----------
    study : Study
        Any study that is small enough to open again. A larger one raises `InputError`.

    Returns
    -------
    bytes
        JSON, in the latest format.

    Examples
    --------
    >>> from forecasting import read_peaks
    >>> from forecasting.planning import Study, dump_study, load_study
    >>> study = Study(read_peaks("data/cfe_substation.csv").histories)
    >>> (name,) = study.originals
    >>> load_study(dump_study(study)) == study
    True
    """
    content = join_parts({part: dump_part(study, part) for part in PARTS})
    check_size(len(content))
    return content


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(
            Message(
                "A study file may hold at most {most} MB, and this study is larger. Split the "
                "fleet, or leave out the daily and hourly readings.",
                most=MOST_MEGABYTES,
            )
        )


def is_study(content: bytes) -> bool:
    """Whether a file is meant as a study, sound or not, and so is no table of peaks."""
    return content[:64].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")


def stored_approvals(content: bytes) -> list[tuple[str, str]]:
    """Each approval's name and packed results, without opening the study. Other files have none."""
    try:
        return [(plan["name"], plan["packed_results"]) for plan in json.loads(content)["approvals"]]
    except (ValueError, KeyError, TypeError, RecursionError):
        return []


def load_study(content: bytes) -> Study:
    """Open a study that this or any earlier release wrote.

    Parameters
    ----------
    content : bytes
        The whole of a .peakplan file. A damaged or newer one raises `InputError`.

    Returns
    -------
    Study
        Whatever an older format lacks has its default.
    """
    check_size(len(content))
    return parse_study(content)


def parse_study(content: bytes) -> Study:
    """Of any size: for what Peakplan has stored itself."""
    try:
        document = json.loads(content)
        kind, version = document.pop("kind"), document.pop("format")
        if kind != _KIND or type(version) is not int or version < 1:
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
    """What an older format lacks takes its default."""
    part, values = "", {}
    later = _ADDED_IN_3 if version == 2 else set()
    needed = _FORMAT_1 if version == 1 else [name for name in PARTS if name not in later]
    try:
        # A part that is lost or misspelt would otherwise fall back on its default in silence.
        for part in dict.fromkeys([*needed, *document]):
            (values[part],) = _adapters()[part].validate_python([document[part]], extra="forbid")
            whole = _FORMAT_1.get(part) if version == 1 else _plain(part, values[part])
            _check_whole(document[part], whole, part, later)
        part = "histories"
        values[part] = tuple(map(_restored, values[part]))
        study = Study(**values, earlier_model=version == 1)
        if version < 3 and _is_priced(study):
            study = replace(study, earlier_pricing=True)
        part = "settings"
        check_options(study.settings)
    except (ValueError, KeyError, TypeError, OverflowError) as error:
        raise InputError(
            Message(
                "This study is damaged in its '{part}' part. Open an earlier copy.", part=part[:40]
            )
        ) from error
    return study


def _is_priced(study: Study) -> bool:
    own = (rating for said in study.assumptions.values() for rating in said.ratings)
    return has_price(study.economics, own)


def _check_whole(found: Any, whole: Any, path: str, later: Collection[str]) -> None:
    """Raises KeyError unless `found` has every key of `whole`, but for those added `later`."""
    if isinstance(found, dict) and isinstance(whole, dict):
        expected = dict.fromkeys(found, whole[_EVERY]) if _EVERY in whole else whole
        for key, inner in expected.items():
            below = f"{path}.{'*' if path == 'assumptions' else key}"
            if below not in later:
                _check_whole(found[key], inner, below, later)
    elif isinstance(found, list) and isinstance(whole, list) and {dict, list} & {*map(type, whole)}:
        for item, inner in zip(found, cycle(whole)):
            _check_whole(item, inner, path, later)
