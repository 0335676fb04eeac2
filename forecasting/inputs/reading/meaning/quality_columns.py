"""Columns that say whether each reading can be trusted, and what their codes mean."""

from collections.abc import Sequence

from forecasting.inputs.reading.cells import words
from forecasting.inputs.reading.cells.contents import FLAGS
from forecasting.inputs.reading.cells.numbers import is_number
from forecasting.inputs.reading.cells.quantities import QUALITY, quantity_named
from forecasting.inputs.reading.cells.table import Table
from forecasting.inputs.reading.cells.words import vocabulary
from forecasting.inputs.reading.meaning.recognition import given_roles
from forecasting.peaks.names import fold

_GOOD = vocabulary(
    "good ok valid validated normal bueno buena valido valida correcto bom boa bon bonne valide "
    "gut gultig gueltig buono buona"
)
# A person or a rule stands behind these, so they count as readings.
_ACCEPTED = _GOOD | words.RECORDED
_ACCEPTED |= vocabulary(
    "estimated estimate substituted manual final provisional preliminary revised verified "
    "calculated interpolated metered estimado estimada medido medida estime estimee mesure "
    "mesuree ersatzwert geschatzt gemessen definitivo definitif provisoire"
)
BAD = vocabulary(
    "bad invalid questionable suspect uncertain fail failed failure fault faulty error err timeout "
    "offline stale frozen overflow overrange missing disconnected shutdown lost malo mala "
    "invalido invalida dudoso dudosa sospechoso fallo falla erroneo ruim mau falha erro suspeito "
    "duvidoso mauvais mauvaise invalide douteux douteuse defaut erreur panne schlecht ungultig "
    "ungueltig gestort gestoert storung fehler fehlerhaft unsicher ausfall errore guasto nok"
)
_NEGATIONS = vocabulary("no not non nao nicht pas sin sem")
_OPC_GOOD = range(192, 220)


def verdict(code: str, column: str) -> bool | None:
    """Whether a code vouches for its reading. None if it is not known."""
    said = set(words.words(code))
    truth = FLAGS.get(fold(code), {"1": 1.0, "0": 0.0}.get(code))
    if truth is not None and words.says(column, BAD | _GOOD):  # as under "Questionable"
        return bool(truth) != words.says(column, BAD)
    if said & BAD or (said & _NEGATIONS and said & _GOOD):
        return False
    if not code or said & _ACCEPTED or code in ("A", "E"):
        return True
    return True if code.isdecimal() and int(code) in _OPC_GOOD else None


def is_opc(codes: Sequence[str]) -> bool:
    """Among the OPC standard's numbers, all below 192 are bad or uncertain."""
    return "192" in codes and all(code.isdecimal() or not code for code in codes)


def quality_columns(table: Table, free: Sequence[str]) -> list[str]:
    given = given_roles(table)
    return [
        column
        for column in free
        if (given[column] == "quality" if column in given else _is_quality(table, column))
    ]


def _is_quality(table: Table, column: str) -> bool:
    sample = table.sample(column)
    if not sample:
        return False
    titled = words.says(column, QUALITY | BAD | _GOOD)
    if not titled and is_number(sample[0]):
        return False
    codes = set(sample)
    spoken = [c for c in codes if words.says(c, _GOOD | BAD) and len(words.words(c)) <= 4]
    if not titled:  # Bad Homburg is a town, and "Normal" may be a rating's kind
        plain = {"good", "ok", "valid", "bueno", "bom", "bon", "gut"}
        return len(spoken) == len(codes) and any(fold(code) in plain for code in codes)
    if any(is_number(code) and not code.lstrip("-").isdecimal() for code in codes):
        return False
    if len(codes) > 8 or (len(codes) > 2 and len(sample) < 2 * len(codes) and not spoken):
        return False
    rest = set(words.without_unit(column)) - QUALITY - BAD - _GOOD - words.CODE - words.LOAD
    rest -= words.QUALIFIERS | {"data", "dato", "datos", "is", "opc", "meter"}
    rest = {word for word in rest if not word.isdecimal()}
    beside = any(rest <= set(words.words(other)) for other in table.columns if other != column)
    geographic = words.says(column, words.COMPANY | {"estado"})
    if geographic:
        return bool(spoken)
    return bool(spoken) or not rest or (beside and not rest & words.NOT_LOAD)


def judged_loads(table: Table, column: str, qualities: list[str], loads: list[str]) -> list[int]:
    """Which loads a column speaks of: those it names, else the one before it, else all."""
    said = set(words.words(column)) - QUALITY - BAD - _GOOD
    said = {word for word in said if not (word.isdecimal() and column.endswith(f"({word})"))}
    named = [
        other
        for other in table.columns
        if said and other not in qualities and said <= set(words.words(other))
    ]
    if not named and len(qualities) > 1:
        before = table.columns[: table.columns.index(column)]
        named = [other for other in before if other not in qualities][-1:]
        if not (named and table.sample(named[0]) and is_number(table.sample(named[0])[0])):
            named = []
    if not named and quantity_named(" ".join(said)).role in ("voltage", "temperature"):
        return []
    return [at for at, load in enumerate(loads) if load in named or not named]
