"""One job over every substation of a file. One that fails is named, and the rest go on."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial

import pandas as pd

from forecasting import FitError, InputError
from forecasting.inputs.options import listing
from forecasting.methods.method import OfLaterYears
from forecasting.numerics.parallel import map_in_order
from forecasting.planning import Case, Study
from forecasting.review.effects import DataWarning
from forecasting.review.fleet_review import reviewed_cases
from peakplan.cli.arguments import Arguments
from peakplan.cli.loading import chosen_names, warn_of_year, workers_of
from peakplan.cli.output import show_progress, tell, write_table
from peakplan.tables.season_months import seasons_in, with_season_months

TableAndNotes = tuple[pd.DataFrame, Sequence[str]]
Job = Callable[[Case], TableAndNotes]


def _attempt(job: Job, case: Case) -> TableAndNotes | InputError:
    try:
        return job(case)
    except InputError as error:
        return error


def run_job(job: Job, study: Study, arguments: Arguments, seconds_each: float = 0.03) -> int:
    cases = list(map(reviewed_cases(study), chosen_names(study, arguments)))
    warn_of_year(study)
    results = map_in_order(partial(_attempt, job), cases, workers_of(arguments), seconds_each)
    tables, failures, notes = [], [], []
    for done, (case, result) in enumerate(zip(cases, results, strict=True), 1):
        name = case.history.substation
        if isinstance(result, InputError):
            failures.append((name, result))
        else:
            table, texts = result
            tables.append(with_season_months(table, partial(seasons_in, study), name))
            for text in texts:
                if isinstance(text, DataWarning):
                    tell(f"warning: {name}: {text}")
                else:
                    notes.append((name, text))
        show_progress(done / len(cases))
    if not tables and not any(isinstance(error, FitError) for _, error in failures):
        raise failures[0][1]  # the flags are at fault, not any one substation
    return finish(tables, notes, failures, arguments)


def finish(
    tables: Sequence[pd.DataFrame],
    notes: Iterable[tuple[str, str]],
    failures: Collection[tuple[str, InputError]],
    arguments: Arguments,
) -> int:
    """Tells the notes and failures, writes the joined tables and returns the exit status."""
    tell_notes(notes)
    for name, error in failures:
        tell(f"error: {name}: {error}")
    if tables:
        filled = [table for table in tables if len(table)] or tables[:1]
        write_table(pd.concat(filled, ignore_index=True), arguments.output)
    return 1 if failures else 0


def tell_notes(notes: Iterable[tuple[str, str]]) -> None:
    """Each text once, after the substations it concerns.

    Cautions about the distant years that differ only in their figures share a line too.
    """
    groups: dict[str, dict[str, str]] = {}
    for name, text in notes:
        kind = text.template if isinstance(text, OfLaterYears) else text
        groups.setdefault(kind, {}).setdefault(name, text)
    for texts in groups.values():
        first, text = next(iter(texts.items()))
        example = f"At {first}, for example: " * (len(set(texts.values())) > 1)
        tell(f"note: {listing(texts)}: {example}{text}")
