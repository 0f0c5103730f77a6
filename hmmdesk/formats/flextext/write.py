"""Writing tags into the items of FLEx's words."""

import re

import numpy as np

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import Tags, changed_words, source_text, splice
from hmmdesk.formats.core.spans import Mask, Memo
from hmmdesk.formats.core.xml import escape, spell_tag
from hmmdesk.formats.flextext.read import EMPTY_ITEM, IN_ITEM, NO_ITEM
from hmmdesk.progress import Progress

_WORD_OR_PUNCTUATION = re.compile(rb"""<word[\s>]|(<item\s[^>]*type\s*=\s*["']punct["'])""")


def patch(document: Document, tags: Tags, progress: Progress) -> bytes:
    text = source_text(document)
    kind, _, language = escape(document.source.options.column or "pos").partition(":")
    opening = f'<item type="{kind}" lang="{language or _language(text.body, kind)}">'
    frames = {IN_ITEM: ("", ""), EMPTY_ITEM: (">", "</item>"), NO_ITEM: (opening, "</item>")}
    spelled = Memo[str | None, str](lambda tag: spell_tag(document, tag, quotes=False))
    changed = changed_words(document, tags)
    cleared = np.array([tags[index] is None for index in changed.tolist()], np.bool_)
    changed = changed[cleared | ~punctuation(document)[changed]]
    starts, ends, places = document.source.locators[changed].T
    pairs = zip(changed.tolist(), places.tolist(), strict=True)
    texts = [spelled[tags[index]].join(frames[place]) for index, place in pairs]
    return splice(document, text, starts, ends, texts, progress)


def _language(body: bytes, kind: str) -> str:
    """That of the items of this kind, else that of the glosses."""
    for name in (kind, "gls"):
        item = re.search(rb"""<item [^>]*type=["']%b["'][^>]*>""" % re.escape(name.encode()), body)
        if item and (language := re.search(rb"""lang=["']([\w-]+)""", item[0])):
            return language[1].decode()
    return "en"


def punctuation(document: Document) -> Mask:
    """(words,): those that FLEx holds as punctuation. Its importer drops any other item on them."""
    found = _WORD_OR_PUNCTUATION.finditer(source_text(document).body)
    starts, is_item = np.array([(one.start(), one[1] is not None) for one in found]).T
    words = starts[is_item == 0]
    marked = np.zeros(len(words) + 1, np.bool_)
    marked[words.searchsorted(starts[is_item == 1])] = True
    return np.asarray(marked[words.searchsorted(document.source.locators[:, 0])])
