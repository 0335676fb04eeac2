"""Text, tables and charts on a page. Whatever a user typed stays plain text in all of them."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from forecasting import InputError
from forecasting.distributions.swing import range_note
from forecasting.forecast import Evidence
from forecasting.inputs.options import listing
from forecasting.methods.method import OfLaterYears
from forecasting.planning import Case
from forecasting.review.effects import DataWarning, FleetDataWarning, data_warning
from peakplan.computing.results import weighed_findings
from peakplan.figures.diagnostics import evidence_chart
from peakplan.figures.style import PLOT_CONFIG
from peakplan.figures.years import label_years
from peakplan.shell import navigation, notes, session
from peakplan.shell.notes import Rank
from peakplan.tables.exports import csv_bytes, file_name
from peakplan.tables.presenting import Presented, present
from peakplan.tables.ranges import range_of, with_range
from peakplan.tables.season_months import seasons_in, with_season_months
from peakplan.wording.instructions import is_instruction, sentences_of
from peakplan.wording.language import deferred, local, t

_MARKUP = re.compile(r"[\\`*_\[\]<>#$~|&]|^[-+=]|(?<=\d)[.)](?= )")
# Links, emoji, icons and arrows are found after escapes are undone, so an unseen joiner parts them.
_SHORTCUT = re.compile(r":(?=\S)|@|www(?=\.)|-(?=>|- )|[<>](?==)|<(?=-)", re.IGNORECASE)
_STYLED_CELLS = 30_000
_NOTES = ("note", "notes")
_OPEN_NOTES = 5
_WRAPPED_ROWS = 40
_WORDY = 48  # letters


def plain(text: str) -> str:
    """Translated, and safe from Markdown."""
    parted = _SHORTCUT.sub("\\g<0>\u2060", " ".join(local(text).split()))
    return _MARKUP.sub(r"\\\g<0>", parted)


def verdict(*sentences: str) -> None:
    """The page's answer; any further sentences go beneath it."""
    st.subheader(plain(sentences[0]), anchor=False)
    if sentences[1:]:
        st.markdown(" ".join(map(plain, sentences[1:])))


def heading(text: str) -> None:
    st.markdown(f"**{plain(text)}**")


def note(*sentences: str) -> None:
    if sentences:
        st.caption(" ".join(map(plain, sentences)))


def data_alert(case: Case) -> None:
    alerts(data_warning(weighed_findings(case)))


def alerts(warnings: Iterable[str], rank: Rank = Rank.WARNING) -> None:
    """A warning of urgent findings comes with a link to the one that it is about."""
    for warning in warnings:
        if isinstance(warning, FleetDataWarning):
            remedy(warning, "data", rank, tab="fleet-findings")
        elif isinstance(warning, DataWarning):
            remedy(warning, "data", Rank.FINDING, tab="findings")
        else:
            notes.add(warning, rank, partial(st.warning, plain(warning)))


def remedy(warning: str, page: str, rank: Rank = Rank.WARNING, **parameters: str) -> None:
    def draw() -> None:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.warning(plain(warning))
            navigation.link(page, t("Review →"), **parameters)

    notes.add(warning, rank, draw)


def cautions(warnings: Iterable[str], case: Case | None = None, rank: Rank | None = None) -> None:
    """All but the case's data warning, which `data_alert` puts above the chart.

    Given a `rank`, they are one note. Otherwise only one that gives a remedy can be in view.
    """
    shown = data_warning(weighed_findings(case)) if case else ()
    texts = [warning for warning in dict.fromkeys(warnings) if warning not in shown]
    if rank is None:
        for text in texts:
            own = Rank.ADVICE if _gives_remedy(text) else Rank.BACKGROUND
            notes.add(text, own, partial(st.info, plain(text)))
    elif texts:
        body = "\n".join(f"- {plain(text)}" for text in texts) if texts[1:] else plain(texts[0])
        notes.add(body, rank, partial(st.info, body))


def reading_notes(notices: Iterable[str], *, used: bool = False) -> None:
    """How a file was read. Until it is `used` they stay in view, for the user to check."""
    cautions(notices, rank=Rank.FINDING if used else Rank.ANSWER)


def alert_of_file(warnings: Iterable[str]) -> None:
    """What may be wrong with a file that is about to be used."""
    if body := " ".join(map(plain, warnings)):
        notes.add(body, Rank.ANSWER, partial(st.warning, body))


def _gives_remedy(text: str) -> bool:
    return not isinstance(text, OfLaterYears) and any(map(is_instruction, sentences_of(text)))


def needs_finer_data() -> None:
    """Says why a page has nothing to show of a study of annual or seasonal peaks."""
    state = session.state()
    if session.has_peaks() and session.study().original(state.name).periods:
        st.info(t("The study holds annual or seasonal peaks, which are too coarse for this page."))


def refusal(at: str = "") -> None:
    """Why `session.apply` refused the last change that named this place. It is said once."""
    refusals = session.state().refusals
    if message := refusals.get(at):
        st.error(plain(message))
        refusals.pop(at, None)


def unused(reason: str | None) -> None:
    """Beside input that is on screen but not in the study."""
    if reason:
        st.error(plain(reason) + " " + t("Until then, the earlier values apply."))


@contextmanager
def guard() -> Iterator[None]:
    """Show bad input where it was typed, and let the rest of the page go on."""
    try:
        yield
    except InputError as error:
        st.error(plain(error.message))


def chart(
    figure: go.Figure, name: str, description: str, *, first_month: int = 0, **options: Any
) -> Any:
    """`description` is read out in place of the chart. Its toolbar saves it as a picture.

    Its years are the chosen substation's planning years, unless `first_month` says otherwise.
    """
    label_years(figure, first_month or session.first_month())
    return st.plotly_chart(
        figure, key=f"chart-{name}", config=PLOT_CONFIG, alt=description, **options
    )


def table(
    frame: pd.DataFrame,
    name: str,
    unit: str = "",
    *,
    full: pd.DataFrame | None = None,
    first_month: int = 0,
    tints: Sequence[str] = (),
    poe_range: str = "",
    **options: Any,
) -> Any:
    """With a button to download it, or the `full` table that it is taken from.

    `tints` colour each row's second cell. Notes go beneath the table, where they are not clipped.
    Its years are the chosen substation's planning years, unless `first_month` says otherwise.
    """
    gridded = frame.drop(columns=[column for column in (*_NOTES, "poe_range") if column in frame])
    shown = present(gridded, unit, first_month=first_month or session.first_month())
    event = _wrapped(shown) if not options and _is_wordy(shown) else _grid(shown, tints, options)
    _notes(frame, shown)
    whole = frame if full is None else full
    if poe_range:  # of stored results, whatever the study's is today
        whole = whole.assign(poe_range=poe_range)
        note(range_note(poe_range))
    elif range_of(whole, "all"):  # pages without a study show no POE levels
        chosen = session.study().poe_range
        whole = with_range(whole, chosen)
        if "poe" in frame or range_of(frame, chosen):
            note(range_note(range_of(whole, chosen) or chosen))
    download(t("Download table"), csv_bytes(with_months(whole)), name, ".csv", type="tertiary")
    return event


def download_when_asked(label: str, table_of: Callable[[], pd.DataFrame], name: str) -> None:
    """For a table that is slow to build. That happens in a thread that knows no session."""
    seasons, chosen = partial(seasons_in, session.study()), session.state().name
    content = deferred(lambda: csv_bytes(with_season_months(table_of(), seasons, chosen)))
    download(label, content, name, ".csv", type="tertiary")


def with_months(frame: pd.DataFrame) -> pd.DataFrame:
    """For a download: the months of each row's season."""
    if not session.has_peaks():
        return frame
    return with_season_months(frame, partial(seasons_in, session.study()), session.state().name)


def _is_wordy(shown: Presented) -> bool:
    """A grid clips a long text, and a table that wraps cannot scroll."""
    texts = shown.values.select_dtypes(exclude="number").to_numpy().ravel()
    return len(shown.values) <= _WRAPPED_ROWS and any(len(str(text)) > _WORDY for text in texts)


def _wrapped(shown: Presented) -> Any:
    return st.table(
        shown.texts().map(plain).rename(columns=plain), hide_index=True, border="horizontal"
    )


def _grid(shown: Presented, tints: Sequence[str], options: dict[str, Any]) -> Any:
    headings = list(shown.values.columns)
    if shown.values.size > _STYLED_CELLS:
        data = shown.texts()
    else:
        # A styled table sorts by its numbers, but shows a blank as "None" unless told otherwise.
        mixed = shown.values.select_dtypes(object).columns
        values = shown.values.assign(**shown.texts()[mixed]) if len(mixed) else shown.values
        data = values.style.format(dict(zip(headings, shown.writers, strict=True)))
        if tints:
            painted = [f"background-color: {tint}" if tint else "" for tint in tints]
            data = data.apply(lambda _: painted, subset=[headings[1]])
    config = {
        heading: st.column_config.Column(help=plain(text))
        for heading, text in zip(headings, shown.helps, strict=True)
        if text
    }
    return st.dataframe(data, hide_index=True, column_config=config, placeholder="", **options)


def _notes(frame: pd.DataFrame, shown: Presented) -> None:
    """Each once, after the rows that it is about."""
    about: dict[str, dict[str, None]] = {}
    for column in (column for column in _NOTES if column in frame):
        for name, said in zip(shown.values.iloc[:, 0], frame[column], strict=True):
            for text in filter(None, said if isinstance(said, tuple | list) else [said]):
                about.setdefault(local(text), {})[str(name)] = None
    lines = [
        f"- {plain(text)}"
        if len(names) == len(frame) > 1
        else f"- **{plain(listing(names, 6))}**: {plain(text)}"
        for text, names in about.items()
    ]
    if len(lines) > _OPEN_NOTES:
        st.expander(t("Notes")).caption("\n".join(lines))
    elif lines:
        st.caption("\n".join(lines))


def download(label: str, content: Any, name: str, suffix: str, **options: Any) -> None:
    named = file_name(name, suffix=suffix)
    st.download_button(label, content, named, key=f"download-{named}", on_click="ignore", **options)


def evidence(items: Iterable[Evidence], name: str) -> None:
    for index, item in enumerate(items):
        heading(item.title)
        if item.verdict:
            st.markdown(plain(item.verdict))
        if item.chart == "table":
            table(item.table, f"{name}-{index + 1}")
        else:
            chart(evidence_chart(item), f"{name}-{index}", local(item.title))


def tabs(name: str, *labels: str) -> tuple[Any, ...]:
    """Tabs that rerun the page, so that a page need fill only the one whose `open` is true."""
    return tuple(st.tabs(labels, key=tabs_key(name, labels[0]), on_change="rerun"))


def tabs_key(name: str, first_label: str) -> str:
    return f"tabs-{name}-{first_label}"
