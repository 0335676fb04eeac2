"""The Small areas page's files, settings and tables, and its link to the Forecast page."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from forecasting import ReadOptions, Upload
from forecasting.inputs.areas.cells import CELLS
from forecasting.inputs.areas.curves import CURVES
from forecasting.inputs.areas.sites import SITES
from forecasting.messages import Message
from forecasting.peaks.cells import HOURS
from forecasting.settings import MOST_YEARS
from forecasting.spatial import (
    AreaForecast,
    Pole,
    Road,
    Site,
    held_out_errors,
    read_cells,
    read_curves,
    read_sites,
)
from forecasting.spatial.ceiling import crosses_kinds, with_ceiling
from forecasting.spatial.inputs import AreaInputs, StoredCells, synthetic_inputs
from forecasting.spatial.load_curves import class_curves
from forecasting.spatial.settings import LAWS, TECHNIQUES
from forecasting.spatial.synthetic import synthetic_town
from peakplan.computing import background
from peakplan.examples import template
from peakplan.features.areas.figures import density_unit
from peakplan.shell import (
    grid,
    navigation,
    reading_controls,
    runtime,
    saving,
    session,
    show,
    supplement,
    uploading,
    views,
    widgets,
)
from peakplan.tables.exports import csv_bytes
from peakplan.tables.presenting import load_decimals, load_text, with_unit
from peakplan.wording.language import local, t
from peakplan.wording.numerals import field_text, read_number

# Smaller work is done sooner than another process could start.
_LARGE_FILE, _MANY_CELLS = 300_000, 2_000
_READERS: dict[str, Callable[..., Any]] = {
    "cells": read_cells,
    "sites": read_sites,
    "curves": read_curves,
}
_KINDS = {"cells": CELLS, "sites": SITES, "curves": CURVES}
_HEADINGS = {
    "cell": Message("Cell"),
    "x_km": Message("x (km)"),
    "y_km": Message("y (km)"),
    "relieved_to": Message("Relieved through"),
    "class": Message("Class"),
    "first_year_over": Message("Exceeds capacity"),
    "offset_km": Message("Site to centre (km)"),
    "area_ha": Message("Area (ha)"),
    "planned_ha": Message("Planned (ha)"),
    "usage_growth": Message("Growth per customer (% a year)"),
    "customers": Message("Customers"),
    "saturation_factor": Message("Saturation factor"),
    "technique": Message("Technique"),
    "law": Message("Customer growth"),
    "cell_error": Message("Error, cells (%)"),
    "area_error": Message("Error, service areas (%)"),
    "total_error": Message("Error, total (%)"),
    "areas_in_range": Message("Areas within low to high (%)"),
}
_LOAD_HEADINGS = {"low": Message("Low"), "high": Message("High")}
_LOAD_HEADINGS |= {
    "saturation": Message("Saturation"),
    "new_peak": Message("New substation's peak"),
}
_LOAD_HEADINGS |= {"peak_left": Message("Peak left")}
_DECIMALS = {"offset_km": 2, "area_ha": 1, "planned_ha": 1, "usage_growth": 1, "customers": 0}
_DECIMALS |= {"saturation_factor": 2, "cell_error": 1, "area_error": 1, "total_error": 1}


def inputs() -> AreaInputs:
    return supplement.held().areas


def _of_areas(how: Callable[[AreaInputs], AreaInputs]) -> supplement.Change:
    return lambda held: replace(held, areas=how(held.areas))


def _set(**fields: Any) -> supplement.Change:
    return _of_areas(lambda now: replace(now, settings=replace(now.settings, **fields)))


def _holds_own(name: str) -> bool:
    now = inputs()
    own = {"cells": now.cells and not now.synthetic, "sites": now.has_own_sites}
    return bool(own.get(name, now.curves))


def _open_example() -> None:
    for name in _READERS:
        uploading.forget(name)
    example = _of_areas(lambda _: synthetic_inputs())
    supplement.offer("cells", example, replaces_work=any(map(_holds_own, _READERS)))


def _take(name: str, read: Any) -> None:
    changes: dict[str, Callable[[AreaInputs], AreaInputs]] = {
        "cells": lambda now: now.with_cells(StoredCells.of(read)),
        "sites": lambda now: replace(now, sites=read.sites),
        "curves": lambda now: now.with_curves(read.by_class),
    }
    supplement.take_file(name, _of_areas(changes[name]), replaces_work=_holds_own(name))


def _remove(name: str) -> None:
    nothing: dict[str, Any] = {name: ()}
    supplement.offer(name, _of_areas(lambda now: replace(now, **nothing)), replaces_work=False)


def _read(name: str, files: tuple[Upload, ...], options: ReadOptions) -> Any:
    if len(files[0].content) > _LARGE_FILE:
        return background.run(_READERS[name], files[0], options)
    return _READERS[name](files[0], options)


def _template(name: str) -> bytes:
    if name != "curves":
        return template(name)
    classes = cells.classes if (cells := inputs().cells) else synthetic_town().classes
    curves = pd.DataFrame(class_curves(classes, {})[0].T.round(2), HOURS, list(classes))
    return csv_bytes(curves.reset_index(names="hour"))


def sources() -> None:
    st.button(t("Open the synthetic example"), on_click=_open_example)
    labels = {
        "cells": t("Cells: land use, customers and demand"),
        "sites": t("Substation sites (optional)"),
        "curves": t("Daily curves by class (optional)"),
    }
    for column, (name, label) in zip(st.columns(3), labels.items(), strict=True):
        with column, st.container(gap=None):
            reader = uploading.remembering(name, _KINDS[name], partial(_read, name))
            uploading.uploader(name, label, reader=reader, then=partial(_take, name))
            with st.container(horizontal=True):
                show.download(t("Template"), _template(name), name, ".csv", type="tertiary")
                if name != "cells" and (_holds_own(name) or uploading.intake_of(name)):
                    options: dict[str, Any] = {"key": f"remove-{name}", "type": "tertiary"}
                    st.button(t("Remove"), on_click=_remove, args=(name,), **options)
    for name, kind in _KINDS.items():
        reading_controls.folded(name, kind)


def questions() -> None:
    supplement.questions("cells", t("Replace the district that is loaded?"))
    supplement.questions("sites", t("Replace the substation sites?"))
    supplement.questions("curves", t("Replace the daily curves?"))


def _uploaded(name: str) -> Any:
    intake = uploading.intake_of(name)
    return intake.result if intake else None


def notices() -> list[Message]:
    return [notice for name in _READERS if (read := _uploaded(name)) for notice in read.notices]


def has_failed_file() -> bool:
    return any(intake.error for name in _READERS if (intake := uploading.intake_of(name)))


def result() -> tuple[AreaForecast, pd.DataFrame]:
    """The forecast and its held-out errors."""
    return supplement.worked_out("areas", _result, inputs())


def _result(given: AreaInputs) -> tuple[AreaForecast, pd.DataFrame]:
    if given.cells and len(given.cells.names) > _MANY_CELLS:
        forecast = background.run(given.forecast)
        return forecast, background.run(held_out_errors, forecast)
    forecast = given.forecast()
    return forecast, held_out_errors(forecast)


def settings_controls() -> None:
    now = inputs().settings
    label = t("Technique")
    widgets.choice(
        label,
        supplement.bind(
            "areas-technique", now.technique, lambda technique: _set(technique=technique)
        ),
        TECHNIQUES,
    )
    widgets.choice(
        t("Customer growth"), supplement.bind("areas-law", now.law, lambda law: _set(law=law)), LAWS
    )
    with st.popover(t("Advanced"), width="stretch"), show.guard():
        widgets.number(
            t("Years ahead"),
            supplement.bind("areas-years", now.years, lambda years: _set(years=years)),
            1,
            MOST_YEARS,
            step=1,
        )
        widgets.number(
            t("Change in load, low and high (± %)"),
            supplement.bind("areas-spread", now.spread, lambda spread: _set(spread=spread)),
            step=5.0,
        )
        widgets.number(
            local(_HEADINGS["usage_growth"]),
            supplement.bind("areas-usage", now.usage_growth, lambda rate: _set(usage_growth=rate)),
            step=0.5,
            placeholder=t("Automatic"),
            blank=True,
        )


def pull_controls() -> None:
    _poles(inputs().settings.poles)
    _roads(inputs().settings.roads)


def _poles(poles: tuple[Pole, ...]) -> None:
    show.note(t("Urban poles draw growth. With none given, there is one at the centre of load."))
    labels = {"x": "x (km)", "y": "y (km)", "radius": t("Radius (km)"), "weight": t("Weight")}
    columns = {name: st.column_config.NumberColumn(label) for name, label in labels.items()}
    grid.table(
        "poles",
        poles,
        columns,
        Pole,
        ("x", "y", "radius"),
        lambda study, typed: supplement.on_study(_set(poles=typed))(study),
        fleet_wide=True,
    )


def _roads(roads: tuple[Road, ...]) -> None:
    show.note(t("Roads draw growth along them. Give each straight stretch its two ends."))
    labels = {"x": "x (km)", "y": "y (km)", "to_x": t("To x (km)"), "to_y": t("To y (km)")}
    labels |= {"radius": t("Radius (km)"), "weight": t("Weight")}
    grid.table(
        "roads",
        roads,
        {name: st.column_config.NumberColumn(label) for name, label in labels.items()},
        Road,
        ("x", "y", "to_x", "to_y", "radius"),
        lambda study, typed: supplement.on_study(_set(roads=typed))(study),
        fleet_wide=True,
    )


def year_choice(years: list[int]) -> int:
    bound = views.choice("areas-year", years, years[-1])
    return int(widgets.slider(t("Year"), bound, years[0], years[-1]))


def table(full: pd.DataFrame, columns: str, name: str, unit: str, rows: int | None = None) -> None:
    """Shows some `columns` and `rows` under their headings. The download has them all."""
    shown = full[columns.split()][:rows].round(_DECIMALS)
    loads = [column for column in shown if column in {"peak", "capacity", *_LOAD_HEADINGS}]
    shown = shown.round(dict.fromkeys(loads, load_decimals(shown[loads])))
    headings: dict[str, str] = dict(_HEADINGS)
    headings |= {key: with_unit(local(text), unit) for key, text in _LOAD_HEADINGS.items()}
    headings["demand_index"] = with_unit(t("Demand index"), density_unit(unit))
    show.table(shown.rename(columns=headings), name, unit, full=full, first_month=1)


def ceiling_controls(site: Site, load: float, unit: str) -> None:
    study = session.state().study
    if study is None or not study.histories:
        show.note(t("Load monthly peaks on the Data page to use this as their ceiling."))
        return
    names = {name: name for name in study.originals}
    likely = site.name if site.name in names else session.state().name
    view = widgets.view(f"areas-target-{hash((site.name, likely, *names))}")
    name = widgets.choose(t("Substation"), names, likely, **view)
    history = study.case(name).history
    key = f"areas-factor-{site.name}-{site.power_factor}"
    if crosses_kinds(unit, history.unit):
        st.text_input(t("Power factor"), field_text(site.power_factor), key=key)

    @saving.action
    def send() -> None:
        # Read now, as the factor may have been typed just before the click.
        text = runtime.values()[key].strip() if crosses_kinds(unit, history.unit) else ""
        typed = read_number(text, 0, 1) if text else None
        growth = with_ceiling(session.study().growth_of(name), history, load, unit, typed)
        session.apply(lambda now: now.assuming(name, growth=growth))
        session.select(name)

    st.button(t("Send to the Forecast page as the ceiling"), key="areas-send", on_click=send)
    if (ceiling := study.growth_of(name).ceiling) is not None:
        text = t(
            "The ceiling of {name} is {load}.", name=name, load=load_text(ceiling, history.unit)
        )
        st.info(show.plain(text))
        navigation.link("forecast")
