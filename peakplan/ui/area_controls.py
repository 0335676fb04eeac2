"""The Small areas page's files, settings and tables, and its link to the Model page."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from forecasting import ReadOptions, Upload
from forecasting.messages import Message
from forecasting.settings import MOST_YEARS
from forecasting.spatial import (
    AreaForecast,
    AreaSettings,
    Cells,
    Pole,
    Site,
    forecast_areas,
    held_out_errors,
    read_cells,
    read_curves,
    read_sites,
)
from forecasting.spatial.ceiling import crosses_kinds, with_ceiling
from forecasting.spatial.load_curves import HOURS, class_curves
from forecasting.spatial.settings import LAWS, TECHNIQUES
from forecasting.spatial.synthetic import SYNTHETIC_SITES, synthetic_town
from peakplan import background
from peakplan.examples import template
from peakplan.exports import csv_bytes
from peakplan.figures.areas import density_unit
from peakplan.language import local, t
from peakplan.tables import load_decimals, load_text, with_unit
from peakplan.ui import menu, session, show, uploading, widgets

# Smaller work is done sooner than another process could start.
_LARGE_FILE, _MANY_CELLS = 300_000, 2_000
_READERS: dict[str, Callable[..., Any]] = {
    "cells": read_cells,
    "sites": read_sites,
    "curves": read_curves,
}
_HEADINGS = {
    "cell": Message("Cell"),
    "class": Message("Class"),
    "first_year_over": Message("Passes capacity"),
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
_LOAD_HEADINGS |= {"saturation": Message("Saturation")}
_DECIMALS = {"offset_km": 2, "area_ha": 1, "planned_ha": 1, "usage_growth": 1, "customers": 0}
_DECIMALS |= {"saturation_factor": 2, "cell_error": 1, "area_error": 1, "total_error": 1}


@dataclass
class District:
    """What the page keeps. `result` is that of the inputs in `computed_for`."""

    cells: Cells | None = None
    sites: tuple[Site, ...] = ()
    synthetic: bool = False
    settings: AreaSettings = field(default_factory=AreaSettings)
    computed_for: tuple[Any, ...] = ()
    result: tuple[AreaForecast, pd.DataFrame] | None = None


def district() -> District:
    kept: District = session.state().kept.setdefault("areas", District())
    return kept


def _start_again(fresh: District) -> None:
    session.state().kept["areas"] = fresh
    session.reset_controls()


def _open_example() -> None:
    for name in _READERS:
        uploading.forget(name)
    _start_again(District(synthetic_town(), SYNTHETIC_SITES, synthetic=True))


def _read(name: str, files: tuple[Upload, ...], options: ReadOptions) -> Any:
    if len(files[0].content) > _LARGE_FILE:
        return background.start(_READERS[name], files[0], options).result()
    return _READERS[name](files[0], options)


def _template(name: str) -> bytes:
    if name != "curves":
        return template(name)
    classes = cells.classes if (cells := district().cells) else synthetic_town().classes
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
            uploading.uploader(name, label)
            with st.container(horizontal=True):
                show.download(t("Template"), _template(name), name, ".csv", type="tertiary")
                if name != "cells" and uploading.intake_of(name):
                    options: dict[str, Any] = {"key": f"remove-{name}", "type": "tertiary"}
                    st.button(t("Remove"), on_click=uploading.forget, args=(name,), **options)


def take_files() -> None:
    """Shows any problem with a file. The example's sites never serve a user's cells."""
    if cells := uploading.read("cells", partial(_read, "cells")):
        kept = district()
        _start_again(District(cells, settings=AreaSettings() if kept.synthetic else kept.settings))
    for name in ("sites", "curves"):
        uploading.read(name, partial(_read, name))


def _uploaded(name: str) -> Any:
    intake = uploading.intake_of(name)
    return intake.result if intake else None


def notices() -> list[Message]:
    return [notice for name in _READERS if (read := _uploaded(name)) for notice in read.notices]


def has_failed_file() -> bool:
    return any(intake.error for name in _READERS if (intake := uploading.intake_of(name)))


def result(cells: Cells) -> tuple[AreaForecast, pd.DataFrame]:
    """The forecast and its held-out errors, worked out again only when an input has changed."""
    kept, sites, curves = district(), _uploaded("sites"), _uploaded("curves")
    placed = sites.sites if sites else kept.sites
    shapes = dict(curves.by_class) if curves else {}
    inputs = kept.settings, placed, [(name, tuple(curve)) for name, curve in shapes.items()]
    if kept.result is None or kept.computed_for != inputs:
        with st.spinner(t("Working…")):
            forecast = _run(cells, forecast_areas, cells, placed, kept.settings, shapes)
            kept.result = forecast, _run(cells, held_out_errors, forecast)
        kept.computed_for = inputs
    return kept.result


def _run(cells: Cells, function: Callable[..., Any], *arguments: Any) -> Any:
    if len(cells.names) > _MANY_CELLS:
        return background.start(function, *arguments).result()
    return function(*arguments)


def _key(name: str) -> str:
    return session.key(f"areas-{name}")


def settings_controls() -> None:
    kept = district()
    now = kept.settings
    technique = widgets.choose(t("Technique"), TECHNIQUES, now.technique, key=_key("technique"))
    law = widgets.choose(t("Customer growth"), LAWS, now.law, key=_key("law"))
    with st.popover(t("Advanced"), width="stretch"), show.guard():
        years = st.number_input(t("Years ahead"), 1, MOST_YEARS, now.years, key=_key("years"))
        label = t("Change in load, low and high (± %)")
        spread = st.number_input(label, 0, 100, int(now.spread), 5, key=_key("spread"))
        label, hint = local(_HEADINGS["usage_growth"]), t("Automatic")
        usage = widgets.amount(label, now.usage_growth, "areas-usage", step=0.5, placeholder=hint)
        # One step at a time, so that a mistyped value holds back nothing else.
        kept.settings = replace(now, technique=technique, law=law, years=years, spread=spread)
        with show.guard():
            kept.settings = replace(kept.settings, usage_growth=usage)
        kept.settings = replace(kept.settings, poles=_poles(now.poles))


def _poles(poles: tuple[Pole, ...]) -> tuple[Pole, ...]:
    show.note(t("Urban poles draw growth. With none given, there is one at the centre of load."))
    labels = {"x": "x (km)", "y": "y (km)", "radius": t("Radius (km)"), "weight": t("Weight")}
    columns = {name: st.column_config.NumberColumn(label) for name, label in labels.items()}
    return widgets.edit_rows("poles", map(asdict, poles), columns, Pole, ("x", "y", "radius"))


def year_choice(years: list[int]) -> int:
    view = widgets.view(f"areas-year-{years[0]}-{years[-1]}")
    return st.slider(t("Year"), years[0], years[-1], years[-1], **view)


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
    if study is None:
        show.note(t("Load monthly peaks on the Data page to use this as their ceiling."))
        return
    names = {name: name for name in study.originals}
    likely = site.name if site.name in names else session.state().name
    name = widgets.choose(t("Substation"), names, likely, key=_key(f"target-{site.name}"))
    history, factor = study.case(name).history, None
    if crosses_kinds(unit, history.unit):
        key = f"areas-factor-{site.name}"
        factor = widgets.amount(t("Power factor"), site.power_factor, key, step=0.01)
    if st.button(t("Send to the Model page as the ceiling")):
        growth = with_ceiling(study.growth_of(name), history, load, unit, factor)
        session.state().study = study.assuming(name, growth=growth)
        session.select(name)
        ceiling = load_text(growth.ceiling or load, history.unit)
        st.success(show.plain(t("The ceiling of {name} is {load}.", name=name, load=ceiling)))
        menu.link("model")
