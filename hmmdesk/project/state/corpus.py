"""The project's text in memory: flat arrays over all documents, which never change."""

import unicodedata
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import repeat
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats import Document
from hmmdesk.progress import runs
from hmmdesk.project.state.sources import PackedSource

_DIRECTION_SAMPLE = 500
_AGAINST_THE_DOCUMENT = 0.75


@dataclass(frozen=True)
class DocumentEntry:
    """One document, and its stretch of the corpus."""

    id: int
    name: str
    path: Path | None
    digest: str
    sentences: range
    words: range
    source: PackedSource | None = field(default=None, compare=False, repr=False)
    """`None` only where the corpus belongs to no project file."""
    untaggable: frozenset[str] = field(default=frozenset(), compare=False, repr=False)
    """The forms on which its file has no place for a tag."""

    def as_imported(self) -> Document:
        """With its file's own words, tags and bytes."""
        if self.source is None:
            raise ValueError("this document has no source")
        return self.source.unpack(self.name)


@dataclass(frozen=True, eq=False)
class Corpus:
    """A "word" or "sentence" is a position in these arrays; ids are what the file refers to."""

    documents: tuple[DocumentEntry, ...]
    vocabulary: list[str]
    forms: NDArray[np.int32]
    """(words,): an index into `vocabulary`."""
    word_ids: NDArray[np.int32]
    starts: NDArray[np.int64]
    """(sentences + 1,): the first word of each sentence, then the number of words."""
    sentence_ids: NDArray[np.int64]
    spaces: NDArray[np.bool_]
    """(words,): whether a space follows the word in running text."""
    origins: NDArray[np.int32]
    """(words, 2): the first and the last word of its document's source that each word came from."""
    next_word: int
    next_sentence: int
    """These two are ids that have never been used."""

    @classmethod
    def unstored(
        cls,
        name: str,
        words: Sequence[str],
        lengths: NDArray[np.integer],
        untaggable: frozenset[str] = frozenset(),
    ) -> "Corpus":
        """One document that belongs to no project file."""
        vocabulary: dict[str, int] = {}
        forms = intern(words, vocabulary)
        starts = np.append(0, lengths.cumsum()).astype(np.int64)
        entry = DocumentEntry(
            0, name, None, "", range(len(lengths)), range(len(words)), None, untaggable
        )
        ids = np.arange(len(words), dtype=np.int32)
        return cls(
            (entry,) if words else (),
            list(vocabulary),
            forms,
            ids,
            starts,
            np.arange(len(lengths)),
            np.ones(len(words), np.bool_),
            np.column_stack([ids, ids]),
            len(words),
            len(lengths),
        )

    @property
    def word_count(self) -> int:
        return len(self.forms)

    @property
    def sentence_count(self) -> int:
        return len(self.sentence_ids)

    def form(self, word: int) -> str:
        return self.vocabulary[int(self.forms[word])]

    def spell(self, words: range) -> list[str]:
        # A memoryview makes each number as it is needed, where `tolist` would hold a million.
        return [self.vocabulary[form] for form in self.forms[words.start : words.stop].data]

    def words_of(self, sentence: int) -> range:
        return range(self.starts[sentence], self.starts[sentence + 1])

    def sentence_of(self, word: int) -> int:
        return int(self.starts.searchsorted(word, side="right")) - 1

    def sentences_of(self, words: NDArray[np.integer]) -> NDArray[np.intp]:
        """The sentences that hold these words, each once."""
        return np.unique(self.starts.searchsorted(words, side="right") - 1)

    def document_of(self, sentence: int) -> DocumentEntry:
        after = bisect_right(self.documents, sentence, key=lambda entry: entry.sentences.start)
        return self.documents[after - 1]

    def document(self, document_id: int) -> DocumentEntry:
        return next(entry for entry in self.documents if entry.id == document_id)

    def starts_in(self, entry: DocumentEntry) -> NDArray[np.int64]:
        """The document's stretch of `starts`, counted from its own first word."""
        return self.starts[entry.sentences.start : entry.sentences.stop + 1] - entry.words.start

    def locate(self, word_ids: NDArray[np.int32]) -> NDArray[np.int32]:
        """The positions of the words with these ids."""
        return self._positions[word_ids]

    def find(self, word_id: int | None) -> int | None:
        """The position of a word, if it is still in the corpus."""
        if word_id is None or not 0 <= word_id < len(self._positions):
            return None
        word = int(self._positions[word_id])
        return word if word >= 0 else None

    def find_all(self, word_ids: NDArray[np.int32]) -> NDArray[np.int32]:
        """The positions of those of the words that are still in the corpus."""
        words = self._positions[word_ids[word_ids < len(self._positions)]]
        return words[words >= 0]

    def right_to_left(self, sentence: int) -> bool:
        """A sentence follows its document unless it is plainly in a script of the other kind."""
        document = self.document_of(sentence)
        if document.id not in self._directions:
            sample = document.words[:: 1 + len(document.words) // _DIRECTION_SAMPLE]
            share = _right_to_left_share(self.form(word) for word in sample)
            self._directions[document.id] = share is not None and share >= 0.5
        usual = self._directions[document.id]
        share = _right_to_left_share(self.spell(self.words_of(sentence)))
        if share is None:
            return usual
        return share > (1 - _AGAINST_THE_DOCUMENT if usual else _AGAINST_THE_DOCUMENT)

    @cached_property
    def untaggable(self) -> NDArray[np.intp]:
        """In order, the words on which their file has no place for a tag. Mostly there is none."""
        found = [np.empty(0, np.intp)]
        if wanted := frozenset().union(*(entry.untaggable for entry in self.documents)):
            numbers = {form: at for at, form in enumerate(self.vocabulary) if form in wanted}
            for entry in self.documents:
                own = [numbers[form] for form in entry.untaggable if form in numbers]
                forms = self.forms[entry.words.start : entry.words.stop]
                found.append(np.flatnonzero(np.isin(forms, own)) + entry.words.start)
        return np.concatenate(found)

    @cached_property
    def _directions(self) -> dict[int, bool]:
        return {}

    @cached_property
    def _positions(self) -> NDArray[np.int32]:
        positions = np.full(self.word_ids.max(initial=-1) + 1, -1, np.int32)
        positions[self.word_ids] = np.arange(self.word_count, dtype=np.int32)
        return positions


def intern(words: Sequence[str], vocabulary: dict[str, int]) -> NDArray[np.int32]:
    """Each word's number in `vocabulary`, which the new ones join."""
    numbers = [np.empty(0, np.int32)]
    for run in runs(words):
        found = np.fromiter(map(vocabulary.get, run, repeat(-1)), np.int32, len(run))
        for at in np.flatnonzero(found < 0).tolist():
            found[at] = vocabulary.setdefault(run[at], len(vocabulary))
        numbers.append(found)
    return np.concatenate(numbers)


def _right_to_left_share(words: Iterable[str]) -> float | None:
    """Of the words that have a direction, the share that start right to left."""
    votes = []
    for word in words:
        kinds = map(unicodedata.bidirectional, word)
        if strong := next((kind for kind in kinds if kind in ("L", "R", "AL")), None):
            votes.append(strong != "L")
    return sum(votes) / len(votes) if votes else None
