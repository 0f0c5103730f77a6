"""Where a sentence's context goes: its caption, its whole words and its translations."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import ceil
from typing import NamedTuple

import regex
from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtGui import QFont, QTextLayout, QTextOption

from hmmdesk.formats import ContextKind, Group
from hmmdesk.project.sentence_context.lines import SentenceContext
from hmmdesk.wording import isolated

_LONGEST_PASSAGE = 2000
_QUOTES = "'\"‘’“”„«»‹›「"
_UPRIGHT = regex.compile(r"[^\p{Latin}\p{Cyrillic}\p{Greek}\p{Common}\p{Inherited}]")
"""Other scripts have no italics, and an italic font may lack their letters altogether."""
_Align = Qt.AlignmentFlag


class Passage(NamedTuple):
    """A translation or a comment, ready to draw."""

    glyphs: QTextLayout
    rect: QRect
    label: str
    """For the margin, where a sentence has several."""
    kind: ContextKind


class Bracket(NamedTuple):
    """Over those parts of a whole word that stand in one row."""

    rect: QRect
    form: str
    """Only the first row has it."""


def heading_of(context: SentenceContext, document_name: str) -> str | None:
    parts = [part for part in (document_name, context.text(ContextKind.HEADING)) if part]
    return "  ›  ".join(map(isolated, parts)) if parts[1:] else next(iter(parts), None)


def caption_of(context: SentenceContext) -> tuple[str, str]:
    """The speaker, and what follows."""
    rest = (context.text(kind) for kind in (ContextKind.TIME, ContextKind.REFERENCE))
    return context.text(ContextKind.SPEAKER), "    ".join(map(isolated, filter(None, rest)))


def brackets(
    groups: Sequence[Group], boxes: Sequence[QRect], height: int, inset: int
) -> Iterator[Bracket]:
    for first, last, form in groups:
        for at, (top, row) in enumerate(groupby(boxes[first : last + 1], QRect.top)):
            parts = list(row)
            span = parts[0].united(parts[-1])
            rect = QRect(span.left(), top - height, span.width(), height)
            yield Bracket(rect.adjusted(inset, 0, -inset, 0), "" if at else form)


def passages(
    context: SentenceContext, font: QFont, room: QRect, right_to_left: bool
) -> Iterator[Passage]:
    """One under another from the top of `room`. Each runs its own way, from the text's side."""
    top, found = room.top(), context.passages
    for line, text in found:
        is_translation, own = line.kind is ContextKind.TRANSLATION, QFont(font)
        own.setItalic(is_translation and not _UPRIGHT.search(text))
        text = text if len(text) <= _LONGEST_PASSAGE else f"{text[:_LONGEST_PASSAGE]}…"
        if is_translation and text[0] not in _QUOTES:
            text = f"‘{text}’"
        glyphs = QTextLayout(text, own)
        side = _Align.AlignRight if right_to_left else _Align.AlignLeft
        option = QTextOption(side | _Align.AlignAbsolute)
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option.setTextDirection(Qt.LayoutDirection.LayoutDirectionAuto)
        glyphs.setTextOption(option)
        glyphs.setCacheEnabled(True)
        glyphs.beginLayout()
        height = 0.0
        while (row := glyphs.createLine()).isValid():
            row.setLineWidth(room.width())
            row.setPosition(QPointF(0, height))
            height += row.height()
        glyphs.endLayout()
        rect = QRect(room.left(), top, room.width(), ceil(height))
        yield Passage(glyphs, rect, line.name * (len(found) > 1), line.kind)
        top += rect.height()
