"""A file's alternatives, and its catalogue, as a study stores them."""

from dataclasses import replace
from typing import Any

from forecasting.inputs import ReadOptions, Source
from forecasting.inputs.alternatives import alternative_records, catalogue_records
from forecasting.inputs.records import in_row
from forecasting.study.alternatives import Alternative
from forecasting.study.catalogue import CatalogueItem
from forecasting.study.study import Study


def with_alternatives(study: Study, source: Source, options: ReadOptions | None = None) -> Study:
    r"""Put a file's alternatives in place of those of each substation that it names.

    Parameters
    ----------
    study : Study
        The study to add to. It is not changed.
    source : str, path or Upload
        A CSV or Excel file with the columns name, size and cost, and substation if the study has
        several. The other fields of `Alternative` may have columns too.
    options : ReadOptions, optional
        Corrections to how the file is understood.

    Returns
    -------
    Study
        The study with those alternatives.

    Raises
    ------
    InputError
        If a column is not known, or a row cannot be used.

    Examples
    --------
    >>> from forecasting import Upload, read_peaks
    >>> from forecasting.planning import Study
    >>> peaks = Upload("peaks.csv", b"substation,month,MW\nNorth,2024-01,30\nNorth,2024-02,32")
    >>> study = Study(read_peaks(peaks).histories)
    >>> file = Upload("alternatives.csv", b"name,size (MW),cost\nThird transformer,20,900000")
    >>> (alternative,) = with_alternatives(study, file).of("North").alternatives
    >>> alternative.size, alternative.unit
    (20.0, 'MW')
    """
    own: dict[str, tuple[Alternative, ...]] = {}
    for record in alternative_records(source, options, needs_substation=len(study.histories) > 1):
        with in_row(record.place, record.row):
            cells: dict[str, Any] = {"year": None, **record.cells}
            name = study.original(cells.pop("substation", study.histories[0].substation)).substation
            own[name] = (*own.get(name, ()), Alternative(**cells))
    changed = {name: replace(study.of(name), alternatives=found) for name, found in own.items()}
    return replace(study, assumptions={**study.assumptions, **changed})


def read_catalogue(source: Source, options: ReadOptions | None = None) -> tuple[CatalogueItem, ...]:
    r"""Read the transformers that can be bought.

    Parameters
    ----------
    source : str, path or Upload
        A CSV or Excel file with the columns mva and cost, and optionally replacement_cost.
        Sizes are in MVA, or in kVA if their heading says so.
    options : ReadOptions, optional
        Corrections to how the file is understood.

    Returns
    -------
    tuple of CatalogueItem
        One for each row, with its size in MVA and its costs in the file's currency.

    Examples
    --------
    >>> from forecasting import Upload
    >>> items = read_catalogue(Upload("catalogue.csv", b"Size (kVA),Cost\n630,50\n1000,70"))
    >>> [(item.mva, item.cost) for item in items]
    [(0.63, 50.0), (1.0, 70.0)]
    """
    items = []
    for record in catalogue_records(source, options):
        with in_row(record.place, record.row):
            items.append(CatalogueItem(**record.cells))
    return tuple(items)
