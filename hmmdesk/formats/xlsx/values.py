"""The other columns of a workbook's sheets."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hmmdesk.formats.core.archive import Archive
from hmmdesk.formats.core.encoding import decoded
from hmmdesk.formats.core.layers import kind_of
from hmmdesk.formats.core.reader import Reading
from hmmdesk.formats.core.spans import Offsets
from hmmdesk.formats.core.values import EMPTY, Cells, Fields, WordValues, named_values
from hmmdesk.formats.tables.cell_grid import CellGrid
from hmmdesk.formats.tables.context_columns import column_line
from hmmdesk.formats.tables.read import inspect_table
from hmmdesk.formats.tables.roles import Roles
from hmmdesk.formats.tables.values import ColumnValues
from hmmdesk.formats.tables.word_rows import Rows
from hmmdesk.formats.xlsx.read import table_of
from hmmdesk.formats.xlsx.workbook import Workbook
from hmmdesk.progress import unwatched


@dataclass(frozen=True, eq=False)
class SheetTable:
    grid: CellGrid
    roles: Roles
    words: Offsets
    """Those of the document that are on this sheet."""
    names: list[str]
    """Up to the last column in use, so that a new one overwrites nothing."""
    heading_row: int
    """From 1, or 0 if there is none."""


class XlsxValues(ColumnValues):
    @cached_property
    def tables(self) -> dict[int, SheetTable]:
        source, name = self.document.source, self.document.name
        reading, tables = Reading(b"", name, source.options, (), unwatched), {}
        for sheet in Workbook(Archive(name, source.data)).sheets(unwatched):
            if len(words := np.flatnonzero(source.locators[:, 0] == sheet.index)):
                table = table_of(sheet.lines)
                grid, (rows, _, roles) = table.grid, inspect_table(reading, table)
                tag = int(source.locators[words[0], 2])
                names = list(roles.values[: max(roles.width, tag + 1)])
                names += map(str, range(len(names) + 1, int(grid.widths.max()) + 1))
                heading = np.flatnonzero(~grid.blank[: rows[0]])[-1] + 1 if roles.heading else 0
                tables[sheet.index] = SheetTable(grid, roles, words, names, int(heading))
        return tables

    def of_word(self) -> WordValues:
        locators = self.document.source.locators
        kept = {at: (t.roles, t.grid.body, t.grid.line_starts) for at, t in self.tables.items()}

        def fields(word: int) -> Fields:
            sheet, row = locators[word, :2].tolist()
            roles, body, starts = kept[sheet]
            values = decoded(body[starts[row - 1] : starts[row]]).split("\t") + [""] * roles.width
            return named_values(roles.values[: roles.width], values, (roles.word, roles.tag))

        return fields

    def names(self) -> list[str]:
        return list(dict.fromkeys(name for table in self.tables.values() for name in table.names))

    def plain_names(self) -> Iterable[str]:
        # Where the headings are known from reading the file, that spares unpacking it again.
        offered = self.document.columns if len(self.document.sheets) == 1 else ()
        others = [column.value for column in offered if not self.is_fixed(column.value)]
        telling = any(kind_of(name) or column_line(name) for name in others)
        return self.names() if telling or not offered else ()

    def read_cells(self, column: str) -> Cells:
        locators = self.document.source.locators
        cells = np.full(len(locators), EMPTY, object)
        for table in self.tables.values():
            if column in table.names:
                rows = Rows(table.grid, locators[table.words, 1] - 1)
                cells[table.words] = np.array(rows.cells(table.names.index(column)), object)
        return list(cells.tolist())
