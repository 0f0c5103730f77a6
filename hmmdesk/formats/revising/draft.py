"""The new text of a passage, and where its tags and sentences lie in it."""

import re
from typing import Protocol

from hmmdesk.formats.revising.passages import Passage

_LINE_END = re.compile(rb"\r*\n|\r")


class Obstacle(Exception):
    """The source's format cannot take a change. The message is one sentence for the person."""


def decoded(raw: bytes) -> str:
    """Stray bytes survive the way there and back."""
    return raw.decode("utf-8", "surrogateescape")


def encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def line_end(body: bytes, near: int) -> str:
    found = _LINE_END.search(body, near) or _LINE_END.search(body)
    return found[0].decode() if found else "\n"


def quoted(word: str) -> str:
    return f"'{word if len(word) < 40 else word[:39] + '…'}'"


class Draft:
    """What replaces a span of the source. Offsets count on from the start of that span."""

    def __init__(self, start: int, end: int) -> None:
        self.start, self.end = start, end
        self.body = bytearray()
        self.locators: list[tuple[int, ...]] = []
        self.extents: list[tuple[int, int]] = []
        self.donors: list[int | None] = []
        """For each word, the source word of the passage whose tag stands in its place."""

    @property
    def position(self) -> int:
        return self.start + len(self.body)

    def add(self, text: str) -> None:
        self.body += encoded(text)

    def add_tag(self, tag: str, donor: int | None, kind: int = 0) -> None:
        """For the formats whose locator is the tag's span and one more number."""
        start = self.position
        self.add(tag)
        self.locate(donor, start, self.position, kind)

    def locate(self, donor: int | None, *locator: int) -> None:
        self.donors.append(donor)
        self.locators.append(locator)

    def close_sentence(self, start: int) -> None:
        self.extents.append((start, self.position))


class Rewriter(Protocol):
    def rewrite(self, passage: Passage) -> Draft:
        """Passages come in order. Raises `Obstacle`."""
