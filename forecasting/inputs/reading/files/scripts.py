"""Tell the code pages of non-Latin scripts apart, from as little as one name.

Each page is scored by how likely the text is that it decodes to. The East Asian standards put
their common characters in a block of their own, which serves as a table of frequencies.
"""

import re
from itertools import islice

_RUSSIAN = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфіїєъё"
_ALPHABETS = {  # from the most frequent letter to the least
    "cp1251": _RUSSIAN,
    "koi8-r": _RUSSIAN,
    "cp866": _RUSSIAN,
    "cp1253": "αοιετνσρκπμλυηςάίόέδγήωχθφύβώξζψ",
    "cp1256": "اليمونرتبةعدسفهقكحجأشطصىخإزضغثذئءظ",
}
_COMMON_BLOCKS = {
    "gb18030": rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98][\x40-\xfc]",
    "cp950": rb"[\xa1\xa4-\xc6][\x40-\xfe]",
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",
    "euc_jp": rb"[\xa1\xa4\xa5\xb0-\xcf][\xa1-\xfe]",
}
# Characters of headings and of place names.
_FREQUENT = frozenset(
    "变电站所变變電変负荷負載最大高峰值値日期时间時間年月份名称稱需要力功率有量用区區市县縣村镇鎮"
    "东東西南北中上下新城山河江湖海川田原台港口桥橋门門阳陽安平京州园園工业業一二三第号號"
    "변전소부하최대일자날짜시간년월력수요량이름명동서남북중신구산천주성강원대경인광양안포울"
)
_LEAST_PER_BYTE = -4.8


def script_page(content: bytes) -> str | None:
    """None where the text is no likelier in any of these scripts than as accented Latin."""
    lines = islice(re.finditer(rb"[\x80-\xff][^\r\n,;\t]*", content), 2000)
    cells = {content[max(line.start() - 1, 0) : line.end()] for line in lines}
    sample = b"\n".join(sorted(cells)[:200])
    scores = {page: _score(sample, page) for page in (*_ALPHABETS, *_COMMON_BLOCKS)}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] > _LEAST_PER_BYTE else None


def _score(sample: bytes, page: str) -> float:
    """Roughly the logarithm of the text's probability, for each byte."""
    try:
        text = sample.decode(page)
    except UnicodeError:
        return float("-inf")
    runs = re.findall(r"[^\x00-\x7f]+", text)
    letters = "".join(runs)
    if len(letters) < 1.5 * len(runs):  # accents come one at a time
        return float("-inf")
    total = -5.0 * len(re.findall(r"[a-z](?=[^\x00-\x7f])|[^\x00-\x7f](?=[a-z])", text))
    if alphabet := _ALPHABETS.get(page):
        ranks = (alphabet.find(letter) for letter in letters.lower())
        total -= sum(9 if rank < 0 else 2.3 + 0.1 * rank for rank in ranks)
        total -= 6 * sum(run[1:] != run[1:].lower() and not run.isupper() for run in runs)
        total -= 0.3 * sum(map(str.isupper, letters))
        return total / len(letters)
    for letter in letters:
        common = re.fullmatch(_COMMON_BLOCKS[page], letter.encode(page, "replace"))
        kana = "ぁ" <= letter <= "ー" and page in ("cp932", "euc_jp")
        total -= 13 if not common else 5 if letter in _FREQUENT else 6 if kana else 8.5
    return total / (2 * len(letters))
