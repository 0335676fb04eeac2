"""Names that are the same apart from their spelling."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

_MARKS = str.maketrans("–—‐‑−’‘`´", "-----''''")
_ACCENTS = re.compile("[\u0300-\u036f]")


def loosely(name: str) -> str:
    """The same for names that differ in capitals, accents, spacing, or the shape of a dash."""
    letters = unicodedata.normalize("NFKD", name.translate(_MARKS).casefold())
    plain = "".join(c for c in _ACCENTS.sub("", letters) if unicodedata.category(c) != "Cf")
    return re.sub(r" ?([-/(),.]) ?", r"\1", " ".join(plain.split()))


def matches(wanted: Sequence[str], written: Iterable[str]) -> dict[str, str]:
    """How each wanted name is written, exactly or `loosely`. No spelling is used twice."""
    offered = set(written)
    exact = {name: name for name in wanted if name in offered}
    spare = [(loosely(name), name) for name in offered - exact.keys()]
    free = [(loosely(name), name) for name in wanted if name not in exact]
    counts = [Counter(key for key, _ in pairs) for pairs in (spare, free)]
    spelt = dict(spare)
    return exact | {name: spelt[key] for key, name in free if all(n[key] == 1 for n in counts)}


def fold(text: str) -> str:
    """Lower case without accents."""
    if text.isascii():
        return text.lower().strip()
    letters = unicodedata.normalize("NFKD", text.replace("º", "").replace("–", "-"))
    return "".join(c for c in letters if not unicodedata.combining(c)).casefold().strip()
