"""What merging needs to know of a copy's history. For `Project.read`."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from typing import Any

from hmmdesk.project.database import format_1
from hmmdesk.project.history.changes import Credit
from hmmdesk.project.history.decisions import IS_DECIDED
from hmmdesk.project.history.history_row import tags_from_json
from hmmdesk.project.history.swap_layers import SwapLayer
from hmmdesk.project.history.undo_log import How
from hmmdesk.project.history.versions import earlier_versions
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.marks import JOINER, MarkRow


def credits(db: sqlite3.Connection, layers: Iterable[int]) -> dict[int, dict[int, list[Credit]]]:
    """By layer and word id, oldest first. A value from a newer file has `How.UPDATE`."""
    found: dict[int, dict[int, list[Credit]]] = {layer: {} for layer in layers}
    known: dict[Credit, Credit] = {}
    for layer, word, *fields in db.execute(
        "SELECT layer, decision.word, coalesce(first_author, author), coalesce(first_time, time),"
        f" CASE how WHEN '{How.UPDATE}' THEN how ELSE coalesce(first_how, how) END"
        f" FROM action JOIN decision ON action = id WHERE {IS_DECIDED} ORDER BY id"
    ):
        if layer in found:
            credit = Credit(*fields)
            found[layer].setdefault(word, []).append(known.setdefault(credit, credit))
    return found


def latest(db: sqlite3.Connection) -> Credit | None:
    query = "SELECT author, time, how FROM action WHERE NOT undone ORDER BY id DESC LIMIT 1"
    row = db.execute(query).fetchone()
    return Credit(*row) if row else None


def withdrawn(db: sqlite3.Connection) -> Iterator[str]:
    for author, time in db.execute(
        "SELECT author, time FROM action WHERE undone UNION SELECT author, time FROM withdrawn"
    ):
        yield Credit(author, time, "").stamp


def traced_documents(db: sqlite3.Connection) -> set[int]:
    made, versions = set(_made(db, "documents")), earlier_versions(db)
    return made - {new for new, old in versions.items() if old[0].document not in made}


def removed_digests(db: sqlite3.Connection) -> Iterator[str]:
    for (digest,) in db.execute(
        "SELECT digest FROM source WHERE document IN (SELECT value FROM action"
        " JOIN change ON action = action.id, json_each(before)"
        " WHERE kind = 'documents' AND NOT undone)"
    ):
        yield digest


def marks(db: sqlite3.Connection, layer: int) -> Iterator[MarkRow]:
    for word, kind, text in _made(db, "marks", layer):
        yield from ((word, kind, part) for part in text.split(JOINER))


def heirs(db: sqlite3.Connection, layer: int) -> dict[str, str]:
    found: dict[str, str] = {}
    for (before,) in db.execute(
        "SELECT before FROM action JOIN change ON action = id WHERE kind = 'tags' AND layer = ?"
        " AND NOT undone AND how = 'setting' AND json_array_length(before) = 2"
        " AND json_array_length(after) = 1 ORDER BY id",
        (layer,),
    ).fetchall():
        gone, heir = (tag.identity for tag in format_1.identified(db, tags_from_json(before)))
        found = {was: heir if now == gone else now for was, now in found.items()} | {gone: heir}
    return found


def removed_layers(db: sqlite3.Connection) -> Iterator[str]:
    for (before,) in db.execute(
        "SELECT before FROM action JOIN change ON action = id WHERE kind = 'layer' AND NOT undone"
    ):
        if layer := SwapLayer.from_row(before, None).before:
            yield layer.entry.identity


def _made(db: sqlite3.Connection, kind: str, layer: int = FIRST) -> Iterator[Any]:
    """All that the history's changes of one kind have added, oldest first."""
    for (after,) in db.execute(
        "SELECT after FROM action JOIN change ON action = id"
        " WHERE kind = ? AND layer = ? AND NOT undone ORDER BY id, position",
        (kind, layer),
    ):
        yield from json.loads(after)
