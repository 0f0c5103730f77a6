"""A table with a sentence a row. `tables.sentence_rows` reads the rows, in any kind of file."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats.core.archive import Archive
from hmmdesk.formats.core.context import SourceContext
from hmmdesk.formats.core.context_lines import ContextLines, are_running_numbers
from hmmdesk.formats.core.context_names import REFERENCE
from hmmdesk.formats.core.format import Format, LossRules
from hmmdesk.formats.core.reader import Found, Reading
from hmmdesk.formats.core.spans import edges_of
from hmmdesk.formats.core.values import SourceValues
from hmmdesk.formats.delimited import read as delimited
from hmmdesk.formats.tables.context_columns import add_column, column_line
from hmmdesk.formats.tables.read import SourceTable, inspect_table
from hmmdesk.formats.tables.roles import SENTENCE_ROWS
from hmmdesk.formats.xlsx import read as xlsx
from hmmdesk.formats.xlsx.workbook import Workbook
from hmmdesk.progress import unwatched
from hmmdesk.translation import tr


def read(reading: Reading) -> Found:
    """A table is found to hold sentences only while it is read as a table of words."""
    separator = reading.options.separator
    name = "csv" if (separator != "\t" if separator else reading.detect() == "csv") else "tsv"
    found = reading.read_as(name)
    return replace(found, format=found.format or name)


class _RowValues(SourceValues):
    def context(self) -> SourceContext:
        for table in self._tables():
            with suppress(FileError):
                if context := self._context_in(table):
                    return context
        return super().context()

    def _tables(self) -> Iterator[SourceTable]:
        """The options do not say which of a workbook's sheets was read."""
        if self.options.separator:
            yield delimited.table_of(self.text.body, self.options.separator)
        else:
            book = Workbook(Archive(self.document.name, self.document.source.data))
            yield from (xlsx.table_of(sheet.lines) for sheet in book.sheets(unwatched))

    def _context_in(self, table: SourceTable) -> SourceContext | None:
        """`None` if the words did not come from that table."""
        document = self.document
        rows, _, roles = inspect_table(Reading(b"", "", self.options, (), unwatched), table)
        texts, firsts = table.column(rows, roles.word), edges_of(document.lengths)[:-1]
        # A locator is the row's line, or else a place in the texts as `read_cells` joined them.
        if self.options.column:
            starts = table.grid.numbers[rows]
        else:
            in_bytes = document.source.locators.shape[1] > 1
            starts = np.cumsum([0, *(len(t.encode() if in_bytes else t) + 1 for t in texts[:-1])])
        own = starts.searchsorted(document.source.locators[firsts, 0], "right") - 1
        if not all(document.words[firsts[at]] in texts[own[at]] for at in (0, -1)):
            return None
        lines = ContextLines(document.lengths)
        for at, name in enumerate(roles.heading):
            line = REFERENCE if name.lower() == "id" else column_line(name)
            if line and at != roles.word:
                cells = table.column(rows, at)
                if line != REFERENCE or not are_running_numbers(cells):
                    add_column(lines, line, [cells[row] for row in own.data])
        return lines.context()


FORMAT = Format(
    SENTENCE_ROWS,
    tr("Table with a sentence a row"),
    (".csv", ".tsv", ".xlsx"),
    read,
    values=_RowValues,
    losses=LossRules(only_in_source=lambda *_: tr("rows and other columns")),
    sample=lambda words, _: f"id,text\n1,{' '.join(words)}\n".encode(),
    running_text=True,
)
