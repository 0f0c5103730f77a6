"""What a source says about its words beside their tags: word by word, or a column at a time."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from hmmdesk.errors import FileError
from hmmdesk.formats.core.context import SourceContext
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.encoding import DecodedText
from hmmdesk.formats.core.layers import (
    VAGUE_NAMES,
    Layer,
    LayerKind,
    Layers,
    bundle_key,
    kind_of,
    name_key,
    without_misc,
)
from hmmdesk.formats.core.patching import (
    Unwritable,
    check_value,
    differing,
    source_text,
    values_at,
)
from hmmdesk.formats.core.reader import Found, Reading
from hmmdesk.formats.core.spans import Memo, Offsets, clean_word, edges_of, mapped, mapped_array
from hmmdesk.progress import count_in_runs, unwatched
from hmmdesk.translation import tr

Fields = dict[str, str]
"""What the file has for one word, by heading."""
WordValues = Callable[[int], Fields]
Cells = list[str | None]
"""A column as the file has it. Only a format that `tells_undecided` has `None` or "" in it."""
EMPTY = "_"
"""An empty cell, however the file spells it."""
MOST_HEADINGS = 40

_ON_SCREEN = 128
"""How many sentences are kept parsed."""
_SAMPLE = 1000
_EMPTY = 2
"""Beside 1 for a cell with a value, and 0 for any other."""


@dataclass(frozen=True, eq=False)
class LayerChange:
    layer: Layer
    column: str | None
    """The file's own name for it, or `None` if it is still to be added."""
    words: Offsets
    values: Cells
    """The new value of each of those words."""


class SourceValues:
    """A format's subclass gives `of_word`, and the rest if it has a quicker way to it."""

    tells_undecided = False
    """Whether "undecided" and "no value" are written differently."""
    reads_excerpts = True
    """Whether it finds the words by their locators, so that some sentences may be left out."""

    def __init__(self, document: Document) -> None:
        self.document, self.options = document, document.source.options
        # A `Memo` would make a circle, and keep the whole source until the next collection.
        self._cells: dict[str, Cells] = {}

    @cached_property
    def text(self) -> DecodedText:
        return source_text(self.document)

    def of_word(self) -> WordValues:
        """All but the word and its tag. The function parses no more than that word's sentence."""
        return lambda _: {}

    def context(self) -> SourceContext:
        """It may read the whole file, and is asked for once."""
        return SourceContext(self.document.lengths)

    @cached_property
    def fields(self) -> WordValues:
        return self.of_word()

    def headings(self) -> list[str]:
        """Words may differ in what they have, so a sample from the whole file gives them."""
        count = len(self.document.words)
        sample = [*range(min(count, _SAMPLE)), *range(_SAMPLE, count, count // MOST_HEADINGS + 1)]
        return list(dict.fromkeys(name for word in sample for name in self.fields(word)))

    def names(self) -> list[str]:
        """Those of all the columns. A column that the file does not name has its number."""
        return [*filter(None, [self.options.column]), *self.headings()]

    def plain_names(self) -> Iterable[str]:
        """At least those that name a kind of layer. That may be far quicker to say."""
        return self.names()

    def read_cells(self, column: str) -> Cells:
        words = range(len(self.document.words))
        return [cell(self.fields(word).get(column, "")) for word in words]

    def tag_column(self) -> str | None:
        return self.options.column

    def is_fixed(self, column: str) -> bool:
        """Whether no layer may be written there."""
        return column in (self.tag_column(), self.options.word_column)

    def is_read_only(self, column: str) -> bool:
        """Whether it is put together from other things, and so can only be shown."""
        return False

    def is_structure(self, column: str) -> bool:
        """Whether it holds the format's own bookkeeping, which nobody would make a layer."""
        return False

    def named(self, name: str) -> str | None:
        """The column of that name, however it is spelt."""
        names, bare = self.names(), without_misc(name)
        alike = (other for other in names if name_key(other) == name_key(bare) != "")
        return next((other for other in (name, bare) if other in names), next(alike, None))

    def find(self, name: str) -> str | None:
        """As `named`. Failing that, `lemma` also finds `hw`, and `gloss` finds `gls:en`."""
        if (column := self.named(name)) is not None:
            return column
        kind = kind_of(name)
        if kind in (None, LayerKind.TAG) or ":" in without_misc(name):
            return None
        usual = (column for column in self.names() if self.kind_in(column) is kind)
        return next(usual, None) or self.recognise(kind)

    def recognise(self, kind: LayerKind) -> str | None:
        """By its cells, a column that the file does not name."""
        return None

    def kind_in(self, column: str) -> LayerKind | None:
        """The kind of layer that a column plainly holds."""
        if self.is_fixed(column):
            return None
        if name_key(column) not in VAGUE_NAMES:
            return kind_of(column)
        filled = list(islice(filter(_is_value, self.cells(column)), _SAMPLE))
        if 2 * sum("=" in (value or "") for value in filled) >= len(filled):
            return LayerKind.FEATURES
        return LayerKind.TAG if name_key(column) == "msd" else None

    def cells(self, column: str) -> Cells:
        if column not in self._cells:
            self._cells[column] = self.read_cells(column)
        return self._cells[column]

    def layer(self, column: str) -> Cells:
        """An empty cell is "no value" in a sentence where some word has one, else undecided."""
        if column == self.tag_column():
            return list(self.document.tags)
        return by_sentence_rule(self.cells(column), self.document.lengths)

    def changes(self, layers: Layers) -> list[LayerChange]:
        """What differs from the file, once it is known that the values can be written.

        The missing columns are added all or none, so that they keep the order of the layers.
        """
        layers = {
            Layer(layer.in_source, layer.kind): values
            for layer, values in layers.items()
            if not layer.read_only
        }
        columns = {layer: self.find(layer.name) for layer in layers}
        self._check_columns(columns)
        changes = [self._change(layer, columns[layer], values) for layer, values in layers.items()]
        adding = any(change.column is None and len(change.words) for change in changes)
        return [c for c in changes if len(c.words) or (adding and c.column is None)]

    def _check_columns(self, columns: dict[Layer, str | None]) -> None:
        taken: set[str] = set()
        for layer, column in columns.items():
            place = column or without_misc(layer.name).lower()
            if place in taken or (column is not None and self.is_fixed(column)):
                raise FileError(
                    self.document.name,
                    tr(
                        "the layer '{layer}' cannot go into the column '{column}', which holds "
                        "the words, their numbers or another layer.",
                        layer=layer.name,
                        column=place,
                    ),
                )
            taken.add(place)

    def _change(self, layer: Layer, column: str | None, new: Sequence[str | None]) -> LayerChange:
        def differs(pair: tuple[str | None, str | None]) -> bool:
            one, other = (self._compared(layer, value) for value in pair)
            return one != other

        known = self.document.source.compared
        if column is not None and column not in known:
            known[column] = self.layer(column)
        old = [None] * len(new) if column is None else known[column]
        words = differing(old, new)
        pairs = list(zip(values_at(old, words), values_at(new, words), strict=True))
        words = words[mapped_array(Memo(differs).__getitem__, pairs, np.bool_)]
        values = values_at(new, words)
        for value in count_in_runs(values):
            check_value(self.document.name, layer, value)
        return LayerChange(layer, column, words, values)

    def _compared(self, layer: Layer, value: str | None) -> str | None:
        if value is None:
            return None if self.tells_undecided else ""
        if value == EMPTY and layer.kind is not LayerKind.TAG:
            return ""
        return bundle_key(value) if layer.kind is LayerKind.FEATURES else value

    def no_place_for(self, layer: Layer) -> FileError:
        fault = tr("it has no place for the layer '{layer}'", layer=layer.name)
        return Unwritable(self.document.name, fault)


def cell(raw: str) -> str | None:
    return clean_word(raw) or EMPTY


def cells_from(raws: Sequence[str]) -> Cells:
    return mapped(Memo(cell).__getitem__, raws)


def by_sentence_rule(
    cells: Sequence[str | None],
    lengths: NDArray[np.int32],
    empty: Collection[str | None] = (EMPTY,),
) -> Cells:
    """The `empty` cells become "no value" in a sentence where some word has one, else undecided."""
    sorts = Memo[str | None, int](lambda one: _EMPTY if one in empty else _is_value(one))
    found = mapped_array(sorts.__getitem__, cells, np.uint8)
    begun = np.repeat(np.logical_or.reduceat(found == 1, edges_of(lengths)[:-1]), lengths)
    values = np.array(cells, object)
    values[found == _EMPTY] = None
    values[(found == _EMPTY) & begun] = ""
    return list(values.tolist())


def _is_value(value: str | None) -> bool:
    return value not in (None, "", EMPTY)


def by_sentence(document: Document, parse: Callable[[int, int], list[Fields]]) -> WordValues:
    """`parse` is given a sentence and the index of its first word."""
    edges, parsed = edges_of(document.lengths), lru_cache(_ON_SCREEN)(parse)

    def fields(word: int) -> Fields:
        sentence = int(np.searchsorted(edges, word, "right")) - 1
        first = int(edges[sentence])
        return next(iter(parsed(sentence, first)[word - first :]), {})

    return fields


def named_values(names: Sequence[str], values: Sequence[str], own: Sequence[int]) -> Fields:
    pairs = enumerate(zip(names, values, strict=False))
    return {name: value for at, (name, value) in pairs if at not in own}


class TierValues(SourceValues):
    """Each tier or layer is read as if it held the tags."""

    reads_excerpts = False

    def __init__(self, read: Callable[[Reading], Found], document: Document) -> None:
        super().__init__(document)
        self._read = read

    def _reading(self, column: str | None) -> Found | None:
        document, options = self.document, replace(self.options, column=column)
        try:
            found = self._read(Reading(document.source.data, document.name, options, (), unwatched))
        except FileError:
            return None
        return found if found.words == document.words else None

    @cached_property
    def _tiers(self) -> list[str]:
        usual = self._reading(self.options.column)
        own = f"{self.options.column} + {self.options.word_column}".split(" + ")
        offered = usual.columns[:MOST_HEADINGS] if usual else ()
        return [column.value for column in offered if column.value not in own]

    def names(self) -> list[str]:
        return [*filter(None, [self.options.column]), *self._tiers]

    def read_cells(self, column: str) -> Cells:
        found = self._reading(column)
        return [tag or EMPTY for tag in found.tags] if found else [EMPTY] * len(self.document.words)

    def of_word(self) -> WordValues:
        tiers: dict[str, Cells] = {}
        for name in self._tiers:
            found = self._reading(name)
            if found and any(found.tags) and found.tags != self.document.tags:
                tiers[name] = found.tags
        return lambda word: {name: values[word] or "" for name, values in tiers.items()}
