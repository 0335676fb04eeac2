"""A refusal names its file, and the way on."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from forecasting.inputs.options import Ambiguous, listing
from forecasting.inputs.reading.files.sources import Source, name_of
from forecasting.messages import Control, InputError, Message


@contextmanager
def naming_the_file(sources: Sequence[Source]) -> Iterator[None]:
    """A question already says how to answer it, and no layout mends a file that will not open."""
    try:
        yield
    except Ambiguous:
        raise
    except InputError as error:
        message, names = error.message, [name_of(source) for source in sources]
        in_table = "place" in message.values
        if names and not any(name in message for name in names):
            message = Message("{name}: {problem}", name=listing(names, 3), problem=message)
        if in_table and not message.names_a_flag:
            message = Message(
                "{problem} If the file was misread, correct that with {header} or {roles}.",
                problem=message,
                header=Control("header_row"),
                roles=Control("roles"),
            )
        error.message, error.args = message, (message,)
        raise
