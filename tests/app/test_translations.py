"""The Spanish catalogue matches the source, and Spanish output is Spanish throughout."""

import ast
import html
import io
import re
from datetime import date
from functools import cache
from string import Formatter

import openpyxl
import pytest
from babel.messages.extract import extract
from babel.messages.pofile import read_po

from forecasting.messages import Message
from peakplan.locations import PACKAGE
from peakplan.report.content import build_report
from peakplan.report.formats import FORMATS
from peakplan.wording.language import date_text, local, month_name, month_text, number, speaking, t
from tests.study.test_study_file import full_study

ROOT = PACKAGE.parent
KEYWORDS = {"Message": None, "t": None}
# These pass on templates that were written elsewhere as literals.
KINDS_OF_MESSAGE = ("DataWarning", "FleetDataWarning", "OfLaterYears", "SteepTrend")
EXEMPT = (
    "peakplan/wording/language.py",
    "forecasting/study/stored_text.py",
    "peakplan/cli/file_flags.py",
)


@cache
def sources():
    paths = [ROOT / "app.py"]
    for folder in ("pages", "peakplan", "forecasting"):
        paths += sorted((ROOT / folder).rglob("*.py"))
    return {path.relative_to(ROOT).as_posix(): path.read_text("utf-8") for path in paths}


@cache
def extracted(source):
    found = extract("python", io.BytesIO(source.encode()), KEYWORDS)
    return {template for _, template, _, _ in found}


def templates():
    return set().union(*map(extracted, sources().values()))


@cache
def catalogue():
    with (PACKAGE / "locale/es/LC_MESSAGES/messages.po").open("rb") as file:
        return read_po(file, abort_invalid=True)


def translations():
    return {entry.id: entry.string for entry in catalogue() if entry.id}


def placeholders(template):
    return {part[1:] for part in Formatter().parse(template) if part[1] is not None}


def unextracted_lines(source):
    """Where a template is not a literal, or extraction misses it, as inside an f-string."""
    lines = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.alias) and node.name in KEYWORDS and node.asname:
            lines.append(node.lineno)
        if not isinstance(node, ast.Call):
            continue
        called = getattr(node.func, "id", getattr(node.func, "attr", None))
        first = node.args[0] if node.args else None
        literal = isinstance(first, ast.Constant)
        if called in KINDS_OF_MESSAGE and literal:
            lines.append(node.lineno)
        if called in KEYWORDS and not (literal and first.value in extracted(source)):
            lines.append(node.lineno)
    return lines


def english_in(texts):
    """The templates whose English wording shows in any of the texts."""
    found = set()
    for english, spanish in translations().items():
        parts = list(Formatter().parse(english))
        wording = "".join(part[0] for part in parts)
        if english == spanish or not re.search("[A-Za-z]{2}", wording):
            continue
        pattern = "".join(re.escape(text) + (".+?" if name else "") for text, name, _, _ in parts)
        # A lone word may be part of a name or of the user's own text, so it must stand alone.
        whole = re.compile(rf"(?<!\w){pattern}(?!\w)" if " " in english else rf"^{pattern}$")
        if any(map(whole.search, texts)):
            found.add(english)
    return found


def page_texts(report):
    page = FORMATS[".html"](report).decode()
    body = page[page.rindex("<body>") :]
    in_figures = re.findall(r'"(?:text|name)":"([^"]+)"', body)
    body = re.sub(r"<script.*?</script>", "", body, flags=re.DOTALL)
    return {html.unescape(text).strip() for text in re.split(r"<[^>]*>", body)} | set(in_figures)


def workbook_texts(report):
    book = openpyxl.load_workbook(io.BytesIO(FORMATS[".xlsx"](report)))
    cells = {cell for sheet in book for row in sheet.values for cell in row}
    return {cell for cell in cells if isinstance(cell, str)} | set(book.sheetnames)


def test_every_template_is_translated():
    done = {english for english, spanish in translations().items() if spanish.strip()}
    assert sorted(templates() - done) == []


def test_nothing_is_fuzzy():
    assert [entry.id for entry in catalogue() if entry.fuzzy] == []


def test_every_entry_is_still_in_the_source():
    assert sorted(translations().keys() - templates()) == []
    assert list(catalogue().obsolete) == []


def test_translations_keep_placeholders_and_format_specs():
    pairs = translations().items()
    assert [
        english for english, other in pairs if placeholders(english) != placeholders(other)
    ] == []


def test_translations_keep_command_line_flags():
    flags = re.compile(r"--[a-z][a-z-]*").findall
    pairs = translations().items()
    assert [english for english, other in pairs if set(flags(english)) != set(flags(other))] == []


def test_extraction_finds_every_template():
    checked = {name: source for name, source in sources().items() if name not in EXEMPT}
    missed = [f"{name}:{line}" for name in checked for line in unextracted_lines(checked[name])]
    assert missed == []


@pytest.mark.parametrize(
    "source",
    [
        "t(text)",
        "DataWarning('Look again.')",
        "t(f'Year {year}')",
        "Message('Low' if low else 'High')",
        "language.t('Year ' + year)",
        "from peakplan.language import t as translate",
    ],
)
def test_a_template_that_escapes_extraction_is_noticed(source):
    assert unextracted_lines(source) == [1]


def test_spanish_numbers():
    with speaking("es"):
        assert number(1234.5, ",.1f") == "1\u00a0234,5"
        assert t("power factor {factor:g}", factor=0.95) == "factor de potencia 0,95"
    assert number(1234.5, ",.1f") == "1,234.5"


def test_spanish_dates():
    with speaking("es"):
        assert [month_name(month) for month in (1, 4, 8, 12)] == ["ene", "abr", "ago", "dic"]
        assert month_text(12 * 2031) == "ene 2031"
        assert month_text(12 * 14 + 7) == "ago, año 14"
        assert date_text(date(2031, 1, 5)) == "5 ene 2031"
    assert date_text(date(2031, 1, 5)) == "5 Jan 2031"


@pytest.mark.parametrize("name", ["Norte ñ", "=South", None])
def test_the_spanish_report_holds_no_english(name):
    with speaking("es"):
        report = build_report(full_study(), name)
        page, workbook = page_texts(report), workbook_texts(report)
    assert "Supuestos" in page & workbook
    own = "from the log book"  # the study's reason for an edit, which reads like "from {year}"
    assert english_in({text.replace(own, "") for text in page | workbook}) == set()
    titles = [section.title for section in report.sections] + [translations()["Summary"]]
    assert len(set(titles)) == len(titles)
    assert all(re.fullmatch(r"[^\[\]:*?/\\]{1,31}", title) for title in titles)


def test_english_is_noticed():
    texts = ["Assumptions", "Aviso: Order by 2031."]
    assert english_in(texts) == {"Assumptions", "Order by {year}."}


def test_spanish_contracts_de_el_and_a_el_but_not_in_the_users_text():
    span = "de {start} a {end}"
    with speaking("es"):
        start, end = (Message("year {year}", year=year) for year in (11, 12))
        assert local(Message(span, start=start, end=end)) == "del año 11 al año 12"
        assert local(Message(span, start="el Sur", end=Message("el {x}", x="{y}"))) == (
            "de el Sur al {y}"
        )
