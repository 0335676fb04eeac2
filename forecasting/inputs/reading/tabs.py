"""Which of a workbook's tabs hold the substations, and what the unnamed series are called."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise
from pathlib import PurePath

from forecasting.inputs.options import Ambiguous
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import DAY, NONE, is_date, month_named
from forecasting.inputs.reading.cells.forecast_marks import mark_of
from forecasting.inputs.reading.cells.period_labels import season_named
from forecasting.inputs.reading.files.grid import Grid
from forecasting.inputs.reading.files.workbooks import EVERY_SHEET
from forecasting.inputs.reading.layout import Layout
from forecasting.inputs.reading.meaning.titles import month_in
from forecasting.inputs.reading.series.series import Series
from forecasting.messages import InputError, Message
from forecasting.peaks.names import fold
from forecasting.peaks.units import POWER

Sheet = tuple[list[Series], Layout]

_PERIOD_IN_NAME = re.compile(r"[ _-]{0,9}(?:FY)?(?<!\d)(?:19|20)\d\d(?:[_-]?\d\d){0,2}(?!\d)")
_PLAIN = words.LOAD | words.QUALIFIERS | {"by", "por", "data", "datos", "dados", "and", "of"}
_PLAIN |= {"type", "tipo"}
_TOPICS = (
    "weather clima meteo wetter temperatures temperaturas prices precios tariffs tarifas old "
    "backup draft borrador antiguo scratch"
)
_DIGESTS = "summary resumen resumo overview chart charts grafico pivot"
_CLASSES = (
    "residential domestic commercial commerce industrial industry agricultural agriculture "
    "lighting other others residencial domestico comercial comercio industria agricola "
    "alumbrado rural otros outros households businesses mining industries residenciales comercios "
    "industrias industriales comerciales mineria"
)
_MAY_BE_LOADS = "current source fuente fonte estado season week semana quarter trimestre days dias"
_OTHER_TOPICS = words.NOT_LOAD.union(words.FORECAST, _TOPICS.split()) - {*_MAY_BE_LOADS.split()}
_KINDS_OF_CUSTOMER = words.CUSTOMERS | words.vocabulary(
    "customer user usuario cliente consumer consumers consumidor class classes clase classe sector "
    "sectors sectores setor category categoria tariff tarifa"
)
_SUMMARIES = words.SUMS.union(_DIGESTS.split())
_SECTORS = frozenset(_CLASSES.split())


def _is_named(tab: str, topic: frozenset[str]) -> bool:
    said = {word for word in words.without_unit(tab) if not word.isdigit()}
    return bool(said & topic) and said <= topic | _PLAIN


def is_off_topic(tab: str) -> bool:
    """By its name alone. "Sector 2" may be a part of the network."""
    numbered = any(map(str.isdigit, words.words(tab)[-1:])) and len(words.words(tab)[-1]) < 4
    return _is_named(
        tab, _OTHER_TOPICS | (frozenset() if numbered else _KINDS_OF_CUSTOMER)
    ) or bool(mark_of(tab))


def is_unrelated(grid: Grid, error: InputError, sheets: list[Sheet]) -> bool:
    """Whether a tab that gave an error is a digest, or a strange table with no substation."""
    if _is_named(str(grid.sheet), _SUMMARIES):
        return True
    if not (
        isinstance(error, Ambiguous) and error.option in ("load_columns", "date_column", "unit")
    ):
        return False
    texts = {fold(cell) for row in grid.top(100, 60) for cell in (*row, str(grid.sheet)) if cell}
    names = {name for sheet in sheets for name in _names(sheet)}
    loads = {fold(column) for _, layout in sheets for column in layout.load_columns}
    said = {fold(words.owner(text)) for text in texts} | texts
    placed = any(words.says(text, words.PLACES[0]) for text in texts)
    powered = any(words.unit_in(text) in POWER for text in texts)
    return not (said & (names | loads) or placed or powered)


def stray_tabs(sheets: list[Sheet], unread: list[str]) -> set[str]:
    """The tabs that have dated numbers but not the substations' loads. Asks where it cannot tell.

    `unread` names the tabs that gave an error, which matters only if they are not strays.
    """
    tabs = {str(sheet[1].sheet): sheet for sheet in sheets}
    every = [*tabs, *unread]
    stray = set(filter(is_off_topic, every))
    stray |= {tab for tab, (series, _) in tabs.items() if _are_sectors(series)}
    if meant := [tab for tab in every if _is_named(tab, words.PLACES[0])]:
        known = {name for tab in meant if tab in tabs for name in _names(tabs[tab])}
        linked = {tab for tab in tabs if _names(tabs[tab]) & known}
        declared = {tab for tab in tabs if _lists_substations(tabs[tab][1])}
        # "Substation 2" is one substation, and says nothing of the other tabs.
        if any(tab in tabs and len(tabs[tab][0]) > 1 for tab in meant):
            stray |= set(every) - {*meant, *linked, *declared, *filter(_names_substation, every)}
    if len(tabs.keys() - stray) > 2:
        stray |= {t for t in every if _is_named(t, _SUMMARIES) and len(tabs.get(t, [[]])[0]) < 2}
    if not tabs.keys() - stray:
        return set()
    if set(unread) <= stray:
        _check_alike([sheet for tab, sheet in tabs.items() if tab not in stray])
    return stray


def _names_substation(tab: str) -> bool:
    return words.says(tab, words.PLACES[0])


def _lists_substations(layout: Layout) -> bool:
    return _names_substation(layout.substation_column or "")


def _are_sectors(series: list[Series]) -> bool:
    sectors = sum(bool(_SECTORS.intersection(words.words(s.name)[-1:])) for s in series)
    alone = sum(set(words.words(s.name) or "-") <= _SECTORS for s in series)
    return len(series) > 1 and (sectors == len(series) or 2 * alone >= max(len(series), 4))


def _names(sheet: Sheet) -> set[str]:
    series, layout = sheet
    names = {part.name for part in series} | ({str(layout.sheet)} if len(series) == 1 else set())
    return {fold(name) for name in names if name}


def _check_alike(sheets: list[Sheet]) -> None:
    """Tabs of different shapes with no name in common may not be lists of the same things."""
    shapes: defaultdict[str, set[str]] = defaultdict(set)
    for series, layout in sheets:
        across = "columns" if len(series) > 1 else "one"
        shapes["rows" if layout.substation_column else across] |= _names((series, layout))
    counts = Counter(name for names in shapes.values() for name in names)
    if len(shapes) > 1 and any(all(counts[n] == 1 for n in names) for names in shapes.values()):
        question = Message(
            "{name} has different kinds of table on its sheets, and it is not clear which hold "
            "the substations. {every} reads them all.",
            name=sheets[0][1].source,
            every=EVERY_SHEET,
        )
        raise Ambiguous(question, "sheet", [*(str(s[1].sheet) for s in sheets), EVERY_SHEET])


def without_common_heading(sheets: list[Sheet]) -> list[Sheet]:
    """A heading that several tabs have over the same months says what the load is, not whose."""
    alike = defaultdict(list)
    for at, (series, layout) in enumerate(sheets):
        seasonal_tab = season_named(layout.sheet or "")
        if len(series) == 1 and layout.sheet and not (layout.substation_column or seasonal_tab):
            alike[layout.source, series[0].name].append(at)
    result = list(sheets)
    for tabs in alike.values():
        spans = sorted((sheets[at][0][0].time.min(), sheets[at][0][0].time.max()) for at in tabs)
        if any(later[0] < earlier[1] for earlier, later in pairwise(spans)):
            for at in tabs:
                result[at] = [replace(sheets[at][0][0], name="")], sheets[at][1]
    return result


def fallback_names(sheets: list[Sheet]) -> list[str]:
    """Names for unnamed series: the sheet's if a workbook has several, else the file's.

    Names that differ only by a period, as north_2023 and north_2024 do, are one substation's.
    """
    per_file = Counter(layout.source for _, layout in sheets)
    names, stems = [], []
    for series, layout in sheets:
        stem, sheet = PurePath(layout.source).stem, layout.sheet or ""
        tabbed = per_file[layout.source] > 1 and sheet
        a_period = is_date(sheet) or (month_named(sheet) != NONE and len(sheets) >= 12)
        a_period |= layout.resolution == "seasonal" and bool(season_named(sheet))
        a_period |= sheet.isdigit() and len(sheet) < 3 and _within_a_month(series)
        names.append(sheet if tabbed and not a_period else stem)
        stems.append(stem if tabbed else "")
    names = _without_months(names, sheets)
    bare = [_PERIOD_IN_NAME.sub("", name).strip(" _-") for name in names]
    variants = Counter(short for short, _ in set(zip(bare, names, strict=True)))
    return [
        (short or stem or names[bare.index(short)]) if variants[short] > 1 else name
        for name, short, stem in zip(names, bare, stems, strict=True)
    ]


def _without_months(names: list[str], sheets: list[Sheet]) -> list[str]:
    """Tabs or files that each hold the one month in their name are parts of one record."""
    found = [
        month_in(name) if _within_a_month(series) else None
        for name, (series, _) in zip(names, sheets, strict=True)
    ]
    parts = Counter(named.rest for named in found if named)
    result = []
    for name, named, (_, layout) in zip(names, found, sheets, strict=True):
        if named and parts[named.rest] > 1:
            stem = PurePath(layout.source).stem
            if name != stem:
                name = words.owner(named.rest) or stem
            else:
                name = named.rest or names[found.index(next(filter(None, found)))]
        result.append(name)
    return result


def _within_a_month(series: list[Series]) -> bool:
    first = series[0]
    longest = {"monthly": 0, "daily": 32 * DAY, "intraday": 32 * DAY}.get(first.resolution, -1)
    return bool(first.time.size and first.time.max() - first.time.min() <= longest)
