"""Read each sheet of one file, and keep those that hold the substations' loads."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from forecasting.inputs.limits import check_substations
from forecasting.inputs.options import NoPeaks, ReadOptions, listing
from forecasting.inputs.reading.by_hand.plain_table import plain_table
from forecasting.inputs.reading.cells.table import Table, no_rows, table_of
from forecasting.inputs.reading.files.grid import Grid
from forecasting.inputs.reading.files.sources import Source, name_of, read_grids
from forecasting.inputs.reading.layout import of_whole_table
from forecasting.inputs.reading.meaning.blocks import split_blocks
from forecasting.inputs.reading.meaning.forecasts import split_forecasts
from forecasting.inputs.reading.meaning.period_axes import is_plainly_yearly
from forecasting.inputs.reading.peaks_by_hand import PEAKS, as_stated
from forecasting.inputs.reading.series.period_series import read_period_series
from forecasting.inputs.reading.series.series import read_series
from forecasting.inputs.reading.sizes import check_headings, check_size
from forecasting.inputs.reading.tabs import Sheet, is_off_topic, is_unrelated, stray_tabs
from forecasting.messages import InputError, Message, setting


@dataclass
class _Tab:
    """A sheet as far as it was read. `ahead` has the rows and columns marked as forecasts."""

    grid: Grid
    table: Table | None = None
    ahead: Table | None = None
    sheet: Sheet | None = None
    error: InputError | None = None
    told: list[Message] = field(default_factory=list)

    @property
    def name(self) -> str:
        return str(self.grid.sheet)

    @property
    def has_no_peaks(self) -> bool:
        return isinstance(self.error, NoPeaks)

    def read(self, reader: Callable[[Table], Sheet | None]) -> None:
        assert self.table is not None
        self.table.notices[:] = self.told
        try:
            if sheet := reader(self.table):
                self.sheet, self.error = as_stated(sheet, self.table), None
        except InputError as error:
            self.error = error


def read_file(
    source: Source, options: ReadOptions, notices: list[Message]
) -> tuple[list[Sheet], list[Sheet]]:
    """The sheets of recorded peaks, and those parts of them that are marked as forecasts.

    Beside a sheet of months, a sheet of years is taken for a summary of it.
    """
    tabs, named = [], set[str]()
    for grid in read_grids(source, options, check_headings):
        tabs.append(tab := _opened(grid, options))
        if tab.table is not None:
            tab.read(_read_dated)
        named.update(part.name for part in (tab.sheet[0] if tab.sheet else ()))
        check_substations(len(named))
    if not any(tab.sheet and not is_off_topic(tab.name) for tab in tabs):
        for tab in tabs:
            if tab.table is not None and tab.has_no_peaks:
                tab.read(read_period_series)
    stray = set() if options.sheet else _stray(tabs)
    kept = [tab for tab in tabs if tab.name not in stray]
    for tab in kept:
        if tab.error and not tab.has_no_peaks:
            raise tab.error
    sizes = {tab.name: sum(map(len, tab.grid.columns)) for tab in kept if tab.error}
    if len(sizes) == len(kept):  # the largest sheet is the one that was meant
        largest = max(kept, key=lambda tab: sizes[tab.name], default=None)
        raise (largest and largest.error) or no_rows(name_of(source))
    notices += [said for tab in kept if tab.sheet and tab.table for said in tab.table.notices]
    notices += _left_out(name_of(source), sorted(stray), [name for name in sizes if sizes[name]])
    forecasts = [sheet for tab in kept if (sheet := _forecast(tab))]
    return [tab.sheet for tab in kept if tab.sheet], forecasts


def _opened(grid: Grid, options: ReadOptions) -> _Tab:
    if grid.hidden:
        return _Tab(grid, error=no_rows(grid.place))
    check_size(grid, options)
    try:
        table, ahead = split_forecasts(
            plain_table(table_of(grid, options), PEAKS, one_of_several=True)
        )
    except InputError as error:
        return _Tab(grid, error=error)
    return _Tab(grid, table, ahead, told=list(table.notices))


def _stray(tabs: list[_Tab]) -> set[str]:
    sheets = [tab.sheet for tab in tabs if tab.sheet]
    faulty = [tab for tab in tabs if tab.error and not tab.has_no_peaks]
    if not sheets or len(sheets) + len(faulty) < 2:
        return set()
    unrelated = {t.name for t in faulty if t.error and is_unrelated(t.grid, t.error, sheets)}
    return unrelated | stray_tabs(sheets, [t.name for t in faulty if t.name not in unrelated])


def _left_out(name: str, stray: list[str], undated: list[str]) -> list[Message]:
    others = Message(
        "{name}: these sheets do not seem to hold substations' loads, and were left out: "
        "{sheets}. To read one, {setting}.",
        name=name,
        sheets=listing(stray),
        setting=setting("sheet"),
    )
    empty = Message(
        "{name}: these sheets are hidden or have no dated loads, and were left out: {sheets}.",
        name=name,
        sheets=listing(undated),
    )
    return [others] * bool(stray) + [empty] * bool(undated)


def _forecast(tab: _Tab) -> Sheet | None:
    """Read as the recorded peaks were. A fault in a forecast is no reason to refuse them."""
    if not tab.sheet or tab.ahead is None:
        return None
    layout = tab.sheet[1]
    options = replace(tab.ahead.options, substation_column=layout.substation_column)
    ahead = _Tab(tab.grid, replace(tab.ahead, options=options))
    ahead.read(read_period_series if layout.resolution in ("annual", "seasonal") else _read_dated)
    return ahead.sheet


def _read_dated(table: Table) -> Sheet:
    """A table of months or of finer readings."""
    if not (blocks := split_blocks(table)):
        if is_plainly_yearly(table):
            raise no_rows(table.place)
        return read_series(table)
    series = []
    for block in blocks:
        own, layout = read_series(block.table)
        series += [replace(part, name=f"{part.name} {block.name}".strip()) for part in own]
    return series, of_whole_table(layout, table, blocks)
