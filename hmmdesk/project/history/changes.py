"""The kinds of change that an action is made of. Each can be applied, reversed and recorded.

`applied_to` computes the next state and touches no database. `store` then writes the rows of that
state, inside the action's transaction.
"""

import json
import sqlite3
from collections.abc import Sequence
from dataclasses import asdict, astuple, dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmdesk.project.database.document_rows import load_text
from hmmdesk.project.history.swap_sentences import SwapSentences
from hmmdesk.project.state.marks import MarkRow
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.settings import Stored
from hmmdesk.project.state.tagset import NO_TAG, Tag

HistoryRow = tuple[str, str | None, Stored, Stored]
"""A change in the history: its kind, subject, before and after."""


class Credit(NamedTuple):
    """Who made a decision, when and how. It tells the decision apart in any copy of a project."""

    author: str
    time: str
    how: str

    @property
    def stamp(self) -> str:
        return f"{self.time} {self.author}"


@dataclass(frozen=True, eq=False)
class Decisions:
    """Tags set, confirmed or cleared. The arrays run in parallel, with no word twice."""

    word_ids: NDArray[np.int32]
    shown: NDArray[np.int32]
    old_tags: NDArray[np.int32]
    old_states: NDArray[np.uint8]
    tags: NDArray[np.int32]
    states: NDArray[np.uint8]
    credits: Sequence[Credit | None] = ()
    """For decisions that came from a colleague's copy."""

    def applied_to(self, state: ProjectState) -> ProjectState:
        # A file with such a word could not be opened again.
        if any(tag != NO_TAG and tag not in state.tagset.by_id for tag in np.unique(self.tags)):
            raise ValueError("a word would get a tag that does not exist")
        words = state.corpus.locate(self.word_ids)
        tags, states = state.tags.copy(), state.states.copy()
        tags[words], states[words] = self.tags, self.states
        counts = np.bincount(self.tags, minlength=state.tagset.next_id)
        counts[: len(state.tag_counts)] += state.tag_counts
        np.subtract.at(counts, self.old_tags, 1)
        return replace(state, tags=tags, states=states, tag_counts=counts)

    def store(self, db: sqlite3.Connection, state: ProjectState) -> None:
        corpus, tags, states = state.corpus, state.tags, state.states
        sentences = corpus.sentences_of(corpus.locate(self.word_ids))
        db.executemany(
            "UPDATE tagging SET tags = ?, states = ? WHERE sentence = ? AND layer = 1",
            (
                (tags[start:stop].astype("<i4").tobytes(), states[start:stop].tobytes(), sentence)
                for start, stop, sentence in zip(
                    corpus.starts[sentences].tolist(),
                    corpus.starts[sentences + 1].tolist(),
                    corpus.sentence_ids[sentences].tolist(),
                    strict=True,
                )
            ),
        )

    def reversed(self) -> "Decisions":
        return Decisions(
            self.word_ids, self.shown, self.tags, self.states, self.old_tags, self.old_states
        )

    def row(self) -> HistoryRow:
        return "decisions", None, None, None


@dataclass(frozen=True)
class SwapTags:
    """Tags that leave the tagset, and tags that join it."""

    before: tuple[Tag, ...]
    after: tuple[Tag, ...]

    def applied_to(self, state: ProjectState) -> ProjectState:
        return replace(state, tagset=state.tagset.swap(self.before, self.after))

    def store(self, db: sqlite3.Connection, state: ProjectState) -> None:
        db.executemany("DELETE FROM tag WHERE id = ?", [(tag.id,) for tag in self.before])
        db.executemany(
            "INSERT INTO tag (name, key, description, colour, id, closed)"
            " VALUES (?, ?, ?, ?, ?, ?)",
            map(astuple, self.after),
        )

    def reversed(self) -> "SwapTags":
        return SwapTags(self.after, self.before)

    def row(self) -> HistoryRow:
        before, after = (json.dumps(list(map(asdict, tags))) for tags in (self.before, self.after))
        return "tags", None, before, after


@dataclass(frozen=True)
class SwapMarks:
    """Marks that are taken off their words, and marks that are put on."""

    before: tuple[MarkRow, ...]
    after: tuple[MarkRow, ...]

    def applied_to(self, state: ProjectState) -> ProjectState:
        return replace(state, marks=state.marks.swap(self.before, self.after))

    def store(self, db: sqlite3.Connection, state: ProjectState) -> None:
        db.executemany("DELETE FROM mark WHERE word = ? AND kind = ? AND text = ?", self.before)
        db.executemany("INSERT INTO mark VALUES (?, ?, ?)", self.after)

    def reversed(self) -> "SwapMarks":
        return SwapMarks(self.after, self.before)

    def row(self) -> HistoryRow:
        return "marks", None, json.dumps(self.before), json.dumps(self.after)


@dataclass(frozen=True)
class PutSetting:
    name: str
    before: Stored
    after: Stored

    def applied_to(self, state: ProjectState) -> ProjectState:
        return replace(state, settings=state.settings.with_stored(self.name, self.after))

    def store(self, db: sqlite3.Connection, state: ProjectState) -> None:
        db.execute("DELETE FROM setting WHERE name = ? AND layer = 1", (self.name,))
        if self.after is not None:
            db.execute("INSERT INTO setting (name, value) VALUES (?, ?)", (self.name, self.after))

    def reversed(self) -> "PutSetting":
        return PutSetting(self.name, self.after, self.before)

    def row(self) -> HistoryRow:
        return "setting", self.name, self.before, self.after


@dataclass(frozen=True)
class SwapDocuments:
    """The ids of stored documents that leave the corpus, and of those that join it.

    It is the one change whose next state is loaded and not computed, since only the file holds the
    text of a document that is out of the corpus.
    """

    before: tuple[int, ...]
    after: tuple[int, ...]

    def store_and_load(self, db: sqlite3.Connection, state: ProjectState) -> ProjectState:
        db.executemany(
            "UPDATE document SET present = ? WHERE id = ?",
            [(document in self.after, document) for document in self.before + self.after],
        )
        return state.with_text(*load_text(db))

    def reversed(self) -> "SwapDocuments":
        return SwapDocuments(self.after, self.before)

    def row(self) -> HistoryRow:
        return "documents", None, json.dumps(self.before), json.dumps(self.after)


@dataclass(frozen=True)
class RenameDocument:
    document: int
    before: str
    after: str

    def applied_to(self, state: ProjectState) -> ProjectState:
        entries = tuple(
            replace(entry, name=self.after) if entry.id == self.document else entry
            for entry in state.corpus.documents
        )
        return replace(state, corpus=replace(state.corpus, documents=entries))

    def store(self, db: sqlite3.Connection, state: ProjectState) -> None:
        db.execute("UPDATE document SET name = ? WHERE id = ?", (self.after, self.document))

    def reversed(self) -> "RenameDocument":
        return RenameDocument(self.document, self.after, self.before)

    def row(self) -> HistoryRow:
        return "name", str(self.document), self.before, self.after


Change = (
    Decisions | SwapTags | SwapMarks | PutSetting | SwapSentences | SwapDocuments | RenameDocument
)
