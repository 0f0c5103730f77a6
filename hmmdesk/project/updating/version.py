"""One version of a file, as matching looks at it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats import ContextKind, Document, read_context
from hmmdesk.formats.core.spans import edges_of


@dataclass(frozen=True, eq=False)
class Version:
    document: Document

    @cached_property
    def edges(self) -> NDArray[np.int64]:
        return edges_of(self.document.lengths)

    @cached_property
    def opens(self) -> NDArray[np.bool_]:
        return opens_of(self.document.lengths)

    @cached_property
    def texts(self) -> list[str]:
        words = self.document.words
        return [text_of(words[start:stop]) for start, stop in pairwise(self.edges.tolist())]

    @cached_property
    def unique(self) -> dict[str, int]:
        """The sentences that occur once, by their text."""
        return once(self.texts)

    def references(self) -> Sequence[str]:
        lines = read_context(self.document).lines
        return next((lines[line] for line in lines if line.kind is ContextKind.REFERENCE), [])

    def words(self, sentences: range) -> list[str]:
        return self.document.words[self.edges[sentences.start] : self.edges[sentences.stop]]

    def spelling(self, words: range) -> str:
        return "".join(self.document.words[words.start : words.stop]).replace(" ", "").casefold()

    def sentence_of(self, word: int) -> int:
        return int(self.edges.searchsorted(word, "right")) - 1


def opens_of(lengths: NDArray[np.int32]) -> NDArray[np.bool_]:
    """(words,): those that begin a sentence."""
    opens = np.zeros(lengths.sum(), np.bool_)
    opens[lengths.cumsum() - lengths] = True
    return opens


def text_of(words: Sequence[str]) -> str:
    return "\t".join(words)


def once(texts: Sequence[str]) -> dict[str, int]:
    """The place of each that occurs once."""
    counts = Counter(texts)
    return {text: at for at, text in enumerate(texts) if counts[text] == 1}
