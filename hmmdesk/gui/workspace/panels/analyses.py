"""The alternatives of a word that has several lines."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from hmmdesk.formats import LayerKind
from hmmdesk.gui.widgets.indexes import Index
from hmmdesk.gui.widgets.list_view import Column, ListView, Row
from hmmdesk.gui.workspace.text.cells import Line
from hmmdesk.learning.suggestions.analyses import Analysis
from hmmdesk.translation import tr

_ROWS = 4
_PADDING = 6
_SMALLER = 0.88
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute | Qt.AlignmentFlag.AlignVCenter


class AnalysesList(ListView):
    """A row has the tag with the lemma beside it, and the other values under them."""

    def __init__(self) -> None:
        columns = [
            Column(tr("Key"), "9", quiet=True),
            Column(tr("Analysis")),
            Column(tr("Probability"), ">99%", numeric=True, bar=True),
        ]
        super().__init__(tr("Alternatives"), columns)
        self.parts: list[tuple[str, str, str]] = []
        """Of each row: its tag, what stands beside that, and what stands under it."""
        self.row_height = 2 * self.fontMetrics().height() + _PADDING
        self.setHeaderHidden(True)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegateForColumn(1, _AnalysisDelegate(self))
        self.setFixedHeight(_ROWS * self.row_height + 2 * self.frameWidth())

    def show_ranked(
        self, rows: list[Row], analyses: Sequence[Analysis], lines: Sequence[Line]
    ) -> None:
        self.parts = [_parts(analysis, lines) for analysis in analyses]
        spelt = (" ".join(filter(None, parts)) for parts in self.parts)
        pairs = zip(rows, spelt, strict=True)
        self.rows.show(
            [replace(row, cells=(row.cells[0], text, row.cells[2])) for row, text in pairs]
        )
        self.scrollToTop()


def _parts(analysis: Analysis, lines: Sequence[Line]) -> tuple[str, str, str]:
    own = [
        (line, line.text(analysis.values[line.id])) for line in lines if line.id in analysis.values
    ]
    tags = [text for line, text in own if line.kind is LayerKind.TAG]
    spelt = [text for line, text in own if line.is_spelt]
    bundles = [text for line, text in own if line.kind is LayerKind.FEATURES]
    return "".join(tags[:1]), "".join(spelt[:1]), " · ".join([*tags[1:], *bundles, *spelt[1:]])


class _AnalysisDelegate(QStyledItemDelegate):
    def __init__(self, view: AnalysesList) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, self._view.row_height)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, ink = self._view, self._view.ink
        row, (tag, beside, under) = view.rows.rows[index.row()], view.parts[index.row()]
        box, font = option.rect.adjusted(0, _PADDING // 2, 0, -_PADDING // 2), QFont(view.font())

        def write(text: str, room: QRect, colour: QColor) -> int:
            painter.setFont(font)
            painter.setPen(colour)
            text = painter.fontMetrics().elidedText(
                text, Qt.TextElideMode.ElideMiddle, room.width()
            )
            painter.drawText(room, _LEFT | Qt.TextFlag.TextDontClip, text)
            return painter.fontMetrics().horizontalAdvance(text)

        painter.save()
        if option.state & QStyle.StateFlag.State_MouseOver:
            painter.fillRect(option.rect, ink.current)
        if not tag and not beside:
            # A bundle by itself may take both rows.
            painter.setPen(ink.word)
            painter.drawText(box, _LEFT | Qt.TextFlag.TextWordWrap, under)
        else:
            upper = box.adjusted(0, 0, 0, -box.height() // 2 if under else 0)
            font.setBold(row.bold)
            taken = write(tag, upper, ink.tint(row.colour).text) + _PADDING if tag else 0
            font.setBold(row.bold and not tag)
            write(beside, upper.adjusted(taken, 0, 0, 0), ink.word)
            font.setBold(False)
            font.setPointSizeF(font.pointSizeF() * _SMALLER)
            write(under, box.adjusted(0, box.height() // 2, 0, 0), ink.quiet)
        painter.restore()
