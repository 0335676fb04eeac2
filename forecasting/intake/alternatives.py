"""A file's alternatives, and its catalogue, as a study stores them."""

from dataclasses import replace

from forecasting.inputs import Source
from forecasting.inputs.alternatives import alternative_records, catalogue_records
from forecasting.inputs.records import in_row
from forecasting.study.alternatives import Alternative
from forecasting.study.catalogue import CatalogueItem
from forecasting.study.study import Study


def with_alternatives(study: Study, source: Source) -> Study:
    """In place of the alternatives of each substation that the file names."""
    own: dict[str, tuple[Alternative, ...]] = {}
    for record in alternative_records(source, needs_substation=len(study.histories) > 1):
        with in_row(record.place, record.row):
            cells = {"year": None, **record.cells}
            name = study.original(cells.pop("substation", study.histories[0].substation)).substation
            own[name] = (*own.get(name, ()), Alternative(**cells))
    changed = {name: replace(study.of(name), alternatives=found) for name, found in own.items()}
    return replace(study, assumptions={**study.assumptions, **changed})


def read_catalogue(source: Source) -> tuple[CatalogueItem, ...]:
    items = []
    for record in catalogue_records(source):
        with in_row(record.place, record.row):
            items.append(CatalogueItem(**record.cells))
    return tuple(items)
