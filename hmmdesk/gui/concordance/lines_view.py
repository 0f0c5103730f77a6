"""The table of lines: painting them, and ticking them by keyboard and mouse."""

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from hmmdesk.formats import LayerKind
from hmmdesk.gui.concordance.lines_model import (
    CONTEXT,
    LEFT,
    OTHERS,
    PLACE,
    RIGHT,
    STATE,
    TAG,
    TICK,
    WORD,
    LinesModel,
    alignment,
)
from hmmdesk.gui.widgets import keyboard
from hmmdesk.gui.widgets.fields import is_enter
from hmmdesk.gui.widgets.indexes import Index
from hmmdesk.gui.widgets.theme import Ink
from hmmdesk.project.sentence_context.lines import PASSAGES
from hmmdesk.project.state.layers import TagState
from hmmdesk.translation import tr

_Key = Qt.Key
_Modifier = Qt.KeyboardModifier
_PADDING = 5
_TEXT_SCALE = 0.85
_MEASURED_LINES = 40
_LINES_AHEAD = 2


class LinesView(QTableView):
    """Ticks are the selection. With Qt's own, each repaint of the heading visits every row."""

    visited = Signal(int)
    """The person has moved to this word's line."""
    typed = Signal(list, str)
    """What a plain key may stand for, best first, and what it types."""
    confirmed = Signal()
    left = Signal()
    """The person wants to work on the line's word in the text."""

    def __init__(self, lines: LinesModel) -> None:
        super().__init__()
        self.lines = lines
        self.ink = Ink(self.palette())
        self._repeats = keyboard.Repeats()
        self.text_font = QFont()
        self.setModel(lines)
        self.setItemDelegate(_LineDelegate(self))
        self.setAccessibleName(tr("Concordance lines"))
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicatorShown(True)
        header.setMinimumSectionSize(2 * _PADDING)
        for column in (LEFT, RIGHT):
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
        lines.modelReset.connect(self.fit_columns)
        lines.headerDataChanged.connect(self.fit_columns)

    @property
    def row(self) -> int:
        return self.currentIndex().row()

    def set_text_font(self, font: QFont) -> None:
        self.text_font = QFont(font)
        self.text_font.setPointSizeF(font.pointSizeF() * _TEXT_SCALE)
        height = max(QFontMetrics(self.text_font).height(), self.fontMetrics().height())
        self.verticalHeader().setDefaultSectionSize(height + 2)
        self.fit_columns()

    def fit_columns(self) -> None:
        """To a sample of the lines, leaving most of the room to the context."""
        model, plain = self.lines, self.fontMetrics()
        rows = range(len(model.lines))[:: 1 + len(model.lines) // _MEASURED_LINES]
        words = QFontMetrics(_bold(self.text_font))
        tags = QFontMetrics(_bold(self.font()))
        unit = plain.height()
        self.setColumnWidth(TICK, 3 * unit // 2)
        self.setColumnWidth(STATE, plain.horizontalAdvance("unchecked") + 3 * _PADDING)
        widest = max((plain.horizontalAdvance(model.name(row)) for row in rows), default=0)
        self.setColumnWidth(PLACE, max(11 * unit // 2, min(widest + 3 * _PADDING, 8 * unit)))
        widest = max((words.horizontalAdvance(model.text(row, WORD)) for row in rows), default=0)
        self.setColumnWidth(WORD, max(3 * unit, min(widest + 3 * _PADDING, 10 * unit)))
        state, offer = model.lines.state, model.offer
        has_tags = state.layer.kind is LayerKind.TAG
        names, most = list(state.tagset.by_name) if has_tags else [], 10
        arrow = plain.horizontalAdvance(f" → {offer}") if offer and len(state.layers) == 1 else 0
        if len(state.layers) > 1:
            names, most = [*names, state.layer.title, *(model.text(row, TAG) for row in rows)], 12
        widest = max(map(tags.horizontalAdvance, names), default=0)
        self.setColumnWidth(TAG, max(3 * unit, min(widest + arrow + 4 * _PADDING, most * unit)))
        heading = str(model.headerData(OTHERS, Qt.Orientation.Horizontal))
        others = [heading, *(model.text(row, OTHERS) for row in rows)]
        widest = max(map(plain.horizontalAdvance, others))
        self.setColumnWidth(OTHERS, max(4 * unit, min(widest + 3 * _PADDING, 12 * unit)))
        self._fit_context(rows)

    def _fit_context(self, rows: range) -> None:
        """A translation takes the room of the other layers, and of a side that has no words."""
        model, plain, modes = self.lines, self.fontMetrics(), QHeaderView.ResizeMode
        wide = model.part in PASSAGES
        self.setColumnHidden(CONTEXT, not model.shows_part)
        self.setColumnHidden(OTHERS, wide or not model.lines.beside)
        for side in (LEFT, RIGHT):
            self.setColumnHidden(side, wide and not any(model.text(row, side) for row in rows))
        self.horizontalHeader().setSectionResizeMode(
            CONTEXT, modes.Stretch if wide else modes.Interactive
        )
        if model.shows_part and not wide:
            widest = max(
                (plain.horizontalAdvance(model.text(row, CONTEXT)) for row in rows), default=0
            )
            unit = plain.height()
            self.setColumnWidth(CONTEXT, max(5 * unit, min(widest + 3 * _PADDING, 10 * unit)))

    def choose(self, row: int) -> None:
        """Without taking the text there."""
        last = len(self.lines.lines) - 1
        self.updateGeometries()
        # A line that was clicked must stay under the mouse.
        if QApplication.mouseButtons() == Qt.MouseButton.NoButton:
            self.scrollTo(self.lines.index(min(row + _LINES_AHEAD, last), WORD))
        self.setCurrentIndex(self.lines.index(min(row, last), WORD))
        self.viewport().update()

    def visit(self, row: int) -> None:
        if len(self.lines.lines):
            self.choose(max(row, 0))
            self.visited.emit(int(self.lines.lines.words[self.row]))

    def keyboardSearch(self, search: str) -> None:
        """Letters are the tags' keys."""

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.ink = Ink(self.palette())
        super().changeEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._repeats.note_release(event)
        super().keyReleaseEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        row, count = self.row, len(self.lines.lines)
        page = max(1, self.viewport().height() // self.verticalHeader().defaultSectionSize() - 1)
        steps = {_Key.Key_Up: -1, _Key.Key_Down: 1, _Key.Key_PageUp: -page, _Key.Key_PageDown: page}
        steps |= {_Key.Key_Home: -count, _Key.Key_End: count}
        if step := steps.get(_Key(event.key())):
            self._move(max(0, row + step), event.modifiers())
        elif keyboard.shortcut(event) == "Ctrl+A":
            self.lines.tick_all_or_none()
        elif keyboard.has_command_modifier(event):
            event.ignore()
        elif event.key() == _Key.Key_Space:
            self._toggle(row)
            self.visit(row + 1)
        elif self._repeats.is_repeat(event):
            # A key held a moment too long would go on from the ticked lines to the current one.
            event.accept()
        elif is_enter(event):
            self.confirmed.emit()
        elif keys := keyboard.readings(event):
            self.typed.emit(keys, event.text())
        else:
            event.ignore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if index.isValid() and event.button() == Qt.MouseButton.LeftButton:
            ticking = index.column() == TICK or event.modifiers() & _Modifier.ControlModifier
            if ticking and not event.modifiers() & _Modifier.ShiftModifier:
                self._toggle(index.row())
            self._move(index.row(), event.modifiers())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        row = self.rowAt(round(event.position().y()))
        if event.buttons() & Qt.MouseButton.LeftButton and row not in (-1, self.row):
            self._move(row, _Modifier.ShiftModifier)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        column = self.indexAt(event.position().toPoint()).column()
        if column == TICK:
            self.mousePressEvent(event)
        elif column > TICK:
            self.left.emit()

    def _toggle(self, row: int) -> None:
        if row >= 0:
            self.lines.tick(slice(row, row + 1), not self.lines.lines.ticked[row])

    def _move(self, row: int, modifiers: _Modifier) -> None:
        if modifiers & _Modifier.ShiftModifier:
            first, last = sorted([max(self.row, 0), row])
            self.lines.tick(slice(first, last + 1), True)
        self.visit(row)


class _LineDelegate(QStyledItemDelegate):
    def __init__(self, view: LinesView) -> None:
        super().__init__(view)
        self._view = view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, row, column = self._view, index.row(), index.column()
        ticked = bool(view.lines.lines.ticked[row])
        painter.save()
        painter.setClipRect(option.rect)
        self._paint_band(painter, option.rect, ticked, current=row == view.row)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        inner = option.rect.adjusted(_PADDING, 0, -_PADDING, 0)
        if column == TICK:
            self._paint_tick(painter, option.rect, ticked)
        elif column == TAG:
            self._paint_tag(painter, inner, row)
        elif column in (CONTEXT, OTHERS, STATE, PLACE):
            painter.setPen(view.ink.quiet)
            # References mostly differ at their ends.
            at_start = column == PLACE and view.lines.name(row)
            cut = Qt.TextElideMode.ElideLeft if at_start else Qt.TextElideMode.ElideRight
            _draw(painter, inner, column, view.lines.text(row, column), cut)
        else:
            self._paint_words(painter, inner, row, column)
        painter.restore()

    def _paint_band(self, painter: QPainter, box: QRect, ticked: bool, *, current: bool) -> None:
        ink = self._view.ink
        if ticked:
            painter.fillRect(box, ink.current)
        if current:
            edge = ink.accent if self._view.hasFocus() else ink.quiet
            for top in (box.top(), box.bottom()):
                painter.fillRect(QRect(box.left(), top, box.width(), 1), edge)

    def _paint_tick(self, painter: QPainter, cell: QRect, ticked: bool) -> None:
        ink, side = self._view.ink, 0.7 * self._view.fontMetrics().height()
        box = QRectF(0, 0, side, side)
        box.moveCenter(QRectF(cell).center())
        painter.setPen(ink.accent if ticked else ink.quiet)
        painter.setBrush(ink.accent if ticked else ink.paper)
        painter.drawRoundedRect(box, 2, 2)
        if ticked:
            steps = ((0.2, 0.52), (0.42, 0.75), (0.8, 0.27))
            painter.setPen(QPen(ink.paper, side / 7))
            painter.drawPolyline([box.topLeft() + QPointF(*step) * side for step in steps])

    def _paint_words(self, painter: QPainter, box: QRect, row: int, column: int) -> None:
        view = self._view
        _, right_to_left = view.lines.line(row)
        painter.setFont(_bold(view.text_font) if column == WORD else view.text_font)
        painter.setPen(view.ink.word)
        if right_to_left:
            painter.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
        before = column == (RIGHT if right_to_left else LEFT)
        cut = Qt.TextElideMode.ElideLeft if before else Qt.TextElideMode.ElideRight
        _draw(painter, box, column, view.lines.text(row, column), cut)

    def _paint_tag(self, painter: QPainter, box: QRect, row: int) -> None:
        """In the shapes of the text: filled when checked, and outlined when unchecked."""
        view, lines = self._view, self._view.lines.lines
        line, _ = view.lines.line(row)
        stored, text = int(lines.state.states[lines.words[row]]), view.lines.text(row, TAG)
        stored *= lines.state.layer.is_corrected
        tint = view.ink.tint(line.tag.colour if line.tag else "")
        painter.setFont(_bold(view.font()) if stored >= TagState.CHECKED else view.font())
        if stored != TagState.NONE:
            chip = QRectF(box).adjusted(0.5, 2.5, 0, -2.5)
            width = painter.fontMetrics().horizontalAdvance(text) + 2 * _PADDING
            chip.setWidth(min(width, box.width()))
            painter.setPen(tint.line if stored == TagState.UNCHECKED else tint.fill)
            painter.setBrush(view.ink.paper if stored == TagState.UNCHECKED else tint.fill)
            painter.drawRoundedRect(chip, 4, 4)
        painter.setPen(tint.text if lines.state.layer.kind is LayerKind.TAG else view.ink.word)
        _draw(painter, box.adjusted(_PADDING, 0, 0, 0), TAG, text)


def _draw(
    painter: QPainter,
    box: QRect,
    column: int,
    text: str,
    cut: Qt.TextElideMode = Qt.TextElideMode.ElideRight,
) -> None:
    text = painter.fontMetrics().elidedText(text, cut, box.width())
    painter.drawText(box, alignment(column) | Qt.TextFlag.TextSingleLine, text)


def _bold(font: QFont) -> QFont:
    bold = QFont(font)
    bold.setBold(True)
    return bold
