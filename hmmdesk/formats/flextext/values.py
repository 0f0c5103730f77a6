"""The other items of FLEx's words or morphemes."""

from collections.abc import Iterator
from functools import cached_property

from hmmdesk.formats.core.context import SourceContext
from hmmdesk.formats.core.layers import (
    MORPHEME_GLOSS,
    MORPHEME_TAG,
    MORPHEMES,
    LayerKind,
    strung_together,
)
from hmmdesk.formats.core.values import Cells, Fields, SourceValues, WordValues, cells_from
from hmmdesk.formats.core.xml import Element, tree
from hmmdesk.formats.flextext.context import context_of
from hmmdesk.formats.flextext.elements import (
    Place,
    item_text,
    key_of,
    morpheme_form,
    morphs_of,
    places_of,
    text_of,
)
from hmmdesk.progress import unwatched

_STRUNG = {"txt": MORPHEMES, "gls": MORPHEME_GLOSS, "msa": MORPHEME_TAG, "cf": "morpheme cf"}
"""By their items, the columns that string a word's morphemes together."""


def _items(owner: Element) -> Fields:
    found: Fields = {}
    for item in owner.named("item"):
        found.setdefault(key_of(item), text_of(item))
    return found


def _strung(morphs: list[Element]) -> Iterator[tuple[str, str]]:
    forms, items = [morpheme_form(morph, "txt") for morph in morphs], list(map(_items, morphs))
    for key in dict.fromkeys(key for own in items for key in own):
        kind, _, language = key.partition(":")
        # The gloss of an inflected variant comes in pieces.
        pieces = (
            [f"glsPrepend:{language}", key, f"glsAppend:{language}"] if kind == "gls" else [key]
        )
        if kind in _STRUNG:
            values = ["".join(own.get(piece, "") for piece in pieces) for own in items]
            if text := strung_together(forms, values):
                yield f"{_STRUNG[kind]}:{language}", text


def _fields(owner: Element | None) -> Fields:
    return {} if owner is None else _items(owner) | dict(_strung(morphs_of(owner)))


class FlexValues(SourceValues):
    """A column is an item's type and language, such as `gls:fr`."""

    reads_excerpts = False

    @cached_property
    def root(self) -> Element:
        return tree(self.document.name, self.text.body, unwatched)

    @cached_property
    def places(self) -> list[Place]:
        return places_of(self.document, self.root)

    def context(self) -> SourceContext:
        return context_of(self.document, self.text.body)

    def _is_own(self, key: str) -> bool:
        own = (self.options.word_column or "txt", self.options.column, "punct")
        return not {key, key.partition(":")[0]}.isdisjoint(own)

    @cached_property
    def _all(self) -> list[Fields]:
        return [_fields(place.owner) for place in self.places]

    @cached_property
    def _keys(self) -> dict[str, str]:
        """By the column's name. Strung morphemes name their language only if they have several,
        and the forms only from the second on."""
        used = dict.fromkeys(key for fields in self._all for key in fields)
        keys = [key for key in used if not self._is_own(key)]
        kinds, found = [key.partition(":")[0] for key in keys], dict[str, str]()
        for key, kind in zip(keys, kinds, strict=True):
            plain = kind not in found if kind == MORPHEMES else kinds.count(kind) == 1
            found[kind if plain and self.is_read_only(key) else key] = key
        return found

    def of_word(self) -> WordValues:
        words, keys = self._all, self._keys.items()
        return lambda at: {name: words[at][key] for name, key in keys if key in words[at]}

    def names(self) -> list[str]:
        return [self.options.word_column or "txt", self.options.column or "pos", *self._keys]

    def named(self, name: str) -> str | None:
        """Without a language, it is the first item of that type."""
        if self._is_own(name):
            kind = name.partition(":")[0]
            return next((key for key in self.names() if key in (name, kind)), name)
        typed = (own for own, key in self._keys.items() if name in (key, key.partition(":")[0]))
        return super().named(name) or next(typed, None)

    def is_fixed(self, column: str) -> bool:
        return self._is_own(column)

    def is_read_only(self, column: str) -> bool:
        return column.partition(":")[0] in _STRUNG.values()

    def kind_in(self, column: str) -> LayerKind | None:
        return None if self.is_read_only(column) else super().kind_in(column)

    def read_cells(self, column: str) -> Cells:
        if key := self._keys.get(column):
            return cells_from([fields.get(key, "") for fields in self._all])
        owners = (place.owner for place in self.places)
        return cells_from([item_text(owner, column) if owner else "" for owner in owners])
