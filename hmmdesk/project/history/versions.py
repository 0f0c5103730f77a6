"""The versions of its file that a document has been through. For `Project.read`."""

import json
import sqlite3
from typing import NamedTuple

from hmmdesk.project.history.undo_log import How


class EarlierVersion(NamedTuple):
    document: int
    """Each version is a document of its own, which only the history holds."""
    digest: str
    replaced_by: int
    """The id of the action."""


def earlier_versions(db: sqlite3.Connection) -> dict[int, list[EarlierVersion]]:
    """By the id of each document that an update made, oldest first."""
    digests = dict(db.execute("SELECT document, digest FROM source"))
    versions: dict[int, list[EarlierVersion]] = {}
    for action, before, after in db.execute(
        "SELECT id, before, after FROM action JOIN change ON action = id"
        " WHERE how = ? AND kind = 'documents' AND NOT undone ORDER BY id",
        (How.UPDATE.value,),
    ):
        for old, new in zip(json.loads(before), json.loads(after), strict=True):
            versions[new] = [*versions.pop(old, []), EarlierVersion(old, digests[old], action)]
    return versions
