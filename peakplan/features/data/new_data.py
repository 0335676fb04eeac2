"""A file of peaks on its way into the study: how it was read, what it would change, the choice."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from forecasting import Upload
from forecasting.inputs import Reading
from forecasting.inputs.reading.peaks_by_hand import PEAKS
from forecasting.intake.load_shapes import with_load_shapes
from forecasting.intake.matching import respelt_names
from forecasting.intake.merging import Merge
from forecasting.intake.own_forecasts import offer_of_forecasts, with_stated_forecasts
from forecasting.intake.readings import relabelled, with_readings
from forecasting.intake.rereading import read_peaks_for
from forecasting.intake.season_names import without_assumed_summer
from forecasting.intake.setting_up import carried_over, with_proposed_year
from forecasting.intake.updating import settled, taking_ratings, under_study_names
from forecasting.messages import Message
from forecasting.peaks.units import UNITS
from forecasting.planning import Study, merge_histories, with_stated_ratings
from forecasting.study.substation_names import current_names
from peakplan import examples
from peakplan.features.data import update_preview
from peakplan.figures.history import GLANCED, at_a_glance
from peakplan.shell import (
    navigation,
    opening,
    reading_controls,
    saving,
    session,
    show,
    uploading,
    widgets,
)
from peakplan.shell.binding import bind
from peakplan.wording.descriptions import describe_histories
from peakplan.wording.language import t

_PLAINLY = update_preview.Choices()


@dataclass(frozen=True)
class _Taken:
    """What some files made of the study `before`, or of none."""

    files: object
    before: Study | None
    after: Study
    notices: tuple[Message, ...]
    setting_up: bool = False


read = uploading.with_kept_choices("peaks", read_peaks_for)


def arrived(reading: Reading) -> None:
    """The uploader's callback. The study takes nothing until the user has seen it."""
    session.state().kept["new-data"] = reading


def _shares_names(study: Study, reading: Reading) -> bool:
    names = [history.substation for history in reading.histories]
    return bool(current_names(study).keys() & names or respelt_names(study, names))


def _last_taken() -> _Taken | None:
    """If the same files are being read again, and nothing else has changed since."""
    state, intake = session.state(), uploading.intake_of("peaks")
    taken: _Taken | None = state.kept.get("taken")
    again = taken and intake and taken.files is intake.files and taken.after == state.study
    return taken if again else None


def _base() -> Study:
    """A corrected reading replaces the wrong one, and is not merged with it."""
    taken = _last_taken()
    return taken.before if taken and taken.before else session.study()


def _study_with(
    reading: Reading, base: Study | None, choices: update_preview.Choices = _PLAINLY
) -> tuple[Study, tuple[Message, ...]]:
    extend, match, take_ratings = choices
    merge = base and merge_histories(base, reading.histories, extend=extend, match_names=match)
    study = merge.study if merge else Study(reading.histories)
    reading = under_study_names(study, reading)
    study = taking_ratings(study, reading) if take_ratings else study
    study = with_load_shapes(study, reading.detail, extend=extend)
    study, told = with_stated_ratings(study, settled(study, reading))
    study, left_out = with_readings(study, reading.detail)
    study = uploading.keeping("peaks", study)
    said = (
        (merge.summary(), *merge.notices, *merge.warnings, *merge.stale_warnings()) if merge else ()
    )
    return study, (*said, *told, *left_out)


@saving.action
def _take(
    reading: Reading,
    base: Study | None,
    choices: update_preview.Choices = _PLAINLY,
    *,
    in_place: bool = False,
) -> None:
    state, intake = session.state(), uploading.intake_of("peaks")
    study, notices = _study_with(reading, base, choices)
    if base is None or not base.histories:
        study = without_assumed_summer(study)
    if base or in_place:
        session.apply(lambda _: study)
    else:
        session.open_study(study)
    state.kept.pop("new-data", None)
    uploading.empty_uploader("peaks")
    if intake:
        state.kept |= {"intake-peaks": intake, "taken": _Taken(intake.files, base, study, notices)}


def set_up(reading: Reading) -> None:
    """Where no peaks are at stake, a file is taken at once, and its reading shown in the set-up.

    A corrected reading replaces it, and keeps what the user has entered since.
    """
    state, intake = session.state(), uploading.intake_of("peaks")
    assert intake is not None
    earlier: _Taken | None = state.kept["taken"] if is_being_set_up() else None
    base = earlier.before if earlier else state.study
    study, notices = _study_with(reading, base)
    study = with_proposed_year(study)
    if earlier:
        session.apply(lambda edited: carried_over(earlier.after, edited, study))
    elif base:
        session.apply(lambda _: study)
    else:
        session.open_study(study)
    uploading.empty_uploader("peaks")
    taken = _Taken(intake.files, base, study, (*reading.notices, *notices), setting_up=True)
    state.kept |= {"intake-peaks": intake, "taken": taken}
    if not earlier:
        navigation.go_next("setup")


def is_being_set_up() -> bool:
    """Whether the file that began the study is still at hand, to be read in another way."""
    taken: _Taken | None = session.state().kept.get("taken")
    intake = uploading.intake_of("peaks")
    return bool(taken and intake and taken.setting_up and taken.files is intake.files)


def column_count() -> int:
    reading = uploading.sound_result("peaks") if is_being_set_up() else None
    return max(len(layout.columns) for layout in reading.layouts) if reading else 0


def notices() -> tuple[Message, ...]:
    return session.state().kept["taken"].notices if is_being_set_up() else ()


def forecast_offer() -> None:
    """For the file that the study last took, until its forecasts are kept."""
    reading: Reading | None = uploading.sound_result("peaks")
    if not (reading and reading.forecasts and "taken" in session.state().kept):
        return
    held = {(own.substation, own.data_end) for own in session.study().own_forecasts}
    if not any((history.substation, history.end) in held for history in reading.histories):
        with st.container(horizontal=True, vertical_alignment="center"):
            show.note(*offer_of_forecasts(reading))
            st.button(
                t("Keep them as your own forecast"), on_click=_keep_forecasts, args=(reading,)
            )


@saving.action
def _keep_forecasts(reading: Reading) -> None:
    study, told = with_stated_forecasts(session.study(), reading)
    session.apply(lambda _: study)
    taken: _Taken = session.state().kept["taken"]
    session.state().kept["taken"] = replace(
        taken, notices=tuple(dict.fromkeys(taken.notices + told))
    )


def paste_button(then: Callable[[Reading], None]) -> None:
    def take(pasted: str) -> None:
        uploading.receive("peaks", [Upload("pasted.txt", pasted.encode())], read, then)

    uploading.paste_box(t("Paste cells"), "pasted", take)


def template_buttons() -> None:
    show.download(t("Template"), examples.template("peaks"), "peaks-template", ".csv")
    show.download(t("Annual template"), examples.template("annual"), "annual-template", ".csv")


def unit_choice(unit: str) -> None:
    """For the peaks that are in this `unit`."""
    text = t("This names the unit of the numbers. It does not convert them.")
    choices = {"": t("Not stated")} | {name: name for name in UNITS}
    bound = bind("unit", unit, lambda study, chosen: relabelled(study, unit, chosen))
    widgets.choice(t("Unit of the peaks"), bound, choices, help=text)


def preview() -> bool:
    """Draws the files last given. True if their reading awaits the user's choice."""
    kept, intake = session.state().kept, uploading.intake_of("peaks")
    if intake is None:
        return False
    if is_being_set_up():
        navigation.link("setup", t("See or change how the file was read"))
        return False
    reading: Reading | None = uploading.sound_result("peaks")
    if reading is None:
        uploading.problems("peaks")
        reading_controls.draw("peaks", PEAKS)
        st.button(t("Cancel"), on_click=uploading.discard, args=("peaks",))
        return False
    awaited = kept.get("new-data") is reading
    if not awaited:
        _used(reading)
        return False
    show.verdict(describe_histories(reading.histories))
    merge = _choice(reading)
    show.reading_notes(reading.notices)
    fits_beside = all(len(layout.columns) <= 3 for layout in reading.layouts)
    table, chart = st.columns([3, 2]) if fits_beside else (st.container(), st.container())
    with table:
        reading_controls.draw("peaks", PEAKS)
    with chart:
        show.chart(at_a_glance(reading.histories), "reading", t("The peaks as read"), first_month=1)
        if len(reading.histories) > GLANCED:
            show.note(t("The chart shows the {count} largest substations.", count=GLANCED))
    if merge:
        update_preview.outcomes(merge)
    return True


def _used(reading: Reading) -> None:
    taken: _Taken | None = session.state().kept.get("taken")
    study = session.state().study
    if taken and study and _is_in_force(taken, study):
        show.reading_notes(taken.notices, used=True)
        forecast_offer()
        label = t("See or change how the file was read")
        st.button(label, type="tertiary", on_click=arrived, args=(reading,))


def _is_in_force(taken: _Taken, study: Study) -> bool:
    """False once the update is undone. The unit may have been given since."""
    if study == taken.before != taken.after:
        return False
    return all(
        (held := study.originals.get(new.substation)) is new
        or (held is not None and replace(held, unit=new.unit) == new)
        for new in taken.after.histories
    )


def _choice(reading: Reading) -> Merge | None:
    """One button where no work is at stake."""
    study, taken = session.state().study, _last_taken()
    if taken and taken.before is None:
        take = partial(_take, reading, None, in_place=True)
    elif study and not _base().histories:
        take = partial(_take, reading, _base())
    elif opening.holds_work() or (study and _shares_names(study, reading)):
        return _update_or_start(reading)
    else:
        take = partial(_take, reading, None)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(t("Use this file"), type="primary", on_click=take)
        st.button(t("Cancel"), on_click=uploading.discard, args=("peaks",))
        show.note(t("Check the role above each column. Nothing has been changed yet."))
    return None


def _update_or_start(reading: Reading) -> Merge | None:
    base, choices = _base(), update_preview.chosen(reading)
    related = _shares_names(base, reading)
    merge = None
    with show.guard():
        merge = update_preview.merged(base, reading, choices)
        show.heading(merge.summary())
        for warning in (*merge.warnings, *merge.stale_warnings()):
            st.warning(show.plain(warning))
        show.note(*merge.notices)
    with st.container(horizontal=True, vertical_alignment="center"):
        fitting = bool(related and merge and not merge.warnings)
        st.button(
            t("Update the study"),
            type="primary" if fitting else "secondary",
            disabled=merge is None,
            on_click=lambda: _take(reading, _base(), choices),
        )
        st.button(
            t("Start a new study"),
            type="secondary" if related else "primary",
            on_click=_take,
            args=(reading, None),
            help=opening.fate_of_open_study(),
        )
        st.button(t("Cancel"), on_click=uploading.discard, args=("peaks",))
        if related:
            update_preview.replace_choice(reading)
        show.note(t("Nothing has been changed yet."))
    update_preview.name_choice(base, reading)
    if merge:
        update_preview.rating_choice(merge, reading)
    return merge
