"""Which field of a rating a heading names, and for which season and year."""

import re
from dataclasses import dataclass
from functools import lru_cache

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import NONE
from forecasting.inputs.reading.cells.forecast_marks import says_forecast
from forecasting.inputs.reading.cells.period_labels import SEASON_WORDS, parse_period, season_named
from forecasting.inputs.reading.cells.quantities import (
    CURRENT,
    GENERATION,
    REACTIVE,
    TEMPERATURE,
    VOLTAGE,
)
from forecasting.inputs.reading.cells.words import vocabulary
from forecasting.inputs.reading.ratings.fields import (
    BASIC_FIELDS,
    CAPACITY,
    HINTED,
    NAMED,
    PARTLY,
    PLAINLY_FIRM,
    PLAINLY_RATED,
    UNUSED,
    Fields,
)
from forecasting.peaks.names import fold
from forecasting.peaks.units import ENERGY, POWER

# "Current rating" is as often today's as one in amps.
_ELECTRICAL = VOLTAGE | REACTIVE | CURRENT - {"current"}
_FILLERS = vocabulary("of the in at for a de del da do la el en em na")
_NEVER_RATED = _ELECTRICAL | vocabulary(
    "percent pct spare headroom remaining margin margen margem reserve reserva libre livre folga "
    "holgura used utilisation utilization utilizacion utilizacao loading cargabilidad carregamento"
)
_OTHER = _NEVER_RATED | GENERATION | TEMPERATURE | words.CUSTOMERS
_OTHER |= vocabulary(
    "risk riesgo risco hosting export reverse "
    "capacitor fault circuit cortocircuito transfer transferencia planned future futura "
    "proposed prevista cost costo custo price latitude "
    "longitude latitud longitud lat lon easting northing age edad idade built commissioned "
    "installation construccion instalacion instalacao growth crecimiento crescimento id code "
    "codigo index row postcode zip feeders alimentadores rate tasa taxa repair hours horas voll n2 "
    "impedance diversity ratio date fecha data transfers transferable transferible transferivel"
)
# No rating by themselves, but "N-1 load" or "Available capacity" may be one.
_DOUBTFUL = vocabulary(
    "load loads demand demanda carga peak pico punta ponta md available disponible disponivel non"
)
_DOUBTFUL |= words.FORECAST - _OTHER | {"poe"}
_LOAD = _DOUBTFUL - vocabulary("available disponible disponivel non")
_LIMITS = vocabulary("limit limite admisible admissivel")
_OTHER_SEASONS = {
    **dict.fromkeys(("dry", "seca", "seco", "estiaje"), "dry"),
    **dict.fromkeys(("wet", "rainy", "lluvias", "lluviosa", "humeda", "chuvosa", "umida"), "wet"),
}
_LEVELS = {"high": "high", "alta": "high", "low": "low", "baja": "low", "baixa": "low"}
_WHOLE_YEAR = vocabulary(
    "all year round whole full annual any both anual todo toda todas ano o ambas"
)
_APART = r"(?<![^\W_])(?:{})(?![^\W_])"
_REWRITES = tuple(
    (re.compile(_APART.format(pattern), re.IGNORECASE), f" {word} ")
    for pattern, word in (
        (r"n\W?1\W1|n\W?2", "n2"),
        (r"n ?[-–—−‐‑_]? ?1|n (minus|menos) (1|one|uno|um)", "n1"),
        (r"n ?[-–—−‐‑_]? ?0|(pre|sin|sem|no|without)\W?conting\w+", "n"),
        (r"all\W(units\W|transformers\W)?in\Wservice", "n"),
        (r"n\.?[º°]", "no"),
        (r"(n[aã]o|no|not)\Wfirme?", "non firm"),
        (r"(load|peak)(\Wcarrying)? (capacity|rating)|capacidade? de carga", "capacity"),
        (r"(t|tr|tx|trafo|transformer|transformador|bank|unit)[ _#-]*0?\d", "tn"),
        (r"p\.f|f\.p", "pf"),
        (r"p\.u", "pu"),
        (r"(?<=[(\[])k?a(?=[)\]])|(?<=_)k?a$|(?<= in )k?a$", "amps"),
    )
)
_AT_VOLTAGE = re.compile(r"(?i)\d[\d.,/]{0,20} ?kv\b")
_RUN_TOGETHER = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=\d)(?=[A-Z][a-z])")


@dataclass(frozen=True)
class Heading:
    """`role` is empty if unknown. `said` are the words apart from seasons, year and unit."""

    role: str
    sure: int
    said: frozenset[str]
    seasons: tuple[str, ...] = ()
    year: int | None = None


@lru_cache(maxsize=1 << 12)
def heading_of(text: str, owner: str = "", fields: Fields = BASIC_FIELDS) -> Heading:
    """`owner` is a substation whose name may be part of the heading."""
    said, seasons, year = _parts(text)
    said -= _parts(owner)[0]
    unit = words.unit_in(text)
    if said & _LIMITS:
        said -= _LOAD
    role, sure = _role(said, fields)
    if unit in ENERGY and not (role in fields.optional and fields[role].unit == "per MWh"):
        role, sure = UNUSED, NAMED
    if (not said and (seasons or year or unit in POWER)) or (
        role == "substation" and unit in POWER
    ):
        role, sure = "normal", HINTED
    return Heading(role, sure, said, seasons, year)


def says_load(text: str) -> bool:
    """Whether a heading, a title or a row's label speaks of demand, and not of capacity."""
    said = _parts(text)[0]
    return bool(said & _LOAD or says_forecast(text)) and not said & PLAINLY_RATED


def _parts(text: str) -> tuple[frozenset[str], tuple[str, ...], int | None]:
    text = _AT_VOLTAGE.sub(" ", _RUN_TOGETHER.sub(" ", text))
    for pattern, word in _REWRITES:
        text = pattern.sub(word, text)
    period = parse_period(text.replace("%", " percent ").replace("#", " no "))
    said = [word for word in words.without_unit(period.rest) if not word.isdigit()]
    known = _OTHER_SEASONS | (_LEVELS if SEASON_WORDS.intersection(said) else {})
    named = {word: season for word in said if (season := known.get(word) or season_named(word))}
    seasons = tuple(dict.fromkeys(filter(None, (period.season, *named.values()))))
    rest = frozenset(said) - named.keys() - _FILLERS - (SEASON_WORDS if seasons else frozenset())
    return frozenset(rest), seasons, None if period.year == NONE else period.year


def _role(said: frozenset[str], fields: Fields) -> tuple[str, int]:
    named = [field for field in fields if any(phrase <= said for phrase in field.spelling.phrases)]
    for field in named:
        if said <= field.spelling.allowed:
            if field.role != "normal" or said & (CAPACITY | {"normal", "n", "intact"}):
                return field.role, NAMED
            # "Potencia máxima" is as often the peak.
            return ("", PARTLY) if said & words.PEAK else (field.role, HINTED)
    if said & PLAINLY_FIRM and said & CAPACITY and not said & _NEVER_RATED:
        doubtful = said & (_OTHER | _DOUBTFUL | words.YEAR)  # "Firm capacity with transfers"
        return "" if doubtful else "firm", PARTLY
    if named and named[0].role == "power_factor" and not said & _OTHER:
        return named[0].role, PARTLY
    if said & _OTHER or (said & _DOUBTFUL and not said & PLAINLY_RATED):
        return UNUSED, NAMED
    if said & words.YEAR:  # of building, of the last overhaul
        return UNUSED, NAMED
    roles = [field.role for field in named if field.spelling.option]
    if said & _DOUBTFUL or not roles or (roles[0] == "normal" and not said & CAPACITY):
        return "", PARTLY
    return roles[0], PARTLY


@lru_cache(maxsize=1 << 10)
def seasons_in(cell: str) -> tuple[str, ...]:
    """The seasons that a cell names and no more: ("",) for the whole year, () if it is unknown."""
    said = frozenset(words.words(cell)) - _FILLERS - SEASON_WORDS
    if said <= _WHOLE_YEAR and (said or not any(map(str.isalnum, cell))):
        return ("",)
    if len(said) == 1 and (level := _LEVELS.get(min(said))):
        return (level,)
    rest, seasons, year = _parts(cell)
    return () if year or rest - {"and", "y", "e", "peak"} else seasons


def season_key(name: str) -> str:
    """The same for Winter, invierno and INVERNO, and empty for the whole year."""
    seasons = seasons_in(name)
    return seasons[0] if len(seasons) == 1 else " ".join(fold(name).split())
