"""Controls for the seasons and the planning year."""

from itertools import pairwise
from typing import Any

import streamlit as st

from forecasting import PeakHistory, Season
from forecasting.intake.season_names import with_seasons, with_suggested_seasons
from forecasting.peaks.seasons import MOST_SEASONS, WHOLE_YEAR, Seasons, propose_seasons
from forecasting.peaks.year_shapes import peak_shapes
from forecasting.planning import Study
from peakplan.features.seasons import hot_season, proposal, starts
from peakplan.shell import fields, session, show, widgets
from peakplan.shell.binding import Group, bind
from peakplan.wording.language import month_name, season_name, t


def beside_chart() -> None:
    """The month in which each season starts, with everything else a click away."""
    study, own = session.study(), session.assumptions().seasons is not None
    if (history := study.original(session.state().name)).periods:
        with st.popover(t("Seasons and planning year"), type="tertiary", key="more-seasons"):
            _kept_from_file(history)
        return
    seasons = (session.settings() if own else study.settings).seasons
    with st.container():
        if starts.starts_of(seasons):
            starts.controls(seasons, own=own)
        else:
            _describe(seasons)
    more = st.popover(t("Seasons and planning year"), type="tertiary", key="more-seasons")
    with more, st.container(width=640):
        _in_full(own=own)


def _in_full(*, own: bool) -> None:
    _first_month()
    if own or session.has_fleet():
        name = session.state().name
        wanted = bind(
            "own-seasons",
            own,
            lambda s, on: with_seasons(s, s.settings.seasons if on else None, name),
        )
        widgets.toggle(t("This substation has its own seasons"), wanted)
    _seasons(own=own)
    if not (own or proposal.asks_for_summer(session.study())):
        hot_season.ask()


def in_brief() -> None:
    """The whole study's, for the set-up."""
    study = session.study()
    monthly = [history for history in study.histories if not history.periods]
    if _kept_from_file((monthly or study.histories)[0]):
        return
    _first_month()
    _describe(study.settings.seasons)
    if not proposal.asks_for_summer(study):  # then it is asked at the top of the page
        hot_season.ask()
    with st.expander(t("Change the seasons")):
        _seasons(own=False)


def _describe(seasons: Seasons) -> None:
    show.note(
        "; ".join(f"{season_name(season.name)}: {_span(season.months)}" for season in seasons)
    )


def _span(months: tuple[int, ...]) -> str:
    if _is_one_run(months):
        return f"{month_name(months[0])} – {month_name(months[-1])}"
    return ", ".join(map(month_name, months))


def _is_one_run(months: tuple[int, ...]) -> bool:
    return all((later - earlier) % 12 == 1 for earlier, later in pairwise(months))


def _kept_from_file(history: PeakHistory) -> bool:
    if history.periods:
        text = t(
            "Annual and seasonal peaks keep the years and seasons of their file. These years "
            "start in {month}. If that is wrong, change how the file was read, under Advanced.",
            month=month_name(history.periods.first_month, "wide"),
        )
        show.note(text)
    return history.periods is not None


def _months() -> dict[int, str]:
    return {month: month_name(month) for month in range(1, 13)}


def _first_month() -> None:
    text = t("Choose it so that no peak season is cut in two. It holds for the whole study.")
    first = fields.of_part("settings", "first_month")
    widgets.choice(t("First month of the planning year"), first, _months(), help=text)


def _seasons(*, own: bool) -> None:
    split = _split(own=own)
    count = widgets.number(t("Seasons"), split["count"], 1, MOST_SEASONS, step=1)
    for index in range(count if count > 1 else 0):
        left, right = st.columns([1, 3])
        with left:
            name = split[f"name-{index}"]
            widgets.text(t("Name"), name._replace(value=season_name(name.value)))
        with right:
            widgets.multiselect(t("Months"), split[f"months-{index}"], _months(), placeholder="")
    if split.refusal:
        st.error(show.plain(split.refusal) + " " + t("Until then, the earlier seasons apply."))
    _suggestion(own=own)


def _cells(seasons: Seasons) -> dict[str, Any]:
    cells: dict[str, Any] = {"count": len(seasons)}
    for index in range(MOST_SEASONS):
        new = Season(t("season {n}", n=index + 1), ())
        season = seasons[index] if index < len(seasons) else new
        cells |= {f"name-{index}": season.name, f"months-{index}": season.months}
    return cells


def _split(*, own: bool) -> Group:
    """A month moves in two steps, and between them the seasons are not valid."""
    substation = session.state().name

    def change(study: Study, typed: dict[str, Any]) -> Study:
        held = (study.settings_of(substation) if own else study.settings).seasons
        cells = _cells(held) | {f: v.strip() if "name" in f else v for f, v in typed.items()}
        seasons = tuple(
            Season(cells[f"name-{index}"], cells[f"months-{index}"])
            for index in range(cells["count"])
        )
        if len(seasons) == 1:
            seasons = held if len(held) == 1 else (WHOLE_YEAR,)
        return with_seasons(study, seasons, substation if own else None)

    shown = session.settings() if own else session.study().settings
    return Group("seasons", _cells(shown.seasons), change, fleet_wide=not own)


def _suggestion(*, own: bool) -> None:
    """From the substation's peaks for its `own` seasons, and otherwise from the whole fleet's."""
    study = session.study()
    histories = [study.original(session.state().name)] if own else study.histories
    if not len(peak_shapes(histories)):
        show.note(t("These peaks show no clear seasons."))
        return
    seasons, start = propose_seasons(histories)
    first, last = (month_name(seasons[0].months[end], "wide") for end in (0, -1))
    split, name = _split(own=own), session.state().name

    def use() -> None:
        split.forget()
        if own:
            session.apply(lambda study: with_suggested_seasons(study, seasons, name))
        else:
            session.apply(
                lambda study: fields.with_settings(
                    with_suggested_seasons(study, seasons), first_month=start
                )
            )

    show.note(
        t(
            "This substation's peaks suggest a high season from {first} to {last}.",
            first=first,
            last=last,
        )
        if own
        else t(
            "The data suggest a high season from {first} to {last}, and a year from {start}.",
            first=first,
            last=last,
            start=month_name(start, "wide"),
        )
    )
    st.button(t("Use the suggestion"), session.key("use-seasons"), on_click=use)
