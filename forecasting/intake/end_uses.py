"""A file's end uses on their way into a study."""

from dataclasses import replace

from forecasting.inputs.end_uses import end_use_records
from forecasting.inputs.records import in_row
from forecasting.study.end_uses import EndUse
from forecasting.study.study import Study


def with_end_uses(study: Study, content: bytes) -> Study:
    """Put a file's end uses in place of the study's of the same substation and kind.

    Parameters
    ----------
    study : Study
        The study to add to. It is not changed.
    content : bytes
        A CSV file in UTF-8. Its columns are the fields of `EndUse`, and substation. A row with no
        substation is the fleet's, for each MW of peak. A profile is 24 shares with spaces
        between them.

    Returns
    -------
    Study
        The study with those end uses.

    Raises
    ------
    InputError
        If a column is not known, or a row cannot be used.
    """
    found: dict[str, list[EndUse]] = {}
    for record in end_use_records(content):
        with in_row(record.place, record.row):
            cells = dict(record.cells)
            name = cells.pop("substation", "")
            found.setdefault(name and study.original(name).substation, []).append(EndUse(**cells))
    fleet = replace(study.end_uses, uses=_replacing(study.end_uses.uses, found.pop("", [])))
    own = {
        name: replace(study.of(name), end_uses=_replacing(study.of(name).end_uses, uses))
        for name, uses in found.items()
    }
    return replace(study, end_uses=fleet, assumptions={**study.assumptions, **own})


def _replacing(old: tuple[EndUse, ...], new: list[EndUse]) -> tuple[EndUse, ...]:
    kinds = {use.kind for use in new}
    return (*(use for use in old if use.kind not in kinds), *new)
