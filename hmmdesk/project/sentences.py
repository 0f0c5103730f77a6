"""Sentences word by word, for changing how the text is divided, and putting them in its place."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmdesk.project.corpus import Corpus, DocumentEntry, intern
from hmmdesk.project.sources import compact_json
from hmmdesk.project.state import ProjectState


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


class Sentence(NamedTuple):
    place: int
    """Within its document, from 0."""
    id: int
    words: tuple[Word, ...]


def sentence_at(state: ProjectState, sentence: int) -> Sentence:
    corpus = state.corpus
    words = corpus.words_of(sentence)
    columns = (corpus.word_ids, corpus.spaces, *corpus.origins.T, state.tags, state.states)
    values = (column[words.start : words.stop].tolist() for column in columns)
    return Sentence(
        sentence - corpus.document_of(sentence).sentences.start,
        int(corpus.sentence_ids[sentence]),
        tuple(map(Word, corpus.spell(words), *values)),
    )


@dataclass(frozen=True)
class SwapSentences:
    """Sentences that leave a document, and those that join it, each in order.

    The places of `before` are in the document as it was, and those of `after` as it will be.
    """

    document: int
    before: tuple[Sentence, ...]
    after: tuple[Sentence, ...]

    @classmethod
    def from_row(cls, document: str, before: str, after: str) -> "SwapSentences":
        return cls(int(document), tuple(_from_json(before)), tuple(_from_json(after)))

    def apply(self, db: sqlite3.Connection, state: ProjectState) -> ProjectState:
        changed = self.applied_to(state)
        self._store(db, changed.corpus)
        db.execute("UPDATE project SET next_word = ?", (changed.corpus.next_word,))
        return changed

    def reversed(self) -> "SwapSentences":
        return SwapSentences(self.document, self.after, self.before)

    def row(self) -> tuple[str, str, str, str]:
        return "sentences", str(self.document), _to_json(self.before), _to_json(self.after)

    def applied_to(self, state: ProjectState) -> ProjectState:
        """The state as it would be. Nothing is stored."""
        corpus = state.corpus
        entry = corpus.document(self.document)
        new = list(chain.from_iterable(sentence.words for sentence in self.after))
        texts, *columns = zip(*new, strict=True)
        ids, spaces, firsts, lasts, tags, states = map(np.array, columns)
        vocabulary = {form: at for at, form in enumerate(corpus.vocabulary)}
        forms = intern(list(texts), vocabulary)

        # The new sentences are put after all the old ones, and both are then taken in order.
        added = np.arange(len(self.after))
        order = np.insert(
            np.delete(np.arange(corpus.sentence_count), _places(self.before, entry)),
            _places(self.after, entry) - added,
            corpus.sentence_count + added,
        )
        sizes = np.append(np.diff(corpus.starts), [len(one.words) for one in self.after])
        starts = np.append(0, sizes[order].cumsum())
        shifts = (sizes.cumsum() - sizes)[order] - starts[:-1]
        words = np.repeat(shifts, sizes[order]) + np.arange(starts[-1])

        def taken(old: NDArray[Any], more: NDArray[Any]) -> NDArray[Any]:
            return np.asarray(np.concatenate([old, more.astype(old.dtype)])[words])

        sentence_ids = np.append(corpus.sentence_ids, [one.id for one in self.after])[order]
        changed = Corpus(
            _moved(corpus.documents, entry, len(self.after) - len(self.before), starts),
            *_in_order_of_use(list(vocabulary), taken(corpus.forms, forms)),
            taken(corpus.word_ids, ids),
            starts,
            sentence_ids,
            taken(corpus.spaces, spaces),
            taken(corpus.origins, np.column_stack([firsts, lasts])),
            max(corpus.next_word, int(ids.max()) + 1),
            max(corpus.next_sentence, int(sentence_ids.max()) + 1),
        )
        return state.with_text(changed, taken(state.tags, tags), taken(state.states, states))

    def _store(self, db: sqlite3.Connection, changed: Corpus) -> None:
        db.executemany("DELETE FROM sentence WHERE id = ?", [(one.id,) for one in self.before])
        positions = self._positions(db, changed)
        for place, number, words in self.after:
            forms, ids, spaces, firsts, lasts, tags, states = zip(*words, strict=True)
            origins = np.array([firsts, lasts], "<i4").T.tobytes()
            word_ids = np.array(ids, "<i4").tobytes()
            row = (positions[place], compact_json(forms), word_ids, bytes(spaces), origins)
            db.execute(
                "INSERT INTO sentence VALUES (?, ?, ?, ?, ?, ?, ?)", (number, self.document, *row)
            )
            db.execute(
                "INSERT INTO tagging (sentence, tags, states) VALUES (?, ?, ?)",
                (number, np.array(tags, "<i4").tobytes(), bytes(states)),
            )

    def _positions(self, db: sqlite3.Connection, changed: Corpus) -> list[float]:
        """New sentences get positions between their neighbours', so no other row is written."""
        rows = db.execute(
            "SELECT position FROM sentence WHERE document = ? ORDER BY position", (self.document,)
        )
        known = [position for (position,) in rows]
        sentences = changed.document(self.document).sentences
        count = len(sentences)
        kept = np.delete(np.arange(count), [one.place for one in self.after])
        edges = (known[0] - count, known[-1] + count) if known else (-1, count)
        positions = np.interp(np.arange(count), [-1, *kept, count], [edges[0], *known, edges[1]])
        if (np.diff(positions) > 0).all():
            return list(positions.tolist())
        ids = changed.sentence_ids[sentences.start : sentences.stop].tolist()
        db.executemany("UPDATE sentence SET position = ? WHERE id = ?", enumerate(ids))
        return list(range(count))


def _to_json(sentences: Sequence[Sentence]) -> str:
    """One at a time, both ways, since `json` keeps the GIL for a whole call."""
    return f"[{','.join([compact_json(sentence) for sentence in sentences])}]"


def _from_json(stored: str) -> Iterator[Sentence]:
    decoder, end = json.JSONDecoder(), 0
    while end + 2 < len(stored):
        (place, number, words), end = decoder.raw_decode(stored, end + 1)
        yield Sentence(place, number, tuple(map(Word._make, words)))


def _places(sentences: Sequence[Sentence], entry: DocumentEntry) -> NDArray[np.intp]:
    return np.array([one.place + entry.sentences.start for one in sentences], np.intp)


def _moved(
    entries: Sequence[DocumentEntry], changed: DocumentEntry, gain: int, starts: NDArray[np.int64]
) -> tuple[DocumentEntry, ...]:
    def moved(entry: DocumentEntry) -> DocumentEntry:
        first, stop = (
            edge + gain * (edge >= changed.sentences.stop)
            for edge in (entry.sentences.start, entry.sentences.stop)
        )
        return replace(
            entry, sentences=range(first, stop), words=range(starts[first], starts[stop])
        )

    return tuple(map(moved, entries))


def _in_order_of_use(
    vocabulary: list[str], forms: NDArray[np.int32]
) -> tuple[list[str], NDArray[np.int32]]:
    """As loading would number them, so that the model is the same after a restart."""
    first_use = np.full(len(vocabulary), len(forms))
    np.minimum.at(first_use, forms, np.arange(len(forms)))
    used = np.argsort(first_use)[: np.count_nonzero(first_use < len(forms))]
    numbers = np.zeros(len(vocabulary), np.int32)
    numbers[used] = np.arange(len(used))
    return [vocabulary[form] for form in used.tolist()], numbers[forms]
