"""The `compare` command."""

from functools import partial

import pandas as pd

from forecasting import METHODS, FitError
from forecasting.evaluation.backtest import PastLessons
from forecasting.evaluation.comparison import (
    AHEAD,
    DEFAULT_METHODS,
    FOLDS,
    comparison_verdict,
    default_methods,
    score_table,
    try_method,
)
from forecasting.methods import method_named
from forecasting.planning import Case
from peakplan.cli.arguments import (
    Arguments,
    Commands,
    add_model_flags,
    add_study_command,
    positive,
)
from peakplan.cli.batch import TableAndNotes, run_job
from peakplan.cli.loading import study_of
from peakplan.cli.output import tell, write_table
from peakplan.features.trust.hold_outs import add_hold_out_flags, past_lessons, pooled_trials


def register(commands: Commands) -> None:
    compare = add_study_command(commands, "compare", _compare)
    default = ",".join(DEFAULT_METHODS)
    compare.add_argument("--methods", help=f"or all ({default})")
    compare.add_argument("--folds", type=positive, default=FOLDS, help=f"at most ({FOLDS})")
    add_model_flags(compare, method=False)
    add_hold_out_flags(compare)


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
