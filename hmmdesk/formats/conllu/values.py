"""The names of a CoNLL file's columns, and what they hold for a word."""

import re
from functools import cached_property

from hmmdesk.formats.conllu.block import LINE, cells_of
from hmmdesk.formats.conllu.context import context_of
from hmmdesk.formats.conllu.read import OLD_NAMES, STANDARD, declared_columns
from hmmdesk.formats.core.context import SourceContext
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.encoding import decoded
from hmmdesk.formats.core.layers import MISC, without_misc
from hmmdesk.formats.core.spans import LINE_START, Memo, mapped
from hmmdesk.formats.core.values import Cells, Fields, SourceValues, WordValues, cell, named_values
from hmmdesk.formats.tables.cell_grid import split
from hmmdesk.formats.tables.word_rows import WordRows
from hmmdesk.progress import count_in_runs

_ONLY_IN_U = re.compile(rb"SpaceAfter=|%b(?:#|\d+[-.]\d+\s)" % LINE_START)
_PROJECTIVE_HEAD = re.compile(LINE_START + rb"\d+(?:(?:\t[^\t\r\n]*){7}\t|(?: +\S+){7} +)\d+\s")


def _is_conllx(document: Document, body: bytes) -> bool:
    """Whether the last two columns are PHEAD and PDEPREL, and there can be no ranges."""
    head = body[:200_000]
    if declared_columns(body) is not STANDARD or b"SpaceAfter=" in head:
        return False
    if _PROJECTIVE_HEAD.search(head):
        return True
    return not document.name.lower().endswith(".conllu") and not _ONLY_IN_U.search(head)


def column_names(document: Document, body: bytes) -> tuple[list[str], str, str]:
    """Those of all the columns, of the words' and of the tags'."""
    options = document.source.options
    renamed = {"deps": "phead", "misc": "pdeprel"} if _is_conllx(document, body) else {}
    given = [*declared_columns(body), options.word_column or "form", options.column or ""]
    *names, word, tag = (renamed.get(name, name) for name in given)
    return names, word, tag


class ConlluValues(SourceValues):
    """Each key in MISC counts as a column too, such as `misc:Gloss`."""

    def of_word(self) -> WordValues:
        source, body = self.document.source, self.text.body
        names, word_name, tag_name = column_names(self.document, body)
        own = [at for at, name in enumerate(names) if name in (word_name, tag_name)]
        headings = [name.upper() for name in names]

        def fields(word: int) -> Fields:
            tag = int(source.locators[word, 0])
            floor = max(0, tag - (1 << 16))
            start = max(body.rfind(b"\n", floor, tag) + 1, floor)
            line = LINE.match(body, max(start, body.rfind(b"\r", start, tag) + 1))
            values = cells_of(decoded(line[1]) if line else "", source.options.separator or "\t")
            return named_values(headings, values, own)

        return fields

    def context(self) -> SourceContext:
        return context_of(self.document, self.text.body)

    @cached_property
    def columns(self) -> list[str]:
        return declared_columns(self.text.body)

    @cached_property
    def rows(self) -> WordRows:
        grid = split(self.text.body, self.options.separator or "\t")
        word = self.columns.index(self.options.word_column or "form")
        return WordRows(self.document, grid, word, len(self.columns))

    @cached_property
    def has_misc(self) -> bool:
        """In CoNLL-X, the tenth column is something else."""
        projective = _PROJECTIVE_HEAD.search(self.text.body, 0, 200_000)
        return "misc" in self.columns and not (projective and self.columns is STANDARD)

    @cached_property
    def _keys(self) -> list[str]:
        cells = count_in_runs(self.cells("misc")) if self.has_misc else ()
        items = (item for misc in cells for item in (misc or "").split("|") if "=" in item)
        return list(dict.fromkeys(MISC + item.partition("=")[0] for item in items))

    def names(self) -> list[str]:
        return [*self.columns, *self._keys]

    def named(self, name: str) -> str | None:
        usual = OLD_NAMES.get(name.lower(), name.lower())
        if usual in self.columns:
            return usual
        if name.isdecimal():
            return {str(at): column for at, column in enumerate(self.columns, 1)}.get(name)
        key = MISC + without_misc(name)
        alike = (other for other in self._keys if other.lower() == key.lower())
        return key if key in self._keys else next(alike, None)

    def is_fixed(self, column: str) -> bool:
        return column in ("id", "form") or super().is_fixed(column)

    def is_structure(self, column: str) -> bool:
        return column in ("head", "deps", "misc") or column.startswith(f"{MISC}Space")

    def read_cells(self, column: str) -> Cells:
        if column in self.columns:
            return self.rows.cells(self.columns.index(column))
        opening = without_misc(column) + "="

        def value(misc: str | None) -> str | None:
            items = (item for item in (misc or "").split("|") if item.startswith(opening))
            return cell(next(items, "").removeprefix(opening))

        return mapped(Memo(value).__getitem__, self.cells("misc"))
