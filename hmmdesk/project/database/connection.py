"""Opening, creating and checking the SQLite file, and its transactions."""

import sqlite3
import uuid
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path

from hmmdesk.errors import DISK_FULL, FileError, file_error
from hmmdesk.project.database.migrations import format_version, version_of
from hmmdesk.translation import tr

SUFFIX = ".hmmdesk"
APPLICATION_ID = int.from_bytes(b"HMMD")

_MAGIC = b"SQLite format 3\0"
_APPLICATION_ID_BYTES = slice(68, 72)

# People copy, e-mail and sync the open file, so the file alone must hold every commit (no WAL)
# and never half of one (no spilling).
_PRAGMAS = (
    "journal_mode=DELETE",
    "synchronous=EXTRA",
    "fullfsync=ON",
    "cache_spill=OFF",
    "trusted_schema=OFF",
    "foreign_keys=ON",
)

_CAUSES = {
    sqlite3.SQLITE_CANTOPEN: tr(
        "the project cannot be opened, or its folder cannot be written to."
    ),
    sqlite3.SQLITE_FULL: DISK_FULL,
    sqlite3.SQLITE_IOERR: tr(
        "the disk reported an error. Check that it is connected and has room."
    ),
    sqlite3.SQLITE_READONLY: tr("the project or its folder is read-only."),
}


class Damaged(FileError):
    def __init__(self, path: Path, cause: str = "") -> None:
        cause = cause or tr("the project is damaged.")
        super().__init__(path, tr("{cause} It was left as it is.", cause=cause))


class Busy(FileError):
    def __init__(self, path: Path) -> None:
        super().__init__(path, tr("another program is using the project. Close it and try again."))


class _Connection(sqlite3.Connection):
    """Knows its file, for `_header`."""

    path: Path

    def close(self) -> None:
        _open.discard(self)
        super().close()


_open: set[_Connection] = set()


def is_project(path: Path) -> bool:
    """Whether the file is a project, or is named like one and should be explained as one."""
    if path.suffix.lower() == SUFFIX:
        return True
    try:
        # Reading a pipe here would use up its first bytes.
        return path.is_file() and _is_ours(_header(path))
    except (FileError, OSError):
        return False


def project_path(typed: Path) -> Path:
    return typed if typed.suffix.lower() == SUFFIX else typed.with_name(typed.name + SUFFIX)


def schema() -> str:
    return files(__package__).joinpath("schema.sql").read_text(encoding="utf-8")


def create(path: Path) -> sqlite3.Connection:
    """Make an empty project where there is no file yet."""
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        raise FileError(
            path, tr("a file of this name exists already. Choose another name.")
        ) from None
    except OSError as error:
        raise file_error(path, error) from error
    try:
        with explained(path):
            db = _connect(path)
            try:
                db.executescript(
                    f"BEGIN; {schema()} PRAGMA application_id={APPLICATION_ID};"
                    f"PRAGMA user_version={format_version()};"
                    f"INSERT INTO project (id, uuid) VALUES (1, '{uuid.uuid4()}'); COMMIT;"
                )
            except BaseException:
                db.close()
                raise
    except BaseException:
        path.unlink(missing_ok=True)
        raise
    return db


def connect(path: Path, *, writable: bool, replaced: bool = False) -> sqlite3.Connection:
    """Open a project, or say why the file is none. `replaced` distrusts what is open there."""
    # Judged by the header, since merely connecting can alter another program's database.
    header = _read_header(path) if replaced else _header(path)
    if not header:
        raise Damaged(path, tr("the file is empty, so it is not an hmmdesk project."))
    if not header.startswith(_MAGIC):
        raise Damaged(path, tr("this is not an hmmdesk project, or it is damaged."))
    if not _is_ours(header):
        raise FileError(path, tr("this is another program's database, not an hmmdesk project."))
    # SQLite quotes a damaged schema in its error, which Python may then fail to decode.
    with decoding(path), explained(path):
        db = _connect(path)
        try:
            if version_of(db) < 1:
                raise Damaged(path)
            if version_of(db) > format_version():
                raise FileError(path, tr("a newer hmmdesk saved this project. Update to open it."))
            # Not mode=ro, which cannot roll back the journal that a crash leaves.
            db.execute(f"PRAGMA query_only={int(not writable)}")
        except BaseException:
            db.close()
            raise
    return db


@contextmanager
def transaction(db: sqlite3.Connection, path: Path, *, write: bool) -> Iterator[None]:
    """All of the block reaches the disk, or none of it."""
    with explained(path):
        db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
        try:
            yield
            db.execute("COMMIT")
        finally:
            db.rollback()


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn SQLite's errors, and rows that make no sense, into plain words."""
    try:
        yield
    except (sqlite3.ProgrammingError, sqlite3.IntegrityError):
        raise
    except sqlite3.DatabaseError as error:
        code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT)
        if code == sqlite3.SQLITE_READONLY_DBMOVED:
            raise FileError(path, tr("the project was moved or replaced just now.")) from error
        if code & 0xFF == sqlite3.SQLITE_BUSY:
            raise Busy(path) from error
        if code & 0xFF in _CAUSES:
            raise FileError(path, _CAUSES[code & 0xFF]) from error
        raise Damaged(path, tr("the project is damaged ({error}).", error=error)) from error


def check(db: sqlite3.Connection, path: Path) -> None:
    """Look at every page."""
    if db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
        raise Damaged(path)


@contextmanager
def decoding(path: Path) -> Iterator[None]:
    """SQLite does not notice damage inside a value; decoding the value does."""
    try:
        yield
    except (ValueError, TypeError, LookupError, zlib.error) as error:
        raise Damaged(path) from error


def _connect(path: Path) -> sqlite3.Connection:
    # An empty authority, so that a network share's "//server" stays a part of the path.
    address = path.absolute().as_uri().removeprefix("file://")
    address = address if address.startswith("/") else f"//{address}"
    db = sqlite3.connect(
        f"file://{address}?mode=rw", uri=True, isolation_level=None, timeout=10, factory=_Connection
    )
    db.path = path.resolve()
    _open.add(db)
    try:
        for pragma in _PRAGMAS:
            db.execute(f"PRAGMA {pragma}")
    except BaseException:
        db.close()
        raise
    return db


def _header(path: Path) -> bytes:
    # Closing any handle on a file drops the locks that SQLite holds on it in this process.
    if path.resolve() in {db.path for db in _open.copy()}:
        return _MAGIC.ljust(_APPLICATION_ID_BYTES.start) + APPLICATION_ID.to_bytes(4)
    return _read_header(path)


def _read_header(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(100)
    except OSError as error:
        raise file_error(path, error) from error


def _is_ours(header: bytes) -> bool:
    return header.startswith(_MAGIC) and header[_APPLICATION_ID_BYTES] == APPLICATION_ID.to_bytes(4)
