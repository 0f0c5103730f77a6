"""The fields of a standard format file, and what their markers usually mean."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from hmmdesk.formats.core.context import ContextKind
from hmmdesk.formats.core.encoding import decoded
from hmmdesk.formats.core.layers import BOUNDARIES, LayerKind, kind_of
from hmmdesk.formats.core.spans import Memo, clean_tag

FAILED = "***"
"""What Toolbox puts where it found nothing."""
WORD_MARKERS = "tx t txt text wd w wrd word words mot gw tok trs utterance orth".split()
MORPHEME_MARKERS = "mb m mph mrph morph morphs morpheme morphemes mor mo mr md".split()
TAG_MARKERS = "ps p pos wps wpos wp mps mpos cat gc upos xpos".split()
"""In each, the likeliest comes first."""

# Files that were joined keep a BOM before their first marker.
_MARKER = re.compile(rb"([\r\n](?:\xef\xbb\xbf)?[ \t]*)(\\(?:(?!\xc2\xa0)[^\s\\])+)")
_NO_BREAK = "\xa0".encode()
_GLOSS = re.compile(r"[mw]?(g[a-z]?|gl[a-z]{0,3}|g[-_]\w+)|.*gloss.*")
_CONTEXT = {
    ContextKind.HEADING: re.compile("id|title|ti"),
    ContextKind.REFERENCE: re.compile("ref|rf|reference|utterance_id"),
    ContextKind.SPEAKER: re.compile("(elan|eudico)p(articipant)?|sp|spk|spkr|speaker|participant"),
    ContextKind.TIME: re.compile("elanbegin|eudicot0|begin|start|t0"),
    ContextKind.TRANSLATION: re.compile(
        r"f[enr]?|ft[a-z]{0,3}|(ft|f)[-_]\w+|tf[a-z]?|free|eng?|lt|lit|translation\w*"
    ),
    ContextKind.COMMENT: re.compile("nt[a-z]?|notes?|cm|cmt|com|comments?"),
}
_BOOKKEEPING = re.compile(r"_.*|elan(end|media\w*)|eudicot1|end|t1|sound|wav|dt")


class Field(NamedTuple):
    """A marker and its value, which may go on over further lines."""

    marker: str
    head: str
    """The marker as it is written: with its backslash, and ELAN's `@speaker`."""
    text: str
    """From the head to the last token."""
    start: int = 0
    end: int = 0

    @property
    def value(self) -> str:
        return self.text[len(self.head) + 1 :]


def fields_in(body: bytes, start: int, end: int) -> Iterator[Field]:
    parts = _MARKER.split(b"\n" + body[start:end])
    place, names = start - 1 + len(parts[0]), Memo(_names)
    for lead, head, rest in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        place += len(lead)
        raw = head + rest.rstrip(b" \t\r\n\0\x1a")
        # A line that was pasted from a web page may have no other spaces.
        text = raw.replace(_NO_BREAK, b" ") if rest.startswith(_NO_BREAK) else raw
        yield Field(*names[head], decoded(text), place, place + len(raw))
        place += len(head) + len(rest)


def _names(head: bytes) -> tuple[str, str]:
    return decoded(head[1:].partition(b"@")[0]), decoded(head)


def is_boundary(cell: str) -> bool:
    """Whether it is a hyphen or the like that stands alone."""
    return len(cell) == 1 and cell in BOUNDARIES


def value_of(cell: str) -> str | None:
    return None if cell.strip(BOUNDARIES) == FAILED else clean_tag(cell)


def layer_kind(marker: str) -> LayerKind | None:
    name = marker.lower()
    if name in TAG_MARKERS:
        return LayerKind.TAG
    if name in WORD_MARKERS or name in MORPHEME_MARKERS:
        return None
    if name in ("lx", "lm", "lem"):
        return LayerKind.LEMMA
    return LayerKind.GLOSS if _GLOSS.fullmatch(name) else kind_of(name.removeprefix("w"))


def context_kind(marker: str) -> ContextKind | None:
    return next((kind for kind, names in _CONTEXT.items() if names.fullmatch(marker.lower())), None)


def is_bookkeeping(marker: str) -> bool:
    return _BOOKKEEPING.fullmatch(marker.lower()) is not None


def is_free(marker: str) -> bool:
    """Whether its name says that it is about a whole record."""
    return is_bookkeeping(marker) or context_kind(marker) is not None
