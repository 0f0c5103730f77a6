"""Interlinear texts from FieldWorks Language Explorer.

A locator is a span and what lies there: an item's text, the end of an empty item, or no item.
"""

from collections import Counter

import numpy as np

from hmmdesk.formats.core.document import ChoiceNeeded
from hmmdesk.formats.core.reader import Found, Reading, choice
from hmmdesk.formats.core.sniffing import DECLARED, Claim, FileHead
from hmmdesk.formats.core.spans import clean_tag, clean_word
from hmmdesk.formats.core.xml import START_TAG, TAG, Element, tree
from hmmdesk.formats.plain_text.read import read_running_text
from hmmdesk.progress import unwatched
from hmmdesk.translation import tr

IN_ITEM, EMPTY_ITEM, NO_ITEM = range(3)
_OPENING = "([{«“‘¿¡"


def item_of(word: Element, key: str) -> Element | None:
    """The item named `pos`, or `pos:fr` where the language matters."""
    kind, _, language = key.partition(":")
    items = (item for item in word.named("item") if item.get("type") == kind)
    return next((item for item in items if language in ("", item.get("lang"))), None)


def item_text(word: Element, key: str) -> str:
    item = item_of(word, key)
    return "" if item is None else clean_word(item.text)


def form_of(word: Element, key: str) -> str:
    return (
        item_text(word, key)
        or item_text(word, "txt")
        or item_text(word, "punct")
        or "".join(item_text(morph, "txt").strip("-=") for morph in word.find("morph"))
    )


def sniff(head: FileHead) -> Claim | None:
    return DECLARED if head.root and "<interlinear-text" in head.text else None


def read(reading: Reading) -> Found:
    root = tree(reading.name, reading.body, reading.stage(0, 0.7))
    # Some versions of FLEx call a phrase <word> too.
    phrases = [p for group in root.find("phrases") for p in group.children if p.name != "item"]
    sentences = [[w for group in p.named("words") for w in group.named("word")] for p in phrases]
    elements = [word for sentence in sentences for word in sentence]
    if not elements:
        lines = "\n".join(item_text(phrase, "txt") for phrase in phrases)
        found = read_running_text(reading, lines, "sentences")
        found.format = "markup"
        return found
    used = Counter((i.get("type"), i.get("lang")) for word in elements for i in word.named("item"))
    languages = Counter(kind for kind, _ in used)
    keys = [f"{k}:{lang}" if languages[k] > 1 else k for (k, lang), _ in used.most_common()]
    offered = tuple(choice(key, (item_text(word, key) for word in elements)) for key in keys)

    def pick(asked: str | None, usual: str) -> str:
        if (
            not asked
            or asked.isdecimal()
            or asked.lower() in ("upos", "xpos", "pos", "tag", "form")
        ):
            asked = usual
        key = next((key for key in keys if asked in (key, key.partition(":")[0])), None)
        if key is None and asked != usual:
            raise ChoiceNeeded(
                reading.name,
                tr("its words have no item '{name}'.", name=asked),
                "flextext",
                offered,
            )
        return key or usual

    word_key, tag_key = (
        pick(reading.options.word_column, "txt"),
        pick(reading.options.column, "pos"),
    )
    words: list[str] = []
    tags: list[str | None] = []
    rows: list[tuple[int, ...]] = []
    for number, (phrase, sentence) in enumerate(zip(phrases, sentences, strict=True)):
        if number % 200 == 0:
            reading.progress(0.7 + 0.3 * number / len(phrases))
        for word in sentence:
            if form := form_of(word, word_key):
                words.append(form)
                tags.append(clean_tag(item_text(word, tag_key)))
                punctuation = item_of(word, "punct") is not None
                rows.append(
                    (*locate(reading.body, word, tag_key), phrase.start, phrase.end, punctuation)
                )
    if not words:
        raise reading.no_words()
    if unread := sum(
        not s and bool(item_text(p, "txt")) for p, s in zip(phrases, sentences, strict=True)
    ):
        reading.note(
            tr(
                "phrases that are not divided into words were left out ({count}).",
                count=f"{unread:,}",
            )
        )
    table = np.array(rows, np.int64)
    opens = np.diff(table[:, 3], prepend=-1) != 0
    leans_right = np.array([word in _OPENING for word in words])
    leans_left = (table[:, 5] > 0) & ~leans_right & ~opens
    return Found(
        words,
        tags,
        opens,
        table[:, :3],
        table[:, 3],
        table[:, 4],
        ~(leans_right | np.append(leans_left[1:], False)),
        column=tag_key,
        word_column=word_key,
        columns=offered,
    )


def locate(body: bytes, word: Element, key: str) -> tuple[int, int, int]:
    item = item_of(word, key)
    if item is None:
        end = word.start + len(body[word.start : word.end].rstrip())
        return end, end, NO_ITEM
    opening = START_TAG.match(body, item.start)
    close = body.index(b">", opening.end() if opening else item.start)
    if body[close - 1] == ord("/"):
        return close - 1, close + 1, EMPTY_ITEM
    return close + 1, item.end, IN_ITEM


def phrase_of(content: bytes, key: str) -> tuple[Element, list[Element]]:
    """From a sentence's extent, which lacks the end tag: the phrase, and the words that count."""
    name = next(TAG.finditer(content))[2]
    phrase = tree("", content + b"</%b>" % name, unwatched)
    words = (word for group in phrase.named("words") for word in group.named("word"))
    return phrase, [word for word in words if form_of(word, key)]
