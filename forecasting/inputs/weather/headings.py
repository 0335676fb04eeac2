"""What a heading in a file of weather says: whose temperature, which one, and on what scale."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from forecasting.inputs.daily_columns import stated_scale
from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.quantities import QUALITY, SPREAD, TEMPERATURE, quantity_named
from forecasting.inputs.reading.cells.words import vocabulary

HIGH, PLAIN, MEAN, LOW = "high", "plain", "mean", "low"
_KINDS = {
    HIGH: vocabulary(
        "max maximum maxima maximo maximale high highest tmax tx txk maxtemp tempmax "
        "tasmax tmmx mx2t"
    ),
    LOW: words.LEAST | vocabulary("low lowest tmin tn tnk mintemp tempmin tasmin tmmn mn2t"),
    MEAN: vocabulary("mean avg average media medio promedio moyenne mittel tmean tavg tmed tg tmk"),
}
_LETTERS = vocabulary("c f")
_TEMPERATURE = TEMPERATURE | vocabulary(
    "temperatures temperaturas lufttemperatur maxtemp mintemp tempmax tempmin tmed t2m drybulb "
    "txk tnk tmk tasmax tasmin tmmx tmmn mx2t mn2t"
)
_FILLERS = vocabulary(
    "t air aire ambient ambiente outside outdoor dry bulb daily monthly hourly diaria mensual 2m "
    "deg degree degrees grados centigrade centigrados value valor graden grad del"
)
_GENERIC = _TEMPERATURE.union(_FILLERS, _LETTERS, *_KINDS.values())
_NOT_AIR = (SPREAD | QUALITY).union(
    vocabulary(
        "dew dewpoint point rocio wet apparent feels like soil ground grass sea water oil winding "
        "attributes accumulation days of time date heat cool heating cooling anomaly rain rainfall "
        "precipitation prcp snow humidity relative rh wind speed gust pressure sunshine lat lon "
        "latitude longitude elevation altitude mm"
    )
)
_MARKED_SCALE = re.compile(r"(?i)[(\[]\s*+[°º]?\s*([cf])\s*[)\]]|[°º]\s*([cf])\b|°")
_KELVIN = re.compile(
    r"(?i)[(\[] ?(?:°|deg ?)?k(?:elvin)? ?[)\]]|°k\b|\b(?:in|en|degrees|grados) kelvin\b|\bdegk\b"
    r"|(?<=max|min|emp|ure|ura|ean|avg|t2m)[_ ]k(?:elvin)?$"
)
_TENTHS = re.compile(
    r"(?i)(?:\b(?:in|en) )?(?:(?<![\d.,])(?:0[.,]1|1/10)(?= ?(?:[°º]|deg|grad|[cf]\b))"
    r"|(?<![a-z])(?:tenths?(?: of(?: a)?)?|d[eé]cimas(?: de)?|zehntel|tienden)"
    r"(?= ?(?:[°º)\]]|deg|grad|[cf]\b|$))"
    r"|(?<=[cf]) ?[x×*] ?10\b)"
)
# Whole headings that are a service's code: the German hourly and monthly ones.
_CODES = dict.fromkeys(("tt_tu", "tt_10", "tt_ter", "tt"), PLAIN)
_CODES |= {"mx_tx": HIGH, "mx_tn": LOW, "mo_tt": MEAN}
_TOKEN = re.compile(r"[^\W_]+")
_EDGES = " _.,:;-–/|"


class Heading(NamedTuple):
    """`sure` says that it names a temperature, and not just a place. `scale` may be empty."""

    name: str
    kind: str = PLAIN
    scale: str = ""
    sure: bool = False
    tenths: bool = False


def read_heading(text: str) -> Heading:
    if kind := _CODES.get(text.lower()):
        return Heading("", kind, sure=True)
    heading = _without_unit(_TENTHS.sub("", _KELVIN.sub(" °", text)))
    scale = "K" if _KELVIN.search(text) else heading.scale
    return heading._replace(scale=scale, tenths=bool(_TENTHS.search(text)))


def explained(headings: Mapping[str, Heading], legend: Sequence[str]) -> dict[str, Heading]:
    """With what a legend says of each, as in "TX = maximum (0.1 degrees Celsius)"."""
    meanings = {}
    for line in legend:
        code, _, meaning = line.partition("=" if "=" in line else ":")
        meanings[words.words(code)] = meaning
    titles = [line for line in legend if "=" not in line]
    tenths = any(_TENTHS.search(t) and (words.says(t, _TEMPERATURE) or "°" in t) for t in titles)
    found = {}
    for column, heading in headings.items():
        meaning = meanings.get(words.words(column), "")
        scale = "K" if _KELVIN.search(meaning) else stated_scale(meaning) or ""
        found[column] = heading._replace(
            scale=heading.scale or scale,
            tenths=heading.tenths or tenths or bool(_TENTHS.search(meaning)),
        )
    return found


def _without_unit(text: str) -> Heading:
    """The description stands at one end, so that "High Street tmin" is High Street's minimum."""
    mark = _MARKED_SCALE.search(text)
    scale = (mark[1] or mark[2] or "").upper() if mark else ""
    bare = re.sub(r"[(\[]\s*[)\]]", "", _MARKED_SCALE.sub(" ", text)).strip(_EDGES)
    tokens = list(_TOKEN.finditer(bare))
    said = [frozenset(words.words(token[0])) for token in tokens]
    generic = [wording <= _GENERIC for wording in said]
    if len(said) > 1 and said[0] <= _LETTERS:  # as in "C tmax", beside A and B
        generic[0] = False
    if all(generic):
        return _described("", said, scale, bool(mark))
    first, last = generic.index(False), len(said) - generic[::-1].index(False)
    extremes = [at for at, wording in enumerate(said) if wording & (_KINDS[HIGH] | _KINDS[LOW])]
    first = min([first, *extremes[1:]])  # a second such word belongs to the name
    last = max([last, *(at + 1 for at in extremes[:-1])])
    last += last < len(said) - 1 and said[last] <= _LETTERS  # as in "Zone C tmax"
    ends = []
    if last < len(said):
        ends.append((bare[: tokens[last].start()].rstrip(_EDGES + "(["), said[last:]))
    if first:
        ends.append((bare[tokens[first - 1].end() :].lstrip(_EDGES + ")]"), said[:first]))
    for telling in (_TEMPERATURE, frozenset().union(*_KINDS.values())):
        for name, part in ends:
            if any(word & telling for word in part):
                return _described(name, part, scale, bool(mark))
    return Heading(bare if mark else text, PLAIN, scale, bool(mark))


def _described(name: str, said: Sequence[frozenset[str]], scale: str, marked: bool) -> Heading:
    every = frozenset[str]().union(*said)
    # A month's "mean maximum" is of the maxima.
    kind = next((kind for kind, names in _KINDS.items() if every & names), PLAIN)
    scale = scale or stated_scale(" ".join(every)) or ""
    sure = marked or bool(every & _TEMPERATURE) or (not name and kind != PLAIN)
    return Heading(name.strip(), kind, scale, sure)


def temperatures_among(columns: Sequence[str]) -> dict[str, Heading]:
    """Where some columns say that they are temperatures, the others are not."""
    found = {c: read_heading(c) for c in columns if not words.unit_in(c)}
    found = {c: heading for c, heading in found.items() if not _is_other(heading.name)}
    sure = {c: heading for c, heading in found.items() if heading.sure}
    if not sure and "T" in found and {"TD", "U", "RH"} & found.keys():  # beside the humidity
        return {"T": Heading("", sure=True)}
    if nameless := {c: heading for c, heading in sure.items() if not heading.name}:
        return nameless
    if sure and 2 * len(sure) >= len(found):
        found = sure
    elif len(found) > 1 and any(heading.kind == PLAIN for heading in found.values()):
        # "Low Moor" is then a place.
        found = {c: heading if heading.sure else Heading(c) for c, heading in found.items()}
    if len(found) == 1:  # "peak" alone is a load, whereas Peak Hill among others is a place
        return {
            c: heading for c, heading in found.items() if heading.sure or not _is_load(heading.name)
        }
    return found


def _is_other(name: str) -> bool:
    said = set(words.words(name))
    return "%" in name or (bool(said & _NOT_AIR) and said <= _NOT_AIR | _GENERIC)


def _is_load(column: str) -> bool:
    quantity = quantity_named(column)
    return quantity.role == "load" and not quantity.whose
