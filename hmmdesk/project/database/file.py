"""The open file. Before each transaction, it checks that the file is still the one it left."""

import os
import sqlite3
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from hmmdesk.errors import FileError
from hmmdesk.project.database import connection
from hmmdesk.project.database.connection import Damaged
from hmmdesk.translation import tr

READ_ONLY = tr("the project is read-only.")


class Lost(FileError):
    """The file is gone, or holds something other than the work on the screen."""


class _Signature(NamedTuple):
    identity: tuple[int, int]
    """Where a drive numbers no files, a replacement passes for the file overwritten in place."""
    size: int
    modified: int
    mode: int


class ProjectFile:
    """Each commit leaves a random stamp, since two copies can reach the same revision."""

    def __init__(self, path: Path, *, create: bool, writable: bool) -> None:
        self.path = path
        self.stamp: str | None = None
        self._sitting = os.urandom(8).hex()
        self._detached = False
        self._damage: Damaged | None = None
        self.db = connection.create(path) if create else connection.connect(path, writable=writable)
        self._seen = _signature(path)
        if not writable:
            # A reader asks several questions, and the window may commit between any two. Holding
            # the file for all of them would keep her keys waiting.
            try:
                self.detach()
            except BaseException:
                self.close()
                raise

    def close(self) -> None:
        self.db.close()

    def detach(self) -> None:
        """Go on with a copy in memory, and refuse all actions."""
        if self._detached:
            return
        copy = sqlite3.connect(":memory:", isolation_level=None)
        try:
            with (
                connection.decoding(self.path),
                connection.transaction(self.db, self.path, write=False),
            ):
                # This waits for a commit, but not for ever as `backup` would.
                _stamp(self.db)
                self.db.backup(copy)
                copy.execute("PRAGMA trusted_schema=OFF")
        except BaseException:
            copy.close()
            raise
        self.db.close()
        self.db, self._detached = copy, True

    @property
    def is_read_only(self) -> bool:
        now = _signature(self.path)
        return self._detached or (now is not None and not now.mode & stat.S_IWUSR)

    @property
    def loss(self) -> Lost | Damaged | None:
        """Why closing now would leave work that the file does not hold, if it would."""
        try:
            self._check(write=True)
        except FileError as error:
            return error if isinstance(error, Lost | Damaged) else None
        return None

    @property
    def has_written(self) -> bool:
        return _sitting_of(self.stamp or "") == self._sitting

    @contextmanager
    def transaction(self, *, write: bool) -> Iterator[sqlite3.Connection]:
        """All of the block reaches the disk, or none of it."""
        self._check(write=write)
        try:
            with connection.transaction(self.db, self.path, write=write):
                found = _stamp(self.db)
                if self.stamp not in (None, found):
                    raise self._replaced()
                yield self.db
                found = _stamp(self.db)
            self.stamp = found
        except Damaged as damage:
            self._damage = damage
            raise
        finally:
            now = _signature(self.path)
            if write and self._is_ours(now):
                self._seen = now

    def condemn(self, damage: Damaged) -> None:
        """From any thread: write no more to a file that has turned out to be damaged."""
        self._damage = damage

    def next_revision(self) -> None:
        """Inside a transaction that changes the work."""
        if not self.has_written:
            self.db.execute("INSERT OR IGNORE INTO sitting SELECT stamp, revision FROM project")
        stamp = f"{self._sitting}-{os.urandom(8).hex()}"
        self.db.execute("UPDATE project SET revision = revision + 1, stamp = ?", (stamp,))

    def has_been_at(self, stamp: str, revision: int) -> bool:
        """Whether the file has that stamp, or has gone on from a time when it did."""
        sitting = _sitting_of(stamp)
        if sitting == self._sitting:
            return True
        with self.transaction(write=False) as db:
            ends = db.execute(
                "SELECT stamp FROM (SELECT stamp, revision FROM sitting"
                " UNION ALL SELECT stamp, revision FROM project) WHERE revision >= ?",
                (revision,),
            )
            return sitting in {_sitting_of(end) for (end,) in ends}

    def _check(self, *, write: bool) -> None:
        if self._damage:
            raise self._damage
        now = _signature(self.path)
        try:
            if now is None:
                raise Lost(self.path, tr("the project was moved or deleted while it was open."))
            if now != self._seen and not self._detached:
                self._reconnect(now)
        except Lost:
            # The file that was moved away or unlinked can still be read through its handle.
            if write or self._is_ours(now):
                raise
        if write and self.is_read_only:
            raise FileError(self.path, READ_ONLY)

    def _reconnect(self, now: _Signature) -> None:
        """A sync client may have put back the very same work. SQLite's cache cannot tell."""
        try:
            db = connection.connect(self.path, writable=True, replaced=True)
        except connection.Busy:
            raise
        except FileError as error:
            raise self._replaced() from error
        try:
            with connection.transaction(db, self.path, write=False):
                if self.stamp not in (None, _stamp(db)):
                    raise self._replaced()
                if self._seen is None or now[:2] != self._seen[:2]:
                    connection.check(db, self.path)
        except BaseException as error:
            db.close()
            if isinstance(error, Damaged):
                raise self._replaced() from error
            raise
        self.db.close()
        self.db, self._seen = db, now

    def _is_ours(self, now: _Signature | None) -> bool:
        return now is not None and self._seen is not None and now.identity == self._seen.identity

    def _replaced(self) -> Lost:
        return Lost(
            self.path, tr("another program replaced or changed the project while it was open.")
        )


def _signature(path: Path) -> _Signature | None:
    try:
        found = path.stat()
    except OSError:
        return None
    return _Signature((found.st_dev, found.st_ino), found.st_size, found.st_mtime_ns, found.st_mode)


def _sitting_of(stamp: str) -> str:
    return stamp.partition("-")[0]


def _stamp(db: sqlite3.Connection) -> str:
    row = db.execute("SELECT stamp FROM project").fetchone()
    return str(row[0]) if row else ""
