"""The project's words as a Qt item model, one word a row. It reads only memory."""

from typing import NamedTuple

from PySide6.QtCore import QAbstractTableModel, QObject, Qt

from hmmdesk.formats import OtherColumns
from hmmdesk.gui.widgets.indexes import ROOT, Index
from hmmdesk.gui.widgets.labels import tooltip
from hmmdesk.learning.suggestions.shown import Suggestions
from hmmdesk.project.state.corpus import Corpus
from hmmdesk.project.state.layers import TagState
from hmmdesk.project.state.marks import Mark
from hmmdesk.project.state.tagset import Tag
from hmmdesk.translation import tr
from hmmdesk.wording import isolated

TAG_COLUMN = 1

_HEADINGS = (tr("Word"), tr("Tag"), tr("State"), tr("Note"))
_CACHED_SENTENCES = 400


class Cell(NamedTuple):
    """All that is shown of one word."""

    word: str
    tag: Tag | None
    state: TagState
    doubtful: bool
    changed: bool
    flagged: bool = False
    note: str = ""
    takes_tag: bool = True

    @property
    def done(self) -> bool:
        return self.state >= TagState.CHECKED or not self.takes_tag

    @property
    def condition(self) -> str:
        if not self.takes_tag:
            return tr("takes no tag")
        if self.tag is None:
            return tr("no tag yet")
        if self.state is TagState.UNCHECKED:
            return tr("unchecked, and the model disagrees") if self.doubtful else tr("unchecked")
        if self.state is TagState.NONE:
            doubtful, changed = (
                [tr("doubtful")] * self.doubtful,
                [tr("just changed")] * self.changed,
            )
            return ", ".join([tr("suggested"), *doubtful, *changed])
        return tr("corrected") if self.state is TagState.CORRECTED else tr("checked")

    @property
    def summary(self) -> str:
        return f"{isolated(self.tag.name)}, {self.condition}" if self.tag else self.condition

    @property
    def remarks(self) -> str:
        return ". ".join(filter(None, (tr("Flagged") * self.flagged, self.note)))


class WordModel(QAbstractTableModel):
    def __init__(self, suggestions: Suggestions, parent: QObject) -> None:
        super().__init__(parent)
        self._suggestions = suggestions
        self._cells: dict[int, tuple[Cell, ...]] = {}
        self._headings = list(_HEADINGS)
        self._other_columns: dict[int, tuple[OtherColumns, list[int]]] = {}
        """For a document's id: its columns, and where each is among ours."""

    @property
    def corpus(self) -> Corpus:
        return self._suggestions.state.corpus

    @property
    def tags(self) -> tuple[Tag, ...]:
        return self._suggestions.state.tagset.tags

    def right_to_left(self, sentence: int) -> bool:
        return self._suggestions.state.right_to_left(sentence)

    @property
    def style(self) -> object:
        """Whatever shapes every sentence."""
        return self.tags, self._suggestions.state.settings.right_to_left

    def cells(self, sentence: int) -> tuple[Cell, ...]:
        """A whole sentence at once, which paints far faster than `data` word by word."""
        if sentence not in self._cells:
            if len(self._cells) > _CACHED_SENTENCES:
                self._cells.clear()
            suggestions, words = self._suggestions, self.corpus.words_of(sentence)
            state = suggestions.state
            ids = self.corpus.word_ids[words.start : words.stop].tolist()
            flags, notes = state.marks.of(Mark.FLAG), state.marks.of(Mark.NOTE)
            self._cells[sentence] = tuple(
                map(
                    Cell,
                    self.corpus.spell(words),
                    map(state.tagset.by_id.get, suggestions.shown(sentence).tolist()),
                    map(TagState, state.states[words.start : words.stop].tolist()),
                    suggestions.doubtful(sentence).tolist(),
                    suggestions.of(sentence).changed.tolist(),
                    (word_id in flags for word_id in ids),
                    (notes.get(word_id, "") for word_id in ids),
                    state.takes_tag(slice(words.start, words.stop)).tolist(),
                )
            )
        return self._cells[sentence]

    def cell(self, word: int) -> Cell:
        sentence = self.corpus.sentence_of(word)
        return self.cells(sentence)[word - self.corpus.words_of(sentence).start]

    def text(self, word: int, column: int) -> str:
        if column < len(_HEADINGS):
            cell = self.cell(word)
            tag = cell.tag.name if cell.tag else ""
            return (cell.word, tag, cell.condition, cell.remarks)[column]
        document = self.corpus.document_of(self.corpus.sentence_of(word))
        other, places = self._other_columns.get(document.id, (None, ()))
        if other is None or column not in places:
            return ""
        return other.cells(int(self.corpus.origins[word, 0]))[places.index(column)]

    def add_columns(self, document_id: int, other: OtherColumns) -> None:
        """A document's other columns, as its file has them. Namesakes share a column."""
        places: list[int] = []
        for heading in other.headings:
            namesakes = (at for at, name in enumerate(self._headings) if name == heading)
            place = next(
                (at for at in namesakes if at >= len(_HEADINGS) and at not in places), None
            )
            if place is None:
                place = len(self._headings)
                self.beginInsertColumns(ROOT, place, place)
                self._headings.append(heading)
                self.endInsertColumns()
            places.append(place)
        self._other_columns[document_id] = other, places
        self.refresh()

    def forget(self) -> None:
        """Any tag may have changed, and `refresh` will follow before anything is painted."""
        self._cells.clear()

    def refresh(self) -> None:
        """Any tag may have changed. Views look only at what they show."""
        self.forget()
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
        return 0 if parent.isValid() else len(self._headings)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if not index.isValid():
            return None
        if role == Qt.ItemDataRole.DisplayRole:
            return self.text(index.row(), index.column())
        if role == Qt.ItemDataRole.AccessibleTextRole and index.column() == 0:
            cell = self.cell(index.row())
            return ", ".join(filter(None, (cell.word, cell.summary, cell.remarks)))
        if role == Qt.ItemDataRole.ToolTipRole and index.column() >= len(_HEADINGS):
            return tooltip(self.text(index.row(), index.column()))
        if role == Qt.ItemDataRole.ToolTipRole:
            cell = self.cell(index.row())
            lines = (
                cell.word,
                cell.summary,
                cell.tag.description if cell.tag else "",
                cell.remarks,
            )
            return tooltip("\n".join(filter(None, lines)))
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> str | None:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return self._headings[section]
        if not 0 <= section < self.corpus.word_count:
            return None
        sentence = self.corpus.sentence_of(section)
        number = sentence - self.corpus.document_of(sentence).sentences.start + 1
        return f"{number}.{section - self.corpus.words_of(sentence).start + 1}"
