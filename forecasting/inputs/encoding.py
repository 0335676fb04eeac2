"""Text in any common encoding, as UTF-8."""

import codecs
import re

from forecasting.inputs.options import not_a_choice
from forecasting.messages import InputError, Message

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_WESTERN_PAGES = ("cp1252", "cp850", "mac-roman")
_WESTERN_TEXT = re.compile("[áéíóúñüçãõâêôàèäößÁÉÍÓÚÑÜÇÃÕÂÊÔ°ºª²³€£–—’“”\u00a0]")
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
            content = content.decode(encoding).lstrip("\ufeff").encode()
    except LookupError as error:
        raise not_a_choice("encoding", encoding, _COMMON) from error
    except UnicodeError as error:
        raise InputError(
            Message(
                "{name} is not valid {encoding} text. "
                "Save it as CSV UTF-8, or name its encoding with --encoding.",
                name=name,
                encoding=encoding,
            )
        ) from error
    content = content.rstrip(b"\0")
    if b"\0" in content or re.match(rb"\s*(%PDF|<[?!a-zA-Z]+[ >]\s*[<a-z]|\[?\s*\{\s*\")", content):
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
    if content.isascii() or _decodes(content, "utf-8"):
        return "utf-8"
    if b"\0" in head:
        raise not_a_table(name)
    return _code_page(content)


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def _code_page(content: bytes) -> str:
    # A table has too few letters for statistical detection, so try the likely pages first.
    runs = [m[0] for m, _ in zip(re.finditer(rb"[\x80-\xff]+", content), range(500), strict=False)]
    odd = b"".join(runs)
    scores = {
        page: len(_WESTERN_TEXT.findall(odd.decode(page, "replace"))) for page in _WESTERN_PAGES
    }
    page = max(scores, key=scores.__getitem__)
    if scores[page] >= 0.6 * len(odd) and max(map(len, runs)) < 4:
        return page

    from charset_normalizer import from_bytes

    start = max(content.find(runs[0]) - 1000, 0)
    best = from_bytes(content[start : start + 100_000]).best()
    return best.encoding if best else "latin-1"
