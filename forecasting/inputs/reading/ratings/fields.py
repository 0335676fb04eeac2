"""The columns that a table of ratings may have, and the words that name them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.words import vocabulary
from forecasting.messages import Message

UNUSED = "unused"
# How surely a heading names its field: among unknown words, by a hint alone, or outright.
PARTLY, HINTED, NAMED = range(3)


@dataclass(frozen=True)
class Spelling:
    """A heading names a field if it has all the words of one of `names`, and others only from
    `beside`. Commas part the names.

    `option` is the field of ReadOptions that picks the column. A number may be `percent`, and a
    column of unknown name whose values all lie in its `usual` range is asked about. `synonyms` pair
    a choice with the other ways in which cells write it, parted by commas.
    """

    names: str
    beside: str = ""
    option: str = ""
    percent: tuple[float, float] | None = None  # the values that can only be percentages
    usual: tuple[float, float] | None = None
    synonyms: tuple[tuple[str, str], ...] = ()

    @cached_property
    def phrases(self) -> tuple[frozenset[str], ...]:
        return tuple(map(vocabulary, self.names.split(",")))

    @cached_property
    def allowed(self) -> frozenset[str]:
        return vocabulary(self.beside).union(*self.phrases)


@dataclass(frozen=True)
class Field:
    """A column that goes to the rating under `role`. It `holds` "text", a "power", a "number" in
    `unit`, or a "choice", which is written as the key or the label of one of `choices`.
    """

    role: str
    label: Message
    holds: str
    spelling: Spelling
    unit: str = ""
    choices: tuple[tuple[str, str], ...] = ()


CAPACITY = words.RATING - {"firm", "firme"} | vocabulary(
    "capacities capacidades cap capability limits instalado placa admisible admissivel"
)
COOLING = vocabulary("onan onaf ofaf odaf ofwf knan knaf oa fa foa")
_CAPACITY = ", ".join(sorted(CAPACITY))
_FIRM = "firm, firme, secure, secured, n1, guaranteed, garantizada, garantida, assegurada"
_TRANSFORMERS = "transformers transformadores trafos txs banks bancos"
ONE_TRANSFORMER_WORDS = "transformer transformador trafo tx bank banco"
TRANSFORMER_WORDS = f"{_TRANSFORMERS} {ONE_TRANSFORMER_WORDS}"
SITE_WORDS = " ".join(sorted(words.PLACES[0])) + " site station estacion estacao primary se ss zs"
_OF_CAPACITY = (
    f"{_CAPACITY.replace(',', '')} {TRANSFORMER_WORDS} {SITE_WORDS} zone total max maximum "
    "maxima maximo power potencia apparent aparente transformation transformacion transformacao "
    f"{' '.join(sorted(COOLING))} cyclic ciclica continuous continua thermal termica "
    "existing present "
    "current actual atual operating operational operativa operacional operacion operacao planning "
    "design supply system condition condicion condicao criterion criterio value valor size normal"
)


def _any(text: str) -> str:
    return ", ".join(text.split())


def each_pair(firsts: str, seconds: str) -> str:
    """Each of the first words with each of the second, as the names of a `Spelling`."""
    return ", ".join(f"{first} {second}" for first in firsts.split() for second in seconds.split())


# The first that a heading names outright is its field.
_BASIC = (
    Field(
        "power_factor",
        Message("Power factor"),
        "number",
        Spelling(
            "pf, fp, fdp, powerfactor, power factor, factor potencia, fator potencia, cos, cosphi, "
            "cosfi, coseno, cosseno, cosφ",
            f"phi fi φ percent pct pu assumed typical average medio peak load lagging {SITE_WORDS}",
            option="power_factor_column",
            percent=(50, 100),
            usual=(0.7, 1),
        ),
    ),
    Field(
        "transformer_count",
        Message("Number of transformers"),
        "number",
        Spelling(
            each_pair(
                "no n num number count qty quantity numero nro cantidad quantidade qtd",
                f"{_TRANSFORMERS} units unidades",
            )
            + ", transformer count, tx count, qty, quantity, cantidad, quantidade"
        ),
    ),
    Field("transformer", Message("One transformer"), "power", Spelling("tn", _OF_CAPACITY)),
    Field(
        "transformer_size",
        Message("Size of each transformer"),
        "power",
        Spelling(
            f"each, cada, unitaria, {each_pair('per por', ONE_TRANSFORMER_WORDS)}, "
            "unit size, transformer size",
            f"{_OF_CAPACITY} unit unidad unidade uno",
        ),
    ),
    Field(
        "transformers",
        Message("Transformers"),
        "power",
        Spelling(
            _any(f"{TRANSFORMER_WORDS} configuration configuracion configuracao"),
            "sizes id name no number code nombre nome codigo",
        ),
    ),
    Field("transformer_name", Message("Transformer's name"), "text", Spelling("transformer tag")),
    Field(
        "unit",
        Message("Unit"),
        "text",
        Spelling(
            "unit, units, uom, unidad, unidades, unidade",
            f"{_OF_CAPACITY} {_FIRM.replace(',', '')} n measure medida",
        ),
    ),
    Field(
        "firm",
        Message("Firm capacity (N-1)"),
        "power",
        Spelling(
            f"{_FIRM}, security, safe, assured, segura, seguro, seguridad, seguranca, asegurada, "
            "contingency, contingencia, outage, redundant, one out, largest out, loss largest, "
            "without largest, sin mayor, sem maior",
            f"{_OF_CAPACITY} emergency emergencia post single simple simples under with con com",
            option="firm_column",
        ),
    ),
    Field(
        "normal",
        Message("Normal capacity"),
        "power",
        Spelling(
            f"{_CAPACITY}, normal, n, intact, potencia, power, total, size, value, valor, "
            "onan, onaf, ofaf, odaf",
            _OF_CAPACITY,
            option="capacity_column",
        ),
    ),
    Field(
        "season",
        Message("Season"),
        "text",
        Spelling("season, seasons, temporada, epoca, estacion ano, estacao ano", "rating name"),
    ),
    Field(
        "year",
        Message("First year"),
        "number",
        Spelling(
            "year, yr, ano, anio",
            "from desde start first inicio effective valid vigencia partir rating planning",
        ),
    ),
    Field("kind", Message("Normal or firm"), "text", Spelling("criterion, criterio")),
    Field(
        "substation",
        Message("Substation"),
        "text",
        Spelling(
            _any(f"{SITE_WORDS} name nombre nome"),
            "zone " + " ".join(sorted(words.CODE)),
            option="substation_column",
        ),
    ),
)


class Fields:
    """The columns that a reader knows: the capacities, and the `optional` ones of its caller.

    A table that is not `rated` keeps only the substation, the unit and the power factor of those.
    """

    def __init__(self, optional: Iterable[Field] = (), *, rated: bool = True) -> None:
        self.optional = {field.role: field for field in optional}
        power_factor, *others = _BASIC
        others = [field for field in others if rated or field.role in ("unit", "substation")]
        in_order = (power_factor, *self.optional.values(), *others)
        self._by_role = {field.role: field for field in in_order}
        self.labels = {field.role: field.label for field in self} | {UNUSED: Message("Not used")}

    def __iter__(self) -> Iterator[Field]:
        return iter(self._by_role.values())

    def __getitem__(self, role: str) -> Field:
        return self._by_role[role]


BASIC_FIELDS = Fields()
PLAINLY_FIRM = vocabulary(_FIRM.replace(",", ""))
PLAINLY_NORMAL = vocabulary("normal n intact installed instalada nameplate placa")
PLAINLY_RATED = CAPACITY | PLAINLY_FIRM
TRANSFORMER = vocabulary(ONE_TRANSFORMER_WORDS)
