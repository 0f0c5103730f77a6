"""What FLEx's interlinear text says of its texts and phrases, and the words over its morphemes."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from hmmdesk.formats.core.context import ContextKind, ContextLine, Group, SourceContext, clock
from hmmdesk.formats.core.context_names import HEADING, REFERENCE, SPEAKER, TIME
from hmmdesk.formats.core.document import Document, Unit
from hmmdesk.formats.core.spans import edges_of
from hmmdesk.formats.core.xml import Element, tree
from hmmdesk.formats.flextext.elements import (
    Place,
    form_of,
    items_of,
    phrases_of,
    places_of,
    text_of,
)
from hmmdesk.progress import unwatched

_WORDS = re.compile(rb"<!--.*?-->|<words>(?:[^<]++|<!--.*?-->|<(?!/?words\b))*+</words>", re.DOTALL)
_LONGEST_TIME = 12
"""In digits. Anything longer is no count of milliseconds."""


def context_of(document: Document, body: bytes) -> SourceContext:
    """A phrase that was broken into sentences has its lines with the first of them."""
    by_morpheme = document.source.options.unit == Unit.MORPHEMES
    if not by_morpheme and b"<![CDATA[" not in body:
        # The words are nearly all of the file, and spaces in their place keep the offsets.
        body = _WORDS.sub(lambda found: b" " * len(found[0]), body)
    root = tree(document.name, body, unwatched)
    places = places_of(document, root)
    texts = {phrase: text for text in root.find("interlinear-text") for phrase in phrases_of(text)}
    sentences, before = [], None
    for first in edges_of(document.lengths)[:-1].tolist():
        phrase = places[first].phrase
        said = {} if phrase is before else _lines(phrase)
        if (text := texts.get(phrase)) and (before is None or text is not texts.get(before)):
            said[HEADING] = _first(text, "title") or _first(text, "title-abbreviation")
        sentences.append(said)
        before = phrase
    groups = list(_groups(document, places)) if by_morpheme else []
    return SourceContext.of(document.lengths, sentences, groups)


def _first(element: Element, kind: str) -> str:
    return next(filter(None, map(text_of, items_of(element, kind))), "")


def _lines(phrase: Element) -> dict[ContextLine, str]:
    reference = _first(phrase, "segnum") or _first(phrase, "reference-label")
    said = {
        REFERENCE: reference,
        SPEAKER: phrase.get("speaker"),
    }
    if (begin := phrase.get("begin-time-offset")).isdecimal() and len(begin) <= _LONGEST_TIME:
        said[TIME] = clock(int(begin) / 1000)
    for kind in ("gls", "lit", "note"):
        for item in items_of(phrase, kind):
            line = _line(kind, item.get("lang"))
            said[line] = f"{said.get(line, '')} {text_of(item)}"
    return said


def _line(kind: str, language: str) -> ContextLine:
    if kind == "note":
        return ContextLine(ContextKind.COMMENT, kind)
    return ContextLine(ContextKind.TRANSLATION, language if kind == "gls" else f"lit_{language}")


def _groups(document: Document, places: Sequence[Place]) -> Iterator[Group]:
    key = document.source.options.word_column or "txt"
    for word, run in groupby(range(len(places)), lambda at: places[at].word):
        own = list(run)
        if word is None:
            yield from (Group(at, at, document.words[at]) for at in own)
        else:
            yield Group(own[0], own[-1], form_of(word, key) or document.words[own[0]])
