"""The files that documents were read from: where they are, and whether somebody changed them."""

import hashlib
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from hmmdesk.disk import location
from hmmdesk.errors import file_error
from hmmdesk.file_names import system_name
from hmmdesk.places import own_folder
from hmmdesk.project.state.corpus import DocumentEntry
from hmmdesk.project.state.sources import digest

_LEVELS_UP = 3


@dataclass(frozen=True)
class Original:
    """A file as it was read, by a command or into `project`."""

    path: Path
    digest: str
    project: Path | None = None

    @property
    def names(self) -> list[str]:
        """The parts of its path, which may have been saved on another system."""
        return re.split(r"[/\\]", system_name(str(self.path)))[1:]

    @cached_property
    def places(self) -> list[Path]:
        """The files that it may be: where it was, and where it would be had it travelled with the
        project. A name alone counts only beside the project, or if the file has left its place."""
        stored = Path(system_name(str(self.path)))
        # Unlike `Path.is_file`, this does not raise on a locked folder or a lost drive.
        found = list(filter(os.path.isfile, [stored]))
        if self.project:
            beside, *above = self.project.absolute().parents
            tails = [self.names[at:] for at in range(len(self.names))]
            near = (
                folder.joinpath(*tail)
                for tail in tails
                for folder in (beside, *above[:_LEVELS_UP])
                if len(tail) > 1 or folder is beside or not found
            )
            found = [*found, *filter(os.path.isfile, near)]
        return list(dict.fromkeys(found))

    @property
    def likely_places(self) -> list[Path]:
        """Without the files that only have its name."""
        others = self.places[1:]
        return self.places[:1] + [at for at in others if [at.parent.name] == self.names[-2:-1]]


def originals_of(entries: Iterable[DocumentEntry], project: Path) -> list[Original]:
    return [Original(entry.path, entry.digest, project) for entry in entries if entry.path]


class OwnExports:
    """What a project has made of each original, and which is therefore nobody else's change.

    The list lies in the person's data folder, since `export` only reads the project. It is only
    ever appended to, so the window and a command can both add to it.
    """

    def __init__(self, project: Path, uuid: str) -> None:
        # A copy has the same uuid, and its exports would undo this file's work.
        key = uuid.encode() + location(project)
        self._file = own_folder("data") / "exports" / f"{digest(key)[:32]}.txt"

    def note(self, original: Original, written: str, *, patched: bool) -> None:
        if written == original.digest or (original.digest, written) in self._patched:
            return
        self._patched[original.digest, written] = patched
        self._append(original.digest, written, "patched" if patched else "anew")

    def note_back(self, path: Path, action: int) -> None:
        """The file now holds the work up to that action of the history."""
        self._append(_key(path), str(action))

    def last_back(self, path: Path) -> int:
        """What `note_back` last said of it, or 0."""
        noted = {row[0]: row[1] for row in self._rows() if len(row) == 2 and row[1].isdecimal()}
        return int(noted.get(_key(path), 0))

    def patched(self, original: Original, found: str) -> bool | None:
        """Whether an export of that digest kept the original's layout; `None` if there was none."""
        return self._patched.get((original.digest, found))

    def exist(self, source_digest: str) -> bool:
        """Whether an original with that digest has been exported."""
        return any(original == source_digest for original, _ in self._patched)

    @cached_property
    def _patched(self) -> dict[tuple[str, str], bool]:
        return {(row[0], row[1]): row[2] == "patched" for row in self._rows() if len(row) == 3}

    def _rows(self) -> list[list[str]]:
        try:
            return list(map(str.split, self._file.read_text("utf-8", "replace").splitlines()))
        except OSError:
            return []

    def _append(self, *row: str) -> None:
        # Without a note, the next export is refused or allowed as if there had been none before.
        with suppress(OSError):
            self._file.parent.mkdir(parents=True, exist_ok=True)
            with self._file.open("a", encoding="utf-8") as file:
                file.write("\n" + " ".join(row))


def _key(path: Path) -> str:
    return digest(location(path))


def file_digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise file_error(path, error) from error
