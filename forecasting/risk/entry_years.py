"""Years that are out of line with a substation's peaks, such as 28 or 2082 for 2028."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from forecasting.messages import InputError, Message
from forecasting.peaks.history import is_counted
from forecasting.settings import MOST_YEARS
from forecasting.study.load_changes import LoadChange
from forecasting.study.study import Study

_SETTLED = ("connected", "lapsed")


class _Dated(NamedTuple):
    """`from_the_past` says that it may well be older than the peaks, as a rating may."""

    substation: str
    entry: Message
    year: int | None
    from_the_past: bool = False


def check_years(before: Study, after: Study) -> None:
    """Refuse a new year that is not on the calendar of the peaks. Those of `before` may stay."""
    held = {(dated.substation, dated.year) for dated in _entries(before)}
    for dated in _entries(after):
        if (dated.substation, dated.year) not in held and (problem := _impossible(after, dated)):
            raise InputError(problem)


def check_load_year(study: Study, name: str, load: LoadChange) -> None:
    """Refuse any doubtful year. Only a load that is settled may be older than the peaks."""
    entry = Message("The change of load '{entry}' at {name}", entry=load.name, name=name)
    dated = _Dated(name, entry, load.year, load.status in _SETTLED)
    if problem := _impossible(study, dated) or _unlikely(study, dated):
        raise InputError(problem)


def year_questions(study: Study, names: Collection[str] | None = None) -> tuple[Message, ...]:
    """One for each entry with a doubtful year, at these substations or at all."""
    found = (
        _impossible(study, dated) or _unlikely(study, dated)
        for dated in _entries(study)
        if names is None or dated.substation in names
    )
    return tuple(dict.fromkeys(filter(None, found)))


def _entries(study: Study) -> Iterator[_Dated]:
    return (
        dated
        for dated in (*_own_entries(study), *_transfers(study))
        if dated.year is not None and dated.substation in study.sites
    )


def _own_entries(study: Study) -> Iterator[_Dated]:
    for name, own in study.assumptions.items():
        for change in own.changes:
            entry = Message("The change of load '{entry}' at {name}", entry=change.name, name=name)
            yield _Dated(name, entry, change.year, change.status in _SETTLED)
        for rating in own.ratings:
            yield _Dated(name, Message("A rating of {name}", name=name), rating.year, True)
        for option in own.alternatives:
            entry = Message("The alternative '{entry}' at {name}", entry=option.name, name=name)
            yield _Dated(name, entry, option.year)
        for use in own.end_uses:
            entry = Message("An end use's half-way point at {name}", name=name)
            yield _Dated(name, entry, use.halfway_year)


def _transfers(study: Study) -> Iterator[_Dated]:
    dated = [(move.source, move.target, move.year) for move in study.transfers]
    for past in study.past_transfers:
        dated += [(past.source, past.target, year) for year in (past.year, past.end_year) if year]
    for source, target, year in dated:
        entry = Message("The transfer from {source} to {target}", source=source, target=target)
        yield from (_Dated(name, entry, year, name == target) for name in (source, target))


def _impossible(study: Study, dated: _Dated) -> Message | None:
    year, last = dated.year or 0, study.original(dated.substation).end // 12
    if is_counted(year) == is_counted(last):
        return None
    if is_counted(last):
        return Message(
            "{entry} is dated {year}, but the peaks count their years from 1. Give a year such "
            "as {like}.",
            entry=dated.entry,
            year=year,
            like=last + 1,
        )
    return Message(
        "{entry} is dated {year}. Give the year in full, such as {like}.",
        entry=dated.entry,
        year=year,
        like=2000 + year if year < 100 else last + 1,
    )


def _unlikely(study: Study, dated: _Dated) -> Message | None:
    year, history = dated.year or 0, study.original(dated.substation)
    if year > history.end // 12 + MOST_YEARS:
        return Message(
            "{entry} is dated {year}, over {most} years after the last peak. Check the year.",
            entry=dated.entry,
            year=year,
            most=MOST_YEARS,
        )
    if year < history.start // 12 and not dated.from_the_past:
        return Message(
            "{entry} is dated {year}, before the first peak. Check the year.",
            entry=dated.entry,
            year=year,
        )
    return None
