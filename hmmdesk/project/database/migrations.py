"""Bringing a project of an earlier format up to date."""

import sqlite3
from collections.abc import Callable

from hmmdesk.project.database import format_1

STEPS: list[Callable[[sqlite3.Connection], None]] = [format_1.upgrade]
"""The first takes format 1 to 2, and so on. A step must not use `executescript`, which commits.

When a format is released, keep a project of it in tests/project/versions.
"""


def format_version() -> int:
    return len(STEPS) + 1


def version_of(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def migrate(db: sqlite3.Connection) -> None:
    """Inside one transaction, so that a failure leaves the file as it was."""
    for step in STEPS[version_of(db) - 1 :]:
        step(db)
    db.execute(f"PRAGMA user_version={format_version()}")
