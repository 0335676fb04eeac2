"""What a fleet's ranking says, in the same words on a page, in a report and from a command."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from forecasting.fleet.cases import NO_NORMAL_RATING
from forecasting.inputs.options import listing
from forecasting.messages import Message
from forecasting.peaks.history import year_label
from forecasting.review.effects import URGENT_PERCENT, DataWarning
from forecasting.risk.case import Case

_MOST_REASONS = 4


def _with(ranking: pd.DataFrame, *statuses: str) -> pd.DataFrame:
    return ranking[ranking["status"].isin(statuses)]


def _named(rows: pd.DataFrame) -> dict[str, object]:
    return {"count": len(rows), "names": listing(rows["substation"], 5)}


def verdict(ranking: pd.DataFrame, cases: Mapping[str, Case]) -> Message:
    urgent, assessed = _with(ranking, "at-risk"), len(_with(ranking, "at-risk", "within"))
    if not assessed:
        if len(_with(ranking, "stale")):
            return Message("Every substation assessed has stale data.")
        return Message("No substation could be assessed.")
    if urgent.empty:
        return Message("None of the {total} substations assessed is at risk.", total=assessed)
    name = urgent["substation"].iloc[0]
    first_month = cases[name].settings.first_month if name in cases else 1
    return Message(
        "{count} of {total} substations come to be at risk. The first is {name}, in {year}.",
        count=len(urgent),
        total=assessed,
        name=name,
        year=year_label(urgent["first_year_at_risk"].iloc[0], first_month),
    )


def details(ranking: pd.DataFrame) -> Iterator[Message]:
    now = ranking[ranking["urgency"] == "now"]
    if passed := int(now["already_passed"].sum()):
        yield Message(
            "Order now for {count}, of which {passed} already had a peak over the rating.",
            count=len(now),
            passed=passed,
        )
    elif len(now):
        yield Message("Order now for {count}.", count=len(now))
    if count := int((ranking["urgency"] == "no-firm").sum()):
        yield Message("At risk for having no firm capacity: {count}.", count=count)
    if count := len(_with(ranking, "no-rating")):
        yield Message("Not assessed for want of a rating: {count}.", count=count)
    if count := len(_with(ranking, "failed", "stale")):
        yield Message("Not counted, as their data are stale or unusable: {count}.", count=count)


def left_out(ranking: pd.DataFrame, problems: pd.DataFrame) -> Iterator[Message]:
    if len(stale := _with(ranking, "stale")):
        yield _of_stale(stale)
    if len(problems):
        yield Message(
            "Not assessed ({count}), with the reasons in the list: {names}.", **_named(problems)
        )


def _of_stale(stale: pd.DataFrame) -> Message:
    return Message(
        "Left out of the count, as their data are stale ({count}, of which {risky} would "
        "be at risk): {names}.",
        risky=int(stale["first_year_at_risk"].notna().sum()),
        **_named(stale),
    )


def remedies(ranking: pd.DataFrame) -> Iterator[tuple[str, Message]]:
    unrated = _with(ranking, "no-rating")
    planned_to_n = np.array([NO_NORMAL_RATING in notes for notes in unrated["notes"]], dtype=bool)
    if len(rows := unrated[~planned_to_n]):
        text = Message("No rating ({count}): {names}. Give each a capacity.", **_named(rows))
        yield "no-rating", text
    if len(rows := unrated[planned_to_n]):
        text = Message(
            "Planned to N, with a firm rating of zero ({count}): {names}. Give each its normal "
            "capacity.",
            **_named(rows),
        )
        yield "no-rating", text
    if len(rows := _with(ranking, "no-peaks")):
        text = Message(
            "Rated, but with no peaks ({count}): {names}. Check the spelling, or load their peaks.",
            **_named(rows),
        )
        yield "no-peaks", text
    if len(rows := _with(ranking, "stale")):
        text = Message(
            "{text} Load newer peaks, or remove those that have closed.", text=_of_stale(rows)
        )
        yield "stale", text
    yield from (("failed", text) for text in _of_failed(_with(ranking, "failed")))


def _of_failed(failed: pd.DataFrame) -> Iterator[Message]:
    """A failure's own message has its remedy. The commonest come first."""
    reasons: dict[str, list[str]] = {}
    for name, notes in zip(failed["substation"], failed["notes"], strict=True):
        reasons.setdefault(notes[0], []).append(name)
    commonest = sorted(reasons.items(), key=lambda pair: -len(pair[1]))
    for reason, names in commonest[:_MOST_REASONS]:
        yield Message("Failed: {names}. {reason}", names=listing(names, 5), reason=reason)
    if others := [name for _, names in commonest[_MOST_REASONS:] for name in names]:
        yield Message(
            "Failed for other reasons ({count}): {names}. Open each to see why.",
            count=len(others),
            names=listing(others, 5),
        )


def cautions(ranking: pd.DataFrame, cases: Mapping[str, Case]) -> Iterator[Message]:
    if moved := sorted(name for name, case in cases.items() if case.cautions and not case.stale):
        yield Message(
            "Something entered is not applied as it stands, as the notes say, for: {names}.",
            names=listing(moved, 5),
        )
    if len(doubtful := ranking[ranking["urgent_findings"].fillna(0) > 0]):
        yield _data_warning(doubtful.sort_values("effect", key=abs, ascending=False, kind="stable"))


def _data_warning(doubtful: pd.DataFrame) -> DataWarning:
    names = [
        Message("{name} ({size:+.0f}%)", name=name, size=size)
        if abs(size) >= URGENT_PERCENT
        else name
        for name, size in zip(doubtful["substation"], doubtful["effect"], strict=True)
    ]
    text = Message(
        "Unresolved data findings matter to the results of {count}, and resolving them would "
        "move the year of risk, or the POE10 as shown: {names}.",
        count=len(doubtful),
        names=listing(names, 5),
    )
    return DataWarning(text.template, **text.values)
