"""A fleet's ratings from a table, and their match to the substations of a study."""

from collections import Counter
from dataclasses import replace

import numpy as np

from forecasting.inputs import Ambiguous, ReadOptions, Source, Table, read_table
from forecasting.inputs.reading.ratings.file import RatingsFile, read_ratings_file
from forecasting.inputs.reading.ratings.header_rows import speaks_of_capacity
from forecasting.inputs.reading.ratings.kind import ratings_kind
from forecasting.intake.ratings.overrides import merged
from forecasting.intake.ratings.stated import in_seasons_of
from forecasting.messages import InputError, Message
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.names import loosely
from forecasting.peaks.units import POWER
from forecasting.study.rating_fields import FILE_FIELDS
from forecasting.study.ratings import Rating
from forecasting.study.study import Study
from forecasting.study.substation_names import current_names

_MOST_TIMES_THE_PEAK = 200  # a capacity taken as MVA that is further above the peak was in kVA


Ratings = RatingsFile[Rating]
RATINGS = ratings_kind(FILE_FIELDS)


def read_ratings(source: Source, options: ReadOptions | None = None) -> Ratings:
    """Read a fleet's ratings from a CSV file or a workbook.

    The file needs a column of substations and one of capacities. It may have a column for any
    other field of `Rating`, under an English, Spanish or Portuguese heading.

    Parameters
    ----------
    source : path or Upload
        The file.
    options : ReadOptions, optional
        Settles what the file leaves open, such as its sheet, its unit or a column's role.

    Returns
    -------
    Ratings
        ``by_name`` has each substation's ratings, in the file's units. ``notices`` say how
        doubtful cells were read, and what was left out.

    Raises
    ------
    Ambiguous
        If a column, a unit or a repeated row can be read in two ways. It names the option that
        settles the question.
    InputError
        If a row cannot be used. The message gives its number.

    Examples
    --------
    >>> from forecasting import Upload
    >>> text = b"substation,capacity (MVA),firm (MVA)\\nNorth,40,20"
    >>> (rating,) = read_ratings(Upload("ratings.csv", text)).by_name["North"]
    >>> rating.normal, rating.firm, rating.unit
    (40.0, 20.0, 'MVA')
    """
    return read_ratings_file(_ratings_table(source, options or ReadOptions()), FILE_FIELDS, Rating)


def _ratings_table(source: Source, options: ReadOptions) -> Table:
    """Of several sheets, the only one that has capacities needs no question."""
    try:
        return read_table(source, options)
    except Ambiguous as doubt:
        sheets = doubt.choices if doubt.option == "sheet" and len(doubt.choices) <= 20 else ()
        tables = [read_table(source, replace(options, sheet=sheet)) for sheet in sheets]
        if len(rated := list(filter(speaks_of_capacity, tables))) != 1:
            raise
    said = Message(
        "{name}: only the sheet {sheet} has capacities, so the others were left out.",
        name=rated[0].grid.source,
        sheet=rated[0].grid.sheet,
    )
    rated[0].notices.append(said)
    return rated[0]


def with_ratings(study: Study, ratings: Ratings) -> Study:
    """Give a study's substations the ratings that were read from a file.

    Names match exactly, or else apart from case, accents and spacing where that is unambiguous.
    A name that matches nothing is kept, and `plan_fleet` lists it. What the file does not name
    of a rating stays as it was.

    Parameters
    ----------
    study : Study
    ratings : Ratings
        From `read_ratings`.

    Returns
    -------
    Study
        A copy with the new ratings.

    Examples
    --------
    >>> import numpy as np
    >>> from forecasting import PeakHistory, Upload
    >>> study = Study((PeakHistory("North", 12 * 2020, np.full(24, 30.0), "MVA"),))
    >>> ratings = read_ratings(Upload("ratings.csv", b"substation,capacity\\nNORTH,40"))
    >>> with_ratings(study, ratings).of("North").ratings[0].normal
    40.0
    """
    assumptions = dict(study.assumptions)
    for name, written in _matches(study, ratings).items():
        rated = ratings.by_name[written]
        if history := study.sites.get(name):
            if ratings.implied_unit:
                _check_scale(history, rated)
            suited = in_seasons_of(history, rated)
            rated = merged(study.of(name).ratings, suited, history, ratings.columns)
        assumptions[name] = replace(study.of(name), ratings=rated)
    return replace(study, assumptions=assumptions)


def _matches(study: Study, ratings: Ratings) -> dict[str, str]:
    """The file's name for each of the study's, and for itself where the study has none."""
    known = current_names(study, study.site_names)
    exact = {
        spelling: written
        for written in ratings.by_name
        for spelling in ratings.spellings.get(written, (written,))
        if spelling in study.sites
    }
    for written in ratings.by_name:  # under a name that it had before
        if (name := known.get(written)) and written in study.of(name).former_names:
            exact.setdefault(name, written)
    matched = set(exact.values())
    free = [name for name in study.sites if name not in exact]
    spare = [name for name in ratings.by_name if name not in matched]
    counts = Counter(map(loosely, free)), Counter(map(loosely, spare))
    loose = {loosely(name): name for name in free if all(n[loosely(name)] == 1 for n in counts)}
    return exact | {loose.get(loosely(written), written): written for written in spare}


def _check_scale(history: PeakHistory, ratings: tuple[Rating, ...]) -> None:
    if history.unit not in ("kW", "kVA"):
        return
    peak = np.nanmax(history.peaks, initial=0) * POWER[history.unit]
    sizes = [rating.size("normal") or rating.size("firm") or 0 for rating in ratings]
    if 0 < peak * _MOST_TIMES_THE_PEAK < max(sizes, default=0):
        raise InputError(
            Message(
                "The ratings have no unit, and that of {name} is far above its peaks if it is in "
                "MVA. Put the unit in the heading, as in capacity (kVA).",
                name=history.substation,
            )
        )
