"""What a format does to take text edits, and the part of it that all text files share."""

from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

import numpy as np

from hmmdesk.formats.core.document import Document, Source
from hmmdesk.formats.core.encoding import STRAY, decoded
from hmmdesk.formats.core.patching import replace_in_file, source_text
from hmmdesk.formats.core.rewriting.passages import EditedPassage
from hmmdesk.formats.core.rewriting.replacement import Obstacle, SpanReplacement, quoted
from hmmdesk.progress import Progress
from hmmdesk.translation import tr


class PassageRewriter(Protocol):
    def rewrite(self, passage: EditedPassage) -> SpanReplacement:
        """Passages come in order. Raises `Obstacle`."""


class Rewriter(PassageRewriter, Protocol):
    def source_with(self, replacements: list[SpanReplacement], progress: Progress) -> Source:
        """The new bytes. Locators and extents are moved to fit, those of the replacements too."""


class TextFileRewriter:
    """For formats whose locators count the bytes of the text."""

    def __init__(
        self,
        rewriter: Callable[[Document, bytes, bool], PassageRewriter],
        document: Document,
        trial: bool,
    ) -> None:
        self._document, self._text = document, source_text(document)
        self._rewriter = rewriter(document, self._text.body, trial)

    def rewrite(self, passage: EditedPassage) -> SpanReplacement:
        replacement, text = self._rewriter.rewrite(passage), self._text
        if text.codec == "utf-8":
            return replacement
        if STRAY in replacement.body:
            raise Obstacle(
                tr("The sentence has bytes that are not valid {encoding}.", encoding=text.encoding)
            )
        for letter in sorted(set(decoded(bytes(replacement.body)))):
            if letter.encode(text.codec, "ignore").decode(text.codec) != letter:
                raise Obstacle(
                    tr(
                        "The file's encoding, {encoding}, has no {letter}.",
                        encoding=text.encoding,
                        letter=quoted(letter),
                    )
                )
        return replacement

    def source_with(self, replacements: list[SpanReplacement], progress: Progress) -> Source:
        source = self._document.source
        starts, ends = np.array(
            [(replacement.start, replacement.end) for replacement in replacements], np.int64
        ).T
        news = [bytes(replacement.body) for replacement in replacements]
        shifts = np.append(
            0, np.cumsum([replacement.position - replacement.end for replacement in replacements])
        )
        # Every locator starts with its offsets: one in TEI, and else two.
        is_offset = np.arange(source.locators.shape[1]) < 2
        for replacement, shift in zip(replacements, shifts.tolist(), strict=False):
            replacement.locators = (np.array(replacement.locators) + shift * is_offset).tolist()
            replacement.extents = (np.array(replacement.extents) + shift).tolist()
        by_word = shifts[np.searchsorted(ends, source.locators[:, :1], "right")]
        return replace(
            source,
            data=replace_in_file(self._document, self._text, starts, ends, news, progress),
            locators=source.locators + by_word * is_offset,
            extents=source.extents + shifts[np.searchsorted(ends, source.extents[:, :1], "right")],
        )
