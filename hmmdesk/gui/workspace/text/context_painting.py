"""Painting a sentence's context. It is read only, and stays quieter than the words."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFont, QPainter

from hmmdesk.formats import ContextKind
from hmmdesk.gui.widgets.theme import Ink, blend
from hmmdesk.gui.workspace.text.context_layout import caption_of
from hmmdesk.gui.workspace.text.layout import SentenceLayout, Typesetter

_Align = Qt.AlignmentFlag


class ContextPainter:
    def __init__(self, typesetter: Typesetter, ink: Ink) -> None:
        self._type, self._ink = typesetter, ink

    def paint(self, painter: QPainter, layout: SentenceLayout) -> None:
        if layout.heading is not None:
            self._paint_heading(painter, layout, layout.heading)
        if layout.caption.isValid():
            self._paint_caption(painter, layout)
        self._paint_brackets(painter, layout)
        self._paint_passages(painter, layout)

    def _paint_heading(self, painter: QPainter, layout: SentenceLayout, heading: str) -> None:
        strip, margin = QRect(0, 0, layout.body.width(), layout.body.top()), self._type.margin
        painter.fillRect(strip, self._ink.rule)
        painter.setPen(self._ink.quiet)
        inner = strip.adjusted(margin, 0, -margin, 0)
        _write(painter, layout, inner, self._type.bold_tag_font, heading)

    def _paint_caption(self, painter: QPainter, layout: SentenceLayout) -> None:
        (speaker, rest), room = caption_of(layout.context), layout.caption
        painter.setPen(self._ink.quiet)
        if speaker:
            used = _write(painter, layout, room, self._type.bold_tag_font, speaker)
            used += 3 * self._type.unit
            room = room.adjusted(*((0, 0, -used, 0) if layout.right_to_left else (used, 0, 0, 0)))
        _write(painter, layout, room, self._type.tag_font, rest)

    def _paint_brackets(self, painter: QPainter, layout: SentenceLayout) -> None:
        painter.setPen(self._ink.word)
        for rect, form in layout.brackets:
            rule = QRect(rect.left(), rect.bottom() - 2, rect.width(), 1)
            painter.fillRect(rule, blend(self._ink.paper, self._ink.word, 0.3))
            room, centred = rect.adjusted(0, 0, 0, -3), not self._type.lines[1:]
            _write(painter, layout, room, self._type.group_font, form, centred=centred)

    def _paint_passages(self, painter: QPainter, layout: SentenceLayout) -> None:
        ink, unit, gutter = self._ink, self._type.unit, layout.gutter
        pens = {ContextKind.TRANSLATION: blend(ink.quiet, ink.word, 0.6)}
        pens[ContextKind.FAULT] = ink.error.text
        for glyphs, rect, label, kind in layout.passages:
            painter.setPen(pens.get(kind, ink.quiet))
            glyphs.draw(painter, rect.topLeft())
            painter.setPen(ink.quiet)
            height = round(glyphs.lineAt(0).height())
            left = gutter.left() + unit * (1 if layout.right_to_left else 2)
            room = QRect(left, rect.top(), gutter.width() - 3 * unit, height)
            _write(painter, layout, room, self._type.tag_font, label)


def _write(
    painter: QPainter,
    layout: SentenceLayout,
    room: QRect,
    font: QFont,
    text: str,
    *,
    centred: bool = False,
) -> int:
    """One line from the side where the text begins. Gives its width."""
    painter.setFont(font)
    metrics = painter.fontMetrics()
    text = metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, room.width())
    side = _Align.AlignRight if layout.right_to_left else _Align.AlignLeft
    side = _Align.AlignHCenter if centred else side
    flags = side | _Align.AlignAbsolute | _Align.AlignVCenter | Qt.TextFlag.TextDontClip
    painter.drawText(room, flags, text)
    return metrics.horizontalAdvance(text)
