"""The other items of FLEx's words, and those of their morphemes."""

from functools import cached_property

import numpy as np

from hmmdesk.formats.core.layers import LayerKind
from hmmdesk.formats.core.values import (
    Cells,
    Fields,
    SourceValues,
    WordValues,
    by_sentence,
    cells_from,
)
from hmmdesk.formats.core.xml import Element, tree
from hmmdesk.formats.flextext.read import item_text, phrase_of
from hmmdesk.progress import unwatched

MORPH = "morph "
"""Begins the name of a column that strings a word's morphemes together. It is only read."""


def _items(element: Element) -> Fields:
    named = ((item.get("type"), item.get("lang"), item.text) for item in element.named("item"))
    return {f"{kind}:{language}": text for kind, language, text in named}


def _fields(word: Element) -> Fields:
    found, morphs = _items(word), list(map(_items, word.find("morph")))
    for key in dict.fromkeys(key for morph in morphs for key in morph):
        found[MORPH + key] = " ".join(morph.get(key, "_") for morph in morphs)
    return found


class FlexValues(SourceValues):
    """A column is an item's type and language, such as `gls:fr`."""

    def _is_own(self, key: str) -> bool:
        own = (self.options.word_column or "txt", self.options.column, "punct")
        return not {key, key.partition(":")[0]}.isdisjoint(own)

    def of_word(self) -> WordValues:
        document, body = self.document, self.text.body

        def others(word: Element) -> Fields:
            return {key: text for key, text in _fields(word).items() if not self._is_own(key)}

        def parse(sentence: int, _: int) -> list[Fields]:
            start, end = document.source.extents[sentence].tolist()
            words = phrase_of(body[start:end], self.options.word_column or "txt")[1]
            return list(map(others, words)) if len(words) == document.lengths[sentence] else []

        return by_sentence(document, parse)

    @cached_property
    def words(self) -> list[Element]:
        """The element of each of the document's words."""
        root = tree(self.document.name, self.text.body, unwatched)
        groups = (group for phrases in root.find("phrases") for group in phrases.find("words"))
        found = [word for group in groups for word in group.named("word")]
        starts = np.array([word.start for word in found])
        own = starts.searchsorted(self.document.source.locators[:, 0]) - 1
        return [found[at] for at in own.tolist()]

    @cached_property
    def _all(self) -> list[Fields]:
        return list(map(_fields, self.words))

    @cached_property
    def _names(self) -> list[str]:
        used = dict.fromkeys(key for fields in self._all for key in fields)
        others = [key for key in used if not self._is_own(key)]
        return [self.options.word_column or "txt", self.options.column or "pos", *others]

    def names(self) -> list[str]:
        return self._names

    def named(self, name: str) -> str | None:
        """Without a language, it is the first item of that type."""
        if self._is_own(name):
            kind = name.partition(":")[0]
            return next((key for key in self._names if key in (name, kind)), name)
        typed = (key for key in self._names if key.partition(":")[0] == name)
        return super().named(name) or next(typed, None)

    def is_fixed(self, column: str) -> bool:
        return self._is_own(column)

    def is_read_only(self, column: str) -> bool:
        return column.startswith(MORPH)

    def kind_in(self, column: str) -> LayerKind | None:
        return None if column.startswith(MORPH) else super().kind_in(column)

    def read_cells(self, column: str) -> Cells:
        if column in self._names[2:]:
            return cells_from([fields.get(column, "") for fields in self._all])
        return cells_from([item_text(word, column) for word in self.words])
