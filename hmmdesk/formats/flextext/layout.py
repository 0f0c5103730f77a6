"""Adding and removing elements so that the file stays laid out as it was."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.xml import Element, spell_text
from hmmdesk.formats.flextext.elements import (
    EMPTY_ITEM,
    content_of,
    end_of_content,
    is_punctuation,
)

Splice = tuple[int, int, str]

_BEFORE_COMMENT = re.compile(rb"[ \t]*(?=<!--)")
_STEP = re.compile(rb"[\r\n]([ \t]*)<\w[^\r\n]*[\r\n]+\1([ \t]+)<")
"""The first line that is indented further than the one before it."""


class Parent(NamedTuple):
    """An element that is still to be written."""

    name: str
    children: Sequence["Parent | str"]


class Layout:
    def __init__(self, document: Document, body: bytes) -> None:
        self._document, self._body = document, body
        step = _STEP.search(body, max(0, body.find(b"<paragraphs")))
        self._step = step[2].decode() if step else "  "

    def item(self, kind: str, language: str, text: str) -> str:
        kind, language = (spell_text(self._document, one, quotes=True) for one in (kind, language))
        return f'<item type="{kind}" lang="{language}">{self._spelt(text)}</item>'

    def word(self, form: str, language: str, children: Sequence[Parent | str] = ()) -> Parent:
        kind = "punct" if is_punctuation(form) else "txt"
        return Parent("word", [self.item(kind, language, form), *children])

    def filled(self, item: Element, text: str) -> Splice:
        start, end, kind = content_of(self._body, item)
        spelt = self._spelt(text)
        return start, end, f">{spelt}</item>" if kind == EMPTY_ITEM else spelt

    def removed(self, item: Element) -> Splice:
        _, end, kind = content_of(self._body, item)
        end = end if kind == EMPTY_ITEM else self._body.index(b">", end) + 1
        if gap := _BEFORE_COMMENT.match(self._body, end):
            return item.start, gap.end(), ""
        return item.start - len(self._lead(item)), end, ""

    def added_in(self, owner: Element, group: str, children: Sequence[Parent | str]) -> Splice:
        """To the owner's `words` or `morphemes`, which it gets if it has none."""
        if present := owner.named(group):
            return self.added(present[0], children)
        return self.added(owner, [Parent(group, children)])

    def added(self, parent: Element, children: Sequence[Parent | str]) -> Splice:
        """After its own children, and on lines of their own if the last of those has one."""
        at = end_of_content(self._body, parent)
        if parent.children:
            return at, at, self._lines(children, self._lead(parent.children[-1]))
        lead = self._lead(parent)
        inner = self._lines(children, lead and lead + self._step) + lead
        slash, end, kind = content_of(self._body, parent)
        if kind != EMPTY_ITEM:
            return at, end, inner
        return slash - (self._body[slash - 1] == ord(" ")), end, f">{inner}</{parent.name}>"

    def _spelt(self, text: str) -> str:
        return spell_text(self._document, text, quotes=False)

    def _lead(self, element: Element) -> str:
        """The line break and the indentation before it. Nothing if it shares its line."""
        body, at = self._body, element.start
        while body[at - 1] in b" \t":
            at -= 1
        if body[at - 1] not in b"\r\n":
            return ""
        return body[at - 1 - (body[at - 2 : at] == b"\r\n") : element.start].decode()

    def _lines(self, children: Sequence[Parent | str], lead: str) -> str:
        inner = lead and lead + self._step
        return "".join(
            lead + one
            if isinstance(one, str)
            else f"{lead}<{one.name}>{self._lines(one.children, inner)}{lead}</{one.name}>"
            for one in children
        )
