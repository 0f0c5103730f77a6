"""Copies of each project in the person's own data folder, thinned out as they age."""

import hashlib
import json
import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path

from hmmdesk.disk import write_atomically
from hmmdesk.errors import file_error
from hmmdesk.places import own_folder
from hmmdesk.project.database.connection import SUFFIX

_LATEST = 6
_PERIODS = {"%Y-%m-%d": 7, "%G-%V": 4, "%Y-%m": 12}
"""The last backup is kept of each of so many days, weeks and months on which there was one."""
_MOST_BYTES = 10**9
_FEWEST = 3


@dataclass(frozen=True)
class Backup:
    """All but `file` is stored beside the backup, so that listing opens no database."""

    file: Path
    project: str
    """Where the project was."""
    uuid: str
    time: str
    revision: int = 0
    stamp: str = ""
    summary: str = ""
    reason: str = ""
    """Why it is kept for ever, if it is."""

    @property
    def when(self) -> datetime:
        return datetime.fromisoformat(self.time)

    @property
    def number(self) -> int:
        """Backups are ordered by this, since an old laptop's clock cannot be trusted."""
        return int(self.file.stem.rpartition(" ")[2])


def backups_folder() -> Path:
    return own_folder("data") / "backups"


def all_backups() -> list[Backup]:
    """The latest first."""
    found = [one for folder in backups_folder().glob("*/") for one in _backups_in(folder)]
    return sorted(found, key=lambda one: (one.when.timestamp(), one.number), reverse=True)


def backups_at(path: Path) -> list[Backup]:
    """Those of any project that has been at this place."""
    return [one for one in all_backups() if one.project == _place(path)]


def latest_backup(path: Path, uuid: str) -> Backup | None:
    return max(_backups_in(_folder(path, uuid)), key=lambda one: one.number, default=None)


def next_backup(path: Path, uuid: str) -> Backup:
    """A place for a backup. It is listed once `register` has been called."""
    folder, last = _folder(path, uuid), latest_backup(path, uuid)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for left in folder.glob(".*.tmp*"):
            left.unlink()
    except OSError as error:
        raise file_error(folder, error) from error
    file = folder / f"{_plain(path.stem)} {last.number + 1 if last else 1:05}{SUFFIX}"
    return Backup(file, _place(path), uuid, datetime.now().astimezone().isoformat("T", "seconds"))


def register(backup: Backup) -> None:
    facts = asdict(backup)
    del facts["file"]
    write_atomically(backup.file.with_suffix(".json"), json.dumps(facts, indent=1).encode())
    rotating = [one for one in _backups_in(backup.file.parent) if not one.reason]
    with suppress(OSError):
        for old in surplus(rotating, lambda one: one.file.stat().st_size):
            old.file.unlink()
            old.file.with_suffix(".json").unlink()


def surplus(backups: Sequence[Backup], size: Callable[[Backup], int]) -> list[Backup]:
    """Those of one project's backups that can go."""
    newest_first = sorted(backups, key=lambda one: -one.number)
    # In order of worth: one of each kind, then the second of each kind, and so on.
    kinds = [newest_first[:_LATEST]]
    for pattern, count in _PERIODS.items():
        last_of = {one.when.strftime(pattern): one for one in reversed(newest_first)}
        kinds.append(sorted(last_of.values(), key=lambda one: -one.number)[:count])
    ranked = sorted(
        (at, kind, one.number) for kind, some in enumerate(kinds) for at, one in enumerate(some)
    )
    by_number = {one.number: one for one in backups}
    room = _MOST_BYTES
    for kept, number in enumerate(dict.fromkeys(number for *_, number in ranked)):
        room -= size(by_number[number])
        if room < 0 and kept >= _FEWEST:
            break
        del by_number[number]
    return list(by_number.values())


def _backups_in(folder: Path) -> Iterator[Backup]:
    for note in folder.glob("*.json"):
        with suppress(OSError, ValueError, TypeError, AttributeError):
            facts = json.loads(note.read_bytes())
            known = {name: facts[name] for name in facts.keys() & Backup.__annotations__.keys()}
            backup = Backup(note.with_suffix(SUFFIX), **known)
            if backup.number and backup.when and backup.file.is_file():
                yield backup


def _folder(path: Path, uuid: str) -> Path:
    """A colleague's copy has the same uuid, and a new project may take an old one's place."""
    key = hashlib.sha256(os.fsencode(_place(path)) + uuid.encode()).hexdigest()
    return backups_folder() / f"{_plain(path.stem)}-{key[:10]}"


def _place(path: Path) -> str:
    return os.path.realpath(path)


def _plain(name: str) -> str:
    return re.sub(r"[^\w-]+", "_", name)[:30]
