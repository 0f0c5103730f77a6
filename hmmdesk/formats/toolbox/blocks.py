"""Records, and the blocks of aligned lines into which Toolbox wraps them."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from hmmdesk.formats.core.context import ContextKind
from hmmdesk.formats.core.document import Unit
from hmmdesk.formats.core.spans import Memo, clean_word
from hmmdesk.formats.toolbox.alignment import (
    Columns,
    Line,
    cells_under,
    measure_of,
    morphemes_under,
    word_starts,
)
from hmmdesk.formats.toolbox.fields import FAILED, Field, context_kind, is_boundary
from hmmdesk.formats.toolbox.layout import Layout


@dataclass
class Record:
    """A sentence."""

    blocks: list[list[Field]] = field(default_factory=list)
    free: list[Field] = field(default_factory=list)


def records(fields: Sequence[Field], layout: Layout) -> Iterator[Record]:
    """Also those that have no block, such as a text's title."""
    kinds = Memo(context_kind)
    # Without a marker for records, only a translation shows that blocks belong together.
    translated = any(kinds[one.marker] is ContextKind.TRANSLATION for one in fields)
    record, seen, closed = Record(), set[str](), False
    for one in fields:
        name = one.marker
        if name not in layout.lines:
            if name == layout.record or (kinds[name] is ContextKind.HEADING and record.blocks):
                yield record
                record = Record()
            record.free.append(one)
            closed = True
            continue
        if name == layout.words or name in layout.above:
            opens = name in seen or not seen <= layout.above
            if opens and record.blocks and not layout.record and (closed or not translated):
                yield record
                record = Record()
        else:
            opens = name == layout.morphemes and name in seen
        if opens or not record.blocks:
            record.blocks.append([])
            seen = set()
        record.blocks[-1].append(one)
        seen.add(name)
        closed = False
    yield record


class Parse(NamedTuple):
    """How a block's words are divided."""

    columns: Columns
    firsts: list[int]
    """The first column of each word."""
    words: list[str]
    matched: bool = True
    """If not, the words are the morphemes put together, and not those of the text line."""


class Block:
    """Lines are aligned when they are first asked for."""

    def __init__(self, fields: Iterable[Field], layout: Layout) -> None:
        self.layout = layout
        self.every = [Line(one) for one in fields if one.marker in layout.lines]
        self.lines = {line.field.marker: line for line in reversed(self.every)}
        self._words, self._morphemes = map(self._filled, (layout.words, layout.morphemes))
        self.anchor = self._morphemes or self._words or self.every[0]
        self.others = [line for line in self.every if line is not self.anchor and line.tokens]
        self.measure = measure_of(self.anchor, self.others, layout.measures)
        self._cells: dict[str, list[str] | None] = {}
        self.repeated = [line for line in self.every if line is not self.lines[line.field.marker]]
        for line in self.repeated:
            # Toolbox leaves the stump of an abandoned analysis above the whole one.
            name = line.field.marker
            if not all(self.cells(name) or [""]) and all(cells := self._aligned(line) or [""]):
                self.lines[name], self._cells[name] = line, cells

    def _filled(self, marker: str | None) -> Line | None:
        line = self.lines.get(marker or "")
        return line if line and line.tokens else None

    def columns(self, unit: Unit) -> Columns:
        if unit is Unit.MORPHEMES:
            return self.parse.columns
        return Columns.of(self._words, self.measure) if self._words else Columns([], [], False)

    @cached_property
    def parse(self) -> Parse:
        words, morphemes = self.columns(Unit.WORDS), self._morphemes
        if morphemes is None:
            count = len(words.forms)
            return Parse(words._replace(forms=[""] * count), list(range(count)), words.forms)
        if self._words and (found := morphemes_under(self._words, morphemes, self.measure)):
            return Parse(*found, words.forms)
        firsts, parts = word_starts(morphemes.tokens), morphemes.tokens
        joined = ["".join(parts[a:b]) for a, b in pairwise([*firsts, len(parts)])]
        return Parse(Columns.of(morphemes, self.measure), firsts, joined, matched=False)

    def cells(self, marker: str) -> list[str] | None:
        """One for each column, or `None` if the line cannot be aligned."""
        if marker not in self._cells:
            unit, line = self.layout.lines[marker], self.lines.get(marker)
            if marker in (self.layout.words, self.layout.morphemes):
                self._cells[marker] = self.columns(unit).forms
            elif line and line.tokens:
                self._cells[marker] = self._aligned(line)
            else:
                self._cells[marker] = [""] * len(self.columns(unit).forms)
        return self._cells[marker]

    def _aligned(self, line: Line) -> list[str] | None:
        return cells_under(line, self.columns(self.layout.lines[line.field.marker]), self.measure)

    @cached_property
    def morphemes(self) -> list[dict[int, str]]:
        """For each word, its morphemes by column. One that was not parsed stands for itself."""
        columns, firsts, words, _ = self.parse
        found = []
        for word, (first, stop) in zip(words, pairwise([*firsts, len(columns.forms)]), strict=True):
            forms = columns.forms[first:stop]
            if len(forms) == 1:
                found.append({first: word if forms[0] in ("", FAILED) else forms[0]})
            else:
                found.append({at: f for at, f in enumerate(forms, first) if not is_boundary(f)})
        return found

    @cached_property
    def forms(self) -> dict[int, str]:
        """What takes a tag, by column."""
        pairs: Iterable[tuple[int, str]] = enumerate(self.columns(Unit.WORDS).forms)
        if self.layout.unit is Unit.MORPHEMES:
            pairs = (pair for word in self.morphemes for pair in word.items())
        return {at: form for at, raw in pairs if (form := clean_word(raw))}

    def owners(self) -> list[int]:
        """For each form, the index of its word in the text line. It is negated and one less if
        the words are only the morphemes put together."""
        if self.layout.unit is Unit.WORDS:
            return list(self.forms)
        found = [bisect_right(self.parse.firsts, at) - 1 for at in self.forms]
        return found if self.parse.matched else [~word for word in found]
