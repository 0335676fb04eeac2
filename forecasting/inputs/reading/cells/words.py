"""What headers and labels mean in English, Spanish and Portuguese, and the commonest
of them in French, German and Italian.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from forecasting.peaks.names import fold
from forecasting.peaks.units import UNITS


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())


_MONTH_NAMES = (
    "january enero janeiro",
    "february febrero fevereiro",
    "march marzo marco mzo",
    "april abril",
    "may mayo maio",
    "june junio junho",
    "july julio julho",
    "august agosto",
    "september septiembre setiembre setembro",
    "october octubre outubro",
    "november noviembre novembro",
    "december diciembre dezembro",
)
MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, None)
}

FINANCIAL = vocabulary("fy financial fiscal fin ejercicio exercicio")
YEAR = vocabulary("year years yr yyyy ano anos anio anho fy ejercicio exercicio annee jahr")
MONTH = vocabulary("month months mon mth mo mm mes meses mois monat")
DAY = vocabulary("day dd dy dia jour")
HOUR = vocabulary("hour hours hr he hb hh hora horas horario time heure stunde uhrzeit zeit")
MINUTE = vocabulary("minute minutes minuto minutos")
PERIOD = vocabulary("period periodo interval intervalo sp")
DATE = vocabulary(
    "date dates datetime timestamp stamp fecha data instante ds dt yyyymm settlementdate datum "
    "yyyymmdd zeitstempel zeitpunkt horodatage horodate"
)
TIME = YEAR | MONTH | DAY | HOUR | MINUTE | PERIOD | DATE
STARTING = vocabulary("start starting begin beginning hb from inicio inicial desde")
ENDING = vocabulary("end ending ended he fin final fim hasta settlementdate")

# From the most particular to the least: a file with both gives regions for its substations.
PLACES = (
    vocabulary(
        "substation substations sub subst subestacion subestaciones subestacao subestacoes poste "
        "umspannwerk umspannanlage sottostazione"
    ),
    vocabulary(
        "station site plant feeder transformer circuit bus node meter asset series estacion "
        "estacao alimentador transformador circuito barra nodo medidor serie"
    ),
    vocabulary("zone area region subsystem location zona regiao subsistema"),
)
NAME = vocabulary("name nombre nome nom")
CODE = vocabulary(
    "id code codigo cod clave no num number numero nro n index indice row unnamed item"
)

PEAK = vocabulary(
    "peak peaks max maximum maxima maximo pico punta ponta md dmax pmax pointe spitze "
    "spitzenlast hochstlast"
)
LOAD = PEAK | vocabulary(
    "load loads demand demanda demandas carga cargas power potencia totaldemand energy energia "
    "consumption consumo value values valor valores val reading lectura leitura y "
    "loading puissance valeur consommation leistung wirkleistung scheinleistung wert messwert "
    "potenza valore"
)
# These also begin the names of places: Punta Arenas, Peak Hill.
_SUMMITS = vocabulary("peak pico punta ponta pointe")
LEAST = vocabulary("min minimum minima minimo minimale")
LESSER = LEAST | vocabulary(
    "avg average mean media medio promedio moy moyen moyenne mittel mittelwert"
)
# Words that say which load it is, but not whose.
QUALIFIERS = LESSER | vocabulary(
    "of the in de del da do la el en em monthly daily hourly mensual mensal diaria horaria gross "
    "net bruta neta liquida actual measured metered recorded observed raw corrected adjusted real "
    "medida registrada active activa ativa apparent aparente import export operational system "
    "sistema electric electricity electrica eletrica total coincident coincidente month mes hour "
    "day column inst instantaneous instantanea calculated calc calculada apparente attiva maximale"
)
COMPANY = vocabulary(
    "company utility owner operator network distributor dno dnsp edb district division state "
    "country empresa compania companhia distribuidora concessionaria distrito pais provincia"
)
FORECAST = vocabulary(
    "forecast forecasts projected projection predicted planned pronostico pronosticada proyeccion "
    "proyectada proyectado previsao previsto prevista projecao projetada forecasted fcst "
    "prediction expected pronosticado pronosticos prevision prediccion esperada esperado"
)
# Of a column that names what a substation belongs to.
GROUPS = vocabulary(
    "group groups grupo parent upstream supplying feeding fed source bulk bsp gsp terminal region "
    "area district cabecera padre type tipo class owner"
)
SHARES = vocabulary(
    "percent percentage pct porcentaje percentual utilisation utilization utilizacion utilizacao "
    "cargabilidad"
)
LOSSES = vocabulary("loss losses perdidas perdas")
WEATHER = vocabulary(
    "rh rhum humid dewpoint dwpt dew prcp precip precipitacion wspd wdir wpgt pressure "
    "presion tsun cloudcover ghi dni dhi viento vento"
)
RECORDED = vocabulary(
    "actual actuals historic historical history measured real historico historica"
)
RATING = vocabulary(
    "capacity capacidad capacidade rating ratings rated limit limite firm firme nameplate "
    "installed instalada nominal capacite installee nominale nennleistung kapazitat installierte"
)
# Quantities that may share the load's unit.
LIKE_LOAD = RATING | vocabulary(
    "headroom reactive reactiva reativa mvar kvar "
    "mvarh kvarh forecast pronostico previsao growth crecimiento price rrp lmp cost tariff precio "
    "preco costo custo tarifa radiation radiacion radiacao irradiance"
)
CUSTOMERS = vocabulary("customers users clientes usuarios consumidores")
HOLIDAY = vocabulary("holiday holidays festivo festivos feriado feriados")
NOT_LOAD = LIKE_LOAD | SHARES | WEATHER
NOT_LOAD |= vocabulary(
    "temp temperature temperatura tmax tmin tmean tavg humidity humedad umidade rain rainfall "
    "precipitation lluvia chuva windspeed cdd hdd holiday holidays festivo feriado weekday weekend "
    "workday week semana quarter trimestre days dias population poblacion populacao gdp pib income "
    "customers clientes usuarios consumidores voltage tension tensao voltaje current corriente "
    "corrente amps frequency frecuencia hz pf fp factor fator coverage percent pct latitude "
    "longitude lat lon flag quality calidad status estado type tipo season note notes nota notas "
    "comment comments remarks obs observaciones observacoes source fuente fonte"
)
SUMS = vocabulary("total totals totales totais subtotal sum suma soma somme summe gesamt totale")
MULTIPLES = vocabulary("thousand thousands million millions milhares millones 000 x1000")
DIFFERENCES = vocabulary("diff difference diferencia diferenca")
SUMMARIES = SUMS | PEAK | LESSER | vocabulary("annual anual median std count ytd")
NOTES = vocabulary(
    "source sources note notes fuente fonte nota notas generated exported created printed "
    "generado gerado elaborado copyright page pagina end rows records updated prepared"
)

_UNITS = {unit.lower(): unit for unit in UNITS}
_UNIT_WORDS = {word: unit for word, unit in _UNITS.items() if unit not in ("W", "VA")} | {
    "megawatts": "MW",
    "kilowatts": "kW",
    "mwmed": "MW",
}
# W and VA are also parts of names, so they count only in brackets or after an underscore.
_BARE_UNIT = re.compile(r"[(\[_]\s*(w|va)\s*[)\]]?$", re.IGNORECASE)
_QUANTITY = re.compile(r"(?i)(?<![\d.,])(?!(19|20)\d\d )\d[\d.,]* ?[kmg](w|va)\b")
_WORD_BREAK = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[^\W\d_]{2})(?=\d)")


@lru_cache(maxsize=1 << 16)
def words(text: str) -> tuple[str, ...]:
    """The folded words of a header, split at punctuation and at camelCase."""
    text = re.sub(r"(?<=[a-z])(?=k(W|VA))", " ", text)
    return tuple(re.findall(r"[^\W_]+", fold(_WORD_BREAK.sub(" ", text))))


def says(text: str, vocabulary: frozenset[str]) -> bool:
    return not vocabulary.isdisjoint(words(text))


def unit_alone(text: str) -> str:
    """The unit, where the text is nothing else."""
    word = fold(text).strip("()[]. ")
    return _UNITS.get(word) or _UNIT_WORDS.get(word, "")


def unit_in(text: str) -> str:
    """The one unit that a header or title names, else empty."""
    found = {_UNIT_WORDS[word] for word in words(text) if word in _UNIT_WORDS}
    if bare := _BARE_UNIT.search(text):
        found.add(_UNITS[bare[1].lower()])
    if "mwmed" in text.lower():  # Brazil's average megawatts, run into longer words
        found.add("MW")
    return found.pop() if len(found) == 1 else unit_alone(text)


def without_unit(text: str) -> tuple[str, ...]:
    return tuple(word for word in words(_BARE_UNIT.sub("", text)) if word not in _UNIT_WORDS)


def owner(header: str, leading: frozenset[str] = LOAD) -> str:
    """Whose load a header names: "North" for "North peak (MW)", empty for "Peak (MW)"."""
    generic = LOAD | QUALIFIERS
    if all(word in generic or "mwmed" in word for word in without_unit(header)):
        return ""
    if not (unit_in(header) or says(header, LOAD)):
        return header
    parts = re.split(r"([\W_]+)", _BARE_UNIT.sub("", header))
    # Only from the ends, and no articles: "La Paz" and "Peak Hill Road" keep their middles.
    for end in (-1, 0):
        while parts and set(without_unit(parts[end])) <= (leading if end == 0 else generic):
            parts.pop(end)
    name = "".join(parts)
    return name + ")" * (name.count("(") - name.count(")")) or header


def owners(headers: Sequence[str]) -> list[str]:
    """The substations that load columns are named after."""
    prefixed = len(headers) > 1 and all(LOAD.intersection(words(h)[:1]) for h in headers)
    return [owner(header, LOAD if prefixed else LOAD - _SUMMITS) for header in headers]


def unit_in_title(title: str) -> str:
    """The unit of the loads, which that of a rating ("Transformer of 25 MVA") need not be."""
    title = _QUANTITY.sub("", title)
    return "" if says(title, LIKE_LOAD) and not says(title, LOAD) else unit_in(title)


def is_total(name: str) -> bool:
    scope = {"grand", "general", "geral", "system", "sistema", "all"}
    return says(name, SUMS) and set(words(name)) <= SUMS | scope


def is_note(text: str) -> bool:
    if re.fullmatch(r"#[A-Z/0!?]+", text):  # a spreadsheet's error, such as #REF!
        return False
    return bool(re.match(r"[#(©]|\*+[^*]*$", text)) or not NOTES.isdisjoint(words(text)[:1])


def is_sentence(text: str) -> bool:
    return sum(word.isalpha() and word not in MONTHS for word in words(text)) >= 3


def unescaped(text: str) -> str:
    """Without the apostrophe that exports put before text a spreadsheet would take as a formula."""
    return text[1:] if text[:2] in ("'=", "'+", "'-", "'@") else text
