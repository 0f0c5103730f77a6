"""The history's rows: recording an action, and reading it back for undo and redo."""

import json
import sqlite3
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from enum import StrEnum
from itertools import chain, repeat
from typing import Any

import numpy as np

from hmmdesk.project.database import format_1
from hmmdesk.project.history.changes import (
    Change,
    Decisions,
    PutSetting,
    RenameDocument,
    SwapDocuments,
    SwapMarks,
    SwapTags,
)
from hmmdesk.project.history.history_row import tags_from_json
from hmmdesk.project.history.swap_layers import EditLayer, SwapLayer
from hmmdesk.project.history.swap_sentences import SwapSentences
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import Tag

_DECISION_COLUMNS = "word, shown, old_tag, old_state, tag, state"


class How(StrEnum):
    KEY = "key"
    SENTENCE = "sentence"
    BATCH = "batch"
    IMPORT = "import"
    SETTING = "setting"
    TEXT = "text"
    MARK = "mark"
    MERGE = "merge"
    UPDATE = "update"


@dataclass(frozen=True)
class Action:
    """One step of undo."""

    label: str
    how: How
    changes: tuple[Change, ...]
    word_id: int | None = None
    """Where undo and redo take the cursor."""

    def applied_to(self, state: ProjectState) -> ProjectState:
        """The state that it leads to, with nothing stored."""
        for change in self.changes:
            if isinstance(change, SwapDocuments):
                raise ValueError("only a project's file can bring documents in or take them out")
            state = change.applied_to(state)
        return replace(state, revision=state.revision + 1)


def record(db: sqlite3.Connection, action: Action, author: str) -> None:
    action_id = db.execute(
        "INSERT INTO action (label, how, author, time, word) VALUES (?, ?, ?, ?, ?)",
        (
            action.label,
            action.how.value,
            author,
            datetime.now(UTC).isoformat(timespec="milliseconds"),
            action.word_id,
        ),
    ).lastrowid
    for position, change in enumerate(action.changes):
        db.execute(
            "INSERT INTO change VALUES (?, ?, ?, ?, ?, ?, ?)", (action_id, position, *change.row())
        )
        if isinstance(change, Decisions):
            _record_decisions(db, action_id, position, change)


def _record_decisions(
    db: sqlite3.Connection, action_id: int | None, position: int, change: Decisions
) -> None:
    *arrays, layer, credits = vars(change).values()
    columns = [array.tolist() for array in arrays]
    db.executemany(
        f"INSERT INTO decision (action, position, layer, {_DECISION_COLUMNS})"
        " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        zip(repeat(action_id), repeat(position), repeat(layer), *columns),
    )
    db.executemany(
        "UPDATE decision SET first_author = ?, first_time = ?, first_how = ?"
        " WHERE action = ? AND position = ? AND word = ?",
        (
            (*credit, action_id, position, word)
            for credit, word in zip(credits, columns[0], strict=False)
            if credit
        ),
    )


def drop_undone(db: sqlite3.Connection) -> None:
    """Forget what could have been redone, with the documents that only it would bring back."""
    for (imported,) in db.execute(
        "SELECT after FROM action JOIN change ON action = id"
        " WHERE undone = 1 AND how IN ('import', 'merge', 'update') AND kind = 'documents'"
    ).fetchall():
        db.executemany("DELETE FROM document WHERE id = ?", zip(json.loads(imported)))
    db.execute("INSERT INTO withdrawn SELECT author, time FROM action WHERE undone = 1")
    db.execute("DELETE FROM action WHERE undone = 1")


def take(db: sqlite3.Connection, *, undo: bool) -> Action | None:
    """Mark the next action as undone or redone, and give the changes that make it so."""
    row = _next(db, undo)
    if row is None:
        return None
    action_id, label, how, word_id = row
    db.execute("UPDATE action SET undone = ? WHERE id = ?", (undo, action_id))
    rows = db.execute("SELECT * FROM change WHERE action = ? ORDER BY position", (action_id,))
    changes = [_change(db, *row) for row in rows.fetchall()]
    if undo:
        changes = [change.reversed() for change in reversed(changes)]
    return Action(label, How(how), tuple(changes), word_id)


def label(db: sqlite3.Connection, *, undo: bool) -> str | None:
    row = _next(db, undo)
    return None if row is None else str(row[1])


def _next(db: sqlite3.Connection, undo: bool) -> Any:
    return db.execute(
        "SELECT id, label, how, word FROM action WHERE undone = ?"
        f" ORDER BY id {'DESC' if undo else 'ASC'} LIMIT 1",
        (not undo,),
    ).fetchone()


def _change(
    db: sqlite3.Connection,
    action_id: int,
    position: int,
    kind: str,
    subject: str,
    before: Any,
    after: Any,
    layer: int,
) -> Change:
    match kind:
        case "setting":
            return PutSetting(subject, before, after, layer)
        case "documents":
            return SwapDocuments(tuple(json.loads(before)), tuple(json.loads(after)))
        case "sentences":
            return SwapSentences.from_row(subject, before, after)
        case "name":
            return RenameDocument(int(subject), before, after)
        case "tags":
            return SwapTags(_tags(db, before, layer), _tags(db, after, layer), layer)
        case "layer":
            return SwapLayer.from_row(before, after)
        case "layer entry":
            return EditLayer.from_row(before, after)
        case "marks":
            old, new = (tuple(map(tuple, json.loads(rows))) for rows in (before, after))
            return SwapMarks(old, new, layer)
        case "decisions":
            rows = db.execute(
                f"SELECT {_DECISION_COLUMNS} FROM decision WHERE action = ? AND position = ?",
                (action_id, position),
            )
            cells = np.fromiter(chain.from_iterable(rows), np.int32)
            words, shown, old_tags, old_states, tags, states = cells.reshape(-1, 6).T
            was, now = old_states.astype(np.uint8), states.astype(np.uint8)
            return Decisions(words, shown, old_tags, was, tags, now, layer)
    raise ValueError(f"unknown kind of change: {kind}")


def _tags(db: sqlite3.Connection, stored: str, layer: int) -> tuple[Tag, ...]:
    tags = tags_from_json(stored)
    return format_1.identified(db, tags) if layer == FIRST else tags
