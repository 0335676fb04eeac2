"""Which of a study's substations each name in a newer file stands for."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from forecasting.peaks.names import fold
from forecasting.study.study import Study
from forecasting.study.substation_names import current_names


def spelling(name: str) -> str:
    """The same for names that differ only in capitals, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, fold(name)))


def respelt_names(study: Study, names: Iterable[str]) -> dict[str, str]:
    """For each unknown name that differs only in spelling from one of the study's, that one.

    A substation that the file also names exactly is no match, and nor is one of two rivals.
    """
    known, names = current_names(study), list(names)
    free = {name: now for name, now in known.items() if name not in names and now not in names}
    owners: dict[str, set[str]] = {}
    for name, now in free.items():
        owners.setdefault(spelling(name), set()).add(now)
    unknown = {name: spelling(name) for name in names if name not in known}
    counts = Counter(unknown.values())
    return {
        name: min(owners[key])
        for name, key in unknown.items()
        if counts[key] == 1 and len(owners.get(key, ())) == 1
    }


def accepting_spellings(study: Study, names: Iterable[str]) -> Study:
    """With the `respelt_names` among the former names, so that they match now and next year."""
    assumptions = dict(study.assumptions)
    for written, name in respelt_names(study, names).items():
        own = assumptions.get(name, study.of(name))
        assumptions[name] = replace(own, former_names=(*own.former_names, written))
    return replace(study, assumptions=assumptions)
