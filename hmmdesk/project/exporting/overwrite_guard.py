"""The one check on writing a result: is the file a project or a source, and what would be lost?"""

import os
import shutil
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from hmmdesk.disk import identity, read_data, same_file, write_atomically
from hmmdesk.errors import FileError
from hmmdesk.file_names import free_path, name_key
from hmmdesk.project.database.connection import is_project
from hmmdesk.project.exporting.originals import Original, OwnExports, file_digest, originals_of
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.sources import digest
from hmmdesk.translation import tr


class SourceChanged(FileError):
    def __init__(self, path: Path) -> None:
        super().__init__(
            path,
            tr(
                "it has changed since it was read, and writing over it would undo those changes. "
                "Choose another name."
            ),
        )


class Sources:
    """The files that a piece of work is made from. They are listed only once that matters."""

    def __init__(self, paths: Callable[[], Iterable[Path]]) -> None:
        self._paths = paths

    @classmethod
    def of(cls, state: ProjectState, project: Path) -> "Sources":
        return cls(lambda: present(originals_of(state.corpus.documents, project)))

    def plus(self, paths: Sequence[Path]) -> "Sources":
        return Sources(lambda: [*self._paths(), *paths])

    def __contains__(self, path: Path) -> bool:
        """Under whatever name."""
        if not path.is_file():
            return False
        return any(same_file(path, one) for key in _keys(path) for one in self._index.get(key, ()))

    @cached_property
    def _index(self) -> dict[object, list[Path]]:
        index: dict[object, list[Path]] = {}
        for path in self._paths():
            for key in _keys(path):
                index.setdefault(key, []).append(path)
        return index


@dataclass(frozen=True)
class Version:
    """Says that a result is a new version of some files, which it may therefore replace."""

    originals: Sequence[Original]
    patched: bool
    """Whether it keeps their format, and all that they hold besides the words and tags."""
    exports: OwnExports | None = None
    overruled: Collection[str] = ()
    """The digests of changed files that the person has chosen to replace all the same."""


@dataclass(frozen=True)
class Replaced:
    """A file that a result would take the place of."""

    path: Path
    is_original: bool = False
    changed_to: str | None = None
    """Its digest, if somebody else has changed it since it was read."""
    is_kept: bool = False
    """Whether it holds what the result does not, so that a copy of it will be left beside it."""


def check(path: Path, sources: Sources, version: Version | None = None) -> Replaced | None:
    """What writing there would replace. Raises if that is a project, or another text's source."""
    if is_project(path):
        raise FileError(
            path, tr("this name is a project's, and hmmdesk writes nothing else to it.")
        )
    if not path.is_file():
        return None
    if version is None or not (originals := _lying_at(path, version)):
        if path in sources:
            raise would_replace_source(path)
        return Replaced(path)
    found = file_digest(path)
    for original in originals:
        exported = version.exports and version.exports.patched(original, found)
        if found == original.digest or exported is not None:
            has_layout = found == original.digest or bool(exported)
            return Replaced(path, True, is_kept=has_layout and not version.patched)
    return Replaced(path, True, found, is_kept=True)


def allow(
    path: Path, data: bytes, sources: Sources, version: Version | None = None
) -> Replaced | None:
    """Raises unless `data` may be written there now. Returns the old file if it is to be kept."""
    replaced = check(path, sources, version)
    if not (version and replaced and replaced.is_kept) or file_digest(path) == digest(data):
        return None
    if replaced.changed_to and replaced.changed_to not in version.overruled:
        raise SourceChanged(path)
    return replaced


def save(path: Path, data: bytes, sources: Sources, version: Version | None = None) -> Path | None:
    """Check, and write. Returns where the file that was there has been kept, if it had to be."""
    replaced = allow(path, data, sources, version)
    kept = _keep(path, "changed" if replaced.changed_to else "original") if replaced else None
    if version and version.exports:
        # First, so that no crash leaves her own export looking like somebody else's change. One
        # that she has put in its source's place herself counts too.
        written = digest(data)
        noted = version.originals
        if len(noted) > 1:
            namesakes = [one for one in noted if one.names[-1:] == [path.name]]
            noted = [*namesakes, *_lying_at(path, version)]
        for original in noted:
            version.exports.note(original, written, patched=version.patched)
    try:
        write_atomically(path, data)
    except FileError:
        if kept:
            with suppress(OSError):
                kept.unlink()
        raise
    return kept


def would_replace_source(path: Path) -> FileError:
    return FileError(path, tr("this would replace a source file. Choose another name or folder."))


def describe_kept(path: Path, kept: Path) -> str:
    return tr("{name} as it was before is kept as {path}.", name=path.name, path=kept)


def present(originals: Iterable[Original]) -> Iterator[Path]:
    return (place for original in originals for place in original.likely_places)


def _lying_at(path: Path, version: Version) -> list[Original]:
    return [one for one in version.originals if any(same_file(path, at) for at in one.places)]


def _keys(path: Path) -> list[object]:
    """Neither is enough: some drives number no files, and a saved file gets a new number."""
    return list(filter(None, [identity(path), name_key(os.path.realpath(path))]))


def _keep(path: Path, ending: str) -> Path:
    kept = free_path(path.with_stem(f"{path.stem}-{ending}"))
    write_atomically(kept, read_data(path))
    with suppress(OSError):  # FAT and some network drives have no modes.
        shutil.copystat(path, kept)
    return kept
