"""One word a row: for long tags, the file's other columns, and screen readers."""

from PySide6.QtCore import QEvent, QItemSelectionModel, QPoint, QRect, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFont,
    QFontMetrics,
    QMouseEvent,
    QPainter,
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from hmmdesk.gui.text.model import TAG_COLUMN, Index, WordModel
from hmmdesk.gui.theme import Ink
from hmmdesk.project.state import TagState
from hmmdesk.translation import tr

_PADDING = 6
_ROWS_AHEAD = 4
_WIDTHS = (18, 12, 20, 12)
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute | Qt.AlignmentFlag.AlignVCenter


class WordTable(QTableView):
    """Like the running text, it shows the cursor but does not move it."""

    word_clicked = Signal(int)
    tag_clicked = Signal(int)
    menu_requested = Signal(QPoint)
    scrolled = Signal()

    def __init__(self, model: WordModel) -> None:
        super().__init__()
        self.words = model
        self.ink = Ink(self.palette())
        self.word_font = self.font()
        self.setAccessibleName(tr("Table of words"))
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setShowGrid(False)
        self.setCornerButtonEnabled(False)
        self.setItemDelegate(_CellDelegate(self))
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        unit = self.fontMetrics().averageCharWidth()
        rows, columns = self.verticalHeader(), self.horizontalHeader()
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setSectionsClickable(False)
        rows.setFixedWidth(10 * unit)
        columns.setSectionsClickable(False)
        columns.setDefaultAlignment(_LEFT)
        columns.setDefaultSectionSize(12 * unit)
        self.setModel(model)
        for at, width in enumerate(_WIDTHS):
            columns.resizeSection(at, width * unit)
        self.verticalScrollBar().valueChanged.connect(self.scrolled)

    @property
    def rows_a_page(self) -> int:
        return max(1, self.viewport().height() // self.verticalHeader().defaultSectionSize() - 1)

    @property
    def visible_words(self) -> range:
        first = max(0, self.rowAt(0))
        return range(first, min(first + self.rows_a_page + 2, self.words.rowCount()))

    def set_text_font(self, font: QFont) -> None:
        self.word_font = font
        self.verticalHeader().setDefaultSectionSize(round(QFontMetrics(font).height() * 1.25))
        self.viewport().update()

    def show_cursor(self, word: int, scroll: bool) -> None:
        index = self.words.index(word, max(0, self.currentIndex().column()))
        if word not in self.visible_words[: -_ROWS_AHEAD if scroll else None]:
            self.verticalScrollBar().setValue(word - self.rows_a_page // 4)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.NoUpdate)
        self.scrollTo(index)
        self.viewport().update()

    def cursor_rect(self) -> QRect:
        return self.visualRect(self.currentIndex().siblingAtColumn(TAG_COLUMN))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.currentIndex().isValid():
            self.show_cursor(self.currentIndex().row(), scroll=True)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.ink = Ink(self.palette())
        super().changeEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if index.isValid():
            self.word_clicked.emit(index.row())
            if event.button() == Qt.MouseButton.LeftButton and index.column() == TAG_COLUMN:
                self.tag_clicked.emit(index.row())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """Dragging must not move the current index."""

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_requested.emit(event.globalPos())


class _CellDelegate(QStyledItemDelegate):
    """Paints by itself: the stock delegate asks Python for seven roles a cell."""

    def __init__(self, table: WordTable) -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        table, word, column = self._table, index.row(), index.column()
        ink, corpus, current = table.ink, table.words.corpus, table.currentIndex()
        sentence = corpus.words_of(corpus.sentence_of(word))
        painter.save()
        if word == current.row():
            painter.fillRect(option.rect, ink.tint(ink.accent.name()).fill)
        elif current.row() in sentence:
            painter.fillRect(option.rect, ink.current)
        if word == sentence[-1]:
            painter.fillRect(option.rect.adjusted(0, option.rect.height() - 1, 0, 0), ink.quiet)
        if index == current:
            painter.setPen(ink.accent)
            painter.drawRect(option.rect.adjusted(0, 0, -1, -1))
        font, colour = self._style(word, column)
        painter.setFont(font)
        painter.setPen(colour)
        inner = option.rect.adjusted(_PADDING, 0, -_PADDING, 0)
        text = table.words.text(word, column)
        text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, inner.width())
        painter.drawText(inner, _LEFT | Qt.TextFlag.TextSingleLine, text)
        painter.restore()

    def _style(self, word: int, column: int) -> tuple[QFont, QColor]:
        table, ink = self._table, self._table.ink
        cell = table.words.cell(word)
        if column == 0:
            return table.word_font, ink.word
        if column != TAG_COLUMN or cell.tag is None:
            return table.font(), ink.quiet
        font = QFont(table.font())
        font.setBold(cell.state >= TagState.CHECKED)
        return font, (ink.doubt if cell.doubtful else ink.tint(cell.tag.colour)).text
