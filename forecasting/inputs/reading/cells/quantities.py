"""What a heading or a historian's tag says was measured, and whose it is. Names only."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.forecast_marks import says_forecast
from forecasting.inputs.reading.cells.words import vocabulary
from forecasting.peaks.units import APPARENT_POWER, ENERGY, REAL_POWER

REACTIVE = vocabulary(
    "reactive reactiva reativa reattiva reactif blindleistung blindarbeit mvar kvar var vars "
    "mvars kvars mvarh kvarh mvr"
)
VOLTAGE = vocabulary(
    "voltage voltages volt volts kv kilovolts tension tensao tensione voltaje voltagem spannung "
    "spanning voltios vab vbc vca vrms"
)
CURRENT = vocabulary(
    "current currents amp amps ampere amperes amperios amperage corriente corrente courant "
    "intensidad intensite intensidade strom stromstarke stroom irms"
)
TEMPERATURE = vocabulary(
    "temp temperature temperatura temperatur temperatuur tmax tmin tmean tavg degc degf celsius "
    "fahrenheit tmp temps temperatures temperaturas drybulb wetbulb bulb t2m tmed tmedia"
)
QUALITY = vocabulary(
    "quality qual status state flag flags validity calidad estado validez qualidade situacao "
    "qualite etat statut validite qualitat qualitaet gute guete zustand qualita stato qc"
)
SPREAD = vocabulary(
    "range std stdev stddev sd deviation variance variation fluctuation spread swing delta ramp "
    "count samples rango desviacion variacion fluctuacion desvio variacao amplitude flutuacao "
    "ecart etendue plage spanne spannweite schwankung abweichung standardabweichung"
)
GENERATION = vocabulary(
    "pv solar wind generation generated gen battery bess generacion geracao eolica fotovoltaica "
    "production eolien eolienne solaire erzeugung einspeisung photovoltaik"
)
_APPARENT = vocabulary("apparent aparente apparente scheinleistung")
_REAL = vocabulary("active activa ativa attiva wirkleistung")
_POWER = _APPARENT | _REAL | vocabulary("power potencia puissance leistung potenza")
_DEMAND = vocabulary("load loads demand demanda carga")
_AHEAD = vocabulary("ahead dayahead scheduled programada programado")
_WITH = vocabulary("incl including excl excluding with without plus less net con sin mas com sem")
_OTHER = words.NOT_LOAD | vocabulary(
    "cos cosphi phi freq frequenz frequence leistungsfaktor facteur thd tap prix preis humidite "
    "feuchte utilisation utilization auslastung prognose prevision breaker angle"
)
# These are also met in the names of places: Price Street, Rain Hill, Fuente Álamo.
_AMBIGUOUS = SPREAD | GENERATION | QUALITY
_AMBIGUOUS |= vocabulary(
    "price cost precio preco prix preis holiday holidays festivo feriado rain lluvia chuva source "
    "fuente fonte type tipo week season quarter note nota income factor days dias poblacion lat "
    "lon growth current corriente corrente courant strom firm firme limit limite tap phi cos "
    "dew viento vento ghi dni dhi rh "
    "breaker angle var day dia hour hora time data date"
)
STREETS = vocabulary(
    "street st road rd lane avenue ave drive way park hill hills creek river lake valley bay "
    "point bridge farm green town city springs heights beach gap cross junction mount fort port "
    "calle avenida parque cerro rio villa valle puerto san santa sao rua vila serra rue mont "
    "saint pont strasse platz berg bad dorf"
)
_LETTERS = {"p": "load", "s": "load", "q": "reactive", "v": "voltage", "u": "voltage"}
_PHASE_CURRENTS = vocabulary("ia ib ic i1 i2 i3")
_LETTERS |= dict.fromkeys(("i", "il", *_PHASE_CURRENTS), "current")
_MODIFIERS = vocabulary(
    "has is spot wholesale public ambient air oil outside phase fase line linea l1 l2 l3 rms tot "
    "deg grados speed position pos bus busbar"
)
_GENERIC = words.LOAD | words.QUALIFIERS | _MODIFIERS | _POWER | _OTHER | _AMBIGUOUS
_GENERIC |= REACTIVE | VOLTAGE | CURRENT | TEMPERATURE | words.RATING
_GENERIC |= words.FORECAST | words.LOSSES | {"dry", "wet", "pnt"}
# "Quillmoor 33kV" and "T1 25 MVA" name plant, not what is measured.
_LEVEL = re.compile(
    r"(?i)(?<![a-z\d])\d[\d.,/]{0,20}kv(?![a-z])|(?<![\w.])\d[\d.,/]{0,20} (kv|[km]va)\b"
)
_GLUED = re.compile(r"(?i)(?<=[a-z]\d)(?=(mw|mvar?|kw|kvar?|kv)\b)")
_SYMBOL = re.compile(r"(?i)(?:^|[(\[])\s*(k?a|v|c)\s*(?:[)\]]|$)|_(k?a|v)$")
_SYMBOLS = {"a": "current", "ka": "current", "v": "voltage"}
_PARTS = re.compile(r"([\W_]+)")
_TRANSFORMER = re.compile(
    r"(?i)(?<![a-z\d])(?:(?:t|tx|tr|tf|gt|atr|trf)[ _-]?\d{1,2}[a-d]?|(?:tx|trafo|transfo|xfmr|"
    r"transformer|transformador|transformateur|transformator|trasformatore)[ _#-]*"
    r"(?:\d{1,3}[a-d]?|[a-d]))(?![a-z\d])"
)


@dataclass(frozen=True)
class Quantity:
    """`role` is a key of ROLES, "spread", "generation", or empty for a mere name.

    `sure` is false where the word could be part of a place's name, or is a `letter` such as Q.
    `whose` has the words that are left. `measure` is "real", "apparent" or "energy" where a load
    says so. `rank` is 3 for a maximum, 2 for a plain reading, 1 for a mean and 0 for a minimum.
    """

    role: str
    sure: bool
    whose: frozenset[str]
    unit: str = ""
    measure: str = ""
    rank: int = 2
    letter: bool = False

    @property
    def is_load(self) -> bool:
        return self.role in ("", "load")

    @property
    def is_street(self) -> bool:
        return not self.sure and not self.letter and bool(self.whose & STREETS)


def measure_of(unit: str) -> str:
    families = {"real": REAL_POWER, "apparent": APPARENT_POWER, "energy": ENERGY}
    return next((name for name, units in families.items() if unit in units), "")


@lru_cache(maxsize=1 << 16)
def quantity_named(text: str) -> Quantity:
    bare = _GLUED.sub(" ", _LEVEL.sub(" ", text))
    unit, rest = words.unit_in(bare), words.without_unit(bare)
    streets = {a for a, b in pairwise(rest) if a in _AMBIGUOUS and b in STREETS}
    said = frozenset(rest) - streets
    whose = frozenset(word for word in said - _GENERIC if not _compound(word)) | streets
    rank = 3 if said & words.PEAK else 0 if said & words.LEAST else 1 if said & words.LESSER else 2
    role, found = _role(bare, said, unit)
    symbol = _SYMBOL.search(bare)
    mark = (symbol[1] or symbol[2]).lower() if symbol else ""
    whose -= {mark} if role or mark in _SYMBOLS else set()
    bracketed = bool(symbol and symbol[0][0] in "([")
    if mark in _SYMBOLS and not unit and (bracketed or role == _SYMBOLS[mark]):
        # "Feeder (A)" may be one of several; "Peak (A)" is in amps.
        sure = bool(role) or not whose or mark == "ka"
        return Quantity(
            _SYMBOLS[mark], sure, whose.difference(_LETTERS), rank=rank, letter=not sure
        )
    letters = [word for word in (*rest[-1:], *rest[:1]) if word in _LETTERS]
    letters = letters or [word for word in whose if word in _LETTERS and len(whose) == 1]
    if letters and not unit and role in ("", "load"):
        measure = {"p": "real", "s": "apparent"}.get(letters[0], "")
        return Quantity(_LETTERS[letters[0]], False, whose - {letters[0]}, "", measure, rank, True)
    if letters and (not unit or letters[0] in "pqs"):
        whose -= {letters[0]}
    if not role and mark in _SYMBOLS:
        return Quantity(_SYMBOLS[mark], False, whose, rank=rank, letter=True)
    measure = measure_of(unit) or (
        "apparent" if said & _APPARENT else "real" if said & _REAL else ""
    )
    return Quantity(role, not (found and found <= _AMBIGUOUS), whose, unit, measure, rank)


def _compound(word: str) -> str:
    """German runs its words together: Außentemperatur, Sammelschienenspannung."""
    endings = {"temperatur": "temperature", "spannung": "voltage", "nennleistung": "rating"}
    return next((role for ending, role in endings.items() if word.endswith(ending)), "")


def _role(text: str, said: frozenset[str], unit: str) -> tuple[str, frozenset[str]]:
    """The role, and the words that gave it."""
    if "°" in text:
        return "temperature", frozenset()
    if any(sign in text for sign in "%$€£") or (said & _POWER and said & {"factor", "fator"}):
        return "other", frozenset()
    lost = said & words.LOSSES and not said & (_WITH | STREETS)
    if says_forecast(text) or said & _AHEAD or lost:
        return "other", frozenset()
    loaded = bool(unit or said & (_DEMAND | _POWER))
    timing = said & (words.HOUR | words.DAY | words.DATE)
    for role, found in (
        ("reactive", said & REACTIVE),
        ("rating", said & words.RATING),
        ("quality", said & QUALITY),
        ("spread", said & SPREAD),
        ("generation", frozenset() if said & _DEMAND else said & GENERATION),
        ("other", said & words.LIKE_LOAD),
        ("voltage", frozenset() if unit else said & VOLTAGE),
        ("current", frozenset() if unit else said & CURRENT - ({"current"} if loaded else set())),
        ("temperature", frozenset() if unit else said & TEMPERATURE),
        ("other", frozenset() if unit else said & _OTHER - CURRENT),
        ("other", frozenset() if unit or said & (words.LOAD - words.PEAK) else timing),
    ):
        if found:
            return role, found
    compound = next(filter(None, map(_compound, said)), "")
    return compound or ("load" if loaded or said & words.LOAD else ""), frozenset()


def quantities_named(texts: Sequence[str]) -> dict[str, Quantity]:
    """Names seen together. A letter is a quantity only beside other quantities of its owner."""
    named = {text: quantity_named(text) for text in texts}
    if not any(quantity.letter for quantity in named.values()):
        return named
    phases = sum(words.says(text, _PHASE_CURRENTS) for text in named)
    lettered = {quantity.whose for quantity in named.values() if quantity.letter}
    alphabets = {
        quantity.whose - {word}
        for quantity in named.values()
        for word in quantity.whose
        if quantity.is_load and not quantity.unit and len(word) == 1 and word.isalpha()
    }
    roles: dict[frozenset[str], set[tuple[str, str]]] = {whose: set() for whose in lettered}
    for quantity in named.values():
        if quantity.role and quantity.whose in roles:
            roles[quantity.whose].add((quantity.role, quantity.measure))
    for text, quantity in named.items():
        if quantity.letter:
            meant = len(roles[quantity.whose]) > 1 and quantity.whose not in alphabets
            meant |= words.says(text, _PHASE_CURRENTS) and phases > 1
            name = Quantity("load" if words.says(text, words.LOAD) else "", True, _own_words(text))
            named[text] = replace(quantity, sure=True) if meant else name
    return named


def _own_words(text: str) -> frozenset[str]:
    return frozenset(words.without_unit(text)) - words.LOAD - words.QUALIFIERS


def site_in(tag: str, quantity: Quantity) -> str:
    """A tag without what it measures: "QLM.T1" for "QLM.T1.MW.PV"."""
    parts = _PARTS.split(_GLUED.sub(".", tag))
    own = [at for at, part in enumerate(parts) if quantity.whose & set(words.words(part))]
    if not own:
        return ""
    first, last = own[0], own[-1]
    lead = quantity_named("".join(parts[:first]))
    if not (lead.unit or (lead.role and lead.rank != 3 and (lead.sure or lead.letter))):
        first = 0  # as in La Paz and Peak Hill
    for at in range(first, last, 2):
        if words.unit_alone(parts[at]) or words.says(parts[at], REACTIVE):
            parts[at : at + 2] = "", ""
    site = "".join(parts[first : last + 1]).strip(" ._:-/\\")
    return site + ")" * (site.count("(") - site.count(")"))


def split_transformer(name: str) -> tuple[str, str]:
    """The substation and the transformer in "Quillmoor T1". The second is empty if it has none."""
    found = _TRANSFORMER.search(name)
    if not found:
        return name, ""
    edges = " ._:-/\\()[]"
    sides = name[: found.start()].strip(edges), name[found.end() :].strip(edges)
    return " ".join(filter(None, sides)), found[0]
