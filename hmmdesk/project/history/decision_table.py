"""The history's decisions as an array, read in portions so that no key waits for them all."""

import json
import sqlite3
from collections.abc import Callable
from enum import IntEnum
from functools import partial
from typing import Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from hmmdesk.progress import Progress, unwatched
from hmmdesk.project.history.decisions import DECIDES, VOTE
from hmmdesk.project.history.undo_log import How
from hmmdesk.project.state.corpus import intern

Result = TypeVar("Result")
Table = NDArray[np.void]
"""Of `ROW`."""

PORTION = 2000


class Read(Protocol):
    """`Project.read`, or what hands a query on to the project's thread."""

    def __call__(self, query: Callable[[sqlite3.Connection], Result], /) -> Result: ...


class Origin(IntEnum):
    NONE = 0
    """No decision."""
    HERE = 1
    """Decided in this copy, or in the one that it was copied from."""
    MERGED = 2
    VOTE = 3


_ORIGIN = (
    f"CASE WHEN first_how = '{VOTE}' THEN {Origin.VOTE} WHEN NOT ({DECIDES}) THEN {Origin.NONE}"
    f" WHEN first_how IS NULL AND how IN ('{How.KEY}', '{How.SENTENCE}', '{How.BATCH}')"
    f" THEN {Origin.HERE} ELSE {Origin.MERGED} END"
)
_MILLISECONDS = (
    "(coalesce(julianday(first_time), julianday(time)) - julianday('1970-01-01')) * 86400000"
)
_COLUMNS = {
    "action": ("i4", "action"),
    "position": ("i4", "position"),
    "word": ("i4", "decision.word"),
    "layer": ("i4", "layer"),
    "shown": ("i4", "shown"),
    "old_tag": ("i4", "old_tag"),
    "tag": ("i4", "tag"),
    "state": ("u1", "state"),
    "origin": ("u1", _ORIGIN),
    "time": ("i8", f"CAST(round({_MILLISECONDS}) AS INTEGER)"),
    "author": ("i4", "coalesce(first_author, author)"),
}
ROW = np.dtype([(name, kind) for name, (kind, _) in _COLUMNS.items()])
"""`word` is an id. `time` is in milliseconds since 1970; with none of its own, when it came."""

# As one row, since Python gives up the GIL for each, and must wait for it while the model learns.
_SELECT = "SELECT " + ", ".join(f"json_group_array({sql})" for _, sql in _COLUMNS.values())


def read_decisions(
    read: Read,
    actions: range,
    authors: dict[str, int],
    progress: Progress = unwatched,
    *,
    only_latest: bool = False,
) -> Table:
    """In the order of the history. `authors` numbers the names, and new ones join it."""
    portions, before = [], (actions.stop, 0, 0)
    while True:
        progress((actions.stop - before[0]) / max(1, len(actions)))
        rows = _parsed(read(partial(_portion, actions.start, before)), authors)
        portions.append(_decided(rows))
        if len(rows) < PORTION or only_latest:
            return np.concatenate(portions[::-1])
        before = rows[0].item()[:3]


def decisions_on(db: sqlite3.Connection, word_id: int, authors: dict[str, int]) -> Table:
    """As `read_decisions`, for one word."""
    columns = db.execute(
        f"{_SELECT} FROM decision CROSS JOIN action ON action = id"
        " WHERE decision.word = ? AND NOT undone",
        (word_id,),
    ).fetchone()
    return _decided(_parsed(columns, authors))


def word_keys(rows: Table) -> NDArray[np.int64]:
    """One number for each layer and word."""
    return np.asarray(rows["layer"].astype(np.int64) << 32 | rows["word"])


def last_of_each(keys: NDArray[np.int64]) -> NDArray[np.intp]:
    """Where each key comes for the last time, in the order of the keys."""
    return len(keys) - 1 - np.unique(keys[::-1], return_index=True)[1]


def _decided(rows: Table) -> Table:
    return rows.compress(rows["origin"] != Origin.NONE.value)


def _portion(first: int, before: tuple[int, int, int], db: sqlite3.Connection) -> tuple[str, ...]:
    """With the rows that decide nothing, or a portion could take any time to fill."""
    cursor = db.execute(
        f"{_SELECT} FROM (SELECT * FROM decision WHERE (action, position, word) < (?, ?, ?)"
        " AND action >= ? ORDER BY action DESC, position DESC, word DESC LIMIT ?) AS decision"
        " CROSS JOIN action ON action = id",
        (*before, first, PORTION),
    )
    return tuple(cursor.fetchone())


def _parsed(columns: tuple[str, ...], authors: dict[str, int]) -> Table:
    *numbers, names = map(json.loads, columns)
    rows = np.empty(len(names), ROW)
    for name, column in zip(_COLUMNS, [*numbers, intern(names, authors)], strict=True):
        rows[name] = column
    return rows[np.lexsort((rows["word"], rows["position"], rows["action"]))]
