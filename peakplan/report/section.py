"""What a report is made of, whichever way it is written."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

import pandas as pd
import plotly.graph_objects as go

from forecasting import InputError
from peakplan.report.standing import DRAFT, Standing
from peakplan.tables.presenting import Presented
from peakplan.wording.language import in_report, language, local, speaking

MOST_ROWS = 60  # of a printed table; the workbook has the rest


class Series(NamedTuple):
    column: int
    colour: str
    dashed: bool = False


class Chart(NamedTuple):
    """A workbook's own chart of a section's sheet. Columns are counted from 0."""

    kind: Literal["line", "column", "bar", "points", "log"]
    title: str
    y_title: str
    x: int
    series: tuple[Series, ...]

    @classmethod
    def of(
        cls,
        kind: Literal["line", "column", "bar", "points", "log"],
        title: str,
        y_title: str,
        table: pd.DataFrame,
        colours: Mapping[str, str],
        x: str = "year",
        dashed: Sequence[str] = (),
    ) -> "Chart":
        """Of those columns in `colours` that the table has and fills."""
        at = list(table.columns).index
        series = tuple(
            Series(at(name), colour, name in dashed)
            for name, colour in colours.items()
            if name in table and table[name].notna().any()
        )
        return cls(kind, title, y_title, at(x), series)


@dataclass(frozen=True, eq=False)
class Section:
    """`texts` give the answer, above the figure. The `caption` says how to read the figure, so it
    stays out of the workbook. That has the `sheet`, where paper is too small for it, or else the
    `table`. A section that is not `printed` goes in the workbook alone. The `title` names
    the sheet, and a `heading` may take its place on paper.
    """

    title: str
    texts: Sequence[str] = ()
    figure: go.Figure | None = None
    table: Presented | None = None
    printed: bool = True
    caption: Sequence[str] = ()
    sheet: Presented | None = None
    charts: Sequence[Chart] = ()
    chapter: str = ""
    most_rows: int | None = None
    heading: str = ""
    prominent: bool = False
    listed: bool = False


Chapters = Mapping[str, Callable[[], Iterable[Section]]]


class Sections(Sequence[Section]):
    """Worked out when first read, so that offering a report does not cost its backtests."""

    def __init__(self, chapters: Chapters) -> None:
        self._chapters, self._language = chapters, language()

    @cached_property
    def _all(self) -> list[Section]:
        with speaking(self._language), in_report():
            return [
                replace(section, chapter=title)
                for title, write in self._chapters.items()
                for section in _or_reason(title, write)
            ]

    def __getitem__(self, index: Any) -> Any:
        return self._all[index]

    def __len__(self) -> int:
        return len(self._all)


def _or_reason(title: str, write: Callable[[], Iterable[Section]]) -> Iterator[Section]:
    """A chapter that the data cannot support says why, and the others are still written."""
    try:
        yield from write()
    except InputError as error:
        yield Section(title, [local(error.message)])


@dataclass(frozen=True, eq=False)
class Report:
    title: str
    verdict: Sequence[str]
    warnings: Sequence[str]
    sections: Sequence[Section]
    incomplete: bool = False
    first_month: int = 1
    standing: Standing = DRAFT
    appendix: Sequence[str] = ()  # the titles of its chapters
    decision_paper: bool = False
    kind: str = ""

    @property
    def heading(self) -> str:
        """The title as it is printed: after whether this is a draft, a revision or approved."""
        return f"{local(self.standing.label)}: {self.title}"
