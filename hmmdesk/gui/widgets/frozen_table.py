"""A table whose first columns stay in view while the others scroll under them."""

from PySide6.QtCore import QModelIndex, QPoint, QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QStyleOptionViewItem, QTableView

from hmmdesk.gui.widgets.indexes import Index


class FrozenTable(QTableView):
    """They are painted again on top. A second view would keep a second entry for every row."""

    def __init__(self, frozen: int) -> None:
        super().__init__()
        self.frozen = frozen
        self.setHorizontalHeader(_Headings(self))
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)

    @property
    def frozen_width(self) -> int:
        return sum(map(self.columnWidth, range(self.frozen)))

    def visualRect(self, index: Index) -> QRect:
        shift = self.horizontalOffset() if index.column() < self.frozen else 0
        return super().visualRect(index).translated(shift, 0)

    def indexAt(self, point: QPoint) -> QModelIndex:
        shift = self.horizontalOffset() if point.x() < self.frozen_width else 0
        return super().indexAt(point - QPoint(shift, 0))

    def scrollTo(
        self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible
    ) -> None:
        bar = self.horizontalScrollBar()
        before = bar.value()
        super().scrollTo(index, hint)
        if index.column() < self.frozen:
            bar.setValue(before)
        else:
            left = self.horizontalHeader().sectionPosition(index.column())
            bar.setValue(min(bar.value(), left - self.frozen_width))

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if dx:
            self.viewport().update()
            self.horizontalHeader().viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.horizontalOffset():
            return
        width, height, model = self.frozen_width, self.viewport().height(), self.model()
        last = self.rowAt(height - 1)
        option = QStyleOptionViewItem()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(0, 0, width, height, self.palette().base())
            for row in range(max(0, self.rowAt(0)), model.rowCount() if last < 0 else last + 1):
                for index in (model.index(row, column) for column in range(self.frozen)):
                    option.rect = self.visualRect(index)
                    self.itemDelegate().paint(painter, option, index)
            painter.fillRect(width, 0, 1, height, self.palette().mid())


class _Headings(QHeaderView):
    def __init__(self, table: FrozenTable) -> None:
        super().__init__(Qt.Orientation.Horizontal, table)
        self._table = table

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.offset():
            with QPainter(self.viewport()) as painter:
                for at in range(self._table.frozen):
                    box = QRect(self.sectionPosition(at), 0, self.sectionSize(at), self.height())
                    painter.save()
                    self.paintSection(painter, box, at)
                    painter.restore()
