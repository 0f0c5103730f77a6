"""The one change to words and sentences."""

import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hmmdesk.project.database.layer_rows import store_tagging
from hmmdesk.project.history.history_row import HistoryRow
from hmmdesk.project.state.corpus import Corpus, DocumentEntry, intern
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.sources import compact_json
from hmmdesk.project.state.words import Sentences, stretches


@dataclass(frozen=True)
class SwapSentences:
    """Sentences that leave a document, and those that join it, each in order.

    The places of `before` are in the document as it was, and those of `after` as it will be.
    """

    document: int
    before: Sentences
    after: Sentences

    @classmethod
    def from_row(cls, document: str, before: str, after: str) -> "SwapSentences":
        return cls(int(document), Sentences.from_json(before), Sentences.from_json(after))

    def reversed(self) -> "SwapSentences":
        return SwapSentences(self.document, self.after, self.before)

    def row(self) -> HistoryRow:
        before, after = self.before.to_json(), self.after.to_json()
        return HistoryRow("sentences", str(self.document), before, after)

    def applied_to(self, state: ProjectState) -> ProjectState:
        corpus = state.corpus
        entry = corpus.document(self.document)
        new, gain = self.after.words.rows, len(self.after.ids) - len(self.before.ids)
        vocabulary = {form: at for at, form in enumerate(corpus.vocabulary)}
        forms = intern(self.after.words.forms, vocabulary)

        # The new sentences are put after all the old ones, and both are then taken in order.
        added = np.arange(len(self.after.ids))
        order = np.insert(
            np.delete(np.arange(corpus.sentence_count), _places(self.before, entry)),
            _places(self.after, entry) - added,
            corpus.sentence_count + added,
        )
        sizes = np.append(np.diff(corpus.starts), self.after.lengths)
        starts = np.append(0, sizes[order].cumsum())
        words = stretches((sizes.cumsum() - sizes)[order], sizes[order])

        def taken(old: NDArray[Any], more: NDArray[Any]) -> NDArray[Any]:
            return np.concatenate([old, more.astype(old.dtype)]).take(words, axis=0)

        sentence_ids = np.append(corpus.sentence_ids, self.after.ids)[order]
        changed = Corpus(
            _moved(corpus.documents, entry, gain, starts),
            *_in_order_of_use(list(vocabulary), taken(corpus.forms, forms)),
            taken(corpus.word_ids, new["id"]),
            starts,
            sentence_ids,
            taken(corpus.spaces, new["space"]),
            taken(corpus.origins, np.column_stack([new["first"], new["last"]])),
            max(corpus.next_word, int(new["id"].max()) + 1),
            max(corpus.next_sentence, int(sentence_ids.max()) + 1),
        )
        taggings = (
            (taken(layer.tags, tags), taken(layer.states, states))
            for layer, tags, states in zip(
                state.layers, new["tags"].T, new["states"].T, strict=True
            )
        )
        return state.with_text(changed, *taggings)

    def store(self, db: sqlite3.Connection, state: ProjectState) -> None:
        db.execute("UPDATE project SET next_word = ?", (state.corpus.next_word,))
        db.executemany("DELETE FROM sentence WHERE id = ?", zip(self.before.ids))
        positions = self._positions(db, state.corpus)
        forms, new = self.after.words.forms, self.after.words.rows
        origins = np.column_stack([new["first"], new["last"]]).astype("<i4")
        for place, number, span in self.after.spans():
            rows = new[span]
            blobs = (rows["id"].tobytes(), rows["space"].tobytes(), origins[span].tobytes())
            db.execute(
                "INSERT INTO sentence VALUES (?, ?, ?, ?, ?, ?, ?)",
                (number, self.document, positions[place], compact_json(forms[span]), *blobs),
            )
        entry = state.corpus.document(self.document)
        for layer in state.layers:
            store_tagging(db, state.corpus, layer, _places(self.after, entry))

    def _positions(self, db: sqlite3.Connection, changed: Corpus) -> list[float]:
        """New sentences get positions between their neighbours', so no other row is written."""
        rows = db.execute(
            "SELECT position FROM sentence WHERE document = ? ORDER BY position", (self.document,)
        )
        known = [position for (position,) in rows]
        sentences = changed.document(self.document).sentences
        count = len(sentences)
        kept = np.delete(np.arange(count), self.after.places)
        edges = (known[0] - count, known[-1] + count) if known else (-1, count)
        positions = np.interp(
            np.arange(count), np.concatenate([[-1], kept, [count]]), [edges[0], *known, edges[1]]
        )
        if (np.diff(positions) > 0).all():
            return list(positions.tolist())
        ids = changed.sentence_ids[sentences.start : sentences.stop].tolist()
        db.executemany("UPDATE sentence SET position = ? WHERE id = ?", enumerate(ids))
        return list(range(count))


def _places(sentences: Sentences, entry: DocumentEntry) -> NDArray[np.intp]:
    return np.array(sentences.places, np.intp) + entry.sentences.start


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
