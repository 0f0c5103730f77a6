"""The phrases, words, morphemes and items of FLEx's interlinear text, and the way back to them.

A locator is a span and what lies there: an item's text, the end of an empty item, or no item. The
span is inside the word or the morpheme. If that has no element yet, it is inside the phrase or the
word that is to get one.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hmmdesk.formats.core.document import Document, Unit
from hmmdesk.formats.core.spans import clean_word
from hmmdesk.formats.core.xml import START_TAG, Element

IN_ITEM, EMPTY_ITEM, NO_ITEM, NO_WORD, NO_MORPH = range(5)


class Place(NamedTuple):
    phrase: Element
    word: Element | None
    """`None` in a phrase that is not divided into words."""
    owner: Element | None
    """The word or the morpheme whose items hold the tag, if the file has it."""


def phrases_of(element: Element) -> list[Element]:
    # Some versions of FLEx call a phrase <word> too.
    return [p for group in element.find("phrases") for p in group.children if p.name != "item"]


def words_of(phrase: Element) -> list[Element]:
    return [word for group in phrase.named("words") for word in group.named("word")]


def morphs_of(word: Element) -> list[Element]:
    groups = word.named("morphemes")
    return [morph for group in groups for morph in group.named("morph") if morph.children]


def items_of(owner: Element, key: str) -> Iterator[Element]:
    """Those named `pos`, or `pos:fr` where the language matters."""
    kind, _, language = key.partition(":")
    for item in owner.children:
        if item.get("type") == kind and item.name == "item" and language in ("", item.get("lang")):
            yield item


def item_of(owner: Element, key: str) -> Element | None:
    return next(items_of(owner, key), None)


def key_of(item: Element) -> str:
    return f"{item.get('type')}:{item.get('lang')}"


def text_of(item: Element) -> str:
    """Text in several languages or styles is in runs."""
    return clean_word("".join(run.text for run in item.children) or item.text)


def item_text(owner: Element, key: str) -> str:
    item = item_of(owner, key)
    return "" if item is None else text_of(item)


def form_of(word: Element, key: str) -> str:
    return (
        item_text(word, key)
        or item_text(word, "txt")
        or item_text(word, "punct")
        or "".join(item_text(morph, "txt").strip("-=") for morph in morphs_of(word))
    )


def morpheme_form(morph: Element, key: str) -> str:
    """FLEx exports only the lines that it shows, so there may be just the lexeme, or no form."""
    return item_text(morph, key) or item_text(morph, "txt") or item_text(morph, "cf") or "?"


def vernacular(element: Element, word_key: str) -> str:
    """The language of a word's or a phrase's own text."""
    item = item_of(element, word_key) or item_of(element, "txt")
    return (item and item.get("lang")) or "und"


def is_punctuation(form: str) -> bool:
    """For a word that has no element to say so."""
    return not any(map(str.isalnum, form))


def is_guess(element: Element) -> bool:
    return element.get("analysisStatus") not in ("", "humanApproved")


def content_of(body: bytes, element: Element) -> tuple[int, int, int]:
    """As a locator."""
    opening = START_TAG.match(body, element.start)
    close = body.index(b">", opening.end() if opening else element.start)
    if body[close - 1] == ord("/"):
        return close - 1, close + 1, EMPTY_ITEM
    return close + 1, element.end, IN_ITEM


def end_of_content(body: bytes, element: Element) -> int:
    """Before the spaces that lead to its end tag."""
    return element.start + len(body[element.start : element.end].rstrip())


def locate(body: bytes, owner: Element, key: str) -> tuple[int, int, int]:
    if (item := item_of(owner, key)) is not None:
        return content_of(body, item)
    end = end_of_content(body, owner)
    return end, end, NO_ITEM


def places_of(document: Document, root: Element) -> list[Place]:
    """One for each of the document's words."""
    by_morpheme, places = document.source.options.unit == Unit.MORPHEMES, []
    for phrase in phrases_of(root):
        places.append(Place(phrase, None, None))
        for word in words_of(phrase):
            places.append(Place(phrase, word, None if by_morpheme else word))
            if by_morpheme:
                places += [Place(phrase, word, morph) for morph in morphs_of(word)]
    starts = np.array([(one.owner or one.word or one.phrase).start for one in places])
    return [places[at - 1] for at in starts.searchsorted(document.source.locators[:, 0]).tolist()]
