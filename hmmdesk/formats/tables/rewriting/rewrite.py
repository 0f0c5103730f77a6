"""Rewriting sentences of tables in text files: columns, vertical files, CSV and TSV."""

from collections.abc import Iterator
from itertools import islice, pairwise

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.encoding import encoded
from hmmdesk.formats.core.rewriting.passages import EditedPassage
from hmmdesk.formats.core.rewriting.replacement import (
    Obstacle,
    SpanReplacement,
    irregular,
    misread,
    quoted,
)
from hmmdesk.formats.core.rewriting.unused_ids import UnusedIds
from hmmdesk.formats.tables.dialect import Dialect
from hmmdesk.formats.tables.rewriting.gaps import Gaps
from hmmdesk.formats.tables.rewriting.new_rows import NewRow, rewritten_rows
from hmmdesk.formats.tables.rewriting.table_layout import layout_of
from hmmdesk.formats.tables.rewriting.text_comments import TextComments
from hmmdesk.formats.tables.text_table import RowSpan, TextTable
from hmmdesk.translation import tr

_NOT_ALWAYS_WORDS = ("#", "%%", "<", "-DOCSTART", "EOS")


class TableRewriter:
    def __init__(
        self, dialect: type[Dialect], document: Document, body: bytes, trial: bool
    ) -> None:
        self._table = table = TextTable(dialect, document, body)
        sample = table.word_rows(0, 0, table.sample.words)
        sentences = [[table.values(sample[at]) for at in words] for words in table.sample.sentences]
        self._layout = layout_of(table.roles, sentences)
        self._gaps = Gaps(table, self._layout, sample, trial)
        self._comments = TextComments(body, trial)
        self._labels = UnusedIds(self._source_labels, trial)

    def _source_labels(self) -> Iterator[str]:
        table, column = self._table, self._table.roles.sentence or 0
        for start in table.source.extents[:, 0].tolist():
            for cell in islice(table.cells_at(start), column, column + 1):
                yield table.value(cell.span(1))

    def rewrite(self, passage: EditedPassage) -> SpanReplacement:
        table, old, new = self._table, passage.old, passage.new
        rows = table.word_rows(old.first_sentence, old.first_word, old.words)
        values = list(map(table.values, rows))
        self._check_numbered(passage, rows)
        locators = table.source.locators[old.word_span].tolist()
        start, comments = self._comments.rewritten(passage, rows[0].start)
        replacement = SpanReplacement(start, rows[-1].after)
        opened = replacement.start
        for word, now in enumerate(rewritten_rows(passage, self._layout, values, self._labels)):
            row, (start, end, missing) = rows[now.model], locators[now.model]
            if new.opens(word):
                replacement.add(comments[new.sentence_of[word]])
                opened = replacement.position
            if now.donor is not None and now.values == values[now.model]:
                replacement.add(table.text(row.start, start))
                replacement.add_tag(table.text(start, end), now.donor, missing)
                replacement.add(table.text(end, row.end))
            elif values[now.model][table.roles.word] != old.words[now.model]:
                raise irregular(old.words[now.model])
            else:
                self._add_row(replacement, row, values[now.model], now)
            eol = table.text(row.end, row.after) or self._gaps.eol
            replacement.add(eol)
            if new.closes(word):
                replacement.close_sentence(opened)
            if word + 1 < len(new.words):
                replacement.add(self._gap_after(passage, rows, word))
            else:
                replacement.end_like(table.body, eol)
        for change in passage.changes:
            for word in change.old[1:]:
                self._gaps.check_empty(self._gap_before(passage, rows, word, opens=False))
        return replacement

    def _check_numbered(self, passage: EditedPassage, rows: list[RowSpan]) -> None:
        """Ranges and empty nodes in a table have numbers of their own."""
        if passage.same_places or not self._layout.counters:
            return
        for before, after in pairwise(rows):
            for line in self._table.text(before.after, after.start).splitlines():
                if line.strip()[:1] not in "<#" and any(map(str.isdigit, line)):
                    raise Obstacle(
                        tr(
                            "The row {line} cannot be renumbered.",
                            line=quoted(" ".join(line.split())),
                        )
                    )

    def _gap_before(
        self, passage: EditedPassage, rows: list[RowSpan], word: int, opens: bool
    ) -> str:
        """What stands before a source word, once a sentence `opens` there or does not."""
        span = rows[word - 1].after, rows[word].start
        if opens == passage.old.opens(word):
            return self._table.text(*span)
        return self._gaps.split(*span) if opens else self._gaps.join(*span)

    def _gap_after(self, passage: EditedPassage, rows: list[RowSpan], word: int) -> str:
        change, closes = passage.change_of_new[word], passage.new.closes(word)
        if word == change.new[-1]:
            gap = self._gap_before(passage, rows, change.old.stop, closes)
        else:
            start = rows[change.old.start].start
            gap = self._gaps.split(start, start) if closes else ""
        return self._gaps.spaced(gap, passage.new.spaces[word])

    def _add_row(
        self, replacement: SpanReplacement, row: RowSpan, old: list[str], new: NewRow
    ) -> None:
        table, tag = self._table, self._table.roles.tag
        cells = [table.text(*cell) for cell in row.cells]
        edges = [row.start, *(edge for cell in row.cells for edge in cell), row.end]
        gaps = [table.text(*span) for span in zip(edges[0::2], edges[1::2], strict=True)]
        if new.donor is None:
            del cells[len(old) :], gaps[len(old) : -1]
        for column, (before, now) in enumerate(zip(old, new.values, strict=True)):
            while now != before and column >= len(cells):
                cells.append(table.dialect.spell("", ""))
                gaps.insert(-1, table.separator)
            if now != before:
                cells[column] = table.dialect.spell(now, cells[column])
        if new.donor is None and len(old) <= tag < len(row.cells):
            cells, gaps = cells[:tag], [*gaps[:tag], gaps[-1]]
        begun = len(replacement.body)
        for column, (gap, cell) in enumerate(zip(gaps, cells, strict=False)):
            replacement.add(gap)
            if column == tag:
                replacement.add_tag(cell, new.donor)
            else:
                replacement.add(cell)
        replacement.add(gaps[-1] * (table.separator != " "))
        if tag >= len(cells):
            replacement.add_tag("", None, tag + 1 - len(cells))
        replacement.add(gaps[-1] * (table.separator == " "))
        self._check_row(bytes(replacement.body[begun:]), new.values[table.roles.word])

    def _check_row(self, line: bytes, word: str) -> None:
        """Whether a row is a comment or a mark depends on the rows around it, so it is tried."""
        if line.lstrip().startswith(tuple(map(encoded, _NOT_ALWAYS_WORDS))):
            trial = self._table.dialect.table_of(self._table.head.rstrip(b"\r\n") + b"\n" + line)
            if trial.ignored[-1] or trial.breaks[-1]:
                raise misread(word)
