"""What changed: which substations have moved since an earlier plan, and why."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from forecasting import ReadOptions, Upload
from forecasting.planning import PlanChanges, Study, load_study, what_changed
from forecasting.study.approvals import Approval
from peakplan.features.approvals import scoring
from peakplan.features.what_changed import figures, summary
from peakplan.features.what_changed.movers import before_last_change
from peakplan.features.what_changed.session_changes import compared
from peakplan.shell import navigation, saving, session, show, uploading, widgets
from peakplan.shell.save_controls import revision_text
from peakplan.wording.descriptions import fleet_first_month
from peakplan.wording.language import t, year_text

Earlier = Study | Approval | None
_UPLOAD = "earlier-study"


def draw() -> None:
    answer = st.container()
    against, which, when = st.columns([3, 2, 1])
    with against:
        earlier = _earlier()
    if earlier is None:
        with answer:
            show.verdict(t("There is no earlier plan to compare with yet."))
        show.note(t("Approve a plan or save the study, and this page will show what changes."))
        navigation.link("approved", t("Approved plans"))
        return
    with answer:
        changes = compared("changes", what_changed, earlier)
        show.verdict(*changes.verdict())
    year = None
    if changes.substations:
        with which:
            names = {name: name for name in changes.substations}
            name = widgets.choose(t("Substation"), names, **widgets.view("changed-substation"))
        with when:
            year = _year(changes, name)
        _substation(changes, name, year)
    _tables(changes, year)
    if isinstance(earlier, Approval):
        show.heading(t("How the approved plan did"))
        with show.guard():
            scoring.draw(earlier)


def _earlier() -> Earlier:
    """The last approval comes first, and so is the default."""
    state, study = session.state(), session.study()
    choices: dict[str, tuple[str, Callable[[], Earlier]]] = {
        f"approval {approval.name}": (summary.approval_text(approval), partial(_same, approval))
        for approval in reversed(study.approvals)
    }
    if saved := state.saved:
        for revision in saving.studies().revisions(saved.id):
            text = t("Revision {revision}", revision=revision_text(revision))
            choices[f"revision {revision.number}"] = (
                text,
                partial(_revision, saved.id, revision.number),
            )
    if before_last_change():
        choices["undo"] = t("The study before the last change"), before_last_change
    choices["file"] = t("A study file"), _uploaded
    texts = {key: text for key, (text, _) in choices.items()}
    view = widgets.view(f"changed-since-{next(iter(choices))}")
    return choices[widgets.choose(t("Compare with"), texts, **view)][1]()


def _same(approval: Approval) -> Approval:
    return approval


def _revision(study_id: str, number: int) -> Study:
    kept = session.state().kept
    if kept.get("earlier-revision", (None,))[0] != (study_id, number):
        kept["earlier-revision"] = (study_id, number), saving.studies().load(study_id, number)[0]
    revision: Study = kept["earlier-revision"][1]
    return revision


def _read(files: tuple[Upload, ...], _: ReadOptions) -> Study:
    return load_study(files[0].content)


def _uploaded() -> Earlier:
    uploading.uploader(_UPLOAD, t("The earlier study file"), reader=_read)
    uploading.problems(_UPLOAD)
    study: Study | None = uploading.sound_result(_UPLOAD)
    if study is None or not study.approvals:
        return study
    plans = dict(enumerate(map(summary.approval_text, study.approvals)))
    texts = {-1: t("The study as it stands"), **plans}
    at = widgets.choose(t("Plan in the file"), texts, **widgets.view("changed-plan"))
    return study if at < 0 else study.approvals[at]


def _year(changes: PlanChanges, name: str) -> int | None:
    own = changes.substations[name]
    years = {int(year): year_text(year, own.first_month) for year in own.causes.index}
    view = widgets.view(f"changed-year-{own.first_month}")
    return widgets.choose(t("Year"), {0: t("Automatic"), **years}, **view) or None


def _substation(changes: PlanChanges, name: str, year: int | None) -> None:
    own = changes.substations[name]
    year = year or own.year
    said = own.sentence or t("Its action and its year are as they were.")
    st.markdown(f"**{show.plain(name)}.** {show.plain(said)}")
    left, right = st.columns([3, 2])
    with left:
        figure = figures.both_forecasts(own, year)
        show.chart(figure, "both", t("Both forecasts"), first_month=own.first_month)
    with right:
        show.chart(figures.waterfall(own, year), "waterfall", t("Change of POE50 by cause"))
    show.cautions([*own.notes, *changes.notes])


def _tables(changes: PlanChanges, year: int | None) -> None:
    if len(movers := summary.movers(changes)):
        show.heading(t("The substations that moved"))
        show.table(movers, "movers")
    if len(rules := changes.rules):
        show.heading(t("Ratings, standards and prices"))
        show.note(summary.RULES_NOTE)
        show.table(rules, "changed-rules")
    if changes.substations:
        with st.expander(t("Change of POE50 by cause")):
            show.note(summary.ORDER)
            first = fleet_first_month(session.study())
            table = summary.by_cause(changes, year)
            show.table(table, "changes", full=changes.table(year), first_month=first)
    if len(problems := summary.problems(changes, year)):
        show.heading(t("Not compared"))
        show.table(problems, "not-compared")
