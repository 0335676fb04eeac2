"""The columns that a table of ratings may have, and which of them a heading names."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.dates import NONE
from forecasting.inputs.reading.cells.period_labels import SEASON_WORDS, parse_period, season_named
from forecasting.inputs.reading.cells.words import vocabulary
from forecasting.inputs.reading.meaning.quantities import (
    CURRENT,
    GENERATION,
    REACTIVE,
    TEMPERATURE,
    VOLTAGE,
)
from forecasting.messages import Message
from forecasting.units import ENERGY, POWER

UNUSED = "unused"
# How surely a heading names its field: among unknown words, by a hint alone, or outright.
PARTLY, HINTED, NAMED = range(3)


@dataclass(frozen=True)
class Field:
    """A heading names the field if it has all the words of one of `names`, and others only from
    `beside`. `holds` is "text", "power", or "number", which goes to the rating under `role`.

    `option` is the field of ReadOptions that picks the column. A number may be `percent`, and a
    column of unknown name whose values all lie in its `usual` range is asked about.
    """

    role: str
    label: Message
    holds: str
    names: str
    beside: str = ""
    option: str = ""
    percent: tuple[float, float] | None = None  # the values that can only be percentages
    usual: tuple[float, float] | None = None

    @cached_property
    def phrases(self) -> tuple[frozenset[str], ...]:
        return tuple(map(vocabulary, self.names.split(",")))

    @cached_property
    def allowed(self) -> frozenset[str]:
        return vocabulary(self.beside).union(*self.phrases)


CAPACITY = words.RATING - {"firm", "firme"} | vocabulary(
    "capacities capacidades cap capability limits instalado placa admisible admissivel"
)
_CAPACITY = ", ".join(sorted(CAPACITY))
_FIRM = "firm, firme, secure, secured, n1, guaranteed, garantizada, garantida, assegurada"
_TRANSFORMERS = "transformers transformadores trafos txs banks bancos"
_TRANSFORMER = "transformer transformador trafo tx bank banco"
_SITES = " ".join(sorted(words.PLACES[0])) + " site station estacion estacao primary se ss zs"
_OF_CAPACITY = (
    f"{_CAPACITY.replace(',', '')} {_TRANSFORMERS} {_TRANSFORMER} {_SITES} zone total max maximum "
    "maxima maximo power potencia apparent aparente transformation transformacion transformacao "
    "cyclic ciclica continuous continua thermal termica onan onaf ofaf odaf existing present "
    "current actual atual operating operational operativa operacional operacion operacao planning "
    "design supply system condition condicion condicao criterion criterio value valor size normal"
)


def _any(text: str) -> str:
    return ", ".join(text.split())


def _each(firsts: str, seconds: str) -> str:
    return ", ".join(f"{first} {second}" for first in firsts.split() for second in seconds.split())


# The first that a heading names outright is its field.
FIELDS = (
    Field(
        "power_factor",
        Message("Power factor"),
        "number",
        "pf, fp, fdp, powerfactor, power factor, factor potencia, fator potencia, cos, cosphi, "
        "cosfi, coseno, cosseno, cosφ",
        f"phi fi φ percent pct pu assumed typical average medio peak load lagging {_SITES}",
        option="power_factor_column",
        percent=(50, 100),
        usual=(0.7, 1),
    ),
    Field(
        "transformer_count",
        Message("Number of transformers"),
        "number",
        _each(
            "no n num number count qty quantity numero nro cantidad quantidade qtd",
            f"{_TRANSFORMERS} units unidades",
        )
        + ", transformer count, tx count, qty, quantity, cantidad, quantidade",
    ),
    Field("transformer", Message("One transformer"), "power", "tn", _OF_CAPACITY),
    Field(
        "transformer_size",
        Message("Size of each transformer"),
        "power",
        f"each, cada, unitaria, {_each('per por', _TRANSFORMER)}, unit size, transformer size",
        f"{_OF_CAPACITY} unit unidad unidade uno",
    ),
    Field(
        "transformers",
        Message("Transformers"),
        "power",
        _any(f"{_TRANSFORMERS} {_TRANSFORMER} configuration configuracion configuracao"),
        "sizes id name no number code nombre nome codigo",
    ),
    Field("transformer_name", Message("Transformer's name"), "text", "transformer tag"),
    Field(
        "unit",
        Message("Unit"),
        "text",
        "unit, units, uom, unidad, unidades, unidade",
        f"{_OF_CAPACITY} {_FIRM.replace(',', '')} n measure medida",
    ),
    Field(
        "firm",
        Message("Firm capacity (N-1)"),
        "power",
        f"{_FIRM}, security, safe, assured, segura, seguro, seguridad, seguranca, asegurada, "
        "contingency, contingencia, outage, redundant, one out, largest out, loss largest, "
        "without largest, sin mayor, sem maior",
        f"{_OF_CAPACITY} emergency emergencia post single simple simples under with con com",
        option="firm_column",
    ),
    Field(
        "normal",
        Message("Normal capacity"),
        "power",
        f"{_CAPACITY}, normal, n, intact, potencia, power, total, size, value, valor",
        _OF_CAPACITY,
        option="capacity_column",
    ),
    Field(
        "season",
        Message("Season"),
        "text",
        "season, seasons, temporada, epoca, estacion ano, estacao ano",
        "rating name",
    ),
    Field(
        "year",
        Message("First year"),
        "number",
        "year, yr, ano, anio",
        "from desde start first inicio effective valid vigencia partir rating planning",
    ),
    Field("kind", Message("Normal or firm"), "text", "criterion, criterio"),
    Field(
        "substation",
        Message("Substation"),
        "text",
        _any(f"{_SITES} name nombre nome"),
        "zone " + " ".join(sorted(words.CODE)),
        option="substation_column",
    ),
)
FIELD = {field.role: field for field in FIELDS}
ROLE_LABELS = {field.role: field.label for field in FIELDS} | {UNUSED: Message("Not used")}

PLAINLY_FIRM = vocabulary(_FIRM.replace(",", ""))
PLAINLY_NORMAL = vocabulary("normal n intact installed instalada nameplate placa")
PLAINLY_RATED = CAPACITY | PLAINLY_FIRM
TRANSFORMER = vocabulary(_TRANSFORMER)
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
    "impedance diversity ratio date fecha data"
)
# No rating by themselves, but "N-1 load" or "Available capacity" may be one.
_DOUBTFUL = vocabulary(
    "load loads demand demanda carga peak pico punta ponta md available disponible disponivel non"
)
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
_AT_VOLTAGE = re.compile(r"(?i)\d[\d.,/]* ?kv\b")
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
def heading_of(text: str, owner: str = "") -> Heading:
    """`owner` is a substation whose name may be part of the heading."""
    said, seasons, year = _parts(text)
    said -= _parts(owner)[0]
    unit = words.unit_in(text)
    if said & _LIMITS:
        said -= _LOAD
    role, sure = (UNUSED, NAMED) if unit in ENERGY else _role(said)
    if (not said and (seasons or year or unit in POWER)) or (
        role == "substation" and unit in POWER
    ):
        role, sure = "normal", HINTED
    return Heading(role, sure, said, seasons, year)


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


def _role(said: frozenset[str]) -> tuple[str, int]:
    named = [field for field in FIELDS if any(phrase <= said for phrase in field.phrases)]
    for field in named:
        if said <= field.allowed:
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
    roles = [field.role for field in named if field.option]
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
    return seasons[0] if len(seasons) == 1 else " ".join(words.fold(name).split())
