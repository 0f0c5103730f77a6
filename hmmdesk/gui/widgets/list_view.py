"""Small read-only tables, for panels and dialogs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from PySide6.QtCore import QAbstractTableModel, QEvent, QObject, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QPainter
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeView,
)

from hmmdesk.gui.widgets.indexes import ROOT, Index
from hmmdesk.gui.widgets.labels import tooltip
from hmmdesk.gui.widgets.theme import Ink

_Role = Qt.ItemDataRole
_Align = Qt.AlignmentFlag
_PADDING = 6


@dataclass(frozen=True)
class Column:
    heading: str
    sample: str | None = None
    """Text as wide as the column should be. Columns without one share the room that is left."""
    numeric: bool = False
    bar: bool = False
    tinted: bool = False
    quiet: bool = False
    tick: bool = False

    @property
    def alignment(self) -> _Align:
        side = _Align.AlignRight if self.numeric else _Align.AlignLeft
        return side | _Align.AlignAbsolute | _Align.AlignVCenter


@dataclass(frozen=True)
class Row:
    cells: tuple[str, ...]
    tip: str = ""
    bold: bool = False
    colour: str = ""
    """For tinted columns and the bar."""
    share: float = 0.0
    """How much of the bar is filled."""
    ticked: bool = False

    def looks_like(self, other: "Row") -> bool:
        """Each key changes the counts in some tips, and moves bars by less than a pixel."""
        return self is other or self._look == other._look

    @property
    def _look(self) -> object:
        return self.cells, self.bold, self.colour, round(self.share, 3), self.ticked


class ListModel(QAbstractTableModel):
    def __init__(self, columns: Sequence[Column], parent: QObject) -> None:
        super().__init__(parent)
        self.columns = columns
        self.rows: list[Row] = []

    def show(self, rows: list[Row]) -> None:
        """Only what differs is announced, so the view keeps its place."""
        kept = min(len(rows), len(self.rows))
        if kept < len(self.rows):
            self.beginRemoveRows(ROOT, kept, len(self.rows) - 1)
            del self.rows[kept:]
            self.endRemoveRows()
        changed = [not new.looks_like(old) for new, old in zip(rows, self.rows, strict=False)]
        self.rows[:] = rows[:kept]
        for differs, run in groupby(range(kept), changed.__getitem__):
            if differs:
                self._announce(list(run))
        if kept < len(rows):
            self.beginInsertRows(ROOT, kept, len(rows) - 1)
            self.rows += rows[kept:]
            self.endInsertRows()

    def rename(self, headings: Mapping[int, str]) -> None:
        """`headings` are by column."""
        self.columns = [
            replace(column, heading=headings.get(at, column.heading))
            for at, column in enumerate(self.columns)
        ]
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.columns) - 1)

    def put(self, at: int, row: Row) -> None:
        old, self.rows[at] = self.rows[at], row
        if not row.looks_like(old):
            self._announce([at])

    def _announce(self, run: list[int]) -> None:
        self.dataChanged.emit(self.index(run[0], 0), self.index(run[-1], len(self.columns) - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> object:
        if role == _Role.DisplayRole and index.isValid():
            return self.rows[index.row()].cells[index.column()]
        if role == _Role.CheckStateRole and index.isValid() and self.columns[index.column()].tick:
            return (
                Qt.CheckState.Checked if self.rows[index.row()].ticked else Qt.CheckState.Unchecked
            )
        if role == _Role.ToolTipRole and index.isValid():
            return tooltip(self.rows[index.row()].tip)
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> object:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == _Role.TextAlignmentRole:
            return self.columns[section].alignment
        return self.columns[section].heading if role == _Role.DisplayRole else None


class ListView(QTreeView):
    """Unless `selectable`, it never takes the keyboard from the text."""

    def __init__(self, name: str, columns: Sequence[Column], *, selectable: bool = False) -> None:
        super().__init__()
        self.rows = ListModel(columns, self)
        self.ink = Ink(self.palette())
        self.setModel(self.rows)
        self.setItemDelegate(_RowDelegate(self))
        self.setAccessibleName(name)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMouseTracking(True)
        if not selectable:
            self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        header = self.header()
        header.setStretchLastSection(False)
        header.setSectionsMovable(False)
        header.setMinimumSectionSize(2 * _PADDING)
        for at, column in enumerate(columns):
            if column.sample is None:
                header.setSectionResizeMode(at, QHeaderView.ResizeMode.Stretch)
            else:
                width = self.fontMetrics().horizontalAdvance(column.sample)
                header.resizeSection(at, width + 2 * _PADDING)

    def choose(self, row: int) -> None:
        self.setCurrentIndex(self.rows.index(row, 0))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.ink = Ink(self.palette())
        super().changeEvent(event)


class _RowDelegate(QStyledItemDelegate):
    """Paints from the rows themselves: the stock delegate asks Python for seven roles a cell."""

    def __init__(self, view: ListView) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, self._view.fontMetrics().height() + _PADDING)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, ink = self._view, self._view.ink
        row, column = view.rows.rows[index.row()], view.rows.columns[index.column()]
        if column.tick:
            super().paint(painter, option, index)
            return
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, ink.tint(ink.accent.name()).fill)
        elif option.state & QStyle.StateFlag.State_MouseOver:
            painter.fillRect(option.rect, ink.current)
        if column.bar:
            self._paint_bar(painter, QRectF(option.rect).adjusted(2, 3, -2, -3), row)
        font = QFont(view.font())
        font.setBold(row.bold)
        painter.setFont(font)
        plain = ink.quiet if column.quiet else ink.word
        painter.setPen(ink.tint(row.colour).text if column.tinted and row.colour else plain)
        inner = option.rect.adjusted(_PADDING, 0, -_PADDING, 0)
        text, cut = row.cells[index.column()], Qt.TextElideMode.ElideRight
        if column.sample is None:
            text = painter.fontMetrics().elidedText(text, cut, inner.width())
        painter.drawText(inner, column.alignment | Qt.TextFlag.TextDontClip, text)
        painter.restore()

    def _paint_bar(self, painter: QPainter, track: QRectF, row: Row) -> None:
        ink = self._view.ink
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        if (spare := track.height() - self._view.fontMetrics().height()) > 0:
            track.adjust(0, spare / 2, 0, -spare / 2)
        track.setWidth(track.width() * row.share)
        painter.setBrush(ink.tint(row.colour or ink.accent.name()).bar)
        painter.drawRoundedRect(track, 3, 3)
