"""No regular expression of the readers takes more than linear time. Arrow's own never do."""

import ast
import importlib
import re
from pathlib import Path

import pytest

import forecasting
from tests.inputs.backtracking import slow_text

ROOT = Path(forecasting.__file__).parent
FILES = sorted([*ROOT.glob("inputs/**/*.py"), *ROOT.glob("intake/**/*.py")])
METHODS = {"match": "match", "fullmatch": "fullmatch"}
METHODS |= dict.fromkeys(
    ("compile", "search", "sub", "subn", "split", "findall", "finditer"), "search"
)
# Stand-ins for the local variables that patterns are built from.
LOCALS = {"mark": b",", "gap": " {2,}", "page": "cp932"}


def compiled_in(value):
    if isinstance(value, re.Pattern):
        yield value
    elif isinstance(value, tuple | list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from compiled_in(item)


def evaluated(node, names):
    return eval(ast.unparse(node), LOCALS | names)


def calls_in_functions(module):
    functions = (f for f in ast.walk(module) if isinstance(f, ast.FunctionDef | ast.Lambda))
    calls = (node for f in functions for node in ast.walk(f) if isinstance(node, ast.Call))
    return [call for call in calls if isinstance(call.func, ast.Attribute)]


def collected():
    """Each pattern with the way it is used, and a place where it stands."""
    uses, compiled = {}, {}
    for path in FILES:
        parts = path.relative_to(ROOT.parent).with_suffix("").parts
        names = vars(importlib.import_module(".".join(parts).removesuffix(".__init__")))
        compiled |= dict.fromkeys(compiled_in(list(names.values())), path.name)
        for call in calls_in_functions(ast.parse(path.read_text(encoding="utf-8"))):
            owner, method = getattr(call.func.value, "id", ""), METHODS.get(call.func.attr)
            if method and owner == "re":
                uses[re.compile(evaluated(call.args[0], names)), method] = path.name
            elif method and isinstance(names.get(owner), re.Pattern):
                uses[names[owner], method] = path.name
    used = {pattern for pattern, _ in uses}
    return uses | {(p, "search"): place for p, place in compiled.items() if p not in used}


@pytest.mark.parametrize(
    ("pattern", "method", "slow"),
    [
        (r"^(.*?)(?:[ T]+(\d\d:\d\d))?$", "match", True),
        (r"^(.*?)(?:[ T]{1,20}(\d\d:\d\d))?$", "match", False),
        (r"(a+)+$", "match", True),
        (r" +MW", "search", True),
        (r" +MW", "match", False),
        (r"(?<! ) +MW", "search", False),
        (r"\d+\d+x", "fullmatch", True),
        (r"\d++\d+x", "fullmatch", False),
        (rb"<tag[^>]*>", "search", True),
    ],
)
def test_the_check_tells_slow_patterns_from_linear_ones(pattern, method, slow):
    assert bool(slow_text(re.compile(pattern), method)) == slow


def test_every_pattern_is_linear():
    uses = collected()
    assert len(uses) > 100
    slow = [
        f"{place}: {pattern.pattern!r} is slow on {text[0]!r} and many of {text[1]!r}"
        for (pattern, method), place in uses.items()
        if (text := slow_text(pattern, method))
    ]
    assert not slow, "\n".join(["Bound the loop, as in {1,20}, or anchor its start.", *slow])
