"""Which file is a document's, and which of the files have changed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from hmmdesk.disk import same_file
from hmmdesk.errors import FileError, file_error
from hmmdesk.file_names import name_key, storable, system_name
from hmmdesk.progress import Progress, unwatched
from hmmdesk.project.exporting.originals import Original, OwnExports, file_digest, originals_of
from hmmdesk.project.state.corpus import DocumentEntry
from hmmdesk.translation import tr
from hmmdesk.wording import listed


@dataclass(frozen=True)
class SourceFiles:
    """The files are by the ids of their documents."""

    changed: dict[int, Path] = field(default_factory=dict)
    unchanged: dict[int, Path] = field(default_factory=dict)
    """They hold what was imported, or an export of it."""
    problems: list[FileError] = field(default_factory=list)
    """Of those that are missing or cannot be read."""
    digests: dict[Path, str] = field(default_factory=dict)


class Digests:
    """A file is read again only if its size, time or number has changed."""

    def __init__(self) -> None:
        self._known: dict[Path, tuple[object, str]] = {}

    def of(self, path: Path) -> str:
        try:
            status = path.stat()
        except OSError as error:
            raise file_error(path, error) from error
        stamp = status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino
        if path not in self._known or self._known[path][0] != stamp:
            self._known[path] = stamp, file_digest(path)
        return self._known[path][1]


def _places(entries: Iterable[DocumentEntry], project: Path) -> dict[Path, DocumentEntry]:
    """A file that was imported twice belongs to the later document."""

    def nearness(path: Path) -> int:
        return len(set(path.parents).intersection(project.absolute().parents))

    places = {}
    for entry in entries:
        for original in originals_of([entry], project):
            stored = Path(system_name(str(original.path)))
            # A project that was copied with its texts belongs with the copies.
            places[max(original.likely_places, key=nearness, default=stored)] = entry
    return places


def look_at_sources(
    entries: Iterable[DocumentEntry],
    project: Path,
    exports: OwnExports,
    digests: Digests,
    progress: Progress = unwatched,
) -> SourceFiles:
    places, files = _places(entries, project), SourceFiles()
    for at, (path, entry) in enumerate(places.items()):
        progress(at / len(places))
        try:
            found = files.digests[path] = digests.of(path)
        except FileError as error:
            files.problems.append(error)
            continue
        exported = exports.patched(Original(path, entry.digest), found) is not None
        (files.unchanged if found == entry.digest or exported else files.changed)[entry.id] = path
    return files


def documents_of(
    files: Iterable[Path], entries: Sequence[DocumentEntry], project: Path
) -> dict[int, Path]:
    """By id, the document that came from each path, or else has its name."""
    found: dict[int, Path] = {}
    sources = [(entry, one) for entry in entries for one in originals_of([entry], project)]
    for path in files:
        name = name_key(storable(path.name))
        from_there = [entry for entry, one in sources if _lies_at(one, path)]
        named = [entry for entry, one in sources if name_key(storable(one.names[-1])) == name]
        named = named or [entry for entry in entries if name_key(entry.name) == name]
        # Of a file that was imported twice, the later document is the one that is exported to it.
        chosen = from_there[-1:] or named
        if len(chosen) != 1:
            raise FileError(path, _no_document(chosen, entries))
        if not same_file(found.setdefault(chosen[0].id, path), path) and path.exists():
            raise FileError(path, tr("another of the files is for {name}.", name=chosen[0].name))
    return found


def _lies_at(original: Original, path: Path) -> bool:
    return any(same_file(path, place) for place in original.likely_places)


def _no_document(namesakes: Sequence[DocumentEntry], entries: Sequence[DocumentEntry]) -> str:
    if namesakes:
        return tr(
            "it could be for {names}. Put it where its document came from.",
            names=listed([entry.name for entry in namesakes]),
        )
    return tr(
        "no document came from there, or has that name. The project has: {names}.",
        names=listed([entry.name for entry in entries]),
    )
