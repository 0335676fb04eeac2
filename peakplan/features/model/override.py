"""Controls for the planner's forecast: typed for one substation, or from a file for the fleet."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from forecasting import InputError, ReadOptions, Upload
from forecasting.inputs.own_forecasts import OWN_FORECASTS
from forecasting.messages import Message
from forecasting.planning import Override, Study, with_override, with_overrides
from forecasting.risk.override.wording import signature
from peakplan.shell import author, grid, reading_controls, session, show, uploading, widgets
from peakplan.shell.binding import Bound, bind, scoped
from peakplan.tables.presenting import with_unit
from peakplan.wording.language import local, t

_FILE = "override-file"
_INCLUDES = Message("The peaks include the known loads, transfers and end uses")
_INCLUDES_HELP = Message(
    "If you tick this, the loads that the study holds now are not added again. Any that you "
    "enter later are added. If you do not, all of them are added to your peaks."
)
_Read = tuple[Study, tuple[Message, ...]]


class _Year(NamedTuple):
    year: int
    peak: float | None = None
    growth: float | None = None


def controls() -> None:
    with st.expander(t("The planner's forecast")):
        if not author.name():
            widgets.text(t("Your name"), Bound("override-author", "", author.remember))
        if not session.has_fleet():
            _typed()
            _from_file()
            return
        own, fleet = st.tabs([t("This substation"), t("The fleet, from a file")])
        with own:
            _typed()
        with fleet:
            _from_file()


def _kept(name: str, default: object, *, fleet_wide: bool = False) -> Bound:
    """A field that the study does not hold yet."""
    kept, name = session.state().kept, scoped(name, fleet_wide)
    return Bound(name, kept.get(name, default), partial(kept.__setitem__, name))


def _typed() -> None:
    name, held = session.state().name, session.assumptions().override
    reason, includes = _kept("override-reason", ""), _kept("override-includes", True)

    def restated(study: Study, **changed: object) -> Study:
        if (old := study.of(name).override) is None:
            return study
        new = replace(old, who=author.name(), when=None, **changed)  # type: ignore[arg-type]
        return with_override(study, name, new)

    def with_years(study: Study, years: tuple[_Year, ...]) -> Study:
        peaks = tuple(sorted((row.year, row.peak) for row in years if row.peak is not None))
        growth = tuple((row.year, row.growth) for row in years if row.growth is not None)
        if not years:
            return with_override(study, name, None)
        if old := study.of(name).override:
            # New peaks are stated in the knowledge of today's loads.
            known = old.known if peaks == old.peaks else None
            return restated(study, peaks=peaks, growth=growth, known=known)
        new = Override(reason.value, peaks, growth, includes.value, author.name())
        return with_override(study, name, new)

    if held:
        reason = bind("override-why", held.reason, lambda study, why: restated(study, reason=why))
        includes = bind(
            "override-known",
            held.includes_known,
            lambda study, on: restated(study, includes_known=on, known=None),
        )
    widgets.text(t("Reason for replacing the model's forecast"), reason)
    if not (held or (reason.value.strip() and author.name())):
        show.note(t("Once your name and a reason are known, you can state peaks or growth."))
        return
    show.note(
        t(
            "If you state one peak, it is the starting level. Several peaks are a series. A "
            "growth rate applies from its year on, after the last peak. With no growth rate, "
            "the load then grows as it does in the model."
        )
    )
    years, unit = _years(held), session.study().original(name).unit
    columns = {
        "year": widgets.year_column(t("Year"), [row.year for row in years]),
        "peak": st.column_config.NumberColumn(with_unit(t("Annual peak, POE50"), unit)),
        "growth": st.column_config.NumberColumn(t("Growth (% a year)")),
    }
    grid.table("override", years, columns, _year, ["year"], with_years, cells=_Year._asdict)
    widgets.toggle(local(_INCLUDES), includes, st.checkbox, help=local(_INCLUDES_HELP))
    if held:
        show.note(t("Stated: {by}.", by=signature(held)))
        st.button(t("Use the model's forecast"), on_click=partial(_remove, name))


def _year(year: int, peak: float | None = None, growth: float | None = None) -> _Year:
    if peak is None and growth is None:
        raise InputError(Message("Give this year a peak or a growth rate."))
    return _Year(year, peak, growth)


def _years(override: Override | None) -> list[_Year]:
    peaks, growth = (dict(override.peaks), dict(override.growth)) if override else ({}, {})
    return [_Year(year, peaks.get(year), growth.get(year)) for year in sorted(peaks | growth)]


def _file_fields() -> tuple[Bound, Bound]:
    return (
        _kept("override-file-reason", "", fleet_wide=True),
        _kept("override-file-includes", True, fleet_wide=True),
    )


def _read(files: tuple[Upload, ...], options: ReadOptions) -> _Read:
    reason, includes = (field.value for field in _file_fields())
    if not (who := author.name()):
        raise InputError(Message("Give your name, and then the file again."))
    return with_overrides(
        session.study(), files[0], reason, who=who, includes_known=includes, options=options
    )


def _take(read: _Read) -> None:
    session.apply(
        lambda study: uploading.keeping(_FILE, replace(study, assumptions=read[0].assumptions))
    )


def _rereading(field: Bound) -> Bound:
    """The file that is in the box is read again with the new answer."""

    def enter(value: object) -> None:
        field.enter(value)
        if intake := uploading.intake_of(_FILE):
            uploading.read_with(intake, intake.options)

    return field._replace(enter=enter)


def _remove(name: str) -> None:
    session.apply(lambda study: with_override(study, name, None))


def _remove_all() -> None:
    def change(study: Study) -> Study:
        bare = {name: replace(own, override=None) for name, own in study.assumptions.items()}
        return replace(study, assumptions=bare)

    uploading.discard(_FILE)
    session.apply(change)


def _from_file() -> None:
    reason, includes = map(_rereading, _file_fields())
    widgets.text(t("Reason, where the file gives none"), reason)
    widgets.toggle(local(_INCLUDES), includes, st.checkbox, help=local(_INCLUDES_HELP))
    label = t("Annual POE50: substation, year and peak, or a column for each year")
    uploading.uploader(
        _FILE, label, reader=uploading.remembering(_FILE, OWN_FORECASTS, _read), then=_take
    )
    uploading.problems(_FILE)
    reading_controls.folded(_FILE, OWN_FORECASTS)
    if any(own.override for own in session.study().assumptions.values()):
        if read := uploading.sound_result(_FILE):
            show.reading_notes(read[1])
        if session.has_fleet():
            st.button(t("Use the model's forecast everywhere"), on_click=_remove_all)
