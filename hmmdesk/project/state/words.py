"""Words and sentences taken out of the corpus, for changing how the text is divided."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmdesk.progress import runs
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.sources import compact_json


class Word(NamedTuple):
    form: str
    id: int
    space: bool
    """Whether a space follows."""
    first: int
    last: int
    """`first` and `last` are its row of `Corpus.origins`."""
    tag: int
    state: int


WORD_ROW = np.dtype(list(zip(Word._fields[1:], "<i4 ? <i4 <i4 <i4 u1".split(), strict=True)))
"""All of a `Word` but its form."""


@dataclass(frozen=True, eq=False)
class Words:
    """Parallel arrays, since tokenising again may change a million words at once."""

    forms: list[str]
    rows: NDArray[np.void]
    """(words,) of `WORD_ROW`."""

    @classmethod
    def of(cls, words: Sequence[Word]) -> "Words":
        return cls([word.form for word in words], np.array([word[1:] for word in words], WORD_ROW))

    @classmethod
    def at(cls, state: ProjectState, places: NDArray[np.int64]) -> "Words":
        corpus, rows = state.corpus, np.empty(len(places), WORD_ROW)
        columns = (corpus.word_ids, corpus.spaces, *corpus.origins.T, state.tags, state.states)
        for name, column in zip(Word._fields[1:], columns, strict=True):
            rows[name] = column[places]
        return cls([corpus.vocabulary[form] for form in corpus.forms[places].data], rows)


@dataclass(frozen=True, eq=False)
class Sentences:
    """Some of one document's, in order."""

    places: list[int]
    """Within the document, from 0."""
    ids: list[int]
    lengths: list[int]
    words: Words

    @classmethod
    def at(cls, state: ProjectState, sentences: Sequence[int]) -> "Sentences":
        corpus, chosen = state.corpus, np.array(sentences)
        starts = corpus.starts[chosen]
        lengths = corpus.starts[chosen + 1] - starts
        return cls(
            (chosen - corpus.document_of(sentences[0]).sentences.start).tolist(),
            corpus.sentence_ids[chosen].tolist(),
            lengths.tolist(),
            Words.at(state, stretches(starts, lengths)),
        )

    @classmethod
    def from_json(cls, stored: str) -> "Sentences":
        places, ids, lengths = [], [], []
        forms: list[str] = []
        rows = [np.empty(0, WORD_ROW)]
        shared: dict[str, str] = {}
        decoder, end = json.JSONDecoder(), 0
        while end + 2 < len(stored):
            (place, number, words), end = decoder.raw_decode(stored, end + 1)
            places.append(place)
            ids.append(number)
            lengths.append(len(words))
            texts, *columns = zip(*words, strict=True)
            forms += map(shared.setdefault, texts, texts)
            rows.append(np.fromiter(zip(*columns, strict=True), WORD_ROW, len(words)))
        joined = b"".join(b"".join(row.tobytes() for row in run) for run in runs(rows))
        return cls(places, ids, lengths, Words(forms, np.frombuffer(joined, WORD_ROW)))

    def to_json(self) -> str:
        """One at a time, both ways, since `json` keeps the GIL for a whole call."""
        forms, columns = self.words.forms, [self.words.rows[name] for name in Word._fields[1:]]
        texts = []
        for place, number, span in self.spans():
            words = zip(forms[span], *(column[span].tolist() for column in columns), strict=True)
            texts.append(compact_json((place, number, list(words))))
        return f"[{','.join(texts)}]"

    def spans(self) -> Iterator[tuple[int, int, slice]]:
        """The place and id of each sentence, and where its words are."""
        start = 0
        for place, number, length in zip(self.places, self.ids, self.lengths, strict=True):
            yield place, number, slice(start, start := start + length)


def words_in(state: ProjectState, sentence: int) -> list[Word]:
    words = Sentences.at(state, [sentence]).words
    return [Word(form, *row) for form, row in zip(words.forms, words.rows.tolist(), strict=True)]


def stretches(starts: NDArray[np.int64], lengths: NDArray[np.int64]) -> NDArray[np.int64]:
    """All the places of some stretches, one stretch after another."""
    shifts: NDArray[np.int64] = np.repeat(starts - lengths.cumsum() + lengths, lengths)
    return shifts + np.arange(len(shifts))
