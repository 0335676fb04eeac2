"""Prints the public surface: names, their arguments and members, commands and flags."""

import argparse
import importlib
import inspect
import json

from peakplan.cli import build_parser

MODULES = (
    "forecasting",
    "forecasting.planning",
    "forecasting.spatial",
    "forecasting.shortterm.daily",
)


def arguments(function):
    """Positional ones in order, then `*` and the rest. `=` marks one with a default."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return ""
    words = {False: [], True: []}
    for parameter in found:
        words[parameter.kind == parameter.KEYWORD_ONLY].append(
            parameter.name + "=" * (parameter.default is not parameter.empty)
        )
    return " ".join([*words[False], "*", *words[True]])


def surface():
    names = {}
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            value = getattr(module, name)
            names[f"{module.__name__}.{name}"] = arguments(value)
            for member, held in vars(value).items() if inspect.isclass(value) else ():
                if not member.startswith("_") and hasattr(held, "__get__"):
                    names[f"{module.__name__}.{name}.{member}"] = arguments(getattr(value, member))
    (commands,) = (a for a in build_parser()._actions if isinstance(a, argparse._SubParsersAction))
    flags = {
        name: " ".join(sorted(parser._option_string_actions))
        for name, parser in commands.choices.items()
    }
    return {"names": names, "flags": flags}


if __name__ == "__main__":
    print(json.dumps(surface(), indent=1))
