"""Rewriting the rows of a workbook. A replacement's span counts rows as extents do."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from hmmdesk.formats.core.archive import Archive
from hmmdesk.formats.core.document import Document, Source
from hmmdesk.formats.core.reader import Reading
from hmmdesk.formats.core.rewriting.passages import EditedPassage, SentenceRun, sample_of
from hmmdesk.formats.core.rewriting.replacement import (
    Obstacle,
    SpanReplacement,
    irregular,
    quoted,
    unmarked,
)
from hmmdesk.formats.core.rewriting.unused_ids import UnusedIds
from hmmdesk.formats.core.spans import Memo, Offsets, clean_word
from hmmdesk.formats.tables.read import inspect_table
from hmmdesk.formats.tables.rewriting.new_rows import rewritten_rows
from hmmdesk.formats.tables.rewriting.table_layout import layout_of
from hmmdesk.formats.xlsx import sheet_xml
from hmmdesk.formats.xlsx.read import table_of
from hmmdesk.formats.xlsx.workbook import Workbook
from hmmdesk.formats.xlsx.worksheet import MAX_ROWS, Sheet, pieces_of, read_rows, read_sheet
from hmmdesk.progress import Progress, stage, step, unwatched
from hmmdesk.translation import tr

_NAMED_RANGE = re.compile(rb"""<(?:\w+:)?definedName\s(?![^>]*name=["']_xlnm\.)""")


class XlsxRewriter:
    def __init__(self, document: Document, trial: bool) -> None:
        self._document = document
        self._book = Workbook(Archive(document.name, document.source.data))
        sheets = {path for _, path, _ in self._book.parts}
        # Reading needed only some parts, but all must be whole for them to be packed again.
        for part in set(self._book.archive.parts) - sheets:
            self._book.archive.read(part)
        self._sheets = Memo[int, _SheetRewriter](
            lambda at: _SheetRewriter(document, self._book, at, trial)
        )

    def rewrite(self, passage: EditedPassage) -> SpanReplacement:
        first, *others = self._document.source.locators[passage.old.word_span, 0].tolist()
        if others and others[-1] != first:
            raise Obstacle(tr("These sentences are on different sheets."))
        return self._sheets[first].rewrite(passage)

    def source_with(self, replacements: list[SpanReplacement], progress: Progress) -> Source:
        source = self._document.source
        locators, extents = source.locators.copy(), source.extents.copy()
        parts = {}
        for done, (index, sheet) in enumerate(self._sheets.items()):
            own = [
                replacement
                for replacement in replacements
                if replacement.start // MAX_ROWS == index
            ]
            share = step(stage(progress, 0, 0.8), done, len(self._sheets))
            parts[self._book.parts[index][1]] = sheet.xml_with(own, share)
            words, sentences = locators[:, 0] == index, extents[:, 0] // MAX_ROWS == index
            locators[words, 1] = sheet.moved(locators[words, 1])
            firsts = extents[sentences, :1] % MAX_ROWS + 1
            extents[sentences] += sheet.moved(firsts) - firsts
        data = self._book.archive.with_parts(parts, stage(progress, 0.8, 1))
        return replace(source, data=data, locators=locators, extents=extents)


class _SheetRewriter:
    """Rows are numbered from 1 here, as in the XML."""

    def __init__(self, document: Document, book: Workbook, index: int, trial: bool) -> None:
        self._locators, self._book, self._index = document.source.locators, book, index
        self._xml = book.archive.xml(book.parts[index][1])
        self._values = book.values(unwatched)
        sheets = document.source.extents[:, 0] // MAX_ROWS
        sample = sample_of(document, *np.searchsorted(sheets, [index, index + 1]).tolist())
        rows = self._rows(sample)
        self._first_row = rows[0]
        lines = read_rows(self._values, self._slice(1, rows[-1]), 0)
        reading = Reading(b"", document.name, document.source.options, (), unwatched)
        self._roles = inspect_table(reading, table_of(lines))[2]
        sentences = [[self._cells(lines[rows[at] - 1]) for at in s] for s in sample.sentences]
        self._layout = layout_of(self._roles, sentences)
        gaps = Counter(rows[s.start] - rows[s.start - 1] - 1 for s in sample.sentences[1:])
        numbered = self._roles.sentence is not None or self._roles.counter is not None
        self._marked = numbered or not gaps[0]
        self._break = gaps.most_common(1)[0][0] if gaps else int(not numbered)
        self._labels = UnusedIds(self._source_labels, trial)
        self._ends: list[int] = []
        self._shifts = [0]
        """How far the rows from each of those ends have moved, after a 0 for the first ones."""

    def _rows(self, run: SentenceRun) -> list[int]:
        rows: list[int] = self._locators[run.word_span, 1].tolist()
        return rows

    def _slice(self, first: int, last: int) -> bytes:
        xml = self._xml
        return xml[sheet_xml.row_offset(xml, first) : sheet_xml.row_offset(xml, last + 1)]

    def _cells(self, line: str) -> list[str]:
        cells = [*map(clean_word, line.split("\t")[: self._roles.width])]
        return cells + [""] * (self._roles.width - len(cells))

    def _source_labels(self) -> Iterator[str]:
        sheet, column = Sheet("", self._index), self._roles.sentence or 0
        read_sheet(self._values, self._xml, sheet, unwatched)
        for line in sheet.lines:
            yield from line.split("\t")[column : column + 1]

    def moved(self, rows: Offsets) -> Offsets:
        moved: Offsets = rows + np.array(self._shifts)[np.searchsorted(self._ends, rows, "right")]
        return np.minimum(moved, MAX_ROWS)

    def rewrite(self, passage: EditedPassage) -> SpanReplacement:
        rows, old, new = self._rows(passage.old), passage.old, passage.new
        xml = self._slice(rows[0], rows[-1])
        lines = dict(enumerate(read_rows(self._values, xml, rows[0] - 1), rows[0]))
        values = [self._cells(lines.pop(row)) for row in rows]
        elements = sheet_xml.rows_in(xml)
        if not passage.same_places:
            if other := next((line for line in lines.values() if line.strip()), None):
                raise irregular(" ".join(other.split()))
            if not passage.same_bounds and not self._marked:
                raise unmarked()
            if self._tie:
                raise Obstacle(
                    tr(
                        "Rows cannot be added to or taken from a workbook with {feature}.",
                        feature=self._tie,
                    )
                )
        base = self._index * MAX_ROWS - 1
        replacement = SpanReplacement(base + rows[0], base + rows[-1] + 1)
        number = opened = rows[0] + self._shifts[-1]
        _, _, column, heading = self._locators[old.first_word].tolist()
        for word, now in enumerate(rewritten_rows(passage, self._layout, values, self._labels)):
            opened = number if new.opens(word) else opened
            pairs = enumerate(zip(values[now.model], now.values, strict=True))
            changes = {at: value for at, (was, value) in pairs if value != was}
            replacement.body += sheet_xml.changed_row(elements[rows[now.model]], number, changes)
            replacement.locate(now.donor, self._index, number, column, heading)
            number += 1
            if new.closes(word):
                replacement.extents.append((base + opened, base + number))
            if word + 1 == len(new.words):
                break
            change = passage.change_of_new[word]
            after = change.old.stop
            if word != change.new[-1] or new.closes(word) != old.opens(after):
                number += self._break * new.closes(word)
                continue
            for row in range(rows[after - 1] + 1, rows[after]):
                if row in elements:
                    replacement.body += sheet_xml.moved_rows(elements[row][0], number - row)
                number += 1
        self._ends.append(rows[-1] + 1)
        self._shifts.append(number - rows[-1] - 1)
        if self._shifts[-1] > 0 and self._slice(MAX_ROWS + 1 - self._shifts[-1], MAX_ROWS):
            raise Obstacle(
                tr("The sheet {sheet} is full.", sheet=quoted(self._book.parts[self._index][0]))
            )
        return replacement

    @cached_property
    def _tie(self) -> str | None:
        book, xml = self._book, self._xml
        end = sheet_xml.row_offset(xml, MAX_ROWS + 1)
        if own := sheet_xml.what_ties_rows(xml, end, self._first_row):
            return own
        if _NAMED_RANGE.search(book.archive.xml(book.main)):
            return tr("named ranges")
        if any("/charts/" in part or "/pivot" in part for part in book.archive.parts):
            return tr("charts or pivot tables")
        others = (path for at, (_, path, _) in enumerate(book.parts) if at != self._index)
        return (
            tr("formulas")
            if any(map(sheet_xml.has_formulas, map(book.archive.xml, others)))
            else None
        )

    def xml_with(self, replacements: list[SpanReplacement], progress: Progress) -> bytearray:
        xml = self._xml
        kept_from, end = sheet_xml.row_offset(xml, 1), sheet_xml.row_offset(xml, MAX_ROWS + 1)
        rewritten = bytearray(sheet_xml.moved_ranges(xml[:kept_from], self.moved))
        for replacement, shift in zip([*replacements, None], self._shifts, strict=True):
            stop = (
                sheet_xml.row_offset(xml, replacement.start % MAX_ROWS + 1) if replacement else end
            )
            for piece in pieces_of(xml, kept_from, stop):
                progress(min(1, len(rewritten) / len(xml)))
                rewritten += sheet_xml.moved_rows(piece, shift)
            if replacement:
                rewritten += replacement.body
                kept_from = sheet_xml.row_offset(xml, (replacement.end - 1) % MAX_ROWS + 2)
        rewritten += sheet_xml.moved_ranges(xml[end:], self.moved)
        return rewritten
