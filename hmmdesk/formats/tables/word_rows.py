"""The row of each word in a text's grid, to read whole columns and to change several at once."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from hmmdesk.formats.core.document import Document, TaggedDocument
from hmmdesk.formats.core.patching import SpliceRun, changed_words, values_at
from hmmdesk.formats.core.spans import Mask, Memo, Offsets, clean_word, mapped, strings
from hmmdesk.formats.core.values import Cells, cell
from hmmdesk.formats.tables.cell_grid import CellGrid

_ALL = slice(None)
_SAMPLE = 1000


@dataclass(frozen=True, eq=False)
class CellChange:
    column: int
    rows: Offsets
    """As `Rows` counts them."""
    texts: list[str]
    spans: Offsets | None = None
    """(rows, 2): where the cells lie, if that is known already."""


class Rows:
    """Some rows of a grid."""

    def __init__(self, grid: CellGrid, rows: Offsets) -> None:
        self.grid, self.rows = grid, rows
        self.widths = grid.widths[rows]

    def spans(self, column: int, which: Offsets | slice = _ALL) -> tuple[Offsets, Offsets]:
        return self.grid.bare_cells(self.rows[which], self.place(column, which))

    def place(self, column: int, which: Offsets | slice) -> Offsets | int:
        return column

    def cells(self, column: int, unquote: Callable[[str], str] = str) -> Cells:
        return strings(self.grid.body, *self.spans(column), lambda raw: cell(unquote(raw.strip())))

    def splices(
        self, changes: Iterable[CellChange], empty: str, new: int | None
    ) -> list[SpliceRun]:
        """A short row is filled up with `empty`. The columns from `new` on are put in, not over."""
        mark = self.grid.separator
        lead = Memo[int, str](lambda count: (mark + empty) * (count - 1) + mark)
        widths, found, inserting = self.widths.copy(), [], False
        for change in sorted(changes, key=lambda change: change.column):
            which, texts = change.rows, list(change.texts)
            if new is not None and change.column >= new:
                widths = widths if inserting else np.minimum(widths, new)
                inserting = True
                last = self.place(new - 1, which)
                starts = ends = self.grid.cells(self.rows[which], last)[1]
            elif change.spans is not None:
                starts, ends = change.spans.T
            else:
                starts, ends = self.spans(change.column, which)
            missing = change.column + 1 - widths[which]
            widths[which] += np.maximum(missing, 0)
            lacking = np.flatnonzero(missing > 0)
            for at, count in zip(lacking.tolist(), missing[lacking].tolist(), strict=True):
                texts[at] = lead[count] + texts[at]
            found.append((starts, ends, texts))
        return found


class WordRows(Rows):
    """A row for each word, found by the locator of its tag."""

    def __init__(self, document: Document, grid: CellGrid, word: int, width: int) -> None:
        self._locators = locators = document.source.locators
        super().__init__(grid, np.searchsorted(grid.starts, locators[:, 0], "right") - 1)
        self._word = word
        self._surplus = self._separators_in_words(document.words, width)
        self.widths -= self._surplus
        self.tag = self._tag_column()
        self._mistyped: Mask = (self.widths <= self.tag) & (locators[:, 2] == 0)
        """Rows with a space where the separator should stand before the tag."""
        self.widths += self._mistyped

    def _separators_in_words(self, words: Sequence[str], width: int) -> Offsets:
        surplus = np.zeros(len(self.rows), np.int64)
        wide = np.flatnonzero(self.widths > width)
        extra = self.widths[wide] - width
        spans = self.grid.cells(self.rows[wide], self._word, self._word + extra)
        joined = strings(self.grid.body, *spans, clean_word)
        whole = [words[at] == text for at, text in zip(wide.tolist(), joined, strict=True)]
        surplus[wide] = extra * np.array(whole, np.bool_)
        return surplus

    def _tag_column(self) -> int:
        starts, _, missing = self._locators[:_SAMPLE].T
        cuts = np.searchsorted(self.grid.cut_starts, starts)
        cells = cuts - self.grid.first_cut[self.rows[:_SAMPLE]] + missing
        cells -= self._surplus[:_SAMPLE] * (cells > self._word)
        # A lone mistyped row has its tag in the word's cell.
        return int(np.bincount(np.where(cells == self._word, cells + 1, cells)).argmax())

    def place(self, column: int, which: Offsets | slice) -> Offsets | int:
        return column + self._surplus[which] if column >= self._word else column

    def spans(self, column: int, which: Offsets | slice = _ALL) -> tuple[Offsets, Offsets]:
        if column == self._word:
            return self.grid.cells(self.rows[which], column, self.place(column, which))
        return super().spans(column, which)

    def tag_change(self, part: TaggedDocument, spell: Callable[[str | None], str]) -> CellChange:
        words = changed_words(part.document, part.tags)
        texts = mapped(Memo(spell).__getitem__, values_at(part.tags, words))
        return CellChange(self.tag, words, texts, self._locators[words, :2])

    def splices(
        self, changes: Iterable[CellChange], empty: str, new: int | None
    ) -> list[SpliceRun]:
        changes = list(changes)
        longer = np.zeros(len(self.rows), np.bool_)
        for change in changes:
            longer[change.rows] |= change.column > self.tag
        # With a cell after it, the tag would be read as part of the word.
        tags = self._locators[longer & self._mistyped, 0]
        mended = (tags - 1, tags, [self.grid.separator] * len(tags))
        return [mended, *super().splices(changes, empty, new)]


def whole_column(
    column: int, count: int, empty: str, rows: Offsets, texts: list[str]
) -> CellChange:
    """A new column has a cell in every row."""
    cells = np.full(count, empty, object)
    cells[rows] = np.array(texts, object)
    return CellChange(column, np.arange(count), list(cells.tolist()))
