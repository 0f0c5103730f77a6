"""Writing tags and layers into the cells of an existing workbook.

Loading and saving with openpyxl would drop the charts, pictures and rich text of a person's
workbook, so only the cells are replaced. Every cell is written as text, never as a formula.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce

import numpy as np

from hmmdesk.formats.core.archive import Archive
from hmmdesk.formats.core.document import TaggedDocument
from hmmdesk.formats.core.layers import Layer
from hmmdesk.formats.core.patching import Tags, Unwritable, checked_changes, refusal, values_at
from hmmdesk.formats.core.spans import BATCH, Memo, Offsets
from hmmdesk.formats.tables.headings import NEW_COLUMN
from hmmdesk.formats.tables.patch import columns_for
from hmmdesk.formats.xlsx.values import XlsxValues
from hmmdesk.formats.xlsx.workbook import Workbook
from hmmdesk.formats.xlsx.worksheet import MAX_ROWS, column_index, pieces_of
from hmmdesk.formats.xlsx.write import cell_end, column_letters
from hmmdesk.progress import Progress, step
from hmmdesk.translation import tr

ROW = re.compile(
    rb"<(\w+:)?row(\s[^>]*?)?(?:/>|>((?:[^<]++|<(?!/(?:\w+:)?row>))*+)</(?:\w+:)?row>)", re.DOTALL
)
CELL = re.compile(rb"<(?:\w+:)?c(\s[^>]*?)?(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
REFERENCE = re.compile(rb"""\sr\s*=\s*["'](\w+)""")
STYLE = re.compile(rb"""\ss\s*=\s*["']\d+["']""")
FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/][^>]*")
_DIMENSION = re.compile(rb"""(<(?:\w+:)?dimension ref=["']\w+:)([A-Z]+)""")
_MERGED = re.compile(
    rb"""mergeCell\s[^>]*?ref\s*=\s*["'](([A-Z]+)([0-9]{1,7}):([A-Z]+)([0-9]{1,7}))"""
)


@dataclass(frozen=True)
class _Column:
    index: int
    cells: dict[int, str | None]
    """By row."""
    layer: Layer | None = None


def patch(part: TaggedDocument, progress: Progress) -> bytes:
    document = part.document
    sheets: dict[int, list[_Column]] = {}
    for sheet, column in _columns(part):
        sheets.setdefault(sheet, []).append(column)
    if not sheets:
        return document.source.data
    book = Workbook(Archive(document.name, document.source.data))
    parts: dict[str, bytes | bytearray | None] = {}
    lost_formula = False
    for index, (sheet, columns) in enumerate(sheets.items()):
        title, path, _ = book.parts[sheet]
        columns.sort(key=lambda column: column.index)
        patchers = [_ColumnPatcher(document.name, title, column) for column in columns]
        share = step(progress, index, len(sheets))
        parts[path] = _patched_sheet(book.archive.xml(path), patchers, share)
        lost_formula |= any(patcher.lost_formula for patcher in patchers)
    if lost_formula and (chain := book.part("calcChain")):
        # Excel calls a workbook damaged if this list names a cell without a formula.
        parts[chain] = None
        for path in book.archive.parts:
            if path == "[Content_Types].xml" or path.endswith("workbook.xml.rels"):
                parts[path] = re.sub(rb"<[^<>]*calcChain[^<>]*/>", b"", book.archive.xml(path))
    return book.archive.with_parts(parts, progress)


def _columns(part: TaggedDocument) -> Iterator[tuple[int, _Column]]:
    """The new cells, with their sheets."""
    values, locators = XlsxValues(part.document), part.document.source.locators

    def cells(sheet: int, words: Offsets, news: Tags) -> dict[int, str | None]:
        own, found = np.flatnonzero(locators[words, 0] == sheet), dict[int, str | None]()
        for batch in np.split(own, range(BATCH, len(own), BATCH)):
            texts = [new or None for new in values_at(news, batch)]
            found.update(zip(locators[words[batch], 1].tolist(), texts, strict=True))
        return found

    changed = checked_changes(part.document, part.tags)
    tags, changes = values_at(part.tags, changed), values.changes(part.layers)
    firsts = np.unique(locators[:, 0], return_index=True)[1]
    for sheet, _, tag, tag_heading in locators[firsts].tolist():
        added = False
        if changes:
            table = values.tables[sheet]
            for change, index in columns_for(values, changes, table.names).items():
                news = cells(sheet, change.words, change.values)
                if index >= len(table.names):
                    news[table.heading_row], added = change.layer.heading, True
                yield sheet, _Column(index, news, change.layer)
        if (news := cells(sheet, changed, tags)) or added:
            yield sheet, _Column(tag, news | {tag_heading: NEW_COLUMN})


def _patched_sheet(xml: bytes, patchers: list["_ColumnPatcher"], progress: Progress) -> bytearray:
    def widen(size: re.Match[bytes]) -> bytes:
        last = max(patchers[-1].column, column_index(size[2].decode()))
        return size[1] + column_letters(last).encode()

    for patcher in patchers:
        patcher.check_merged(xml)
    first = ROW.search(xml)
    start = first.start() if first else len(xml)
    patched = bytearray(_DIMENSION.sub(widen, xml[:start]))
    for piece in pieces_of(xml, start, len(xml)):
        progress(start / len(xml))
        start += len(piece)
        # Cells are found by their references, which no column's changes move.
        patched += reduce(lambda rows, patcher: patcher.apply(rows), patchers, piece)
    return patched


def _usual_patterns(column: int) -> tuple[re.Pattern[bytes], re.Pattern[bytes]]:
    """A cell of that column, and the end of a row that stops short of it. Each gives the row."""
    own = column_letters(column).encode()
    before = "|".join(map(column_letters, range(column))).encode() or b"(?!)"
    rest = rb"[^<>/]*+(?:/>|>[^<]*+(?:<(?!/c>)[^<]*+)*+</c>)"
    return (
        re.compile(rb'(<c r="%b([0-9]+)"( s="[0-9]+"|(?![^<>]* s=))%b)' % (own, rest)),
        re.compile(rb'(<c r="(?:%b)([0-9]+)"()%b)(?=</row>)' % (before, rest)),
    )


class _ColumnPatcher:
    """Sets cells of one column in a sheet's XML, which has been read as well-formed."""

    def __init__(self, name: str, sheet: str, column: _Column) -> None:
        self._name, self._sheet = name, sheet
        self.column, self._cells, self._layer = column.index, column.cells, column.layer
        self._letters = column_letters(self.column)
        self._columns = Memo[bytes, int](lambda letters: column_index(letters.decode()))
        self._ends = Memo[tuple[str | None, str], str](lambda key: cell_end(*key))
        self._usual_ends = Memo[str | None, bytes](lambda tag: cell_end(tag).encode())
        self._cell, self._short_row = _usual_patterns(self.column)
        self._number = 0
        self.lost_formula = False

    def apply(self, piece: bytes) -> bytes:
        """It is given the sheet's rows in order, some at a time."""
        return self._usual_rows(piece) or ROW.sub(self._row, piece)

    def _usual_rows(self, piece: bytes) -> bytes | None:
        """The patched rows, if all are as spreadsheet programs write them, and have no formula.

        Without this path, a sheet of a million words takes three to five times as long to export.
        """
        present = b'<c r="%b' % self._letters.encode() in piece
        parts = (self._cell if present else self._short_row).split(piece)
        filled = piece.count(b"</c></row>") + piece.count(b"/></row>")
        if not 0 < len(parts) // 4 == filled or b"<f" in piece:
            return None
        numbers = list(map(int, parts[2::4]))
        cells, ends = self._cells, self._usual_ends
        new = b'<c r="%b%%d"%%b%%b' % self._letters.encode()
        parts[1::4] = [
            (b"" if present else old) + new % (row, style, ends[cells[row]])
            if row in cells
            else old
            for row, old, style in zip(numbers, parts[1::4], parts[3::4], strict=True)
        ]
        parts[2::4] = parts[3::4] = [b""] * len(numbers)
        self._number = numbers[-1]
        return b"".join(parts)

    def _row(self, row: re.Match[bytes]) -> bytes:
        reference = REFERENCE.search(row[2] or b"")
        stated = int(reference[1]) if reference and reference[1].isdigit() else 0
        self._number = max(stated, self._number + 1)
        if self._number not in self._cells or not row[3]:
            return row[0]
        xml, column = row.string, -1
        start = end = row.start(3)
        style = ""
        for cell in CELL.finditer(xml, *row.span(3)):
            reference = REFERENCE.search(cell[1] or b"")
            column = self._columns[reference[1].rstrip(b"0123456789")] if reference else column + 1
            if column > self.column:
                break
            start = end = cell.end()
            if column == self.column:
                start = cell.start()
                style = kept[0].decode() if (kept := STYLE.search(cell[1] or b"")) else ""
                self._check_formula(cell[2] or b"")
                break
        prefix = (row[1] or b"").decode()
        opening = f'<{prefix}c r="{self._letters}{self._number}"{style}'
        new = opening + self._ends[self._cells[self._number], prefix]
        return xml[row.start() : start] + new.encode() + xml[end : row.end()]

    def check_merged(self, xml: bytes) -> None:
        """Merged cells show one value, so a tag there is hidden or seems to be other words' too."""
        for merged in _MERGED.finditer(xml, max(0, xml.rfind(b"sheetData>"))):
            if not self._columns[merged[2]] <= self.column <= self._columns[merged[4]]:
                continue
            for row in range(int(merged[3]), min(int(merged[5]), MAX_ROWS) + 1):
                if tag := self._cells.get(row):
                    reason = tr(
                        "cell {cell} of the sheet '{sheet}' is one of the merged cells {cells}",
                        cell=f"{self._letters}{row}",
                        sheet=self._sheet,
                        cells=merged[1].decode(),
                    )
                    raise refusal(self._name, tag, reason, self._layer)

    def _check_formula(self, content: bytes) -> None:
        formula = FORMULA.search(content)
        self.lost_formula |= formula is not None
        if formula and b"ref=" in formula[0]:
            raise Unwritable(
                self._name,
                tr(
                    "cell {cell} holds a formula that other cells share, so its tag cannot be "
                    "changed",
                    cell=f"{self._letters}{self._number}",
                ),
            )
