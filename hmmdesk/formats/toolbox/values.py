"""The other aligned lines of a Toolbox text, and what its records say beside them."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import groupby, pairwise

import numpy as np

from hmmdesk.formats.core.context import ContextKind, ContextLine, Group, SourceContext, clock
from hmmdesk.formats.core.context_names import FAULT, REFERENCE
from hmmdesk.formats.core.document import Document, Unit
from hmmdesk.formats.core.layers import (
    MORPHEME_GLOSS,
    MORPHEME_TAG,
    MORPHEMES,
    LayerKind,
    strung_together,
)
from hmmdesk.formats.core.spans import Memo, clean_word, edges_of
from hmmdesk.formats.core.values import EMPTY, Cells, Fields, SourceValues, WordValues
from hmmdesk.formats.toolbox.alignment import Line
from hmmdesk.formats.toolbox.blocks import Block, records
from hmmdesk.formats.toolbox.fields import (
    Field,
    context_kind,
    fields_in,
    is_bookkeeping,
    is_boundary,
    layer_kind,
    value_of,
)
from hmmdesk.formats.toolbox.layout import Layout, Markers
from hmmdesk.translation import tr

_ON_SCREEN = 256
_MOMENT = re.compile(r"(?:(?:(\d{1,3}):)?(\d{1,3}):)?(\d{1,9}(?:\.\d+)?)")


class ToolboxValues(SourceValues):
    """A column is a marker without its backslash."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._values = Memo(value_of)

    @cached_property
    def markers(self) -> Markers:
        body = self.text.body
        return Markers(list(fields_in(body, 0, len(body))), self.text.codec)

    @cached_property
    def layout(self) -> Layout:
        layout = self.markers.layout(self.options)
        assert layout is not None, "the stored options name the words' marker"
        return layout

    def block(self, start: int, end: int) -> Block:
        return Block(fields_in(self.text.body, start, end), self.layout)

    @cached_property
    def block_edges(self) -> list[int]:
        """The first word of each block, and the number of words."""
        starts = self.document.source.locators[:, 0]
        return [*np.flatnonzero(np.diff(starts, prepend=-1)).tolist(), len(starts)]

    @cached_property
    def _strung(self) -> dict[str, str]:
        """The marker of each column that strings a word's morphemes together."""
        layout = self.layout
        if layout.unit is Unit.MORPHEMES or layout.morphemes is None:
            return {}
        below = [name for name, unit in layout.lines.items() if unit is Unit.MORPHEMES]
        found = {MORPHEMES: layout.morphemes}
        for name in below:
            if name == layout.tags.get(Unit.MORPHEMES):
                found[MORPHEME_TAG] = name
            elif layer_kind(name) is LayerKind.GLOSS:
                found[MORPHEME_GLOSS + f":{name}" * (MORPHEME_GLOSS in found)] = name
        return found

    def names(self) -> list[str]:
        own = [name for name, unit in self.layout.lines.items() if unit is self.layout.unit]
        return [*own, *self._strung]

    def headings(self) -> list[str]:
        return [name for name in self.names() if not self.is_fixed(name)]

    def is_fixed(self, column: str) -> bool:
        return column in (self.layout.forms, self.tag_column())

    def is_read_only(self, column: str) -> bool:
        return column in self._strung

    def kind_in(self, column: str) -> LayerKind | None:
        if self.is_fixed(column) or self.is_read_only(column):
            return None
        return super().kind_in(column) or layer_kind(column)

    def _column(self, block: Block, name: str) -> dict[int, str | None]:
        cells = block.cells(self._strung.get(name, name))
        if cells is None or (name in self._strung and not block.parse.matched):
            return {}
        if name not in self._strung:
            return dict(enumerate(map(self._values.__getitem__, cells)))
        forms, found = block.parse.columns.forms, dict[int, str | None]()
        for word, parts in enumerate(block.morphemes):
            # A boundary that stands alone says whether a clitic follows.
            marked = [
                forms[at - 1] * (at > 0 and is_boundary(forms[at - 1])) + form
                for at, form in parts.items()
            ]
            found[word] = strung_together(marked, [self._values[cells[at]] or "" for at in parts])
        return found

    def read_cells(self, column: str) -> Cells:
        cells: Cells = []
        locators = self.document.source.locators
        for first, stop in pairwise(self.block_edges):
            found = self._column(self.block(*locators[first, :2].tolist()), column)
            cells += [found.get(at) or EMPTY for at in locators[first:stop, 2].tolist()]
        return cells

    def of_word(self) -> WordValues:
        locators, headings = self.document.source.locators, self.headings()

        @lru_cache(_ON_SCREEN)
        def columns(start: int, end: int) -> dict[str, dict[int, str | None]]:
            block = self.block(start, end)
            return {name: self._column(block, name) for name in headings}

        def fields(word: int) -> Fields:
            start, end, at, _ = locators[word].tolist()
            return {name: found.get(at) or "" for name, found in columns(start, end).items()}

        return fields

    def context(self) -> SourceContext:
        starts = self.document.source.locators[edges_of(self.document.lengths)[:-1], 0].tolist()
        wanted, lines = set(starts), Memo(self._line_for)
        said, found, text_lines = dict[ContextLine, str](), {}, dict[int, Field]()
        for record in records(self.markers.fields, self.layout):
            for field in record.free:
                if field.value and (line := lines[field.marker]):
                    said[line] = _joined(said.get(line), field, line.kind)
            for block in record.blocks:
                text_lines.update(
                    (block[0].start, one) for one in block if one.marker == self.layout.words
                )
                if self._is_unaligned(block):
                    said[FAULT] = tr(
                        "Its line \\{marker} cannot be aligned, so changes there are not written "
                        "back into Toolbox.",
                        marker=self.tag_column(),
                    )
            first = next((b[0].start for b in record.blocks if b[0].start in wanted), None)
            if first is not None:
                found[first], said = said, {}
            said = {line: text for line, text in said.items() if line.kind is ContextKind.HEADING}
        # A record that was too long for one sentence says it all of the first.
        sentences = [found.pop(start, {}) for start in starts]
        groups = list(self._groups(text_lines)) if self.layout.unit is Unit.MORPHEMES else []
        return SourceContext.of(self.document.lengths, sentences, groups)

    def _is_unaligned(self, fields: list[Field]) -> bool:
        tags = self.tag_column()
        has_tags = tags is not None and any(one.marker == tags and one.value for one in fields)
        return has_tags and Block(fields, self.layout).cells(tags or "") is None

    def _line_for(self, marker: str) -> ContextLine | None:
        kind = context_kind(marker)
        if marker == self.layout.record and kind in (None, ContextKind.HEADING):
            return REFERENCE
        if kind in (None, ContextKind.TRANSLATION, ContextKind.COMMENT):
            line = ContextLine(kind or ContextKind.COMMENT, clean_word(marker))
            return None if is_bookkeeping(marker) else line
        return ContextLine(kind)

    def _groups(self, text_lines: Mapping[int, Field]) -> Iterator[Group]:
        """The text lines are by the start of their block."""
        locators, words = self.document.source.locators, self.document.words
        for first, stop in pairwise(self.block_edges):
            line = text_lines.get(int(locators[first, 0]))
            forms = Line(line).tokens if line else []
            for owner, own in groupby(locators[first:stop, 3].tolist()):
                start, first = first, first + len(list(own))
                form = forms[owner] if 0 <= owner < len(forms) else "".join(words[start:first])
                yield Group(start, first - 1, clean_word(form))


def _joined(before: str | None, field: Field, kind: ContextKind) -> str:
    text = clean_word(field.value)
    if kind is ContextKind.TIME and (moment := _MOMENT.fullmatch(text)):
        hours, minutes, seconds = (float(part or 0) for part in moment.groups())
        return clock(3600 * hours + 60 * minutes + seconds)
    adds = before and kind in (ContextKind.TRANSLATION, ContextKind.COMMENT)
    return f"{before} {text}" if adds else text
