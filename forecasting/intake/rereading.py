"""Next year's file, read with the choices that were made for this year's, if they fit it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from forecasting.inputs import Reading, ReadOptions, Source, read_peaks, read_table
from forecasting.inputs.reading.by_hand.glance import Glance, glance_at
from forecasting.inputs.reading.by_hand.kinds import FileKind
from forecasting.inputs.reading.by_hand.refusals import naming_the_file
from forecasting.inputs.reading.files.sources import name_of
from forecasting.intake.merging import looks_different
from forecasting.intake.ratings.file import Ratings, read_ratings
from forecasting.messages import InputError, Message
from forecasting.study.read_choices import ReadChoices, chosen_in
from forecasting.study.study import Study
from forecasting.study.substation_names import current_names

Result = TypeVar("Result")
Told = TypeVar("Told", Reading, Ratings)
_MOST_KEPT = 4  # of each kind, as each may cost a reading of the file


@dataclass(frozen=True)
class Reread(Generic[Result]):
    """`choices` are those that the file was read with, kept ones included.

    `notices` say whether kept ones were used, unless the result has taken that among its own.
    """

    result: Result
    choices: ReadChoices
    notices: tuple[Message, ...] = ()


def read_for(
    study: Study | None,
    kind: FileKind,
    sources: Sequence[Source],
    options: ReadOptions,
    reader: Callable[[ReadOptions], Result],
) -> Reread[Result]:
    """For any kind of file. Kept choices fit one that still has the columns they were made for."""
    remembers = bool(study and any(kept.kind == kind.name for kept in study.read_choices))

    def described(chosen: ReadOptions) -> ReadChoices:
        needed = remembers or chosen != ReadOptions()  # it costs another reading
        seen = glance_at(sources[0], chosen, kind) if needed else Glance()
        columns = tuple(column.name for column in seen.columns)
        return ReadChoices(
            kind.name, chosen_in(chosen), name_of(sources[0]), seen.sheets, columns, ()
        )

    def read(chosen: ReadOptions) -> Reread[Result]:
        return Reread(reader(chosen), described(chosen))

    with naming_the_file(sources):
        return _read(study, kind.name, read, options, lambda *_: True)


def read_peaks_for(
    study: Study | None, sources: Sequence[Source], options: ReadOptions | None = None
) -> Reread[Reading]:
    """As `read_peaks`, with the study's kept choices under those in `options`."""

    def fits(kept: ReadChoices, reading: Reading) -> bool:
        assert study is not None
        same_name = _undated(kept.source) == _undated(reading.layouts[0].source)
        known = current_names(study)
        pairs = [
            (study.originals.get(known.get(new.substation, "")), new) for new in reading.histories
        ]
        differ = [looks_different(old, new) for old, new in pairs if old]
        if not same_name and (kept.options().name or not differ):
            return False  # the same export, but of other substations
        return 2 * sum(differ) <= len(differ)

    def read(chosen: ReadOptions) -> Reread[Reading]:
        reading = read_peaks(sources, chosen)
        layouts, first = reading.layouts, reading.layouts[0]
        columns = tuple(dict.fromkeys(column for layout in layouts for column in layout.columns))
        shape = tuple(sorted({f"{layout.resolution} {layout.unit}".strip() for layout in layouts}))
        file = first.source, first.sheets, columns, shape
        return Reread(reading, ReadChoices("peaks", chosen_in(chosen), *file))

    with naming_the_file(sources):
        return _told(_read(study, "peaks", read, options, fits))


def read_ratings_for(
    study: Study | None, source: Source, options: ReadOptions | None = None
) -> Reread[Ratings]:
    """As `read_ratings`, with the study's kept choices under those in `options`."""

    def fits(_: ReadChoices, ratings: Ratings) -> bool:
        """A unit or a decimal mark that no longer holds is out by a factor of ten or more."""
        assert study is not None
        ratios = [
            size / before
            for name, own in ratings.by_name.items()
            for new, old in zip(own, study.of(name).ratings, strict=False)
            for kind in ("normal", "firm")
            if (size := new.size(kind)) and (before := old.size(kind))
        ]
        return 2 * sum(not 0.2 < ratio < 5 for ratio in ratios) <= len(ratios)

    def read(chosen: ReadOptions) -> Reread[Ratings]:
        ratings = read_ratings(source, chosen)
        sheets = read_table(source, chosen).grid.sheets if chosen.sheet else ()
        file = name_of(source), sheets, tuple(column.name for column in ratings.roles), ()
        return Reread(ratings, ReadChoices("ratings", chosen_in(chosen), *file))

    with naming_the_file([source]):
        return _told(_read(study, "ratings", read, options, fits))


def keeping_choices(study: Study, new: ReadChoices) -> Study:
    """They replace those kept for a file with the same columns, even if there are none now."""
    others = [kept for kept in study.read_choices if kept.kind != new.kind]
    own = [kept for kept in study.read_choices if kept.kind == new.kind]
    own = [new] * bool(new.chosen) + [kept for kept in own if not _same_export(kept, new)]
    return replace(study, read_choices=(*own[:_MOST_KEPT], *others))


def _read(
    study: Study | None,
    kind: str,
    read: Callable[[ReadOptions], Reread[Result]],
    options: ReadOptions | None,
    fits: Callable[[ReadChoices, Result], bool],
) -> Reread[Result]:
    options = options or ReadOptions()
    candidates = [kept for kept in study.read_choices if kept.kind == kind] if study else []
    for kept in candidates:
        try:
            reread = read(kept.options(options))
        except InputError:
            continue
        if _same_export(kept, reread.choices) and fits(kept, reread.result):
            said = Message("Read with the choices that were made for {name}.", name=kept.source)
            return replace(reread, notices=(said,))
    reread = read(options)
    if candidates:
        said = Message(
            "The choices that were made for {name} do not fit this file, and were not used. "
            "Check how it was read.",
            name=candidates[0].source,
        )
        return replace(reread, notices=(said,))
    return reread


def _told(reread: Reread[Told]) -> Reread[Told]:
    notices = (*reread.notices, *reread.result.notices)
    return Reread(replace(reread.result, notices=notices), reread.choices)


def _same_export(old: ReadChoices, new: ReadChoices) -> bool:
    """A chosen sheet or set of columns would leave out, unseen, one that has been added since."""
    options = old.options()
    if options.sheet and old.sheets != new.sheets:
        return False
    if len(options.load_columns) > 1 and set(old.columns) != set(new.columns):
        return False
    had, has = ({_undated(column) for column in layout.columns} for layout in (old, new))
    return old.shape == new.shape and had <= has


def _undated(text: str) -> str:
    return re.sub(r"[ _-]{0,9}(?:19|20)\d\d(?:[-_/]?\d\d){0,2}", "", text).casefold()
