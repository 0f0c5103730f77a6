"""What the history says of the person's own decisions. For `Project.read`."""

import sqlite3
import sys
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from hmmdesk.project.history.history_row import tags_from_json
from hmmdesk.project.history.undo_log import How
from hmmdesk.project.state.layers import FIRST, TagState
from hmmdesk.project.state.tagset import NO_TAG, Tag

RECENT = 200
_MOST_ACTIONS = 1000
_MOST_REVIEWS = 20_000

VOTE = "vote"
"""The `first_how` of a row that changes nothing: in `shown`, what a colleague chose by herself."""

DECIDES = (
    f"coalesce(first_how, how) NOT IN ('{How.SETTING}', '{VOTE}') AND NOT (first_how IS NULL"
    f" AND tag = old_tag AND old_state > {TagState.UNCHECKED} AND state = {TagState.UNCHECKED})"
)
"""In SQL. Merging tags decides nothing about a word, and nor does a tick that is taken away."""
IS_DECIDED = f"undone = 0 AND {DECIDES}"


@dataclass(frozen=True)
class Kept:
    """Of the latest suggestions and unchecked tags that were decided on, those that stayed."""

    kept: int = 0
    shown: int = 0


@dataclass(frozen=True)
class Decision:
    author: str
    time: datetime
    shown: int
    """The id of the tag that the screen had."""


@dataclass(frozen=True, eq=False)
class Reviews:
    """Unchecked tags that the person has since read and checked. The arrays run in parallel."""

    word_ids: NDArray[np.int32]
    old_tags: NDArray[np.int32]


def recently_kept(db: sqlite3.Connection, author: str, layer: int = FIRST) -> Kept:
    """A word counts once, and by its last tag: one accepted and then corrected was not kept.

    Batches are left out, and so are the decisions of a colleague who has sent this copy.
    """
    last_tags: dict[int, int] = {}
    verdicts: dict[int, bool] = {}
    actions = db.execute(
        "SELECT id, author FROM action WHERE undone = 0 AND how IN (?, ?) ORDER BY id DESC LIMIT ?",
        (How.KEY.value, How.SENTENCE.value, _MOST_ACTIONS),
    )
    for action in [action for action, who in actions if who == author]:
        rows = db.execute(
            "SELECT word, shown, old_state, tag FROM decision WHERE action = ? AND layer = ?"
            " LIMIT ?",
            (action, layer, RECENT),
        ).fetchall()
        offers = []
        for word, shown, old_state, tag in rows:
            last = last_tags.setdefault(word, tag)
            if shown != NO_TAG and old_state < TagState.CHECKED and word not in verdicts:
                offers.append((word, last == shown))
        verdicts.update(offers[::-1][: RECENT - len(verdicts)])
        if len(verdicts) == RECENT:
            break
    return Kept(sum(verdicts.values()), len(verdicts))


def last_decision(db: sqlite3.Connection, word_id: int, layer: int = FIRST) -> Decision | None:
    """`None` for a tag that came with its file, or from a copy that had no history."""
    row = db.execute(
        "SELECT coalesce(first_author, author), coalesce(first_time, time), shown"
        " FROM decision JOIN action ON action = id"
        f" WHERE decision.word = ? AND layer = ? AND {IS_DECIDED} ORDER BY id DESC LIMIT 1",
        (word_id, layer),
    ).fetchone()
    if row is None or row[1].startswith("#"):
        return None
    return Decision(row[0], datetime.fromisoformat(row[1]), row[2])


def reviews(db: sqlite3.Connection, layer: int = FIRST) -> Reviews:
    """The latest. Batches are left out, since their words were chosen for being alike."""
    rows = db.execute(
        "SELECT decision.word, old_tag FROM action CROSS JOIN decision ON action = id"
        " WHERE undone = 0 AND how IN (?, ?) AND old_state = ? AND layer = ?"
        " ORDER BY id DESC LIMIT ?",
        (How.KEY.value, How.SENTENCE.value, TagState.UNCHECKED.value, layer, _MOST_REVIEWS),
    ).fetchall()
    word_ids, old_tags = np.array(rows, np.int32).reshape(-1, 2).T
    return Reviews(word_ids, old_tags)


def former_tags(db: sqlite3.Connection, first: int, last: int) -> dict[tuple[int, int], Tag]:
    """By layer and id, each value as it was before these actions last changed or removed it."""
    rows = db.execute(
        "SELECT layer, before FROM change JOIN action ON action = id"
        " WHERE action BETWEEN ? AND ? AND kind = 'tags' AND before != '[]' AND NOT undone"
        " ORDER BY action, position",
        (first, last),
    )
    return {(layer, tag.id): tag for layer, before in rows for tag in tags_from_json(before)}


def last_action(db: sqlite3.Connection, up_to: int = sys.maxsize) -> int:
    """The id of the last action that has not been undone, or 0."""
    row = db.execute(
        "SELECT id FROM action WHERE undone = 0 AND id <= ? ORDER BY id DESC LIMIT 1", (up_to,)
    ).fetchone()
    return int(row[0]) if row else 0
