"""What the `backtest` and `compare` commands share."""

from contextlib import suppress
from functools import partial

from forecasting import METHODS, FitError, InputError
from forecasting.drift.lessons import Lessons
from forecasting.evaluation.backtest import PastLessons
from forecasting.evaluation.comparison import (
    HoldOut,
    Trial,
)
from forecasting.messages import Message
from forecasting.numerics.parallel import map_in_order
from forecasting.planning import Study, track_record
from peakplan.cli.arguments import (
    Arguments,
    Parser,
)
from peakplan.cli.loading import chosen_names, workers_of
from peakplan.cli.output import tell


def add_hold_out_flags(parser: Parser) -> None:
    text = "let backtests see the drivers' true later values"
    parser.add_argument("--true-drivers", action="store_true", help=text)
    parser.add_argument("--fleet", action="store_true", help="pool all the substations")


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
