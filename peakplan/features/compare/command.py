"""The `compare` command, and what `backtest` shares with it."""

from contextlib import suppress
from functools import partial

import pandas as pd

from forecasting import METHODS, FitError, InputError
from forecasting.drift.lessons import Lessons
from forecasting.evaluation.backtest import PastLessons
from forecasting.evaluation.comparison import (
    AHEAD,
    DEFAULT_METHODS,
    FOLDS,
    HoldOut,
    Trial,
    comparison_verdict,
    default_methods,
    score_table,
    try_method,
)
from forecasting.messages import Message
from forecasting.methods import method_named
from forecasting.numerics.parallel import map_in_order
from forecasting.planning import Case, Study, track_record
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    Parser,
    add_model_flags,
    add_study_command,
    positive,
)
from peakplan.cli.batch import TableAndNotes, run_job
from peakplan.cli.loading import chosen_names, study_of, workers_of
from peakplan.cli.output import tell, write_table


def register(commands: Commands) -> None:
    compare = add_study_command(commands, "compare", _compare)
    default = ",".join(DEFAULT_METHODS)
    compare.add_argument("--methods", help=f"or all ({default})")
    compare.add_argument("--folds", type=positive, default=FOLDS, help=f"at most ({FOLDS})")
    add_model_flags(compare, method=False)
    add_hold_out_flags(compare)


def add_hold_out_flags(parser: Parser) -> None:
    text = "let backtests see the drivers' true later values"
    parser.add_argument("--true-drivers", action="store_true", help=text)
    parser.add_argument("--fleet", action="store_true", help="pool all the substations")


def _compare(arguments: Arguments) -> int:
    """score methods on the same held-out years"""
    study, folds = study_of(arguments), arguments.folds
    listed = arguments.methods or ",".join(default_methods(study.histories[0]))
    names = METHODS if listed == "all" else listed.split(",")
    methods = tuple(dict.fromkeys(method_named(name.strip()).name for name in names))
    if arguments.fleet:
        trials = pooled_trials(study, arguments, methods, folds, AHEAD)
        tell(" ".join(comparison_verdict(trials)))
        table = score_table(trials).assign(note=[trial.notes for trial in trials])
        write_table(table.drop(columns="in_sample_mape"), arguments.output)
        return 0
    lessons = past_lessons(study, arguments, methods, folds)
    job = partial(
        _scores, methods=methods, folds=folds, seen=arguments.true_drivers, lessons=lessons
    )
    seconds = (folds + 1) * sum(METHODS[name].seconds for name in methods)
    return run_job(job, study, arguments, seconds)


def pooled_trials(
    study: Study, arguments: Arguments, methods: tuple[str, ...], folds: int | None, ahead: int
) -> list[Trial]:
    seconds = (folds or 8) * max(METHODS[name].seconds for name in methods)
    run = partial(map_in_order, HoldOut.run, workers=workers_of(arguments), seconds_each=seconds)
    names, seen = chosen_names(study, arguments), arguments.true_drivers
    trials = track_record(
        study, methods, names, folds=folds, ahead=ahead, true_drivers=seen, run=run
    )
    tested = next((trial.result for trial in trials if trial.result), None)
    if tested is None:
        raise FitError(Message("No method could be tested on years that it had not seen."))
    tell(f"note: substations tested: {tested.substations} of {len(names)}")
    return trials


def past_lessons(
    study: Study, arguments: Arguments, methods: tuple[str, ...], folds: int | None = None
) -> PastLessons:
    taught: dict[int, Lessons] = {}
    if any(METHODS[name].learns for name in methods):
        for name in chosen_names(study, arguments):
            with suppress(InputError):  # the job names that substation
                taught.update(study.past_lessons(name, folds))
    return tuple(taught.items())


def _scores(
    case: Case, methods: tuple[str, ...], folds: int, seen: bool, lessons: PastLessons
) -> TableAndNotes:
    trials = [
        try_method(
            case.history, case.using(name).settings, folds, true_drivers=seen, lessons=lessons
        )
        for name in methods
    ]
    if not any(trial.result or pd.notna(trial.fit_mape) for trial in trials):
        raise FitError(trials[0].notes[0])
    table = score_table(trials).assign(note=[trial.notes for trial in trials])
    table.insert(0, "substation", case.history.substation)
    unscored = [f"{trial.method}: {trial.notes[0]}" for trial in trials if not trial.result]
    return table, [*case.data_warnings(), *unscored, " ".join(comparison_verdict(trials))]
