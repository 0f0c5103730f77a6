"""The concordance's lines as a Qt item model. It reads only memory."""

from dataclasses import replace
from functools import cache

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal

from hmmdesk.gui.widgets.indexes import ROOT, Index
from hmmdesk.gui.widgets.labels import tooltip
from hmmdesk.project.concordance.lines import Line, LineOrder, Lines
from hmmdesk.project.state.tagset import NO_TAG, Tag
from hmmdesk.translation import tr
from hmmdesk.wording import isolated

TICK, LEFT, WORD, RIGHT, TAG, STATE, PLACE = range(7)

_Role = Qt.ItemDataRole
_Align = Qt.AlignmentFlag
_CACHED_LINES = 300
_DIRECTION_SAMPLE = 9
_HEADINGS = {
    LineOrder.BEFORE: tr("Before"),
    LineOrder.WORD: tr("Word"),
    LineOrder.AFTER: tr("After"),
    LineOrder.TAG: tr("Tag"),
    LineOrder.STATE: tr("State"),
}
_STATES = {
    "no tag": tr("no tag"),
    "takes no tag": tr("takes no tag"),
    "suggested": tr("suggested"),
    "doubtful": tr("doubtful"),
    "unchecked": tr("unchecked"),
    "checked": tr("checked"),
    "corrected": tr("corrected"),
}
"""By `Line.state`, which exported files hold untranslated."""


class LinesModel(QAbstractTableModel):
    changed = Signal()
    """Its lines, their ticks or their tags."""

    def __init__(self, lines: Lines, parent: QObject) -> None:
        super().__init__(parent)
        self.lines = lines
        self.offered = NO_TAG
        """The id of the tag that Enter gives to the ticked lines, if not their own."""
        self._right_to_left = False
        self._cache: dict[int, tuple[Line, bool]] = {}

    @property
    def offer(self) -> Tag | None:
        return self.lines.state.tagset.by_id.get(self.offered)

    @property
    def orders(self) -> dict[int, LineOrder]:
        """What each column's heading sorts by."""
        left, right = [LineOrder.BEFORE, LineOrder.AFTER][:: -1 if self._right_to_left else 1]
        sides = {LEFT: left, WORD: LineOrder.WORD, RIGHT: right}
        return sides | {TAG: LineOrder.TAG, STATE: LineOrder.STATE, PLACE: LineOrder.TEXT}

    def show(self, lines: Lines) -> None:
        self.beginResetModel()
        self.lines = lines
        self._cache.clear()
        rows = range(len(lines))[:: 1 + len(lines) // _DIRECTION_SAMPLE]
        if rows:
            self._right_to_left = 2 * sum(self.line(row)[1] for row in rows) > len(rows)
        self.endResetModel()
        self.changed.emit()

    def update(self, lines: Lines) -> None:
        """The same rows, with other tags or ticks."""
        if lines.state is not self.lines.state:
            self._cache.clear()
        self.lines = lines
        if len(lines):
            self.dataChanged.emit(self.index(0, TICK), self.index(len(lines) - 1, PLACE))
        self.changed.emit()

    def tick(self, rows: slice, ticked: bool) -> None:
        ticks = self.lines.ticked.copy()
        ticks[rows] = ticked
        self.update(replace(self.lines, ticked=ticks))

    def tick_all_or_none(self) -> None:
        self.tick(slice(None), not np.all(self.lines.ticked))

    def line(self, row: int) -> tuple[Line, bool]:
        """With whether it runs right to left."""
        if row not in self._cache:
            if len(self._cache) > _CACHED_LINES:
                self._cache.clear()
            corpus = self.lines.state.corpus
            sentence = corpus.sentence_of(int(self.lines.words[row]))
            self._cache[row] = self.lines.line(row), self.lines.state.right_to_left(sentence)
        return self._cache[row]

    def text(self, row: int, column: int) -> str:
        line, right_to_left = self.line(row)
        left, right = (line.after, line.before) if right_to_left else (line.before, line.after)
        tag = line.tag.name if line.tag else "?" * (line.state == "no tag")
        if (offer := self.offer) and self.lines.ticked[row] and offer != line.tag:
            tag = f"{isolated(tag)} → {isolated(offer.name)}"
        place = f"{line.sentence}  {isolated(line.document)}"
        state = _STATES[line.state]
        if line.note:
            state = tr("{state}, note", state=state)
        return ("", left, line.word, right, tag, state, place)[column]

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else PLACE + 1

    def data(self, index: Index, role: int = _Role.DisplayRole) -> object:
        if not index.isValid():
            return None
        row, column = index.row(), index.column()
        if role == _Role.DisplayRole:
            return self.text(row, column)
        if role == _Role.CheckStateRole and column == TICK:
            return Qt.CheckState.Checked if self.lines.ticked[row] else Qt.CheckState.Unchecked
        if role not in (_Role.AccessibleTextRole, _Role.ToolTipRole):
            return None
        line, _ = self.line(row)
        summary = f"{self.text(row, TAG)}, {_STATES[line.state]}"
        context = f"{line.before} [{line.word}] {line.after}".strip()
        if role == _Role.ToolTipRole:
            place = tr(
                "Sentence {sentence} of {document}",
                sentence=line.sentence,
                document=isolated(line.document),
            )
            return tooltip(f"{context}\n{summary}\n{place}\n{line.note}".strip())
        if self.lines.ticked[row]:
            summary = tr("{summary}, ticked", summary=summary)
        return f"{line.word}, {summary}: {context}" if column == WORD else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> object:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == _Role.TextAlignmentRole:
            return alignment(section)
        if role == _Role.ToolTipRole:
            return tr("Tick all or none") if section == TICK else tr("Sort by this")
        if role != _Role.DisplayRole:
            return None
        return {TICK: "✓", PLACE: tr("Sentence")}.get(section) or _HEADINGS[self.orders[section]]


@cache
def alignment(column: int) -> _Align:
    sides = {TICK: _Align.AlignHCenter, LEFT: _Align.AlignRight, WORD: _Align.AlignHCenter}
    return sides.get(column, _Align.AlignLeft) | _Align.AlignAbsolute | _Align.AlignVCenter
