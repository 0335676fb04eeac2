"""What the user is told of a whole reading, one notice of each kind for a fleet."""

from collections import Counter
from functools import reduce

from forecasting.inputs.options import ReadOptions, listing
from forecasting.inputs.reading.layout import Layout
from forecasting.inputs.reading.series.faults import FAULTS
from forecasting.inputs.reading.series.monthly import MIN_COVERAGE, Remarks
from forecasting.messages import Control, Message, setting
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.names import fold
from forecasting.peaks.units import ENERGY

MERGES = {
    "max": Message("highest"),
    "first": Message("first"),
    "last": Message("last"),
    "sum": Message("sum"),
}


def no_peaks(names: list[str]) -> Message:
    return Message("No month has a peak for {names}. Fill in the load.", names=listing(names))


def tell_lookalikes(names: list[str]) -> list[Message]:
    keys = ["".join(fold(name).split()) for name in names]
    counts = Counter(keys)
    alike = [name for name, key in zip(names, keys, strict=True) if counts[key] > 1]
    notice = Message(
        "These names differ only in case, accents or spaces, and were kept apart: {names}. "
        "Spell them alike if they are one substation.",
        names=listing(alike),
    )
    return [notice] if alike else []


def tell_remarks(remarks: Remarks, options: ReadOptions) -> list[Message]:
    notices = {
        Message(
            "Months with readings for less than {needed:g}% of their time were left out: "
            "{months}. Add the missing readings, or lower {control}.",
            needed=MIN_COVERAGE if options.min_coverage is None else options.min_coverage,
            months=listing(remarks.thin),
            control=Control("min_coverage"),
        ): remarks.thin,
        Message(
            "Repeated times, as from a clock change or overlapping files, were merged ({rule}), "
            "starting at: {times}.",
            rule=MERGES[options.duplicates or "max"],
            times=listing(remarks.repeats),
        ): remarks.repeats,
        Message(
            "Negative readings were kept as reverse flow for {names}.",
            names=listing(remarks.negative),
        ): remarks.negative,
        _tell_faults(remarks): remarks.blanked,
        Message(
            "The sign of the readings was reversed for {names}.", names=listing(remarks.reversed)
        ): remarks.reversed,
        Message(
            "The transformers of {names} were each read as a series. "
            "For each substation's total, {setting}.",
            names=listing(remarks.transformers),
            setting=setting("transformers", "total"),
        ): remarks.transformers,
        Message(
            "The transformers of {names} were added reading by reading, before the peak was taken.",
            names=listing(remarks.added),
        ): remarks.added,
        Message(
            "The totals of {names} are non-coincident: they add transformers' peaks, which may "
            "have come at different times, and so may be too high.",
            names=listing(remarks.non_coincident),
        ): remarks.non_coincident,
        Message(
            "The file's own total was used for {names}, and not the sum of the transformers.",
            names=listing(remarks.metered),
        ): remarks.metered,
        Message(
            "A total is missing wherever one of its transformers has no reading: {counts}. "
            "If one was not yet or no longer in service, {setting}.",
            counts=listing(remarks.incomplete),
            setting=setting("transformers", "in-service"),
        ): remarks.incomplete,
        Message(
            "The transformers' ratings were not added up for {names}. Give the substation's own.",
            names=listing(remarks.unrated),
        ): remarks.unrated,
        Message(
            "Loads were converted to one unit for {names}.", names=listing(remarks.converted)
        ): remarks.converted,
        Message(
            "Only one season's peaks are given for {names}. They stand for the whole year, and "
            "ratings for other seasons are not used.",
            names=listing(remarks.one_season),
        ): remarks.one_season,
        Message(
            "Annual peaks were left out where there are seasonal ones: {names}.",
            names=listing(remarks.also_annual),
        ): remarks.also_annual,
    }
    return [*(notice for notice, cases in notices.items() if cases), *remarks.calendars]


def _joined(first: Message, second: Message) -> Message:
    return Message("{first}; {second}", first=first, second=second)


def _tell_faults(remarks: Remarks) -> Message:
    causes = [
        Message("{cause}: {count}", cause=cause, count=remarks.faults[fault])
        for fault, cause in FAULTS.items()
        if remarks.faults[fault]
    ]
    return Message(
        "Bad readings were taken as missing for {names} ({causes}).",
        names=listing(dict.fromkeys(remarks.blanked)),
        causes=reduce(_joined, causes) if causes else "",
    )


def tell_sparse(histories: list[PeakHistory]) -> list[Message]:
    names = [
        history.substation
        for history in histories
        if history.periods is None
        and len(history.peaks) > 20
        and history.count <= len(history.peaks) / 12 + 2
    ]
    notice = Message(
        "Only about one month a year has a peak for {names}. If these are annual peaks, give "
        "each one's year alone, in a column named year.",
        names=listing(names),
    )
    return [notice] if names else []


def tell_layout(layout: Layout, options: ReadOptions) -> list[Message]:
    notices = []
    if not options.encoding and not (layout.encoding or "utf").startswith("utf"):
        notices.append(
            Message(
                "{name} was read as {encoding} text. If names look wrong, {setting}.",
                name=layout.source,
                encoding=layout.encoding,
                setting=setting("encoding"),
            )
        )
    if options.unit and layout.unit not in ("", options.unit):
        notices.append(
            Message(
                "{name} says {stated}, but its numbers were taken as {unit} without conversion.",
                name=layout.source,
                stated=layout.unit,
                unit=options.unit,
            )
        )
    if layout.resolution in ("daily", "intraday") and (options.unit or layout.unit) in ENERGY:
        notices.append(
            Message(
                "{name} holds energy per interval. Each month's value is that of its highest "
                "interval, not the month's total.",
                name=layout.source,
            )
        )
    return notices
