"""The running text: an item view that sets each word above its tag and its other lines."""

from PySide6.QtCore import (
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPoint,
    QRect,
    Qt,
    Signal,
)
from PySide6.QtGui import (
    QContextMenuEvent,
    QFont,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QRegion,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractItemView, QFrame, QWidget

from hmmdesk.gui.widgets.indexes import Index
from hmmdesk.gui.widgets.theme import Ink
from hmmdesk.gui.workspace.text.page import Band, Page
from hmmdesk.gui.workspace.text.painting import SentencePainter
from hmmdesk.gui.workspace.text.word_model import TAG_COLUMN, WordModel
from hmmdesk.project.state.layers import FIRST
from hmmdesk.translation import tr

_WHEEL_NOTCH = 120


class TextView(QAbstractItemView):
    """It shows the cursor but does not move it: clicks go out as signals."""

    word_clicked = Signal(int)
    line_clicked = Signal(int)
    """With the id of a layer, after `word_clicked` and before `tag_clicked`."""
    tag_clicked = Signal(int)
    menu_requested = Signal(QPoint)
    zoom_requested = Signal(float)
    scrolled = Signal()

    def __init__(self, model: WordModel, font: QFont, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.words = model
        self.page = Page(model, font)
        self._font = font
        self._style = model.style
        self._cursor: int | None = None
        self._column = TAG_COLUMN
        self._painter: SentencePainter | None = None
        self._painted: dict[int, Band] = {}
        self._top: tuple[int, int] | None = None
        self.setAccessibleName(tr("Text"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setAutoScroll(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setModel(model)
        model.modelAboutToBeReset.connect(self._note_top)
        model.modelReset.connect(self._start_over)
        for signal in (model.columnsInserted, model.columnsRemoved):
            signal.connect(self._follow_style)
        self._start_over()

    def set_text_font(self, font: QFont) -> None:
        self._font, self._style, self._painter = font, self.words.style, None
        self.page.restyle(font)
        self._keep_place()

    def show_cursor(self, word: int, scroll: bool, line: int = FIRST) -> None:
        left, self._cursor, self._column = self._cursor, word, self.words.column_of(line)
        index = self.words.index(word, 0 if line == FIRST else self._column)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.NoUpdate)
        spoken = index.siblingAtColumn(0).data(Qt.ItemDataRole.AccessibleTextRole)
        self.setAccessibleDescription(spoken)
        for end in (left, word):
            if end is not None and (band := self._painted.get(self.words.corpus.sentence_of(end))):
                self.viewport().update(band.rect)
        self.page.reveal(word, ahead=scroll)
        self._show_changes()

    @property
    def in_view(self) -> range:
        return range(self.page.first, self.page.first + len(self._painted))

    def cursor_rect(self) -> QRect:
        """The word, down to the cursor's line if that is a lower one."""
        box, rows = self.visualRect(self.currentIndex()), self._line_rects(self.currentIndex())
        line = self.words.line_at(self._column)
        if rows and line and line.id != FIRST:
            row = rows[self._column - TAG_COLUMN]
            # The field for a lemma or a gloss lies over the value that it replaces.
            box.setBottom(row.top() - 10 if line.is_spelt else row.bottom())
        return box

    @property
    def sentences_a_page(self) -> int:
        return max(1, sum(1 for _ in self.page.bands()) - 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        if self._painter is None or self._painter.pixel_ratio != ratio:
            self._painter = SentencePainter(self.page.typesetter, Ink(self.palette()), ratio)
        corpus = self.words.corpus
        self._painted = {band.sentence: band for band in self.page.bands()}
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for sentence, band in self._painted.items():
                if not event.region().intersects(band.rect):
                    continue
                words = corpus.words_of(sentence)
                here = self._cursor is not None and self._cursor in words
                painter.resetTransform()
                painter.translate(0, band.top)
                self._painter.paint(
                    painter,
                    band.layout,
                    sentence - corpus.document_of(sentence).sentences.start + 1,
                    words.index(self._cursor or 0) if here else None,
                    event.rect().translated(0, -band.top),
                    min(self._column - TAG_COLUMN, len(self.words.lines) - 1),
                )

    def dataChanged(self, *changed: object) -> None:
        self._follow_style()
        # If a sentence above the cursor's wraps anew, the cursor's stays where the eye is.
        here = None if self._cursor is None else self.words.corpus.sentence_of(self._cursor)
        if here is not None and here in self._painted:
            # From the top first, so that the page is decoded in one go and not upward bit by bit.
            self.words.cells(self.page.first)
            self.page.place(here, self._painted[here].top)
        self._show_changes()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.page.resize(self.viewport().size())
        self._keep_place()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._painter = None
        super().changeEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        notches = event.angleDelta().y() / _WHEEL_NOTCH
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_requested.emit(1.1**notches)
            return
        pixels = event.pixelDelta().y() or round(notches * 24 * self.page.typesetter.unit)
        self.page.scroll(-pixels)
        self._show_changes()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        if self.verticalScrollBar().value() != self.page.first:
            self.page.place(self.verticalScrollBar().value(), 0)
            self._show_changes()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        index = self.indexAt(point)
        if not index.isValid():
            return
        rows = zip(self.words.lines, self._line_rects(index), strict=True)
        hit = next((line for line, row in rows if row.adjusted(0, -1, 0, 2).contains(point)), None)
        self.word_clicked.emit(index.row())
        self.line_clicked.emit(hit.id if hit and hit.is_corrected else FIRST)
        if event.button() == Qt.MouseButton.LeftButton and hit and hit.is_corrected:
            self.tag_clicked.emit(index.row())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if index.isValid() and event.button() == Qt.MouseButton.LeftButton:
            self.tag_clicked.emit(index.row())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """Dragging must not move the current index, as it would in other item views."""

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        point = event.globalPos()
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            point = self.viewport().mapToGlobal(self.visualRect(self.currentIndex()).bottomLeft())
        self.menu_requested.emit(point)

    def visualRect(self, index: Index) -> QRect:
        if not index.isValid():
            return QRect()
        band = self.page.band(self.words.corpus.sentence_of(index.row()))
        if band is None:
            return QRect()
        box = band.layout.boxes[index.row() - self.words.corpus.words_of(band.sentence).start]
        return box.translated(0, band.top)

    def indexAt(self, point: QPoint) -> QModelIndex:
        for band in self.page.bands():
            if band.layout.body.translated(0, band.top).contains(point):
                at = band.layout.word_at(point - QPoint(0, band.top))
                return self.words.index(self.words.corpus.words_of(band.sentence)[at], 0)
        return QModelIndex()

    def scrollTo(self, index: Index, *hint: object) -> None:
        if index.isValid():
            self.page.reveal(index.row(), ahead=False)
            self._show_changes()

    def moveCursor(self, *how: object) -> QModelIndex:
        return self.currentIndex()

    def horizontalOffset(self) -> int:
        return 0

    def verticalOffset(self) -> int:
        return 0

    def isIndexHidden(self, index: Index) -> bool:
        return index.column() > 0 and index != self.currentIndex()

    def setSelection(self, *area: object) -> None:
        """There is a cursor, but no selection."""

    def visualRegionForSelection(self, selection: QItemSelection) -> QRegion:
        return QRegion()

    def _line_rects(self, index: Index) -> list[QRect]:
        if not (box := self.visualRect(index)).isValid():
            return []
        layout = self.page.layout(self.words.corpus.sentence_of(index.row()))
        return [
            self.page.typesetter.line_rect(layout, box, at) for at in range(len(self.words.lines))
        ]

    def _follow_style(self) -> None:
        if self.words.style != self._style:
            self.set_text_font(self._font)

    def _note_top(self) -> None:
        """Note the first word on the page, so that editing the text does not scroll it."""
        corpus = self.words.corpus
        self._top = None
        if self._cursor is not None:
            self._top = int(corpus.word_ids[corpus.starts[self.page.first]]), self.page.hidden

    def _start_over(self) -> None:
        corpus = self.words.corpus
        self._cursor, self._painted = None, {}
        self.page.reset()
        self.verticalScrollBar().setValue(0)
        self.verticalScrollBar().setRange(0, max(0, corpus.sentence_count - 1))
        if self._top and (word := corpus.find(self._top[0])) is not None:
            self.page.place(corpus.sentence_of(word), -self._top[1])
        self.set_text_font(self._font)

    def _keep_place(self) -> None:
        """After a change of size: keep the cursor in view, unless it was scrolled away."""
        self.page.scroll(0)
        if self._cursor is not None and (
            not self._painted or self.words.corpus.sentence_of(self._cursor) in self._painted
        ):
            self.page.reveal(self._cursor, ahead=True)
        self._painted = {}
        self._show_changes()
        self.viewport().update()

    def _show_changes(self) -> None:
        """Repaint the sentences that look different or have moved, and no others."""
        bands = {band.sentence: band for band in self.page.bands()}
        places = [(band.sentence, band.rect) for band in bands.values()]
        if places != [(band.sentence, band.rect) for band in self._painted.values()]:
            self.viewport().update()
            self.verticalScrollBar().setPageStep(max(1, len(bands) - 1))
            self.verticalScrollBar().setValue(self.page.first)
            self._painted = bands
            self.scrolled.emit()
            return
        for sentence, band in bands.items():
            if band.layout is not self._painted[sentence].layout:
                self.viewport().update(band.rect)
        self._painted = bands
