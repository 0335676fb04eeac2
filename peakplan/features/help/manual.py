"""The manual's Markdown files as HTML that needs no network, and a search of their sections."""

import base64
import mimetypes
import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from html import escape
from pathlib import Path
from textwrap import shorten
from urllib.parse import unquote, urlencode, urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token

from peakplan.locations import EXAMPLES, MANUAL, SITE

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_EXCERPT = 200  # characters


@dataclass(frozen=True)
class Section:
    topic: str
    anchor: str
    heading: str
    text: str


@cache
def topics() -> dict[str, Path]:
    """Each page by the name that an address gives it, in the order of the README's index."""
    readme = SITE / "README.md"
    pages = {path.stem: path for path in sorted(MANUAL.glob("*.md"))}
    index = readme.read_text(encoding="utf-8").partition("## Manual")[2]
    listed = {name: pages[name] for name in re.findall(r"docs/([\w-]+)\.md", index)}
    return listed | pages | {"examples": EXAMPLES / "README.md", "readme": readme}


def _parsed(topic: str) -> list[Token]:
    return _MARKDOWN.parse(topics()[topic].read_text(encoding="utf-8"))


def _plain(inline: Token) -> str:
    parts = inline.children or ()
    return "".join(" " if part.type == "softbreak" else part.content for part in parts)


def _headings(tokens: list[Token]) -> Iterator[tuple[int, str]]:
    """Each heading's position and anchor. The anchors are GitHub's, so one link serves both."""
    seen: list[str] = []
    for at, token in enumerate(tokens):
        if token.type == "heading_open":
            anchor = re.sub(r"[^\w -]", "", _plain(tokens[at + 1])).lower().replace(" ", "-")
            yield at, f"{anchor}-{seen.count(anchor)}" if anchor in seen else anchor
            seen.append(anchor)


@cache
def sections(topic: str) -> tuple[Section, ...]:
    tokens = _parsed(topic)
    starts = dict(_headings(tokens))
    found = []
    for (start, anchor), end in zip(starts.items(), [*list(starts)[1:], None], strict=True):
        body = (_plain(part) or part.content for part in tokens[start + 2 : end])
        text = " ".join(" ".join(body).split())
        found.append(Section(topic, anchor, _plain(tokens[start + 1]), text))
    return tuple(found)


def title(topic: str) -> str:
    return sections(topic)[0].heading


def page_html(topic: str, parameters: Mapping[str, str]) -> str:
    """Links to other pages carry `parameters`, so that a new tab opens the same study."""
    tokens = _parsed(topic)
    for at, anchor in _headings(tokens):
        tokens[at].attrs["data-section"] = anchor
    for token in tokens:
        if token.type in ("heading_open", "heading_close"):  # the dashboard's title is the h1
            token.tag = f"h{min(int(token.tag[1]) + 1, 6)}"
        for part in token.children or ():
            if part.type == "image":
                part.attrs["src"] = _embedded(topics()[topic].parent / str(part.attrs["src"]))
            elif part.type == "link_open":
                part.attrs = {**_link(topic, str(part.attrs["href"]), parameters)}
    return str(_MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {}))


def _embedded(path: Path) -> str:
    kind = mimetypes.guess_type(path.name)[0] or "application/octet-stream"
    return f"data:{kind};base64,{base64.b64encode(path.read_bytes()).decode()}"


def _address(topic: str, anchor: str, parameters: Mapping[str, str]) -> str:
    return "?" + urlencode({**parameters, "topic": topic, "section": anchor})


def _link(topic: str, href: str, parameters: Mapping[str, str]) -> dict[str, str]:
    """A link to an example downloads it. One to the source, which is not installed, is dropped."""
    parts, source = urlsplit(href), topics()[topic]
    if parts.scheme:
        return {"href": href, "target": "_blank", "rel": "noreferrer"}
    target = (source.parent / unquote(parts.path) if parts.path else source).resolve()
    for name, path in topics().items():
        if path.resolve() == target:
            return {"href": _address(name, unquote(parts.fragment), parameters)}
    if target.is_file() and target.is_relative_to(EXAMPLES.resolve()):
        return {"href": _embedded(target), "download": target.name}
    return {}


def _folded(text: str) -> str:
    """So that "subestacion" finds "Subestación"."""
    letters = unicodedata.normalize("NFD", text.lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def search(query: str) -> list[Section]:
    """The sections that hold every word. Those with the words in their heading come first."""
    words = _folded(query).split()
    found = [
        section
        for topic in topics()
        for section in sections(topic)
        if all(word in _folded(f"{section.heading} {section.text}") for word in words)
    ]
    return sorted(found, key=lambda section: -sum(w in _folded(section.heading) for w in words))


def results_html(found: list[Section], query: str, parameters: Mapping[str, str]) -> str:
    word, rows = _folded(query).strip().partition(" ")[0], []
    for section in found:
        start = section.text.rfind(". ", 0, max(_folded(section.text).find(word), 0)) + 1
        excerpt = shorten(section.text[start:], _EXCERPT, placeholder=" …")
        name = " › ".join(dict.fromkeys((title(section.topic), section.heading)))
        href = escape(_address(section.topic, section.anchor, parameters))
        rows.append(f'<p><a href="{href}">{escape(name)}</a><br>{escape(excerpt)}</p>')
    return "".join(rows)
