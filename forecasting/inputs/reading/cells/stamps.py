"""Rewrite the rarer spellings of a date with a time as "date hh:mm"."""

import re

import pyarrow as pa
import pyarrow.compute as pc

STAMP = r"(?s)^(?P<date>.*?)(?:[ T_,:]{1,20}(?P<clock>\d\d?[:h]\d\d.*|\d\d? ?[AaPp]\.? ?[Mm]\.?))?$"
_USUAL = r"^\d+[-/.]\d+([-/.]\d+([ T]\d\d?:\d\d(:\d\d)?)?)?$"
_DAY = r"(\d{1,4}[-/.](?:\d\d?|[A-Za-z]{3})[-/.]\d{1,4})"
# Both Python and Arrow apply these, so they keep to the syntax that the two share.
_RULES = (
    ("[\u00a0\u202f\u2009\u3000]", " "),
    (r"(\d)[ABabXx*](:\d\d)", r"\1\2"),  # 2A:00 and 2B:00, the hour that the clocks repeat
    (r"^'|(?: ?(?:Uhr|hrs?\.?|hs\.?)|\[[\w/]+\]| \([\w +:]+\))$", ""),
    (
        r"^(\d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm])?),? {1,9}(.{0,40}\d{4}.{0,40})$",
        r"\2 \1",
    ),  # the time first
    (r"^(.*[A-Za-z] +\d\d?) (\d\d:\d\d:\d\d)(?: [A-Z]{3,4})? (\d{4})$", r"\1 \3 \2"),  # C's ctime
    (r"(\d) *(?:-|@|at|a las|às|à|um|г\.,?) +(\d\d?[:h]\d\d)$", r"\1 \2"),
    (r"^(\d{8})T?(\d\d)(\d\d)\d\d(?:Z|[-+]\d{4})?$", r"\1 \2:\3"),
    (rf"^{_DAY}[ T_-]+(\d\d?)[.-](\d\d)(?:[.-]\d\d(?:[.,]\d+)?)?( ?[AP]M)?$", r"\1 \2:\3\4"),
    (rf"^{_DAY}[ T_]+([0-2]\d)([0-5]\d)(?:00)?$", r"\1 \2:\3"),
    (rf"^{_DAY}[ T_]+(\d\d?) ?[hH]?$", r"\1 \2:00"),
    (rf"^{_DAY}-(\d\d?:)", r"\1 \2"),
    (r"(\d) ?[时時点시] ?(\d\d) ?[分분]?$", r"\1:\2"),
    (r"(\d) ?[时時点시]$", r"\1:00"),
    (r"(?:上午|午前|오전) ?(\d.{0,20})$", r" \1 AM"),
    (r"(?:下午|午後|오후) ?(\d.{0,20})$", r" \1 PM"),
    (r"([日일])(\d)", r"\1 \2"),
)
_COMPILED = [(re.compile(pattern), result) for pattern, result in _RULES]


def respelled(text: str) -> str:
    if len(text) < 10 or re.match(_USUAL, text):
        return text
    for pattern, result in _COMPILED:
        text = pattern.sub(result, text)
    return text


def all_respelled(stamps: pa.Array) -> pa.Array:
    if pc.all(pc.match_substring_regex(stamps, _USUAL + "|^$")).as_py():
        return stamps
    for pattern, result in _RULES:
        if pc.any(pc.match_substring_regex(stamps, pattern)).as_py():
            stamps = pc.replace_substring_regex(stamps, pattern, result)
    return stamps
