"""The project's words as a Qt item model, one word a row. It reads only memory."""

from typing import NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from hmmdesk.gui.labels import isolated, tooltip
from hmmdesk.learning.suggestions import Suggestions
from hmmdesk.project.corpus import Corpus
from hmmdesk.project.state import TagState
from hmmdesk.project.tagset import Tag

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()

_CACHED_SENTENCES = 400


class Cell(NamedTuple):
    """All that is shown of one word."""

    word: str
    tag: Tag | None
    state: TagState
    doubtful: bool
    changed: bool

    @property
    def condition(self) -> str:
        if self.tag is None:
            return "no tag yet"
        if self.state is TagState.UNCHECKED:
            return "unchecked, and the model disagrees" if self.doubtful else "unchecked"
        if self.state is TagState.NONE:
            return "suggested" + ", doubtful" * self.doubtful + ", just changed" * self.changed
        return "corrected" if self.state is TagState.CORRECTED else "checked"

    @property
    def summary(self) -> str:
        return f"{isolated(self.tag.name)}, {self.condition}" if self.tag else self.condition


class WordModel(QAbstractTableModel):
    HEADINGS = ("Word", "Tag", "State")

    def __init__(self, suggestions: Suggestions, parent: QObject) -> None:
        super().__init__(parent)
        self._suggestions = suggestions
        self._cells: dict[int, tuple[Cell, ...]] = {}

    @property
    def corpus(self) -> Corpus:
        return self._suggestions.state.corpus

    @property
    def tags(self) -> tuple[Tag, ...]:
        return self._suggestions.state.tagset.tags

    def cells(self, sentence: int) -> tuple[Cell, ...]:
        """A whole sentence at once, which paints far faster than `data` word by word."""
        if sentence not in self._cells:
            if len(self._cells) > _CACHED_SENTENCES:
                self._cells.clear()
            suggestions, words = self._suggestions, self.corpus.words_of(sentence)
            state = suggestions.state
            self._cells[sentence] = tuple(
                map(
                    Cell,
                    self.corpus.spell(words),
                    map(state.tagset.by_id.get, suggestions.shown(sentence).tolist()),
                    map(TagState, state.states[words.start : words.stop].tolist()),
                    suggestions.doubtful(sentence).tolist(),
                    suggestions.of(sentence).changed.tolist(),
                )
            )
        return self._cells[sentence]

    def cell(self, word: int) -> Cell:
        sentence = self.corpus.sentence_of(word)
        return self.cells(sentence)[word - self.corpus.words_of(sentence).start]

    def refresh(self) -> None:
        """Any tag may have changed. Views look only at what they show."""
        self._cells.clear()
        if rows := self.rowCount():
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, self.columnCount() - 1))

    def begin_other_text(self) -> None:
        self.beginResetModel()

    def end_other_text(self) -> None:
        self._cells.clear()
        self.endResetModel()

    def show_instead(self, suggestions: Suggestions) -> None:
        self.begin_other_text()
        self._suggestions = suggestions
        self.end_other_text()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.corpus.word_count

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.HEADINGS)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if not index.isValid():
            return None
        if role == Qt.ItemDataRole.DisplayRole:
            cell = self.cell(index.row())
            return (cell.word, cell.tag.name if cell.tag else "", cell.condition)[index.column()]
        if role == Qt.ItemDataRole.AccessibleTextRole:
            cell = self.cell(index.row())
            return f"{cell.word}, {cell.summary}"
        if role == Qt.ItemDataRole.ToolTipRole:
            cell = self.cell(index.row())
            description = cell.tag.description if cell.tag else ""
            return tooltip(f"{cell.word}\n{cell.summary}\n{description}".strip())
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> str | None:
        if orientation == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole:
            return self.HEADINGS[section]
        return None
