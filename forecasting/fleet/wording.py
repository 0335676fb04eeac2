"""What a fleet's ranking says, in the same words on a page, in a report and from a command."""

from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from forecasting.fleet.cases import NO_NORMAL_RATING
from forecasting.inputs.options import listing
from forecasting.messages import Message, plural
from forecasting.peaks.history import year_label
from forecasting.review.effects import DataWarning, FleetDataWarning
from forecasting.risk.case import Case

_MOST_REASONS = 4
_SINGLE = {
    "transfer": Message("1 substation needs a load transfer."),
    "check-data": Message("1 substation needs its data checked."),
    "planned": Message("1 substation has its remedy planned."),
    "watch": Message("1 substation should be watched."),
    "none": Message("1 substation needs no action."),
    "no-rating": Message("1 substation has no rating."),
    "failed": Message("1 substation could not be assessed."),
    "closed": Message("1 substation has closed."),
}


def _with(ranking: pd.DataFrame, *statuses: str) -> pd.DataFrame:
    return ranking[ranking["status"].isin(statuses)]


def _named(rows: pd.DataFrame) -> dict[str, object]:
    return {"count": len(rows), "names": listing(rows["substation"], 5)}


def verdict(actions: pd.DataFrame) -> Message:
    orders, total = actions["substation"][actions["action"] == "order"], len(actions)
    if not total:
        return Message("No substation could be assessed.")
    if (actions["action"] == "check-data").all():
        return Message("No advice can be given until the data are checked.")
    if orders.empty:
        return Message("No substation needs an order now.")
    if total == 1:
        return Message("{name} needs an order now.", name=orders.iloc[0])
    if "site_kind" in actions and (actions["site_kind"] != "substation").any():
        return Message(
            "An order is needed now at {count} of {total} substations and supply points.",
            count=len(orders),
            total=total,
        )
    if len(orders) == 1:
        return Message(
            "1 of {total} substations needs an order now: {name}.", total=total, name=orders.iloc[0]
        )
    return Message(
        "{count} of {total} substations need an order now.", count=len(orders), total=total
    )


def details(ranking: pd.DataFrame, cases: Mapping[str, Case]) -> Iterator[Message]:
    counts = Counter(ranking["action"]) + Counter(ranking["status"])
    yield from (_counted(key, counts[key]) for key in _SINGLE if counts[key])
    if stated := list(ranking["substation"][ranking["overridden"]]):
        yield Message("The planner's forecast is used for {names}.", names=listing(stated))
    if len(later := ranking[(ranking["action"] != "order") & ranking["order_by_year"].notna()]):
        first = later.loc[later["order_by_year"].idxmin()]
        name = first["substation"]
        first_month = cases[name].settings.first_month if name in cases else 1
        yield Message(
            "The next order falls due in {year}, for {name}.",
            year=year_label(first["order_by_year"], first_month),
            name=name,
        )


def _counted(key: str, count: int) -> Message:
    """`key` is an action, or the status of substations that have none."""
    several = {
        "transfer": Message("{count} substations need a load transfer.", count=count),
        "check-data": Message("{count} substations need their data checked.", count=count),
        "planned": Message("{count} substations have their remedy planned.", count=count),
        "watch": Message("{count} substations should be watched.", count=count),
        "none": Message("{count} substations need no action.", count=count),
        "no-rating": Message("{count} substations have no rating.", count=count),
        "failed": Message("{count} substations could not be assessed.", count=count),
        "closed": Message("{count} substations have closed.", count=count),
    }
    return (_SINGLE if count == 1 else several)[key]


def left_out(ranking: pd.DataFrame, problems: pd.DataFrame) -> Iterator[Message]:
    if len(stale := _with(ranking, "stale")):
        yield _of_stale(stale)
    if len(problems):
        yield plural(
            len(problems),
            Message("{names} was not assessed. The list gives the reason.", **_named(problems)),
            Message(
                "{count} substations were not assessed: {names}. The list gives the reasons.",
                **_named(problems),
            ),
        )


def _of_stale(stale: pd.DataFrame) -> Message:
    return plural(
        len(stale),
        Message("{names} has stale data.", **_named(stale)),
        Message("{count} substations have stale data: {names}.", **_named(stale)),
    )


def remedies(ranking: pd.DataFrame) -> Iterator[tuple[str, Message]]:
    unrated = _with(ranking, "no-rating")
    planned_to_n = np.array([NO_NORMAL_RATING in notes for notes in unrated["notes"]], dtype=bool)
    if len(rows := unrated[~planned_to_n]):
        text = plural(
            len(rows),
            Message("{names} has no rating. Give it a capacity.", **_named(rows)),
            Message(
                "{count} substations have no rating: {names}. Give each a capacity.", **_named(rows)
            ),
        )
        yield "no-rating", text
    if len(rows := unrated[planned_to_n]):
        text = plural(
            len(rows),
            Message(
                "{names} has a firm rating of zero, so it is planned to N. Give its normal "
                "capacity.",
                **_named(rows),
            ),
            Message(
                "{count} substations have a firm rating of zero, so they are planned to N: "
                "{names}. Give each its normal capacity.",
                **_named(rows),
            ),
        )
        yield "no-rating", text
    if len(rows := _with(ranking, "no-peaks")):
        text = plural(
            len(rows),
            Message(
                "{names} has a rating but no peaks. Check the spelling, or load its peaks.",
                **_named(rows),
            ),
            Message(
                "{count} substations have a rating but no peaks: {names}. Check the spelling,"
                " or load their peaks.",
                **_named(rows),
            ),
        )
        yield "no-peaks", text
    if len(rows := _with(ranking, "stale")):
        text = Message("{text} Load newer peaks, or say which have closed.", text=_of_stale(rows))
        yield "stale", text
    yield from (("failed", text) for text in _of_failed(_with(ranking, "failed")))


def _of_failed(failed: pd.DataFrame) -> Iterator[Message]:
    """A failure's own message has its remedy. The commonest come first."""
    reasons: dict[str, list[str]] = {}
    for name, notes in zip(failed["substation"], failed["notes"], strict=True):
        reasons.setdefault(notes[0], []).append(name)
    commonest = sorted(reasons.items(), key=lambda pair: -len(pair[1]))
    for reason, names in commonest[:_MOST_REASONS]:
        yield Message(
            "The assessment failed for {names}. {reason}", names=listing(names, 5), reason=reason
        )
    if others := [name for _, names in commonest[_MOST_REASONS:] for name in names]:
        yield plural(
            len(others),
            Message(
                "{names} failed for another reason. Open it to see why.", names=listing(others, 5)
            ),
            Message(
                "{count} substations failed for other reasons: {names}. Open each to see why.",
                count=len(others),
                names=listing(others, 5),
            ),
        )


def cautions(ranking: pd.DataFrame, cases: Mapping[str, Case]) -> Iterator[Message]:
    if moved := sorted(name for name, case in cases.items() if case.cautions and not case.stale):
        yield Message(
            "Some entries for {names} could not be applied as they were entered. The notes say "
            "why.",
            names=listing(moved, 5),
        )
    if len(doubtful := ranking[ranking["urgent_findings"].fillna(0) > 0]):
        yield _data_warning(doubtful.sort_values("effect", key=abs, ascending=False, kind="stable"))


def _data_warning(doubtful: pd.DataFrame) -> DataWarning:
    count, names = len(doubtful), listing(list(doubtful["substation"]), 5)
    text = plural(
        count,
        Message("{names} has suspect readings that change its result.", names=names),
        Message(
            "{count} substations have suspect readings that change their result: {names}.",
            count=count,
            names=names,
        ),
    )
    return FleetDataWarning(text.template, **text.values)
