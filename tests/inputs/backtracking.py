"""Count the steps that a backtracking matcher like Python's takes, so that no test needs a clock.

The texts repeat whatever a loop of the pattern consumes, and then make the match fail. That is the
usual shape of an input on which such a matcher is slow.
"""

import re
from functools import cache
from itertools import product
from re import _compiler, _parser

LETTERS = "1a A,.-_*\t\n(é\xa0\x80"
SPOILERS = ("\0a0!", "\n\0a0!")
LOOPS = ("MAX_REPEAT", "MIN_REPEAT", "POSSESSIVE_REPEAT")


class TooManyStepsError(Exception):
    pass


class Matcher:
    def __init__(self, pattern):
        self.binary = isinstance(pattern.pattern, bytes)
        self.tree = _parser.parse(pattern.pattern, pattern.flags)
        self.leaf = cache(self._leaf)

    def _leaf(self, op, value):
        """A character or an anchor, which Python itself can judge."""
        node = op, list(value) if op.name == "IN" else value
        return _compiler.compile(_parser.SubPattern(self.tree.state, [node])).match

    def test(self, op, value):
        return self.leaf(op, tuple(value) if op.name == "IN" else value)

    def encoded(self, text):
        return text.encode("latin-1") if self.binary else text

    def steps(self, text, method, most):
        self.text, self.left = self.encoded(text), most
        at = 0
        while at <= len(text):
            ends = self.sequence(self.tree.data, at)
            end = next((end for end in ends if method != "fullmatch" or end == len(text)), at)
            at = max(end, at + 1) if method == "search" else len(text) + 1
        return most - self.left

    def sequence(self, nodes, at, index=0):
        self.left -= 1
        if self.left < 0:
            raise TooManyStepsError
        if index == len(nodes):
            yield at
            return
        for end in self.node(*nodes[index], at):
            yield from self.sequence(nodes, end, index + 1)

    def node(self, op, value, at):
        if op.name == "BRANCH":
            return (end for way in value[1] for end in self.sequence(way.data, at))
        if op.name == "SUBPATTERN":
            return self.sequence(value[3].data, at)
        if op.name == "ATOMIC_GROUP":
            return first(self.sequence(value.data, at))
        if op.name in LOOPS:
            ends = self.loop(*value, at, lazy=op.name == "MIN_REPEAT")
            return first(ends) if op.name == "POSSESSIVE_REPEAT" else ends
        if op.name in ("ASSERT", "ASSERT_NOT"):
            start = at if value[0] > 0 else at - value[1].getwidth()[0]
            holds = start >= 0 and bool(first(self.sequence(value[1].data, start)))
            return [at] * (holds == (op.name == "ASSERT"))
        found = self.test(op, value)(self.text, at)
        return [found.end()] if found else []

    def loop(self, least, most, body, at, *, lazy):
        if most != _parser.MAXREPEAT:  # so that short texts already reach the bound
            most = min(most, least + 2)
        if lazy and not least:
            yield at
        trail = [(at, self.sequence(body.data, at))]
        while trail:
            (start, ends), count = trail[-1], len(trail)
            end = next(ends, None) if count <= most else None
            if end is None:
                trail.pop()
                yield from [start] * (not lazy and count > least)
            elif end > start or count <= least:
                yield from [end] * (lazy and count >= least)
                trail.append((end, self.sequence(body.data, end)))

    def examples(self, nodes):
        """A few short texts that the nodes match."""
        parts = [self.examples_of(*node) for node in nodes]
        count = max(map(len, parts), default=1)
        return unique("".join(part[at % len(part)] for part in parts) for at in range(count))

    def examples_of(self, op, value):
        if op.name in LOOPS:
            return [text * value[0] for text in self.examples(value[2])]
        if op.name in ("AT", "ASSERT", "ASSERT_NOT"):
            return [""]
        if inner := children(op, value):
            return [text for nodes in inner for text in self.examples(nodes)][:12]
        if op.name == "LITERAL":
            return [chr(value)]
        listed = [own[1] for own in value if own[0].name == "LITERAL"] if op.name == "IN" else []
        letters = unique([*LETTERS, *map(chr, listed[:3])])
        found = [c for c in letters if self.test(op, value)(self.encoded(c))]
        return (found[:4] if len(found) > 9 else found) or [""]

    def pumps(self, nodes, before=""):
        """Pairs of a text that leads to a loop, and a text to repeat after it."""
        for op, value in nodes:
            if op.name in LOOPS and value[1] == _parser.MAXREPEAT:
                for text in self.examples(value[2]):
                    yield from ((before, text), ("", before + text))
            for inner in children(op, value):
                yield from self.pumps(inner, before)
            before += self.examples_of(op, value)[0]


def children(op, value):
    if op.name == "BRANCH":
        return value[1]
    if op.name == "ATOMIC_GROUP":
        return [value]
    return [value[-1]] if op.name in (*LOOPS, "SUBPATTERN", "ASSERT", "ASSERT_NOT") else []


def first(ends):
    return next(([end] for end in ends), [])


def unique(texts):
    return list(dict.fromkeys(texts))


def slow_text(pattern: re.Pattern, method: str):
    """A start and a repeated part on which the steps grow faster than the length, if there is one.

    `method` is "match", "fullmatch", or "search" for every method that scans the text.
    """
    matcher = Matcher(pattern)

    def bends(start, part, end, size):
        texts = (start + part * (size * times) + end for times in (1, 2, 3))
        short, middle, long = (matcher.steps(text, method, 100_000) for text in texts)
        return long - 2 * middle + short >= size * size / 2

    for (start, part), end in product(unique(matcher.pumps(matcher.tree)), SPOILERS):
        try:
            if part and bends(start, part, end, 3) and bends(start, part, end, 12):
                return start, part
        except TooManyStepsError:
            return start, part
    return None
