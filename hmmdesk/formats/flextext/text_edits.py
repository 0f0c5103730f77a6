"""Rewriting the words of a phrase of FLEx's interlinear text."""

import re

import numpy as np

from hmmdesk.formats.core.document import Document, Unit
from hmmdesk.formats.core.encoding import decoded, encoded
from hmmdesk.formats.core.rewriting.dependencies import donors_of
from hmmdesk.formats.core.rewriting.passages import EditedPassage
from hmmdesk.formats.core.rewriting.replacement import Obstacle, SpanReplacement, irregular, quoted
from hmmdesk.formats.core.rewriting.running_text import rewritten_texts
from hmmdesk.formats.core.xml import TAG, Element, spell_text, tree
from hmmdesk.formats.flextext.elements import (
    form_of,
    is_punctuation,
    item_of,
    locate,
    vernacular,
    words_of,
)
from hmmdesk.formats.flextext.layout import Layout
from hmmdesk.progress import unwatched
from hmmdesk.translation import tr

_GUID = re.compile(r"""\A(<[^<>]*?)\s+guid\s*=\s*["'][^"']*["']""")


class FlexRewriter:
    def __init__(self, document: Document, body: bytes, trial: bool) -> None:
        self._document, self._body = document, body
        options = document.source.options
        self._word, self._tag = options.word_column or "txt", options.column or "pos"

    def rewrite(self, passage: EditedPassage) -> SpanReplacement:
        if not passage.same_bounds:
            raise Obstacle(
                tr("FLEx keeps translations and times by phrase, so phrases must stay whole.")
            )
        source = self._document.source
        if source.options.unit == Unit.MORPHEMES:
            raise Obstacle(
                tr("FLEx takes morphemes from its lexicon, so they must stay as they are.")
            )
        start, end = source.extents[passage.old.first_sentence].tolist()
        content = self._body[start:end]
        phrase, olds = self._parsed(content)
        splices = self._baseline(passage, content, phrase)
        if olds:
            splices += self._words(passage, content, olds)
        else:
            splices.append(self._division(passage, content, phrase))
        for first_byte, last_byte, new in sorted(splices, reverse=True):
            content = content[:first_byte] + new + content[last_byte:]
        replacement = SpanReplacement(start, end)
        replacement.add(decoded(content))
        replacement.close_sentence(start)
        for donor, element in zip(donors_of(passage), self._parsed(content)[1], strict=True):
            tag_start, tag_end, kind = locate(content, element, self._tag)
            replacement.locate(donor, start + tag_start, start + tag_end, kind)
        return replacement

    def _parsed(self, content: bytes) -> tuple[Element, list[Element]]:
        """From a sentence's extent, which lacks the end tag: the phrase, and its words."""
        name = next(TAG.finditer(content))[2]
        phrase = tree("", content + b"</%b>" % name, unwatched)
        return phrase, [word for word in words_of(phrase) if form_of(word, self._word)]

    def _division(
        self, passage: EditedPassage, content: bytes, phrase: Element
    ) -> tuple[int, int, bytes]:
        """Words for a phrase that has none, since its text alone would be cut as before."""
        extents = self._document.source.extents
        if np.count_nonzero(extents[:, 0] == extents[passage.old.first_sentence, 0]) > 1:
            raise irregular(" ".join(passage.old.words))
        layout, language = Layout(self._document, content), vernacular(phrase, self._word)
        words = [layout.word(form, language) for form in passage.new.words]
        first, last, text = layout.added_in(phrase, "words", words)
        return first, last, encoded(text)

    def _words(
        self, passage: EditedPassage, content: bytes, olds: list[Element]
    ) -> list[tuple[int, int, bytes]]:
        if len(olds) != len(passage.old.words):
            raise irregular(" ".join(passage.old.words))
        donors, splices = donors_of(passage), []
        for change in passage.changes:
            if passage.untouched(change.main):
                continue
            first, last = olds[change.old[0]], olds[change.old[-1]]
            for word in change.old if not change.one_to_one else ():
                if not self._divisible(olds[word], kept=word == donors[change.main]):
                    form = quoted(passage.old.words[word])
                    raise Obstacle(
                        tr("The analysis of {form} in the file cannot be made to match.", form=form)
                    )
            model = olds[donors[change.main] or 0]
            parts = [
                self._spelt(content, model, passage.new.words[word], word == change.main)
                for word in change.new
            ]
            indent = content[len(content[: first.start].rstrip()) : first.start]
            splices.append((first.start, content.index(b">", last.end) + 1, indent.join(parts)))
        return splices

    def _divisible(self, word: Element, kept: bool) -> bool:
        """Whether splitting or merging the word leaves no analysis wrong, and loses none."""
        kinds = {item.get("type") for item in word.named("item") if item.text.strip()}
        bare = kinds <= {"txt", "punct", self._tag.partition(":")[0]}
        return self._word.startswith("txt") and not any(word.find("morph")) and (kept or bare)

    def _replacing(self, content: bytes, item: Element, text: str) -> tuple[int, int, bytes]:
        start = next(TAG.finditer(content, item.start)).end()
        return start, item.end, encoded(spell_text(self._document, text, quotes=False))

    def _baseline(
        self, passage: EditedPassage, content: bytes, phrase: Element
    ) -> list[tuple[int, int, bytes]]:
        return [
            self._replacing(content, item, texts[0])
            for item in phrase.named("item")
            if item.get("type") == "txt"
            and (texts := rewritten_texts(passage, [item.text]))
            and texts[0] != item.text.strip()
        ]

    def _spelt(self, content: bytes, model: Element, form: str, main: bool) -> bytes:
        items = (item_of(model, key) for key in (self._word, "txt", "punct"))
        item = next((item for item in items if item is not None and item.text.strip()), None)
        if item is None:
            raise irregular(form_of(model, self._word))
        start, end, text = self._replacing(content, item, form)
        opening = content[item.start : start]
        if item.get("type") in ("txt", "punct"):
            kind = b"punct" if is_punctuation(form) else b"txt"
            if not main or kind == b"txt":
                opening = re.sub(rb"""(type\s*=\s*["'])\w+""", rb"\g<1>" + kind, opening)
        if not main:
            return b"<word>%b%b</item></word>" % (opening, text)
        rest = content[end : content.index(b">", model.end) + 1]
        # On import, FLEx would take the GUID for that of the word as it was spelt before.
        lead = _GUID.sub(r"\1", decoded(content[model.start : item.start]))
        return encoded(lead) + opening + text + rest
