"""Text in any common encoding, as UTF-8."""

import codecs
import re
from itertools import islice

from forecasting.inputs.options import not_a_choice
from forecasting.inputs.reading.files.scripts import script_page
from forecasting.messages import Control, InputError, Message

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_WESTERN_PAGES = ("cp1252", "cp850", "mac-roman")
_LIKELY = re.compile("[áéíóúñãõâêôÁÉÍÓÚÑÃÕÂÊÔ°ºª²³€£–—’“”\u00a0]|[çÇ](?=[aouãõAOUÃÕ])")
_POSSIBLE = re.compile("(?i)[àèìòùäëïöüîûßç]")
_ODD_IN_WORD = re.compile(
    "[a-z][À-Ý]|[A-Za-z][–—“”°²³€£\u00a0]+[a-z]|[A-Z]€[A-Z]|[A-Z]{2}[à-ÿ]|[à-ÿ][A-Z]"
)
_OTHER_PAGES = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1256", "cp932", "gb18030", "cp949"]
_STRAY = re.compile("[\udc80-\udcff]")
_COMMON = ("utf-8", "utf-16", *_WESTERN_PAGES)


def not_a_table(name: str) -> InputError:
    return InputError(
        Message(
            "{name} is damaged, protected by a password, or not a table. "
            "Save it again as CSV, XLSX, XLS, ODS or Parquet.",
            name=name,
        )
    )


def as_utf8(name: str, content: bytes, encoding: str | None) -> tuple[bytes, str]:
    """The content without its byte-order mark, and the encoding it was in."""
    encoding = encoding or _detect(name, content)
    try:
        if not (encoding == "utf-8" and content.isascii()):
            content = _decoded(content, encoding).lstrip("\ufeff").encode()
    except LookupError as error:
        raise not_a_choice("encoding", encoding, _COMMON) from error
    except UnicodeError as error:
        raise InputError(
            Message(
                "{name} is not valid {encoding} text. "
                "Save it as CSV UTF-8, or name its encoding with {control}.",
                name=name,
                encoding=encoding,
                control=Control("encoding"),
            )
        ) from error
    content = content.rstrip(b"\0")
    if b"\0" in content or re.match(
        rb"\s*+(%PDF|<[?!a-zA-Z]+[ >]\s*[<a-z]|\[?\s*\{\s*\")", content
    ):
        raise not_a_table(name)
    return content, encoding


def _detect(name: str, content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if head[offset::2].count(0) > len(head) / 4 > head[1 - offset :: 2].count(0):
            return encoding
    if content.isascii() or _is_utf8(content):
        return "utf-8"
    if b"\0" in head:
        raise not_a_table(name)
    return script_page(content) or _code_page(content)


def _is_utf8(content: bytes) -> bool:
    try:
        _decoded(content, "utf-8")
    except UnicodeError:
        return False
    return True


def _decoded(content: bytes, encoding: str) -> str:
    """A few Windows bytes in UTF-8 are mended: read as a code page, every name would change."""
    try:
        return content.decode(encoding)
    except UnicodeError:
        if encoding != "utf-8":
            raise
        sound = content.decode(errors="ignore")
        strays = len(content) - len(sound.encode())
        if len(sound) - len(sound.encode("ascii", "ignore")) < 3 * strays:
            raise
    text = content.decode(errors="surrogateescape")
    return _STRAY.sub(lambda found: bytes([ord(found[0]) & 0xFF]).decode("cp1252"), text)


def _code_page(content: bytes) -> str:
    # A table has too few letters for statistical detection, so try the likely pages first.
    found = islice(re.finditer(rb"[\x80-\xff][\x80-\xff A-Za-z]{0,40}", content), 2000)
    sample = b" ".join(dict.fromkeys(content[max(m.start() - 2, 0) : m.end()] for m in found))
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", sample)]

    def score(page: str) -> float:
        text = sample.decode(page, "replace")
        rest, likely = _LIKELY.subn("", text)
        return likely + 0.7 * len(_POSSIBLE.findall(rest)) - len(_ODD_IN_WORD.findall(text))

    page = max(_WESTERN_PAGES, key=score)
    if score(page) >= 0.6 * sum(runs) and max(runs) < 4:
        return page

    from charset_normalizer import from_bytes

    lines = islice(re.finditer(rb"[\x80-\xff][^\r\n]{0,60}(?:[,;\t]|$)", content, re.M), 2000)
    cells = (re.split(rb"[,;\t]", line[0])[0] for line in lines)
    best = from_bytes(b"\n".join(cells), cp_isolation=["cp1252", *_OTHER_PAGES]).best()
    return best.encoding if best else "latin-1"
