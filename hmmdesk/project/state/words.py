"""Words and sentences taken out of the corpus, for changing how the text is divided."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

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
    tags: tuple[int, ...]
    states: tuple[int, ...]
    """These two have an item for each layer."""


_PLACE_FIELDS = [("id", "<i4"), ("space", "?"), ("first", "<i4"), ("last", "<i4")]


def word_row(layers: int) -> np.dtype[np.void]:
    """All of a `Word` but its form."""
    return np.dtype([*_PLACE_FIELDS, ("tags", "<i4", (layers,)), ("states", "u1", (layers,))])


def _columns(rows: NDArray[np.void]) -> list[NDArray[Any]]:
    """Views, as the history lists them: a word's place, then each layer's tag and state."""
    taggings = zip(rows["tags"].T, rows["states"].T, strict=True)
    return [*(rows[name] for name, _ in _PLACE_FIELDS), *chain.from_iterable(taggings)]


@dataclass(frozen=True, eq=False)
class Words:
    """Parallel arrays, since tokenising again may change a million words at once."""

    forms: list[str]
    rows: NDArray[np.void]
    """(words,) of `word_row`."""

    @classmethod
    def of(cls, words: Sequence[Word]) -> "Words":
        rows = np.array([word[1:] for word in words], word_row(len(words[0].tags)))
        return cls([word.form for word in words], rows)

    @classmethod
    def at(cls, state: ProjectState, places: NDArray[np.int64]) -> "Words":
        corpus, rows = state.corpus, np.empty(len(places), word_row(len(state.layers)))
        columns: list[NDArray[Any]] = [corpus.word_ids, corpus.spaces, *corpus.origins.T]
        for layer in state.layers:
            columns += layer.tags, layer.states
        for own, column in zip(_columns(rows), columns, strict=True):
            own[:] = column[places]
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
        numbers = bytearray()
        shared: dict[str, str] = {}
        decoder, end = json.JSONDecoder(), 0
        while end + 2 < len(stored):
            (place, number, words), end = decoder.raw_decode(stored, end + 1)
            places.append(place)
            ids.append(number)
            lengths.append(len(words))
            texts, *columns = zip(*words, strict=True)
            forms += map(shared.setdefault, texts, texts)
            numbers += np.array(columns, np.int32).T.tobytes()
        table = np.frombuffer(numbers, np.int32).reshape(len(forms), -1)
        rows = np.empty(len(forms), word_row((table.shape[1] - len(_PLACE_FIELDS)) // 2))
        for own, column in zip(_columns(rows), table.T, strict=True):
            own[:] = column
        return cls(places, ids, lengths, Words(forms, rows))

    def to_json(self) -> str:
        """One at a time, both ways, since `json` keeps the GIL for a whole call."""
        forms, columns = self.words.forms, _columns(self.words.rows)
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
    return [
        Word(form, word_id, space, first, last, tuple(tags.tolist()), tuple(states.tolist()))
        for form, (word_id, space, first, last, tags, states) in zip(
            words.forms, words.rows.tolist(), strict=True
        )
    ]


def stretches(starts: NDArray[np.int64], lengths: NDArray[np.int64]) -> NDArray[np.int64]:
    """All the places of some stretches, one stretch after another."""
    shifts: NDArray[np.int64] = np.repeat(starts - lengths.cumsum() + lengths, lengths)
    return shifts + np.arange(len(shifts))
