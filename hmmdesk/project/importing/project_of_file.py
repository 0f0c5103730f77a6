"""Which project belongs to a corpus file that is opened by itself."""

import os
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from hmmdesk.errors import FileError
from hmmdesk.project.database import connection
from hmmdesk.project.database.connection import SUFFIX
from hmmdesk.project.database.document_rows import Origin, load_origins
from hmmdesk.project.exporting.originals import file_digest
from hmmdesk.project.importing.actions import files_in


@dataclass(frozen=True)
class ProjectMatch:
    project: Path
    exists: bool
    new_files: tuple[Path, ...]
    """Those of the files that the project does not hold."""


def find_project(
    paths: Sequence[Path], spare_folder: Path, recent: Sequence[Path] = ()
) -> ProjectMatch:
    """The project that holds one of the files, or else the place for a new one.

    That is beside the first file, or inside a folder; or, if nothing can be written there, in
    `spare_folder`.
    """
    files = files_in(paths)
    first = paths[0]
    if first.is_dir():
        first = first / f"{first.resolve().name}{SUFFIX}"
    for project, origins in _projects([first, *files], spare_folder, recent):
        found = {file: _origin(file, origins, project) for file in files}
        if any(found.values()):
            new = (file for file, origin in found.items() if not (origin and origin.present))
            return ProjectMatch(project, True, tuple(new))
    folder = first.parent if os.access(first.parent, os.W_OK) else spare_folder
    names = (f"{first.stem} ({number})" if number > 1 else first.stem for number in count(1))
    free = next(path for name in names if not (path := folder / f"{name}{SUFFIX}").exists())
    return ProjectMatch(free, False, tuple(files))


def _projects(
    files: Sequence[Path], spare_folder: Path, recent: Sequence[Path]
) -> Iterator[tuple[Path, list[Origin]]]:
    """Those named after a file, then the recent ones, then the others in the files' folders.

    A namesake that cannot be read is an error: starting afresh beside it would look like lost work.
    """
    namesakes = dict.fromkeys(file.parent / f"{file.stem}{SUFFIX}" for file in files)
    for project in filter(Path.exists, namesakes):
        yield project, origins_in(project)
    folders = dict.fromkeys([*(file.parent for file in files), spare_folder])
    others = [project for folder in folders for project in folder.glob(f"*{SUFFIX}")]
    for project in (*recent, *sorted(others, key=lambda path: -path.lstat().st_mtime)):
        with suppress(FileError):
            yield project, origins_in(project)


def origins_in(project: Path) -> list[Origin]:
    with (
        closing(connection.connect(project, writable=False)) as db,
        connection.explained(project),
        connection.decoding(project),
    ):
        return load_origins(db)


def _origin(file: Path, origins: Sequence[Origin], project: Path) -> Origin | None:
    """The latest import of the file. Once the folder has moved, the name beside it is enough."""
    for origin in reversed(origins):
        # The path may have been saved on another system.
        if origin.path.name.rpartition("\\")[2] != file.name:
            continue
        if origin.path.resolve() == file.resolve():
            return origin
        beside = project.parent.resolve() == file.parent.resolve()
        if beside and (not origin.path.exists() or origin.digest == file_digest(file)):
            return origin
    return None
