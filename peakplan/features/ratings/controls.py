"""Controls for the ratings and the planning criterion."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from statistics import mode
from typing import Any

import streamlit as st

from forecasting import InputError
from forecasting.inputs.reading.ratings.amounts import transformer_sizes
from forecasting.messages import Message
from forecasting.peaks.units import USUAL_POWER_FACTOR, needs_factor
from forecasting.planning import Case, Rating, Study
from forecasting.risk.cyclic.adoption import is_adopted
from forecasting.risk.schedule import conflicts
from forecasting.study.rating_fields import RATING_FIELDS, RatingField
from peakplan.computing import results
from peakplan.features.ratings import standard
from peakplan.figures.forecast import add_modelled, fan
from peakplan.shell import fields, grid, session, show, widgets
from peakplan.shell.binding import Bound, Group, scoped
from peakplan.tables.presenting import is_firm_only
from peakplan.wording.language import local, season_name, t

UNITS = ("MW", "MVA", "kW", "kVA")
_FIRST_COLUMNS = ("year", "season", "normal", "firm", "transformers", "unit", "power_factor")


def is_simple(ratings: tuple[Rating, ...]) -> bool:
    return len(ratings) < 2 and not any(r.season or r.year or r.transformers for r in ratings)


def _peaks_unit() -> str:
    return session.study().original(session.state().name).unit


def _simple_fields() -> Group:
    substation, own_unit = session.state().name, _peaks_unit()

    def cells(study: Study) -> dict[str, Any]:
        ratings = study.of(substation).ratings
        if not is_simple(ratings):  # typed into a page that an undo had already outdated
            raise InputError(Message("These ratings are detailed. Change them in their table."))
        blank = {"normal": None, "firm": None, "unit": own_unit, "power_factor": None}
        return asdict(ratings[0]) if ratings else blank

    def change(study: Study, typed: dict[str, Any]) -> Study:
        wanted, rated = cells(study) | typed, study.of(substation).ratings
        if wanted["normal"] is None and wanted["firm"] is None:
            return study.assuming(substation, ratings=()) if rated else study
        if "unit" in typed and needs_factor(wanted["unit"], own_unit):
            wanted["power_factor"] = wanted["power_factor"] or USUAL_POWER_FACTOR
        return study.assuming(substation, ratings=(Rating(**wanted),))

    return Group("rating", cells(session.study()), change)


def simple_rating() -> None:
    """One installed capacity, which is enough to start."""
    rating, own_unit = _simple_fields(), _peaks_unit()
    left, right = st.columns([5, 4])
    with left:
        widgets.number(t("Capacity"), rating["normal"], blank=True)
    units = {unit: unit or t("Same as the peaks") for unit in (*UNITS, own_unit)}
    with right:
        shown = rating["unit"]._replace(value=rating["unit"].value or own_unit)
        unit = widgets.choice(t("Unit"), shown, units)
    if needs_factor(unit, own_unit):
        widgets.number(t("Power factor"), rating["power_factor"], 0.1, 1.0, step=0.01, blank=True)
    text = t("What can be carried with the largest transformer out (N-1).")
    widgets.number(
        t("Firm capacity"), rating["firm"], blank=True, help=text, placeholder=t("Optional")
    )
    show.unused(rating.refusal)
    _cyclic_note()


def _cyclic_note() -> None:
    if is_adopted(session.study(), session.state().name):
        show.note(t("The cyclic rating is adopted, and stands in for today's capacities."))


def detail_switch() -> bool:
    """Whether to show the table. It stays while it holds what the simple controls cannot show."""
    kept, name = session.state().kept, scoped("detailed", fleet_wide=False)
    needed = not is_simple(session.assumptions().ratings) or grid.has_unused_rows("ratings")
    kept[name] = needed or kept.get(name, False)
    wanted = Bound(name, kept[name], lambda on: kept.update({name: on}))
    text = t("By season, with dated upgrades, or from a list of transformers.")
    return bool(widgets.toggle(t("Detailed ratings"), wanted, help=text, disabled=needed))


def _column(described: RatingField, ratings: Sequence[Rating]) -> Any:
    config, label = st.column_config, local(described.short_label or described.label)
    text = local(described.help) if described.help else None
    text = text or (t("Leave it blank to use the study's value.") if described.of_study else None)
    if described.name == "year":
        return widgets.year_column(label, [rating.year for rating in ratings], help=text)
    if described.name == "season":
        names = [season.name for season in session.settings().seasons]
        names += [rating.season for rating in ratings]
        seasons = [str(name) for name in dict.fromkeys(names) if name]
        return config.SelectboxColumn(
            label, options=seasons, format_func=lambda name: season_name(str(name)), help=text
        )
    if described.name == "unit":
        units = [rating.unit or _peaks_unit() for rating in ratings] or [_peaks_unit()]
        return config.SelectboxColumn(label, options=UNITS, default=mode(units) or None)
    if choices := described.choices:
        return config.SelectboxColumn(
            label,
            options=list(choices),
            format_func=lambda key: local(choices[str(key)]),
            help=text,
        )
    if described.holds == "sizes":
        return config.TextColumn(label, help=text)
    if described.name == "power_factor":
        low, high = described.limits
        return config.NumberColumn(label, min_value=low, max_value=high)
    return config.NumberColumn(label, help=text)


def rating_table() -> None:
    _cyclic_note()
    substation, ratings, own_unit = (
        session.state().name,
        session.assumptions().ratings,
        _peaks_unit(),
    )
    powers = [name for name, described in RATING_FIELDS.items() if described.holds == "power"]
    names = dict.fromkeys([*_FIRST_COLUMNS, *powers, *RATING_FIELDS])
    columns = {name: _column(RATING_FIELDS[name], ratings) for name in names}

    def change(study: Study, typed: tuple[Rating, ...]) -> Study:
        settings = study.settings_of(substation)
        calendar = own_unit, settings.seasons, settings.first_month
        # A stored study may have some already, and they must be mended one at a time.
        known = conflicts(study.of(substation).ratings, *calendar)
        if new := [conflict for conflict in conflicts(typed, *calendar) if conflict not in known]:
            raise InputError(
                Message("{conflict} Remove one of them, or give it its year.", conflict=new[0])
            )
        return study.assuming(substation, ratings=typed)

    def row_of(rating: Rating) -> dict[str, Any]:
        return asdict(rating) | {"transformers": sizes_text(rating)}

    def build(transformers: str = "", **cells: Any) -> Rating:
        unit = cells.get("unit") or own_unit
        if needs_factor(unit, own_unit):
            factors = [rating.power_factor for rating in ratings if rating.power_factor]
            cells.setdefault("power_factor", mode(factors) if factors else None)
        return Rating(**cells, transformers=sizes_in(transformers, unit))

    grid.table("ratings", ratings, columns, build, [], change, cells=row_of)


def sizes_text(rating: Rating) -> str:
    return "+".join(f"{size:.15g}" for size in rating.transformers)


def sizes_in(text: str, unit: str) -> tuple[float, ...]:
    sizes, typed = transformer_sizes(text) if text.strip() else ((), "")
    if typed not in ("", unit):
        raise InputError(Message("Give the transformers' sizes in the unit of their rating."))
    return sizes


def criterion_controls() -> None:
    """An accepted risk for each kind of rating that the substation has, and the standard."""
    ratings, of = session.assumptions().ratings, partial(fields.of_part, "criterion")
    text = t("The yearly chance of exceeding the capacity. 10% means planning to POE10.")
    if not is_firm_only(ratings):
        widgets.number(t("Accepted risk (%)"), of("normal_risk"), 0.01, 99.99, help=text)
    if any(rating.size("firm") is not None for rating in ratings):
        widgets.number(t("Accepted risk, firm (%)"), of("firm_risk"), 0.01, 99.99)
        standard.security_class()
    with st.popover(t("Planning standard"), width="stretch"):
        standard.controls()


def ask_for_capacity(case: Case, top: Any, main: Any) -> None:
    """Until there is a capacity, the forecast stands alone."""
    with top:
        show.verdict(t("Enter the installed capacity to see the year of risk."))
        show.data_alert(case)
    with main:
        levels = {case.settings.method: results.levels_of(case, (90, 50, 10), "annual")}
        figure = fan(case.history, case.settings.first_month, levels)
        add_modelled(figure, results.unreviewed_forecast_of(case))
        show.chart(figure, "unrated", t("Forecast"))
