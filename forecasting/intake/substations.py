"""Renaming, merging and removing the substations of a study."""

from dataclasses import fields, replace

import numpy as np

from forecasting.intake.merging import joined, looks_different, same_calendar, unlike_error
from forecasting.messages import InputError, Message
from forecasting.peaks.history import PeakHistory
from forecasting.peaks.joining import summed
from forecasting.shortterm.stored import Meters
from forecasting.study.study import Assumptions, Study
from forecasting.study.substation_names import following


def rename_substation(study: Study, name: str, new_name: str) -> Study:
    """Give a substation another name, wherever the study names it.

    Parameters
    ----------
    study : Study
        It is not changed.
    name, new_name : str
        A blank new name, or that of another substation, raises `InputError`.

    Returns
    -------
    Study
        The old name is among the substation's `former_names`, so a file that uses it still matches.

    Examples
    --------
    >>> from forecasting import read_peaks
    >>> from forecasting.planning import Study
    >>> study = Study(read_peaks("data/cfe_substation.csv").histories)
    >>> (name,) = study.originals
    >>> rename_substation(study, name, "Centro").of("Centro").former_names == (name,)
    True
    """
    study.original(name)
    new_name = " ".join(new_name.split())
    if new_name == name:
        return study
    if not new_name:
        raise InputError(Message("Give the substation's new name."))
    if new_name in study.site_names:
        raise InputError(
            Message(
                "There is already a substation named '{name}'. Choose another name, or merge "
                "the two.",
                name=new_name,
            )
        )
    study = following(study, name, new_name)
    former = (*study.of(new_name).former_names, name)
    return study.assuming(new_name, former_names=_without(former, new_name))


def remove_substation(study: Study, name: str) -> Study:
    """Take a substation out of a study, with its peaks and whatever else names it.

    Parameters
    ----------
    study : Study
        It is not changed.
    name : str
        The study's only substation cannot be removed.

    Returns
    -------
    Study
        Without the transfers to and from it. The map of small areas keeps its own sites.
    """
    study.original(name)
    if list(study.originals) == [name]:
        raise InputError(Message("A study needs one substation. Start a new study instead."))
    return following(study, name, None)


def merge_substations(study: Study, name: str, into: str, *, add: bool = False) -> Study:
    """Make two substations one.

    Parameters
    ----------
    study : Study
        It is not changed.
    name : str
        The substation that goes. Its edits are applied to its peaks first.
    into : str
        The one that stays, with its ratings. It takes the other's block loads and transfers.
    add : bool, default False
        False for one site under two names: the other's peaks fill the months that `into` lacks,
        and its assumptions fill those that are blank. True for two loads: the edited peaks are
        added, and the readings and stated forecasts of each are dropped, as none is of the sum.

    Returns
    -------
    Study
        Without the transfers between the two.

    Raises
    ------
    InputError
        If their units or periods differ or, without `add`, if their shared months disagree.
    """
    if points := [site for site in (name, into) if site in study.supply_points]:
        raise InputError(
            Message(
                "{name} is a supply point, so it cannot be merged. Change the network instead.",
                name=points[0],
            )
        )
    kept, other = study.original(into), study.edited(name)
    _check_mergeable(other, kept, add)
    own, theirs = study.of(into), study.of(name)
    names = (*theirs.former_names, name)
    if add:
        history = summed(study.edited(into), other, closed=theirs.closed)
        own = replace(
            own, edits=(), load_shapes=None, override=None, summed_names=own.summed_names + names
        )
        study = _without_parts(study, {name, into})
    else:
        history = joined(other, kept)
        own = replace(_filled(own, theirs), former_names=own.former_names + names)
    own = replace(
        own,
        # Two sites may each have a block load of the same name, size and date.
        changes=study.of(into).changes
        + tuple(c for c in theirs.changes if add or c not in study.of(into).changes),
        notes="\n".join(filter(None, dict.fromkeys([study.of(into).notes, theirs.notes]))),
        summed_names=own.summed_names + theirs.summed_names,
    )
    histories = tuple(history if held is kept else held for held in study.histories)
    study = replace(study, histories=histories, assumptions={**study.assumptions, into: own})
    return following(study, name, into)


def _without(names: tuple[str, ...], name: str) -> tuple[str, ...]:
    return tuple(other for other in dict.fromkeys(names) if other != name)


def _check_mergeable(other: PeakHistory, kept: PeakHistory, add: bool) -> None:
    names = {"first": other.substation, "second": kept.substation}
    if other.substation == kept.substation:
        raise InputError(Message("Choose two different substations to merge."))
    if other.unit != kept.unit or not same_calendar(other, kept):
        raise unlike_error(other, kept)
    theirs, own = (history.months[np.isfinite(history.peaks)] for history in (other, kept))
    if not add and np.intersect1d(theirs, own).size and looks_different(kept, other):
        raise InputError(
            Message(
                "{first} and {second} have different peaks in the same months, so they are not "
                "one site under two names. Add their loads instead, or remove one.",
                **names,
            )
        )


def _filled(own: Assumptions, theirs: Assumptions) -> Assumptions:
    blank, apart = Assumptions(), ("edits", "closed", "former_names", "summed_names")
    taken = {
        field.name: getattr(theirs, field.name)
        for field in fields(own)
        if field.name not in apart and getattr(own, field.name) == getattr(blank, field.name)
    }
    real = tuple(edit for edit in theirs.edits if edit.action == "keep")
    return replace(own, edits=own.edits + real, **taken)


def _without_parts(study: Study, names: set[str]) -> Study:
    """What describes one of two loads says nothing of their sum. A share is estimated afresh."""
    meters = tuple(m for m in study.supplement.readings.meters if m.substation not in names)
    return replace(
        study,
        supplement=replace(study.supplement, readings=Meters(meters)),
        own_forecasts=tuple(f for f in study.own_forecasts if f.substation not in names),
        past_transfers=tuple(
            replace(t, share=None) if t.source in names else t for t in study.past_transfers
        ),
    )
