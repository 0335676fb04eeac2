"""The planner's forecasts on their way into a study, typed or from a file."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from forecasting.horizon import planning_year
from forecasting.inputs import ReadOptions, Source
from forecasting.inputs.options import listing
from forecasting.inputs.own_forecasts import StatedForecasts, read_own_forecasts
from forecasting.inputs.records import in_row
from forecasting.intake.own_forecasts import owners_of, peak_in_unit, year_meant
from forecasting.messages import Aside, InputError, Message
from forecasting.peaks.history import is_counted, year_label
from forecasting.risk.override.included import known_now
from forecasting.risk.study_cases import StudyCases
from forecasting.study.override import Override
from forecasting.study.study import Study

_PLAUSIBLE = 20  # times the highest peak on record, or that share of it
_FURTHEST = 100  # years from the data, either way
_FRACTION = 0.1  # growth rates that are all below this were probably meant as shares


def with_override(study: Study, name: str, override: Override | None) -> Study:
    """Let the planner's forecast drive one substation's plan.

    It records today's date and the loads that are known now, unless the override has its own.
    A load that is entered later is then added to the planner's peaks.

    Parameters
    ----------
    study : Study
        It is not changed.
    name : str
        The substation.
    override : Override or None
        None goes back to the model's forecast.

    Returns
    -------
    Study

    Examples
    --------
    >>> from forecasting import read_peaks
    >>> from forecasting.planning import Override, Study
    >>> study = Study(read_peaks("data/cfe_substation.csv").histories)
    >>> (name,) = study.originals
    >>> flat = Override("The area is built up.", peaks=((11, 45),), growth=((12, 0),))
    >>> forecast = with_override(study, name, flat).case(name).forecast()
    >>> round(float(forecast.annual((50,))[-1, 0]), 3)
    45.0
    """
    return _with_all(study, {name: override}) if override else study.assuming(name, override=None)


def with_overrides(
    study: Study,
    source: Source,
    reason: str = "",
    *,
    who: str = "",
    includes_known: bool = True,
    options: ReadOptions | None = None,
) -> tuple[Study, tuple[Message, ...]]:
    """Let the forecasts in a file drive the plan of each substation that it names.

    Parameters
    ----------
    study : Study
        It is not changed. Substations that the file does not name keep what they have.
    source : str, path or Upload
        A CSV or Excel file of annual POE50, with a row or a column for each year. It may also have
        the columns ``growth`` [% a year] and ``reason``. Peaks are converted to the study's unit.
    reason : str, optional
        For the substations to which the file gives none.
    who, includes_known
        As in `Override`.
    options : ReadOptions, optional
        Corrections to how the file is understood.

    Returns
    -------
    study : Study
    notices : tuple of Message
        What was taken, and what was left out.
    """
    file = read_own_forecasts(source, 0, options, with_growth=True)
    owners, notices = owners_of(study, file.substations)
    overrides, passed = {}, []
    for name, entries in _entries(study, file, owners).items():
        if not (why := " ".join(entries.reasons) or reason.strip()):
            raise InputError(
                Message(
                    "Give a reason for these forecasts{aside}, or add a column reason.",
                    aside=Aside("override_reason"),
                )
            )
        with in_row(file.place, entries.row):
            stated = tuple(entries.peaks.items()), entries.periods()
            overrides[name] = Override(why, *stated, includes_known, who)
        if not entries.growth and max(entries.peaks) < _this_year(study, name):
            passed.append(name)
            del overrides[name]
    if not overrides:
        raise InputError(
            Message(
                "{place} forecasts no substation of this study for a year that is still to come. "
                "Check the names and the years.",
                place=file.place,
            )
        )
    taken = Message("The planner's forecast is used for {names}.", names=listing(list(overrides)))
    old = Message(
        "These substations were left out, as all their years are in the past: {names}.",
        names=listing(passed),
    )
    notices = (taken, *[old] * bool(passed), *file.notices, *notices)
    return _with_all(study, overrides), notices


@dataclass
class _Entries:
    """What a file says of one substation, from `row` on."""

    row: int
    peaks: dict[int, float] = field(default_factory=dict)
    growth: dict[int, float] = field(default_factory=dict)
    reasons: dict[str, None] = field(default_factory=dict)

    def periods(self) -> tuple[tuple[int, float], ...]:
        """Beside each peak of a series, a growth rate only describes it."""
        described = self.peaks if len(self.peaks) > 1 else {}
        return tuple(period for period in self.growth.items() if period[0] not in described)


def _entries(
    study: Study, file: StatedForecasts, owners: Mapping[str, str | None]
) -> dict[str, _Entries]:
    found: dict[str, _Entries] = {}
    for is_growth, rows in enumerate((file.peaks, file.growth)):
        for stated in rows:
            if not (name := owners[stated.substation]):  # a stranger, or the system's total
                continue
            entries = found.setdefault(name, _Entries(stated.row))
            values = entries.growth if is_growth else entries.peaks
            with in_row(file.place, stated.row):
                if (year := year_meant(study, name, stated.year)) in values:
                    raise InputError(Message("{year} comes twice. Keep one of them.", year=year))
                values[year] = stated.peak if is_growth else peak_in_unit(study, name, stated, year)
            entries.reasons |= dict.fromkeys(filter(None, [stated.reason.strip()]))
    rates = [abs(rate) for entries in found.values() for _, rate in entries.periods()]
    if 0 < max(rates, default=0) < _FRACTION:
        raise InputError(
            Message(
                "The growth rates in {place} look like shares. Give them in percent, such as 2 "
                "for 2% a year.",
                place=file.place,
            )
        )
    return found


def _this_year(study: Study, name: str) -> int:
    return planning_year(study.original(name).end, study.settings_of(name).first_month)


def _with_all(study: Study, overrides: Mapping[str, Override]) -> Study:
    cases, assumptions = StudyCases(study), dict(study.assumptions)
    for name, override in overrides.items():
        _check(study, name, override)
        known = override.known
        with suppress(InputError):  # its own results say why it has no case
            known = known or known_now(cases.untaught_case(name))
        stamped = replace(override, when=override.when or date.today(), known=known)
        assumptions[name] = replace(study.of(name), override=stamped)
    return replace(study, assumptions=assumptions)


def _check(study: Study, name: str, override: Override) -> None:
    now, highest = _this_year(study, name), float(np.nanmax(study.original(name).peaks))
    for year, _ in (*override.peaks, *override.growth):
        if is_counted(year) != is_counted(now) or abs(year - now) > _FURTHEST:
            raise InputError(
                Message(
                    "{year} is far from the data, whose next year is {now}. Check the year.",
                    year=year,
                    now=year_label(now, study.settings_of(name).first_month),
                )
            )
    for _, peak in override.peaks:
        if not highest / _PLAUSIBLE <= peak <= highest * _PLAUSIBLE:
            raise InputError(
                Message("{peak:g} is far from the recorded peaks. Check its unit.", peak=peak)
            )
