"""Every place in a study that names a substation. A new stored field that does so is added here."""

from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from forecasting.peaks.weather import Weather
from forecasting.shortterm.stored import Meters
from forecasting.spatial.inputs import AreaInputs
from forecasting.study.alternatives import Alternative
from forecasting.study.study import Study

Record = TypeVar("Record")


def following(study: Study, old: str, new: str | None) -> Study:
    """The study with `new` wherever it says `old`, or without what says `old` if `new` is None.

    Where `new` is another substation that has the same thing, such as a history, its own stays.
    Whatever would join a substation to itself is dropped. An approved plan never changes, so it
    keeps the old name, which `current_names` matches.
    """

    def named(name: str) -> str | None:
        return new if name == old else name

    def owned(
        records: Iterable[Record],
        field: str = "substation",
        slot: Callable[[Record], Hashable] = lambda _: None,
    ) -> tuple[Record, ...]:
        held = [(getattr(record, field), record) for record in records]
        taken = {slot(record) for name, record in held if name == new}
        return tuple(
            _with(record, **{field: new}) if name == old else record
            for name, record in held
            if name != old or (new is not None and slot(record) not in taken)
        )

    def joining(records: Iterable[Record], *ends: str) -> tuple[Record, ...]:
        moved = ((record, {end: named(getattr(record, end)) for end in ends}) for record in records)
        return tuple(
            _with(record, **names)
            for record, names in moved
            if len(set(names.values()) - {None}) == len(ends)
        )

    def metered(readings: Meters) -> Meters:
        meters = owned(readings.meters)
        return replace(readings, meters=meters) if meters else Meters()

    def mapped(areas: AreaInputs) -> AreaInputs:
        if new is None:  # the map has its own list of sites, and its cells still need one
            return areas
        cells = areas.cells and replace(
            areas.cells, served_by=tuple(new if n == old else n for n in areas.cells.served_by)
        )
        return replace(areas, cells=cells, sites=owned(areas.sites, "name"))

    said = {name: own for name, own in study.assumptions.items() if name != old}
    if new is not None and new not in study.site_names:
        said[new] = study.of(old)
    held = study.supplement
    return replace(
        study,
        histories=owned(study.histories),
        assumptions={
            name: replace(own, alternatives=_alternatives(own.alternatives, name, named))
            for name, own in said.items()
        },
        transfers=joining(study.transfers, "source", "target"),
        past_transfers=joining(study.past_transfers, "source", "target"),
        network=study.network.following(old, new),
        own_forecasts=owned(study.own_forecasts, slot=lambda forecast: forecast.made),
        weather=study.weather and _weather(study, study.weather, named),
        supplement=replace(
            held,
            readings=metered(held.readings),
            daily=replace(
                held.daily, own=metered(held.daily.own), outages=owned(held.daily.outages)
            ),
            hourly=replace(held.hourly, own=metered(held.hourly.own)),
            areas=mapped(held.areas),
        ),
    )


def current_names(study: Study, names: Collection[str] | None = None) -> dict[str, str]:
    """For each name that a site has or had, its name now. By default, of those with peaks."""
    names = study.originals if names is None else names
    earlier = {
        former: name
        for name in names
        for former in (*study.of(name).former_names, *study.of(name).summed_names)
    }
    return earlier | {name: name for name in names}


def _with(record: Any, **changed: Any) -> Any:
    return replace(record, **changed)


def _alternatives(
    stages: tuple[Alternative, ...], owner: str, named: Callable[[str], str | None]
) -> tuple[Alternative, ...]:
    """A transfer with nowhere to go is dropped, and so is each stage that waits for it."""
    lost = {stage.name for stage in stages if stage.target and named(stage.target) in (None, owner)}
    for _ in stages:
        lost |= {stage.name for stage in stages if stage.after and stage.after in lost}
    return tuple(
        replace(stage, target=named(stage.target) or "")
        for stage in stages
        if stage.name not in lost
    )


def _weather(study: Study, weather: Weather, named: Callable[[str], str | None]) -> Weather:
    """Temperatures may be tied to a substation by no more than the heading of their column."""
    columns = study.weather_columns
    wanted = {new: column for name, column in columns.items() if (new := named(name))}
    wanted |= {name: column for name, column in columns.items() if named(name) == name}
    weather = replace(
        weather, links=tuple(link for link in weather.links if named(link[0]) == link[0])
    )
    names = tuple(dict.fromkeys(filter(None, map(named, study.originals))))
    if weather.assigned(names) == wanted:
        return weather
    return replace(weather, links=tuple((dict(weather.links) | wanted).items()))
