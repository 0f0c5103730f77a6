"""Painting a sentence. Each state has its own shape, so none is told by colour alone."""

from math import ceil

from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen, QPixmap

from hmmdesk.gui.widgets.theme import Ink, Tint, blend
from hmmdesk.gui.workspace.text.cells import Cell, Line
from hmmdesk.gui.workspace.text.context_painting import ContextPainter
from hmmdesk.gui.workspace.text.layout import DOUBT_MARK, SentenceLayout, Typesetter
from hmmdesk.project.state.layers import TagState

_Align = Qt.AlignmentFlag
_CACHED_CHIPS = 3000


class SentencePainter:
    def __init__(self, typesetter: Typesetter, ink: Ink, pixel_ratio: float) -> None:
        self.ink = ink
        self.pixel_ratio = pixel_ratio
        self._type = typesetter
        self._unit = typesetter.unit
        self._accent = ink.tint(ink.accent.name())
        self._context = ContextPainter(typesetter, ink)
        self._chips: dict[tuple[object, ...], QPixmap] = {}

    def paint(
        self,
        painter: QPainter,
        layout: SentenceLayout,
        number: int,
        cursor: int | None,
        exposed: QRect,
        line: int = 0,
    ) -> None:
        """`cursor` counts within the sentence, and `line` from the tag's.

        The painter's origin is the band's top left.
        """
        self._paint_band(painter, layout, current=cursor is not None)
        self._context.paint(painter, layout)
        self._paint_gutter(painter, layout, number)
        if cursor is not None:
            self._paint_cursor(painter, layout.boxes[cursor])
            if self._type.lines[1:]:
                self._paint_titles(painter, layout, layout.boxes[cursor], line)
                self._paint_line_cursor(painter, layout, layout.boxes[cursor], line)
        painter.setPen(self.ink.word)
        for at, box in enumerate(layout.boxes):
            if box.intersects(exposed):
                self._paint_word(painter, layout, at)

    def _paint_band(self, painter: QPainter, layout: SentenceLayout, *, current: bool) -> None:
        body, ink = layout.body, self.ink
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

    def _paint_titles(
        self, painter: QPainter, layout: SentenceLayout, box: QRect, current: int
    ) -> None:
        """In the margin, beside the cursor."""
        side = _Align.AlignRight if layout.right_to_left else _Align.AlignLeft
        for at in layout.line_tops:
            line, row = self._type.lines[at], self._type.line_rect(layout, box, at)
            room = QRect(layout.gutter.left(), row.top(), layout.gutter.width(), row.height())
            painter.setFont(self._type.bold_tag_font if at == current else self._type.tag_font)
            painter.setPen(self._accent.text if at == current else self.ink.quiet)
            inner = room.adjusted(2 * self._unit, 0, -2 * self._unit, 0)
            painter.drawText(
                inner, side | _Align.AlignAbsolute | _Align.AlignVCenter, self._type.title(line)
            )

    def _paint_line_cursor(
        self, painter: QPainter, layout: SentenceLayout, box: QRect, line: int
    ) -> None:
        """An arrowhead on the cursor's frame, at the line that the keys decide."""
        row, size = self._type.line_rect(layout, box, line), 1.4 * self._unit
        x, inward = (row.right() + 1, -1) if layout.right_to_left else (row.left(), 1)
        middle = QPointF(x, QRectF(row).center().y())
        steps = (-0.9, -1), (0.7, 0), (-0.9, 1)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self.ink.accent)
        painter.drawPolygon([middle + QPointF(inward * dx * size, dy * size) for dx, dy in steps])

    def _paint_word(self, painter: QPainter, layout: SentenceLayout, at: int) -> None:
        box, word, cell = layout.boxes[at], layout.words[at], layout.cells[at]

        def left_of(width: float, inset: float) -> int:
            """Interlinear text lines up at the start, and a word that is too wide shows its own."""
            if not cell.below and width <= box.width():
                return round(box.left() + (box.width() - width) / 2)
            inset *= bool(cell.below) * self._unit
            return round(
                box.right() - width - inset if layout.right_to_left else box.left() + inset
            )

        top = box.top() + layout.baseline - word.ascent
        word.glyphs.draw(painter, QPointF(left_of(word.width, 2.5), top))
        if cell.divided_by:
            below = box.top() + layout.baseline + self._unit
            self._paint_dispute(painter, left_of(word.width, 2.5), below, word.width)
        lines = zip((cell, *cell.below), (None, *self._type.lines[1:]), strict=True)
        for number, (own, line) in enumerate(lines):
            if own.takes_tag or (line and not line.is_corrected and own.tag):
                chip, row = self._chip(own, line), self._type.line_rect(layout, box, number)
                left = left_of(chip.deviceIndependentSize().width(), 0.5)
                painter.drawPixmap(left, row.top() - self._unit, chip)
                if own.disputed:
                    width = chip.deviceIndependentSize().width() - 2 * self._unit
                    self._paint_dispute(painter, left + self._unit, row.bottom() + 1, width)
        if cell.flagged or cell.note:
            self._paint_remarks(painter, box, cell)

    def _paint_dispute(self, painter: QPainter, left: float, y: float, width: float) -> None:
        """A zigzag under what a colleague has otherwise."""
        step = 0.8 * self._unit
        corners = range(max(4, round(width / step)) + 1)
        painter.save()
        painter.setPen(QPen(self.ink.error.line, 1.4))
        painter.drawPolyline(
            [QPointF(left + at * step, y + (at % 2 - 0.5) * step) for at in corners]
        )
        painter.restore()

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

    def _chip(self, cell: Cell, line: Line | None = None) -> QPixmap:
        """`line` is given for those under the tag's."""
        key = cell.tag, cell.state, cell.doubtful, cell.changed, line
        if key not in self._chips:
            if len(self._chips) > _CACHED_CHIPS:
                self._chips.clear()
            self._chips[key] = self._render_chip(cell, line)
        return self._chips[key]

    def _render_chip(self, cell: Cell, line: Line | None) -> QPixmap:
        """With a margin of one unit all round, for the marks."""
        unit, checked = self._unit, cell.state >= TagState.CHECKED
        font = self._type.bold_tag_font if checked else self._type.tag_font
        height, text = self._type.chip_height, "?"
        if line:
            font = self._type.font_of(line, checked=checked and line.is_corrected)
            height = self._type.line_heights[self._type.lines.index(line)]
        if cell.tag:
            shown = self._type.value(line, cell.tag) if line else self._type.label(cell.tag.title)
            text = shown[0] + DOUBT_MARK * cell.doubtful
        width = (
            max(ceil(QFontMetricsF(font).horizontalAdvance(text)), 3 * unit * (not line)) + 2 * unit
        )
        shape = QRectF(unit, unit, width, height)
        chip = QPixmap(
            ceil((width + 2 * unit) * self.pixel_ratio),
            ceil((shape.height() + 2 * unit) * self.pixel_ratio),
        )
        chip.setDevicePixelRatio(self.pixel_ratio)
        chip.fill(Qt.GlobalColor.transparent)
        tint = self._tint(cell, line)
        with QPainter(chip) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if line and cell.state is TagState.NONE and cell.doubtful:
                # Doubt about a tag runs down all its lines, and a box for each would shout.
                painter.setPen(QPen(tint.line, 1, Qt.PenStyle.DashLine))
                under = shape.adjusted(unit, 0, -unit, -0.5)
                painter.drawLine(under.bottomLeft(), under.bottomRight())
            elif line is None or line.is_corrected:
                self._paint_shape(painter, shape, cell, tint)
            if line is None or line.is_corrected:
                self._paint_marks(painter, shape, cell, tint)
            painter.setFont(font)
            painter.setPen(tint.text)
            painter.drawText(shape, _Align.AlignCenter | Qt.TextFlag.TextDontClip, text)
        return chip

    def _tint(self, cell: Cell, line: Line | None) -> Tint:
        if cell.tag is None:
            return Tint(self.ink.quiet, blend(self.ink.paper, self.ink.quiet, 0.5), self.ink.paper)
        if cell.doubtful:
            return self.ink.doubt
        if line is None or (line.is_corrected and cell.tag.colour):
            return self.ink.tint(cell.tag.colour)
        # Values without a colour stay in the background, so that the page stays calm.
        ink, stored = self.ink, line.is_corrected and cell.state is not TagState.NONE
        edge, fill = (
            blend(ink.paper, ink.word, share) for share in (0.22, 0.16 if ink.dark else 0.09)
        )
        return Tint(ink.word if stored else ink.quiet, edge, fill)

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
