"""Reading projects of format 1, which had one layer. Their history is never rewritten."""

import json
import sqlite3
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from hmmdesk.project.state.tagset import Tag, new_identity

_UPGRADE = """
CREATE TABLE layer (
    id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, kind TEXT NOT NULL,
    role TEXT NOT NULL, visible INTEGER NOT NULL, given INTEGER NOT NULL, next_tag INTEGER NOT NULL
);
INSERT INTO layer SELECT 1, '', 'tag', 'corrected', 1, 0, coalesce(max(id), 0) + 1
    FROM (SELECT id FROM tag UNION ALL SELECT seq FROM sqlite_sequence WHERE name = 'tag');

ALTER TABLE tag RENAME TO old_tag;
CREATE TABLE tag (
    layer INTEGER NOT NULL, id INTEGER NOT NULL, name TEXT NOT NULL, key TEXT NOT NULL,
    description TEXT NOT NULL, colour TEXT NOT NULL, closed INTEGER NOT NULL,
    identity TEXT NOT NULL, PRIMARY KEY (layer, id), UNIQUE (layer, name)
) WITHOUT ROWID;
INSERT INTO tag SELECT 1, id, name, key, description, colour, closed, '' FROM old_tag;
DROP TABLE old_tag;

ALTER TABLE mark RENAME TO old_mark;
CREATE TABLE mark (
    layer INTEGER NOT NULL, word INTEGER NOT NULL, kind TEXT NOT NULL, text TEXT NOT NULL,
    PRIMARY KEY (layer, word, kind)
) WITHOUT ROWID;
INSERT INTO mark SELECT 1, word, kind, text FROM old_mark;
DROP TABLE old_mark;

CREATE TABLE withdrawn (author TEXT NOT NULL, time TEXT NOT NULL);

ALTER TABLE change ADD COLUMN layer INTEGER NOT NULL DEFAULT 1
"""

# SQLite looks a name up among the temporary objects first.
_VIEWS = """
CREATE TEMP VIEW layer AS SELECT 1 id, '' name, 'tag' kind, 'corrected' role, 1 visible, 0 given,
    coalesce(max(id), 0) + 1 next_tag FROM main.tag NOT INDEXED;
CREATE TEMP VIEW tag AS SELECT 1 layer, *, id || ':' || name identity FROM main.tag;
CREATE TEMP VIEW mark AS SELECT 1 layer, * FROM main.mark;
CREATE TEMP VIEW withdrawn AS SELECT '' author, '' time WHERE 0;
CREATE TEMP VIEW change AS SELECT *, 1 layer FROM main.change
"""


def view_as_upgraded(db: sqlite3.Connection) -> None:
    """For a file too damaged to upgrade. Its words and tags may still be read, and rescued."""
    for statement in _VIEWS.split(";"):
        db.execute(statement)


def upgrade(db: sqlite3.Connection) -> None:
    for statement in _UPGRADE.split(";"):
        db.execute(statement)
    first_names = _first_names(db)
    for number, name in db.execute("SELECT id, name FROM tag").fetchall():
        identity = new_identity(number, first_names.get(number, name))
        db.execute("UPDATE tag SET identity = ? WHERE id = ?", (identity, number))


def identified(db: sqlite3.Connection, tags: Sequence[Tag]) -> tuple[Tag, ...]:
    """The first layer's tags from the history, where those of format 1 have no identity."""
    if all(tag.identity for tag in tags):
        return tuple(tags)
    names = _first_names(db)
    return tuple(replace(tag, identity=new_identity(tag.id, names[tag.id])) for tag in tags)


def _first_names(db: sqlite3.Connection) -> dict[int, str]:
    """Copies that are upgraded apart get the same identities from the history that they share."""
    names: dict[int, str] = {}
    for before, after in db.execute(
        "SELECT before, after FROM change WHERE kind = 'tags' AND layer = 1"
        " ORDER BY action, position"
    ):
        # A spoilt row is reported when undo reaches it, and must not keep the project shut.
        with suppress(ValueError, TypeError, LookupError):
            for tag in (*json.loads(before), *json.loads(after)):
                names.setdefault(tag["id"], tag["name"])
    return names
