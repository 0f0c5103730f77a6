"""How the cells of CSV and TSV are written when rows are rewritten."""

from hmmdesk.formats.core.rewriting.replacement import misread
from hmmdesk.formats.delimited.read import cell_reader, table_of
from hmmdesk.formats.tables.dialect import Dialect
from hmmdesk.formats.tables.formula_guard import guard, has_own_heading
from hmmdesk.formats.tables.quoting import quote, quoted_cell, quotes, unquote
from hmmdesk.formats.tables.read import SourceTable


class TsvDialect(Dialect):
    def __init__(self, body: bytes, separator: str) -> None:
        super().__init__(body, separator)
        self._quoting = quotes(body, separator)
        self._guarded = has_own_heading(body)
        self._value = cell_reader(body, separator)
        self._layer_value = cell_reader(body, separator, tags=True)

    def table_of(self, body: bytes) -> SourceTable:
        return table_of(body, self.separator)

    def quoted_cell(self) -> bytes | None:
        return quoted_cell(self.separator) if self._quoting else None

    def value(self, cell: str) -> str:
        return self._value(cell)

    def layer_value(self, cell: str) -> str:
        return self._layer_value(cell)

    def spell(self, value: str, model: str) -> str:
        cell = guard(value) if self._guarded else value
        if not self._quoting:
            if unquote(cell) != cell:
                raise misread(value)
            return cell
        cell = quote(cell, self.separator)
        return f'"{cell}"' if unquote(model) != model and cell[:1] != '"' else cell


class CsvDialect(TsvDialect):
    def empty_row(self, width: int) -> str:
        return self.separator * (width - 1)
