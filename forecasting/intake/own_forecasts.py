"""The utility's own forecasts on their way into a study: its names, years and units."""

import re
from dataclasses import replace

import numpy as np

from forecasting.horizon import planning_year
from forecasting.inputs import Reading, ReadOptions, Source
from forecasting.inputs.names import matcher
from forecasting.inputs.options import listing
from forecasting.inputs.own_forecasts import StatedPeak, means_system, read_own_forecasts
from forecasting.inputs.reading.cells.period_labels import parse_period
from forecasting.inputs.records import in_row
from forecasting.messages import Aside, InputError, Message
from forecasting.peaks.history import is_counted, month_number
from forecasting.peaks.units import convert_power
from forecasting.risk.schedule import schedule_over
from forecasting.study.own_forecasts import SYSTEM, OwnForecast
from forecasting.study.study import Study
from forecasting.study.substation_names import current_names

_PLAUSIBLE = 20  # times the highest peak on record, or that share of it


def with_own_forecasts(
    study: Study,
    source: Source,
    made: int | None = None,
    options: ReadOptions | None = None,
    data_to: str = "",
) -> tuple[Study, tuple[Message, ...]]:
    r"""Put the utility's own forecasts in place of those of the same substations and year.

    Parameters
    ----------
    study : Study
        The study to add to. It is not changed.
    source : str, path or Upload
        A CSV or Excel file of typical (POE50) annual peaks, with a row or a column for each
        year. Peaks are converted to the study's unit. Peakplan's own export will do.
    made : int, optional
        The last planning year that the forecast knew, for a file with no such column.
    options : ReadOptions, optional
        Corrections to how the file is understood.
    data_to : str, optional
        The last month of data that the forecast knew, such as ``"2021-04"``, for a file with no
        such column. It takes the place of `made`.

    Returns
    -------
    study : Study
        The study with those forecasts.
    notices : tuple of Message
        What was assumed, and what was left out.

    Examples
    --------
    >>> from forecasting import Upload, read_peaks
    >>> from forecasting.planning import Study
    >>> peaks = Upload("peaks.csv", b"substation,month,MW\nNorth,2024-01,30\nNorth,2024-02,32")
    >>> study = Study(read_peaks(peaks).histories)
    >>> file = Upload("forecast.csv", b"substation,year,peak\nNorth,2025,33\nNorth,2026,34")
    >>> study, notices = with_own_forecasts(study, file, made=2024)
    >>> [(forecast.substation, forecast.made) for forecast in study.own_forecasts]
    [('North', 2024)]
    """
    file = read_own_forecasts(source, made, options, data_to.strip())
    owners, notices = owners_of(study, file.substations)
    found: dict[tuple[str, int], dict[int, float]] = {}
    ends: dict[tuple[str, int], set[int | None]] = {}
    for stated in file.peaks:
        if (name := owners[stated.substation]) is None:
            continue
        with in_row(file.place, stated.row):
            year, (then, end) = year_meant(study, name, stated.year), _known(study, name, stated)
            if year == then and end is None:
                # It still forecast that year, so it cannot have known the whole of it.
                end = month_number(then, _first_month(study, name))
            ends.setdefault((name, then), set()).add(end)
            if year in (peaks := found.setdefault((name, then), {})):
                raise InputError(
                    Message("{year} comes twice. Keep the typical (POE50) annual peak.", year=year)
                )
            peaks[year] = peak_in_unit(study, name, stated, year)
    new = {
        (name, then): OwnForecast(
            name, then, later, min(filter(None, ends[name, then]), default=None)
        )
        for (name, then), peaks in found.items()
        if (later := tuple(sorted(pair for pair in peaks.items() if pair[0] > then)))
    }
    if not new:
        raise InputError(
            Message(
                "{place} forecasts no substation of this study for a year after the one in which "
                "it was made. Check the names and that year.",
                place=file.place,
            )
        )
    if any(min(peaks) <= then for (_, then), peaks in found.items()):
        notices += (
            Message("The years up to the one in which your forecast was made are left out."),
        )
    if not all(stated.data_to for stated in file.peaks):
        notices += (
            Message(
                "Peakplan's forecast is scored on the data up to the end of the year in which "
                "yours was made. If yours also forecasts that year, the data stop at its start. "
                "To match the two exactly, give the last month of data that yours used{aside}.",
                aside=Aside("data_to"),
            ),
        )
    held = {(old.substation, old.made): old for old in study.own_forecasts} | new
    forecasts = tuple(held[key] for key in sorted(held))
    return replace(study, own_forecasts=forecasts), (*file.notices, *notices)


def with_stated_forecasts(study: Study, reading: Reading) -> tuple[Study, tuple[Message, ...]]:
    r"""Keep the forecasts that a file of peaks held as the utility's own.

    Each is taken to have been made at the end of its substation's recorded peaks in that file.

    Parameters
    ----------
    study : Study
        A study that has the file's recorded peaks. It is not changed.
    reading : Reading
        From `read_peaks`.

    Returns
    -------
    study : Study
        The study with the forecast peak of each whole planning year.
    notices : tuple of Message
        Whose forecasts were kept.

    Examples
    --------
    >>> from forecasting import Upload, read_peaks
    >>> from forecasting.planning import Study
    >>> text = b"substation,2021,2022,2023,2024 POE50\nNorth,30,31,32,33"
    >>> reading = read_peaks(Upload("peaks.csv", text))
    >>> study, notices = with_stated_forecasts(Study(reading.histories), reading)
    >>> study.own_forecasts[0].peaks
    ((2024, 33.0),)
    """
    owners = owners_of(study, tuple(history.substation for history in reading.forecasts))[0]
    ends = {history.substation: history.end for history in reading.histories}
    new: dict[tuple[str, int], OwnForecast] = {}
    for forecast in reading.forecasts:
        if not (name := owners[forecast.substation]):
            continue
        history, end = study.original(name), ends[forecast.substation]
        first_month = study.settings_of(name).suited_to(history).first_month
        made = planning_year(end - 1, first_month)
        peaks = dict(new[name, made].peaks) if (name, made) in new else {}
        for year, peak in zip(*forecast.annual_peaks(first_month), strict=True):
            stated = StatedPeak(0, name, "", "", float(peak), forecast.unit)
            peaks |= (
                {int(year): peak_in_unit(study, name, stated, int(year))} if year > made else {}
            )
        if peaks:
            new[name, made] = OwnForecast(name, made, tuple(sorted(peaks.items())), end)
    if not new:
        none = Message(
            "The file has no forecast of a whole planning year after its recorded peaks, so none "
            "was kept."
        )
        return study, (none,)
    held = {(old.substation, old.made): old for old in study.own_forecasts} | new
    kept = Message(
        "The file's forecasts were kept as your own forecast for {names}.",
        names=listing(name for name, _ in new),
    )
    return replace(study, own_forecasts=tuple(held[key] for key in sorted(held))), (kept,)


def offer_of_forecasts(reading: Reading) -> tuple[Message, ...]:
    offer = Message(
        "The file also holds forecasts for {names}. You can keep them as your own forecast{aside}.",
        names=listing(dict.fromkeys(history.substation for history in reading.forecasts), 4),
        aside=Aside("keep_forecasts"),
    )
    return (offer,) * bool(reading.forecasts)


def owners_of(
    study: Study, written: tuple[str, ...] | None
) -> tuple[dict[str, str | None], tuple[Message, ...]]:
    """The substation that each name means. With no names, the forecast is of the whole study."""
    whole = SYSTEM if len(study.histories) > 1 else study.histories[0].substation
    if written is None:
        unnamed = Message(
            "The file names no substation, so it is taken as the forecast of the whole system. "
            "If it is not, add a column substation."
        )
        return {"": whole}, (unnamed,) * (whole == SYSTEM)
    names = {
        old: name
        for old, name in current_names(study, study.site_names).items()
        if old not in study.of(name).summed_names
    }
    owner = matcher(names)
    known = {
        text: names.get(owner(text) or "") or (whole if means_system(text) else None)
        for text in written
    }
    strangers = [text for text in written if known[text] is None]
    notice = Message(
        "The study has no peaks for {names}. Check the spelling.", names=listing(strangers)
    )
    return known, (notice,) * bool(strangers)


def _first_month(study: Study, name: str) -> int:
    return study.settings_of(name or study.histories[0].substation).first_month


def _known(study: Study, name: str, stated: StatedPeak) -> tuple[int, int | None]:
    """The planning year in which a forecast was made and, if it says, its first unseen month."""
    if not stated.data_to:
        return year_meant(study, name, stated.made), None
    # A spreadsheet turns 2021-04 into a date.
    found = re.fullmatch(r"(\d{4})[-/](0?[1-9]|1[0-2])([-/]\d\d?([ T].*)?)?", stated.data_to)
    if found is None:
        raise InputError(
            Message("'{text}' is not a month. Write it like 2021-04.", text=stated.data_to[:60])
        )
    last = month_number(int(found[1]), int(found[2]))
    return planning_year(last, _first_month(study, name)), last + 1


def year_meant(study: Study, name: str, text: str) -> int:
    """As elsewhere, a plain year is the planning year that starts in it. FY26 ends in 2026."""
    history, period = study.original(name) if name else study.histories[0], parse_period(text)
    if not period.kind or period.season or is_counted(period.year) != is_counted(history.end // 12):
        raise InputError(Message("'{text}' is not a year like those of the peaks.", text=text[:60]))
    spans_two = study.settings.suited_to(history).first_month != 1
    if period.kind != "plain" and not spans_two:
        raise InputError(
            Message(
                "'{text}' spans two calendar years, and the study's years start in January. "
                "Change the first month of the planning year.",
                text=text[:60],
            )
        )
    return period.year - (period.kind == "financial")


def peak_in_unit(study: Study, name: str, stated: StatedPeak, year: int) -> float:
    histories = [study.original(name)] if name else study.histories
    if len({history.unit for history in histories}) > 1:
        raise InputError(Message("A system forecast needs all the peaks in one unit."))
    settings = study.settings_of(histories[0].substation)
    schedule = schedule_over([year], study.of(name).ratings, histories[0], settings)
    factor = schedule.given_in("power_factor", year)
    peak = convert_power(stated.peak, stated.unit, histories[0].unit, factor)
    highest = sum(float(np.nanmax(history.peaks)) for history in histories)
    if not highest / _PLAUSIBLE <= peak <= highest * _PLAUSIBLE:
        raise InputError(
            Message("{peak:g} is far from the recorded peaks. Check its unit.", peak=stated.peak)
        )
    return peak
