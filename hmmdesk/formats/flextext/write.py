"""Writing tags and layers into the items of FLEx's words or morphemes."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import groupby

import numpy as np

from hmmdesk.formats.core.document import Document, TaggedDocument, Unit
from hmmdesk.formats.core.layers import Layer, LayerKind, kind_of
from hmmdesk.formats.core.patching import Splices, checked_changes, source_text, splice
from hmmdesk.formats.core.spans import Mask, Memo
from hmmdesk.formats.core.xml import ATTRIBUTE, Element
from hmmdesk.formats.flextext.elements import (
    NO_WORD,
    content_of,
    is_guess,
    is_punctuation,
    item_of,
    items_of,
    vernacular,
)
from hmmdesk.formats.flextext.layout import Layout, Parent, Splice
from hmmdesk.formats.flextext.values import FlexValues
from hmmdesk.progress import Progress

NewValues = Mapping[str, str | None]
"""By the key of its item, each value of one word that differs from the file's."""

_WORD_OR_PUNCTUATION = re.compile(rb"""<word[\s>]|(<item\s[^>]*type\s*=\s*["']punct["'])""")


def patch(part: TaggedDocument, progress: Progress) -> bytes:
    values, gathered = FlexValues(part.document), Splices()
    for one in sorted(_Patcher(values, new_values(part, values)).splices()):
        gathered.add(*one)
    return splice(part.document, values.text, *gathered.run(), progress)


def new_values(part: TaggedDocument, values: FlexValues) -> dict[int, NewValues]:
    """By word. The tag comes last, as in FLEx's own files."""
    found = defaultdict[int, dict[str, str | None]](dict)
    for change in values.changes(part.layers):
        key = change.column or _new_item(change.layer)
        if values.is_read_only(key):
            raise values.no_place_for(change.layer)
        for at, value in zip(change.words.tolist(), change.values, strict=True):
            found[at][key] = value
    for at in checked_changes(part.document, part.tags).tolist():
        found[at][values.options.column or "pos"] = part.tags[at]
    skipped = punctuation(part.document)
    return {
        at: {key: value for key, value in own.items() if not (value and skipped[at])}
        for at, own in found.items()
    }


def _new_item(layer: Layer) -> str:
    """FLEx calls a gloss `gls`."""
    _, colon, language = layer.heading.partition(":")
    is_gloss = kind_of(layer.heading) is LayerKind.GLOSS
    return f"gls{colon}{language}" if is_gloss else layer.heading


class _Patcher:
    def __init__(self, values: FlexValues, news: Mapping[int, NewValues]) -> None:
        self._values, self._news = values, news
        self._forms, self._word_key = values.document.words, values.options.word_column or "txt"
        self._layout = Layout(values.document, values.text.body)
        self._languages = Memo(self._language)

    def splices(self) -> Iterator[Splice]:
        places, layout = self._values.places, self._layout
        for at, news in self._news.items():
            _, word, owner = places[at]
            if owner:
                yield from self._changed(owner, news)
            elif word and (items := self._items(news)):
                morph = self._morph(at, vernacular(word, self._word_key), items)
                yield layout.added_in(word, "morphemes", [morph])
        undivided = (at for at, place in enumerate(places) if place.word is None)
        for phrase, run in groupby(undivided, lambda at: places[at].phrase):
            new_items = {at: self._items(self._news.get(at, {})) for at in run}
            if any(new_items.values()):
                language = vernacular(phrase, self._word_key)
                words = [self._word(at, language, items) for at, items in new_items.items()]
                yield layout.added_in(phrase, "words", words)

    def _changed(self, owner: Element, news: NewValues) -> Iterator[Splice]:
        missing = {}
        for key, value in news.items():
            if not value:
                # FLEx would make a nameless category of an empty item.
                yield from map(self._layout.removed, items_of(owner, key))
            elif item := item_of(owner, key):
                yield self._layout.filled(item, value)
                yield from self._without_guess(item)
            else:
                missing[key] = value
        if missing:
            yield self._layout.added(owner, self._items(missing))

    def _without_guess(self, item: Element) -> Iterator[Splice]:
        """What FLEx had guessed there is gone."""
        body = self._values.text.body
        if is_guess(item):
            attributes = ATTRIBUTE.finditer(body, item.start, content_of(body, item)[0])
            yield from ((*one.span(), "") for one in attributes if one[1] == b"analysisStatus")

    def _items(self, news: NewValues) -> list[str]:
        named = ((*key.partition(":"), value) for key, value in news.items() if value)
        return [
            self._layout.item(kind, language or self._languages[kind], value)
            for kind, _, language, value in named
        ]

    def _word(self, at: int, language: str, items: list[str]) -> Parent:
        if items and self._values.options.unit == Unit.MORPHEMES:
            morphemes = Parent("morphemes", [self._morph(at, language, items)])
            return self._layout.word(self._forms[at], language, [morphemes])
        return self._layout.word(self._forms[at], language, items)

    def _morph(self, at: int, language: str, items: list[str]) -> Parent:
        return Parent("morph", [self._layout.item("txt", language, self._forms[at]), *items])

    def _language(self, kind: str) -> str:
        """That of most items of this kind, else of the other analyses, else a declared one."""
        root = self._values.root
        owners = [place.owner for place in self._values.places if place.owner]
        for among, name in ((owners, kind), *(([root], one) for one in ("pos", "msa", "gls"))):
            items = (item for owner in among for item in owner.find("item"))
            used = Counter(i.get("lang") for i in items if i.get("type") == name and i.get("lang"))
            if used:
                return used.most_common(1)[0][0]
        declared = (one for one in root.find("language") if one.get("vernacular") != "true")
        return next(filter(None, (one.get("lang") for one in declared)), "en")


def punctuation(document: Document) -> Mask:
    """(words,): those that FLEx holds as punctuation. Its importer drops any other item on them."""
    found = _WORD_OR_PUNCTUATION.finditer(source_text(document).body)
    starts, is_item = np.array([(0, 0), *((one.start(), one[1] is not None) for one in found)]).T
    words, locators = starts[is_item == 0], document.source.locators
    marked = np.zeros(len(words) + 1, np.bool_)
    marked[words.searchsorted(starts[is_item == 1])] = True
    mask = np.asarray(marked[words.searchsorted(locators[:, 0])])
    undivided = np.flatnonzero(locators[:, 2] == NO_WORD)
    mask[undivided] = [is_punctuation(document.words[at]) for at in undivided.tolist()]
    return mask
