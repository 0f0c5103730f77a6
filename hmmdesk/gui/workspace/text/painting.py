"""Painting a sentence. Each state has its own shape, so none is told by colour alone."""

from math import ceil

from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen, QPixmap

from hmmdesk.gui.widgets.theme import Ink, Tint, blend
from hmmdesk.gui.workspace.text.layout import DOUBT_MARK, SentenceLayout, Typesetter
from hmmdesk.gui.workspace.text.word_model import Cell
from hmmdesk.project.state.layers import TagState

_Align = Qt.AlignmentFlag
_CACHED_CHIPS = 3000


class SentencePainter:
    def __init__(self, typesetter: Typesetter, ink: Ink, pixel_ratio: float) -> None:
        self.ink = ink
        self.pixel_ratio = pixel_ratio
        self._type = typesetter
        self._unit = typesetter.unit
        self._chips: dict[tuple[object, ...], QPixmap] = {}

    def paint(
        self,
        painter: QPainter,
        layout: SentenceLayout,
        number: int,
        cursor: int | None,
        exposed: QRect,
    ) -> None:
        """`cursor` counts within the sentence. The painter's origin is the band's top left."""
        self._paint_band(painter, layout, current=cursor is not None)
        self._paint_gutter(painter, layout, number)
        if cursor is not None:
            self._paint_cursor(painter, layout.boxes[cursor])
        painter.setPen(self.ink.word)
        for at, box in enumerate(layout.boxes):
            if box.intersects(exposed):
                self._paint_word(painter, layout, at)

    def _paint_band(self, painter: QPainter, layout: SentenceLayout, *, current: bool) -> None:
        body, ink = layout.body, self.ink
        if layout.heading is not None:
            strip = QRect(0, 0, body.width(), body.top())
            painter.fillRect(strip, ink.rule)
            painter.setFont(self._type.bold_tag_font)
            painter.setPen(ink.quiet)
            inner = strip.adjusted(self._type.margin, 0, -self._type.margin, 0)
            side = _Align.AlignRight if layout.right_to_left else _Align.AlignLeft
            painter.drawText(
                inner, side | _Align.AlignAbsolute | _Align.AlignVCenter, layout.heading
            )
        if current:
            painter.fillRect(body, ink.current)
            edge = body.right() - 2 if layout.right_to_left else 0
            painter.fillRect(QRect(edge, body.top(), 3, body.height()), ink.accent)
        painter.fillRect(QRect(0, body.bottom(), body.width(), 1), ink.rule)

    def _paint_gutter(self, painter: QPainter, layout: SentenceLayout, number: int) -> None:
        unit, gutter, mirrored = self._unit, layout.gutter, layout.right_to_left
        baseline = gutter.top() + layout.baseline
        painter.setFont(self._type.number_font)
        painter.setPen(self.ink.quiet)
        width = painter.fontMetrics().horizontalAdvance(str(number))
        start = gutter.left() + 6 * unit if mirrored else gutter.right() - 6 * unit - width
        painter.drawText(start, baseline, str(number))
        if all(cell.done for cell in layout.cells):
            x = gutter.left() + 1.5 * unit if mirrored else gutter.right() - 4.3 * unit
            steps = ((0, -1.2), (1, -0.1), (2.8, -2.6))
            painter.setPen(QPen(self.ink.done.line, unit / 2, c=Qt.PenCapStyle.RoundCap))
            painter.drawPolyline([QPointF(x + dx * unit, baseline + dy * unit) for dx, dy in steps])

    def _paint_cursor(self, painter: QPainter, box: QRect) -> None:
        painter.setPen(QPen(self.ink.accent, 2))
        painter.setBrush(self.ink.paper)
        painter.drawRoundedRect(box.adjusted(0, -1, 0, 0), 1.5 * self._unit, 1.5 * self._unit)

    def _paint_word(self, painter: QPainter, layout: SentenceLayout, at: int) -> None:
        box, word = layout.boxes[at], layout.words[at]
        left = box.left() + (box.width() - word.width) / 2
        if word.width > box.width():
            # Wider than the window: keep its beginning in view.
            left = box.right() - word.width if layout.right_to_left else box.left()
        word.glyphs.draw(painter, QPointF(round(left), box.top() + layout.baseline - word.ascent))
        cell = layout.cells[at]
        if cell.takes_tag:
            chip = self._chip(cell)
            size = chip.deviceIndependentSize()
            top = box.bottom() - self._type.chip_height - 2 * self._unit
            painter.drawPixmap(round(box.left() + (box.width() - size.width()) / 2), top, chip)
        if cell.flagged or cell.note:
            self._paint_remarks(painter, box, cell)

    def _paint_remarks(self, painter: QPainter, box: QRect, cell: Cell) -> None:
        """A pennant in one top corner for a flag, and a wedge in the other for a note."""

        def shape(corner: QPoint, *steps: tuple[float, float]) -> list[QPointF]:
            return [QPointF(corner) + QPointF(x, y) * self._unit for x, y in steps]

        painter.save()
        if cell.flagged:
            painter.setPen(QPen(self.ink.error.line, 1.2))
            painter.setBrush(self.ink.error.line)
            pennant = (0.6, 3.2), (0.6, 0.2), (2.2, 0.95), (0.6, 1.7)
            painter.drawPolygon(shape(box.topLeft(), *pennant))
        if cell.note:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(self.ink.accent)
            painter.drawPolygon(shape(box.topRight(), (-2.2, 0.3), (-0.4, 0.3), (-0.4, 2.1)))
        painter.restore()

    def _chip(self, cell: Cell) -> QPixmap:
        key = cell.tag, cell.state, cell.doubtful, cell.changed
        if key not in self._chips:
            if len(self._chips) > _CACHED_CHIPS:
                self._chips.clear()
            self._chips[key] = self._render_chip(cell)
        return self._chips[key]

    def _render_chip(self, cell: Cell) -> QPixmap:
        """With a margin of one unit all round, for the marks."""
        unit, checked = self._unit, cell.state >= TagState.CHECKED
        font = self._type.bold_tag_font if checked else self._type.tag_font
        text = "?"
        if cell.tag:
            text = self._type.label(cell.tag.name)[0] + DOUBT_MARK * cell.doubtful
        width = max(ceil(QFontMetricsF(font).horizontalAdvance(text)), 3 * unit) + 2 * unit
        shape = QRectF(unit, unit, width, self._type.chip_height)
        chip = QPixmap(
            ceil((width + 2 * unit) * self.pixel_ratio),
            ceil((shape.height() + 2 * unit) * self.pixel_ratio),
        )
        chip.setDevicePixelRatio(self.pixel_ratio)
        chip.fill(Qt.GlobalColor.transparent)
        tint = self._tint(cell)
        with QPainter(chip) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_shape(painter, shape, cell, tint)
            self._paint_marks(painter, shape, cell, tint)
            painter.setFont(font)
            painter.setPen(tint.text)
            painter.drawText(shape, _Align.AlignCenter, text)
        return chip

    def _tint(self, cell: Cell) -> Tint:
        if cell.tag is None:
            return Tint(self.ink.quiet, blend(self.ink.paper, self.ink.quiet, 0.5), self.ink.paper)
        return self.ink.doubt if cell.doubtful else self.ink.tint(cell.tag.colour)

    def _paint_shape(self, painter: QPainter, shape: QRectF, cell: Cell, tint: Tint) -> None:
        """Filled when checked, outlined when unchecked, dashed for a doubtful suggestion."""
        if cell.state is TagState.NONE and not cell.doubtful:
            return
        if cell.state >= TagState.CHECKED:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(tint.fill)
        elif cell.state is TagState.UNCHECKED and cell.doubtful:
            painter.setPen(QPen(tint.line, 2))
        else:
            dashed = cell.state is TagState.NONE
            style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
            painter.setPen(QPen(tint.line, 1, style))
            shape = shape.adjusted(0.5, 0.5, -0.5, -0.5)
            if dashed and cell.tag:
                painter.setBrush(blend(self.ink.paper, tint.line, 0.12))
        painter.drawRoundedRect(shape, self._unit, self._unit)

    def _paint_marks(self, painter: QPainter, shape: QRectF, cell: Cell, tint: Tint) -> None:
        """A dot for a correction; a bar under a suggestion that a correction has changed."""
        unit = self._unit
        painter.setPen(Qt.PenStyle.NoPen)
        if cell.state is TagState.CORRECTED:
            painter.setBrush(tint.text)
            painter.drawEllipse(
                shape.topRight() + QPointF(-unit / 3, unit / 3), 0.7 * unit, 0.7 * unit
            )
        elif cell.changed and cell.state is TagState.NONE:
            painter.setBrush(self.ink.accent)
            bar = QRectF(shape.left() + unit, shape.bottom(), shape.width() - 2 * unit, unit * 0.7)
            painter.drawRoundedRect(bar, 1, 1)
