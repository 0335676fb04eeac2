"""The columns that a table of ratings may have, and the words that name them."""

from dataclasses import dataclass
from functools import cached_property

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.words import vocabulary
from forecasting.messages import Message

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
_RATE = "percent pct pu per por annual anual annum year yr ano pa p"
_FAILURES = "falla fallas fallo fallos falha falhas averia averias salida salidas"
_TIME = "h hr hrs hours horas d days dias weeks semanas month months mths mes meses years anos"
_UNSERVED = (
    "unserved energy",
    "energy not supplied",
    "energy not served",
    "energia no suministrada",
    "energia no servida",
    "energia nao suprida",
    "carga perdida",
    "ens",
    "falla",
    "racionamiento",
    "deficit",
)
_MONEY = (
    "usd us aud nzd nz cad eur gbp mxn cop clp ars pen brl r zar inr dollars dolares euros pesos "
    "k thousand thousands mil miles"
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
        "load_factor",
        Message("Load factor"),
        "number",
        "load factor, loadfactor, lf, factor carga, fator carga",
        f"{_RATE} assumed typical average medio {_SITES}",
        percent=(5, 100),
    ),
    Field(
        "outage_rate",
        Message("Outage rate (% a year)"),
        "number",
        _each("outage outages failure failures fault", "rate probability frequency year yr")
        + ", "
        + _each("tasa taxa frecuencia probabilidad", _FAILURES),
        f"{_RATE} {_TRANSFORMER} {_TRANSFORMERS} major forced unplanned forzada unit each",
    ),
    Field(
        "repair_months",
        Message("Repair time (months)"),
        "number",
        "mttr, tmpr, tmr, repair, repairs, reparacion, reparo, outage duration, duracion falla",
        f"{_TRANSFORMER} {_TIME} mean average time to duration tiempo tempo medio promedio major",
    ),
    Field(
        "lost_load_value",
        Message("Value of lost load (per MWh)"),
        "number",
        "voll, vcr, cens, vens, value lost load, customer reliability, "
        + ", ".join(
            f"{price} {what}"
            for price in ("value", "cost", "valor", "costo", "coste", "custo")
            for what in _UNSERVED
        ),
        f"{_MONEY} per por",
    ),
    Field(
        "transfer_capacity",
        Message("Transfer capacity"),
        "power",
        _each(
            "transfer transfers transferencia",
            "capacity capability load available capacidad capacidade carga",
        )
        + ", transferable, transferible, transferivel, transfer, transferencia",
        "emergency emergencia max maximum maxima away disponible",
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
OF_OUTAGES = ("load_factor", "outage_rate", "repair_months", "lost_load_value", "transfer_capacity")
ROLE_LABELS = {field.role: field.label for field in FIELDS} | {UNUSED: Message("Not used")}

PLAINLY_FIRM = vocabulary(_FIRM.replace(",", ""))
PLAINLY_NORMAL = vocabulary("normal n intact installed instalada nameplate placa")
PLAINLY_RATED = CAPACITY | PLAINLY_FIRM
TRANSFORMER = vocabulary(_TRANSFORMER)
