"""The whole fleet's findings in one list, by their effect, each to be accepted or kept."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from forecasting import Workers
from forecasting.inputs.quality.checks import KINDS, Finding
from forecasting.inputs.quality.edits import ACTIONS
from forecasting.planning import Case, Study, check_entry
from forecasting.review.effects import WeighedFinding, gravest
from forecasting.review.fleet_findings import accepted, kept
from forecasting.review.fleet_review import Review, review_fleet
from peakplan.computing import results
from peakplan.features.findings.figures import finding_chart
from peakplan.shell import session, show
from peakplan.tables.exports import csv_bytes
from peakplan.wording.descriptions import span_text
from peakplan.wording.language import local, season_name, t

_PAGE = 15  # rows drawn at a time; each has three buttons
_HEIGHT = 430
_Answer = Callable[[Study, str, Finding], Study]


def headline(case: Case) -> str:
    """It names the substation as such, since in a fleet the list below it is of them all."""
    serious = [weighed for weighed in results.weighed_findings(case) if weighed.finding.serious]
    count, urgent = len(serious), sum(weighed.urgent for weighed in serious)
    if not count:
        return t("This substation has no faults to review.")
    if count == 1:
        return (
            t("This substation has 1 urgent finding.")
            if urgent
            else t("This substation has 1 finding, which is not urgent.")
        )
    if not urgent:
        return t("This substation has {count} findings, and none is urgent.", count=count)
    if urgent == 1:
        return t("This substation has {count} findings, and 1 is urgent.", count=count)
    return t(
        "This substation has {count} findings, and {urgent} are urgent.", count=count, urgent=urgent
    )


def when(finding: Finding) -> str:
    if finding.periods is None:
        return span_text(finding.first, finding.last)
    return local(finding.periods.label(finding.first, finding.last, season_name(finding.season)))


def draw() -> None:
    review, state = _current_review(), session.state()
    rows = review.ranked()
    if not rows:
        st.success(t("No faults are left in the data."))
        return
    name, chosen = _chosen(review, rows)
    left, right = st.columns([6, 5])
    with left:
        shown = state.kept.get("findings-shown", _PAGE)
        with st.container(
            height=_HEIGHT if len(rows) > 4 else "content", border=True, key="findings"
        ):
            # One that a link opened from far down the list goes first.
            opened = [(name, chosen)] * ((name, chosen) in rows[shown:])
            for its_name, weighed in (*opened, *rows[:shown]):
                _row(its_name, weighed, chosen=(its_name, weighed) == (name, chosen))
            if len(rows) > shown:
                more = partial(state.kept.update, {"findings-shown": shown + _PAGE})
                label = t("Show more ({count} left)", count=len(rows) - shown)
                st.button(label, "findings-more", on_click=more)
        table = csv_bytes(review.table())
        show.download(t("Download table"), table, "findings", ".csv", type="tertiary")
    with right:
        _detail(name, chosen, [weighed.finding for weighed in review.weighed[name]])


def _current_review() -> Review:
    """Worked out again only for the substations that have changed."""
    held, study = session.state().kept, replace(session.study(), name="", notes="")
    if "review" not in held or held["review"][0] != study:
        text = t("Measuring the effect of each finding…")
        bar = st.progress(0.0, text)
        previous = held["review"][1] if "review" in held else None
        review = review_fleet(
            session.study(), Workers(), lambda share: bar.progress(share, text), previous=previous
        )
        held["review"] = study, review
        bar.empty()
    current: Review = held["review"][1]
    return current


def _chosen(
    review: Review, rows: Sequence[tuple[str, WeighedFinding]]
) -> tuple[str, WeighedFinding]:
    """The one clicked; after a warning's link or a new choice of substation, that one's gravest."""
    state = session.state()
    substation, name, finding = state.kept.get("finding", (state.name, "", None))
    if substation != state.name:
        name, finding = state.name, None
    own = sorted(review.weighed.get(name, ()), key=lambda weighed: weighed.rank)
    if finding is None and (warned_of := gravest(tuple(own))):
        return name, warned_of
    for weighed in own:
        if finding in (None, weighed.finding):
            return name, weighed
    return rows[0]


def _choose(name: str, finding: Finding | None) -> None:
    state = session.state()
    state.kept["finding"] = state.name, name, finding


def follow_link(tabs_key: str) -> None:
    """Opens the finding that a warning was about: the substation's gravest, or the fleet's."""
    state = session.state()
    if (tab := state.kept.pop("tab", None)) in ("findings", "fleet-findings"):
        st.session_state[tabs_key] = t("Findings")
        _choose(state.name if tab == "findings" else "", None)


def _title(name: str, finding: Finding) -> str:
    if finding.partner:
        ends = (name, finding.partner) if (finding.size or 0) < 0 else (finding.partner, name)
        name = " → ".join(ends)
    what = f"{local(KINDS[finding.kind])}, {when(finding)}"
    return f"{name}: {what}" if len(session.study().histories) > 1 else what


def _effect(name: str, weighed: WeighedFinding) -> str:
    if weighed.finding.partner:
        return t("At {name}: {effect}", name=name, effect=weighed.describe())
    return weighed.describe()


def _row(name: str, weighed: WeighedFinding, *, chosen: bool) -> None:
    finding = weighed.finding
    title = show.plain(_title(name, finding))
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            urgent = t("Urgent")
            mark = f":orange-badge[{urgent}] " * weighed.urgent
            st.button(
                mark + (f"**{title}**" if chosen else title),
                _key("show", name, finding),
                type="tertiary",
                on_click=partial(_choose, name, finding),
            )
            show.note(_effect(name, weighed))
        _buttons(name, finding, "row")


def _key(place: str, name: str, finding: Finding) -> str:
    """By content, so that a second click cannot land on the finding that has moved up."""
    return f"finding-{place}-{hash((name, finding))}"


def _buttons(name: str, finding: Finding, place: str) -> None:
    if _can_accept(finding):
        accept = _answering(accepted, name, [finding])
        st.button(t("Accept"), _key(f"{place}-accept", name, finding), on_click=accept)
    if finding.serious:
        keep = _answering(kept, name, [finding])
        st.button(t("Keep"), _key(f"{place}-keep", name, finding), on_click=keep)


def _can_accept(finding: Finding) -> bool:
    return bool(finding.suggestion or finding.partner)


def _answering(answer: _Answer, name: str, findings: Sequence[Finding]) -> Callable[[], None]:
    def change(before: Study) -> Study:
        after = before
        for finding in findings:
            after = answer(after, name, finding)
        after.edited(name)  # refuses what leaves no data
        check_entry(before, after)
        return after

    def act() -> None:
        if session.apply(change):
            session.reset_controls()

    return act


def _detail(name: str, chosen: WeighedFinding, its_findings: Sequence[Finding]) -> None:
    study, finding = session.study(), chosen.finding
    show.heading(_title(name, finding))
    histories = [study.case(end).history for end in (name, finding.partner) if end]
    figure = finding_chart(histories, finding)
    show.chart(figure, "finding", _title(name, finding), first_month=1)
    show.note(finding.detail, _effect(name, chosen), *_advice(finding))
    serious = [weighed for weighed in its_findings if weighed.serious]
    key = session.key(f"findings-{hash((name, *serious))}")
    with st.container(horizontal=True):
        _buttons(name, finding, "detail")
    with st.container(horizontal=True):
        if len(serious) > 1:
            labels = t("Accept all suggestions"), t("Keep all as real")
            if len(study.histories) > 1:
                labels = t("Accept all of {name}", name=name), t("Keep all of {name}", name=name)
            accept = _answering(
                accepted, name, [weighed for weighed in serious if _can_accept(weighed)]
            )
            st.button(show.plain(labels[0]), f"{key}-accept", on_click=accept)
            keep = _answering(kept, name, serious)
            st.button(show.plain(labels[1]), f"{key}-keep", on_click=keep)


def _advice(finding: Finding) -> list[str]:
    if finding.partner:
        return [t("Accepting enters it as a past transfer, at both ends.")]
    if finding.suggestion is None:
        return []
    advice = [t("Suggested edit: {edit}.", edit=ACTIONS[finding.suggestion.action])]
    if finding.kind == "spike":
        advice += [
            t(
                "The model needs real extremes, such as a heat wave. Remove a peak only if it is "
                "wrong."
            )
        ]
    return advice
