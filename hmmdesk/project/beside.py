"""Which project belongs to a corpus file that is opened by itself."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from hmmdesk.errors import file_error
from hmmdesk.project.corpus import DocumentEntry
from hmmdesk.project.database import SUFFIX
from hmmdesk.project.documents import digest
from hmmdesk.project.project import Project


@dataclass(frozen=True)
class Match:
    project: Path
    exists: bool
    new_files: tuple[Path, ...]
    """Those of the files that the project does not hold."""
    changed_files: tuple[Path, ...] = ()
    """Those that it holds as they once were."""


def find_project(files: Sequence[Path], spare_folder: Path) -> Match:
    """The project made from one of the files, or else the place for a new one.

    That is beside the first file, or in `spare_folder` where its own cannot be written to.
    A project of the right name that cannot be read is an error: starting afresh beside it
    would look like lost work.
    """
    for file in files:
        for folder in (file.parent, spare_folder):
            for project in _present(file, folder):
                with Project(project, writable=False) as opened:
                    entries = opened.state.corpus.documents
                if _origin(file, entries, project):
                    return _match(project, entries, files)
    first = files[0]
    folder = first.parent if os.access(first.parent, os.W_OK) else spare_folder
    free = next(name for name in _names(first, folder) if not name.exists())
    return Match(free, False, tuple(files))


def _names(file: Path, folder: Path) -> Iterator[Path]:
    yield folder / f"{file.stem}{SUFFIX}"
    yield from (folder / f"{file.stem} ({number}){SUFFIX}" for number in count(2))


def _present(file: Path, folder: Path) -> Iterator[Path]:
    for number, project in enumerate(_names(file, folder)):
        if project.exists():
            yield project
        elif number:
            return


def _origin(file: Path, entries: Sequence[DocumentEntry], project: Path) -> DocumentEntry | None:
    """The latest document made from the file. Beside it, the name is enough: folders get moved."""
    beside = project.parent.resolve() == file.parent.resolve()
    for entry in reversed(entries):
        if entry.path and (
            entry.path.resolve() == file.resolve() or (beside and _name(entry.path) == file.name)
        ):
            return entry
    return None


def _name(path: Path) -> str:
    """The last part of a path that may have been saved on another system."""
    return path.name.rpartition("\\")[2]


def _match(project: Path, entries: Sequence[DocumentEntry], files: Sequence[Path]) -> Match:
    new, changed = [], []
    for file in files:
        entry = _origin(file, entries, project)
        try:
            if entry is None:
                new.append(file)
            elif entry.digest != digest(file.read_bytes()):
                changed.append(file)
        except OSError as error:
            raise file_error(file, error) from error
    return Match(project, True, tuple(new), tuple(changed))
