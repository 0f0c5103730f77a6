"""The kinds of change that an action is made of. Each can be applied, reversed and recorded.

`applied_to` computes the next state and touches no database. `store` then writes the rows of that
state, inside the action's transaction.
"""

import json
import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmdesk.project.database import layer_rows
from hmmdesk.project.database.document_rows import with_stored_text
from hmmdesk.project.history.history_row import HistoryRow, tags_to_json
from hmmdesk.project.history.swap_layers import EditLayer, SwapLayer
from hmmdesk.project.history.swap_sentences import SwapSentences
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.marks import MarkRow
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.settings import Stored
from hmmdesk.project.state.tagset import NO_TAG, Tag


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
    """One layer's values set, confirmed or cleared. The arrays are parallel, with no word twice."""

    word_ids: NDArray[np.int32]
    shown: NDArray[np.int32]
    old_tags: NDArray[np.int32]
    old_states: NDArray[np.uint8]
    tags: NDArray[np.int32]
    states: NDArray[np.uint8]
    layer: int = FIRST
    credits: Sequence[Credit | None] = ()
    """For decisions that came from a colleague's copy."""

    def applied_to(self, state: ProjectState) -> ProjectState:
        layer = state.by_id[self.layer]
        # A file with such a word could not be opened again.
        if any(tag != NO_TAG and tag not in layer.tagset.by_id for tag in np.unique(self.tags)):
            raise ValueError("a word would get a tag that does not exist")
        words = state.corpus.locate(self.word_ids)
        tags, states = layer.tags.copy(), layer.states.copy()
        tags[words], states[words] = self.tags, self.states
        counts = np.bincount(self.tags, minlength=layer.tagset.next_id)
        counts[: len(layer.tag_counts)] += layer.tag_counts
        np.subtract.at(counts, self.old_tags, 1)
        return state.with_layer(self.layer, tags=tags, states=states, tag_counts=counts)

    def store(self, db: sqlite3.Connection, state: ProjectState) -> None:
        sentences = state.corpus.sentences_of(state.corpus.locate(self.word_ids))
        layer_rows.store_tagging(db, state.corpus, state.by_id[self.layer], sentences)

    def reversed(self) -> "Decisions":
        old = self.old_tags, self.old_states
        return Decisions(self.word_ids, self.shown, self.tags, self.states, *old, self.layer)

    def row(self) -> HistoryRow:
        return HistoryRow("decisions", layer=self.layer)


@dataclass(frozen=True)
class SwapTags:
    """Values that leave a layer's tagset, and values that join it."""

    before: tuple[Tag, ...]
    after: tuple[Tag, ...]
    layer: int = FIRST

    def applied_to(self, state: ProjectState) -> ProjectState:
        tagset = state.by_id[self.layer].tagset.swap(self.before, self.after)
        return state.with_layer(self.layer, tagset=tagset)

    def store(self, db: sqlite3.Connection, state: ProjectState) -> None:
        layer_rows.swap_tags(db, state.by_id[self.layer], self.before, self.after)

    def reversed(self) -> "SwapTags":
        return SwapTags(self.after, self.before, self.layer)

    def row(self) -> HistoryRow:
        before, after = tags_to_json(self.before), tags_to_json(self.after)
        return HistoryRow("tags", None, before, after, self.layer)


@dataclass(frozen=True)
class SwapMarks:
    """Marks that are taken off their words, and marks that are put on."""

    before: tuple[MarkRow, ...]
    after: tuple[MarkRow, ...]
    layer: int = FIRST

    def applied_to(self, state: ProjectState) -> ProjectState:
        marks = state.by_id[self.layer].marks.swap(self.before, self.after)
        return state.with_layer(self.layer, marks=marks)

    def store(self, db: sqlite3.Connection, state: ProjectState) -> None:
        layer_rows.swap_marks(db, self.layer, self.before, self.after)

    def reversed(self) -> "SwapMarks":
        return SwapMarks(self.after, self.before, self.layer)

    def row(self) -> HistoryRow:
        before, after = json.dumps(self.before), json.dumps(self.after)
        return HistoryRow("marks", None, before, after, self.layer)


@dataclass(frozen=True)
class PutSetting:
    name: str
    before: Stored
    after: Stored
    layer: int = FIRST

    def applied_to(self, state: ProjectState) -> ProjectState:
        settings = state.by_id[self.layer].settings.with_stored(self.name, self.after)
        return state.with_layer(self.layer, settings=settings)

    def store(self, db: sqlite3.Connection, state: ProjectState) -> None:
        layer_rows.put_setting(db, self.layer, self.name, self.after)

    def reversed(self) -> "PutSetting":
        return PutSetting(self.name, self.after, self.before, self.layer)

    def row(self) -> HistoryRow:
        return HistoryRow("setting", self.name, self.before, self.after, self.layer)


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
        return with_stored_text(db, state)

    def reversed(self) -> "SwapDocuments":
        return SwapDocuments(self.after, self.before)

    def row(self) -> HistoryRow:
        return HistoryRow("documents", None, json.dumps(self.before), json.dumps(self.after))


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
        return HistoryRow("name", str(self.document), self.before, self.after)


Change = (
    Decisions
    | SwapTags
    | SwapMarks
    | PutSetting
    | SwapSentences
    | SwapDocuments
    | RenameDocument
    | SwapLayer
    | EditLayer
)
