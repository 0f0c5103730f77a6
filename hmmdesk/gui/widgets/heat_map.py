"""A heat map with numbers in its cells. Only the cells in view are ever worked out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QAbstractTableModel, QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QSizePolicy,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from hmmdesk.gui.widgets.fields import is_enter
from hmmdesk.gui.widgets.indexes import ROOT, Index
from hmmdesk.gui.widgets.labels import label, tooltip
from hmmdesk.gui.widgets.theme import Ink, blend

_Role = Qt.ItemDataRole
_DARKEST = 0.5
"""How much of the colour the hottest cell gets. Text must stay readable on it."""
_PADDING = 14
_WIDEST = 12
"""A heading's width, in heights of a line."""
_MEASURED_ROWS = 200


@dataclass(frozen=True)
class HeatCell:
    text: str = ""
    heat: float = 0.0
    """From 0 to 1."""
    marked: bool = False
    """Bold, and in a frame."""


@dataclass(frozen=True)
class HeatGrid:
    rows: int = 0
    columns: Sequence[str] = ()
    row_name: Callable[[int], str] = str
    cell: Callable[[int, int], HeatCell] = lambda row, column: HeatCell()
    describe: Callable[[int, int], str] = lambda row, column: ""
    """A cell in words."""


class HeatModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.grid = HeatGrid()

    def show(self, grid: HeatGrid) -> None:
        self.beginResetModel()
        self.grid = grid
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.grid.rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.grid.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> str | None:
        if not index.isValid():
            return None
        if role == _Role.DisplayRole:
            return self.grid.cell(index.row(), index.column()).text
        if role == _Role.AccessibleTextRole:
            return self.grid.describe(index.row(), index.column())
        if role == _Role.ToolTipRole:
            return tooltip(self.grid.describe(index.row(), index.column()))
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> str | None:
        if role not in (_Role.DisplayRole, _Role.ToolTipRole):
            return None
        across = orientation == Qt.Orientation.Horizontal
        if not 0 <= section < (len(self.grid.columns) if across else self.grid.rows):
            return None
        name = self.grid.columns[section] if across else self.grid.row_name(section)
        return name if role == _Role.DisplayRole else tooltip(name)


class HeatMap(QTableView):
    entered_on = Signal(int)
    """Enter was pressed in this column."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.cells = HeatModel(self)
        self.ink = Ink(self.palette())
        self.detail = label()
        """The current cell in words, for the owner to place."""
        self.detail.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setModel(self.cells)
        self.setItemDelegate(_HeatDelegate(self))
        self.setAccessibleName(name)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setShowGrid(False)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setTextElideMode(Qt.TextElideMode.ElideMiddle)
            header.setMinimumSectionSize(1)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.selectionModel().currentChanged.connect(self._describe)

    def show_grid(self, grid: HeatGrid, sample: str = "") -> None:
        """`sample` is as wide as the widest cell."""
        metrics = self.fontMetrics()

        def width(text: str) -> int:
            return min(metrics.horizontalAdvance(text) + _PADDING, _WIDEST * metrics.height())

        self.cells.show(grid)
        names = map(grid.row_name, range(min(grid.rows, _MEASURED_ROWS)))
        self.verticalHeader().setFixedWidth(max(map(width, names), default=0) + _PADDING)
        least = width(sample)
        for column, name in enumerate(grid.columns):
            self.setColumnWidth(column, max(least, width(name)))
        self.detail.clear()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.ink = Ink(self.palette())
        super().changeEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if is_enter(event):
            if self.currentIndex().isValid():
                self.entered_on.emit(self.currentIndex().column())
        elif event.text().isprintable() and event.text():
            # The stock search by first letter would read every row.
            event.ignore()
        else:
            super().keyPressEvent(event)

    def _describe(self, index: Index) -> None:
        self.detail.setText(self.cells.data(index, _Role.AccessibleTextRole) or "")


class _HeatDelegate(QStyledItemDelegate):
    def __init__(self, view: HeatMap) -> None:
        super().__init__(view)
        self._view = view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        ink, cell = self._view.ink, self._view.cells.grid.cell(index.row(), index.column())
        box = option.rect.adjusted(0, 0, -1, -1)
        painter.save()
        painter.fillRect(option.rect, ink.rule)
        # The root lets small shares show, of which most tables are made.
        painter.fillRect(box, blend(ink.paper, ink.accent, _DARKEST * min(cell.heat, 1) ** 0.5))
        painter.setPen(ink.word)
        if cell.marked:
            font = painter.font()
            font.setBold(True)
            painter.setFont(font)
            painter.drawRect(box.adjusted(0, 0, -1, -1))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, cell.text)
        if option.state & QStyle.StateFlag.State_Selected and index == self._view.currentIndex():
            painter.setPen(QPen(ink.doubt.line, 2))
            painter.drawRect(box.adjusted(1, 1, -1, -1))
        painter.restore()
