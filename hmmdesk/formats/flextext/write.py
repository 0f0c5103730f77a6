"""Writing tags and layers into the items of FLEx's words."""

import re

import numpy as np

from hmmdesk.formats.core.document import Document, TaggedDocument
from hmmdesk.formats.core.layers import Layer, LayerKind, kind_of
from hmmdesk.formats.core.patching import (
    SpliceRun,
    Tags,
    checked_changes,
    in_order,
    source_text,
    splice,
    values_at,
)
from hmmdesk.formats.core.spans import Mask, Memo, Offsets, present
from hmmdesk.formats.core.xml import spell_text
from hmmdesk.formats.flextext.read import EMPTY_ITEM, IN_ITEM, NO_ITEM, locate
from hmmdesk.formats.flextext.values import MORPH, FlexValues
from hmmdesk.progress import Progress

_WORD_OR_PUNCTUATION = re.compile(rb"""<word[\s>]|(<item\s[^>]*type\s*=\s*["']punct["'])""")


def patch(part: TaggedDocument, progress: Progress) -> bytes:
    document, values = part.document, FlexValues(part.document)
    body, skipped = values.text.body, punctuation(document)
    spelled = Memo[str | None, str](lambda text: spell_text(document, text or "", quotes=False))

    def splices(key: str, words: Offsets, news: Tags, locators: Offsets) -> SpliceRun:
        kind, _, language = spell_text(document, key, quotes=True).partition(":")
        opening = f'<item type="{kind}" lang="{language or _language(body, kind)}">'
        frames = {IN_ITEM: ("", ""), EMPTY_ITEM: (">", "</item>"), NO_ITEM: (opening, "</item>")}
        kept = np.flatnonzero(~(present(news) & skipped[words]))
        starts, ends, places = locators[kept].T
        pairs = zip(values_at(news, kept), places.tolist(), strict=True)
        return starts, ends, [spelled[new].join(frames[place]) for new, place in pairs]

    changed = checked_changes(document, part.tags)
    tags, locators = values_at(part.tags, changed), document.source.locators[changed]
    found = [splices(values.options.column or "pos", changed, tags, locators)]
    for change in values.changes(part.layers):
        key = change.column or _new_item(change.layer)
        if key.startswith(MORPH):
            raise values.no_place_for(change.layer)
        places = [locate(body, values.words[at], key) for at in change.words.data]
        locators = np.array(places, np.int64).reshape(-1, 3)
        found.append(splices(key, change.words, change.values, locators))
    return splice(document, values.text, *in_order(found), progress)


def _new_item(layer: Layer) -> str:
    """FLEx calls a gloss `gls`."""
    _, colon, language = layer.heading.partition(":")
    is_gloss = kind_of(layer.heading) is LayerKind.GLOSS
    return f"gls{colon}{language}" if is_gloss else layer.heading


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
