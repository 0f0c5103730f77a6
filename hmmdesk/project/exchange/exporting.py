"""Writing documents out, as one file or as a folder, and what to say of it beforehand."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hmmdesk.errors import FileError, file_error
from hmmdesk.formats import (
    FORMATS,
    Document,
    losses,
    misnamed,
    output_name,
    target_format,
    write_atomically,
    write_many,
)
from hmmdesk.progress import Progress, step, unwatched
from hmmdesk.project.corpus import DocumentEntry
from hmmdesk.project.disk.database import is_project
from hmmdesk.project.exchange.importing import free_name
from hmmdesk.project.state import ProjectState, TagState
from hmmdesk.project.tagset import NO_TAG
from hmmdesk.translation import tr

Part = tuple[Document, Sequence[str | None]]
"""A document, and the tags to write for it."""

# Programs that ask for this format by name rely on its fields, whatever a source called them.
_ONE_SHAPE = ("jsonl",)


@dataclass(frozen=True)
class Tally:
    """What an export's tags are worth. The exported file cannot tell these apart."""

    checked: int
    unchecked: int
    suggested: int
    missing: int

    def __str__(self) -> str:
        return tr(
            "{checked} checked, {unchecked} unchecked, {suggested} suggested, {missing} missing",
            checked=f"{self.checked:,}",
            unchecked=f"{self.unchecked:,}",
            suggested=f"{self.suggested:,}",
            missing=f"{self.missing:,}",
        )


def tally(state: ProjectState, entries: Iterable[DocumentEntry], tags: NDArray[np.int32]) -> Tally:
    """`tags` are those to be written, for all the corpus."""
    chosen = np.zeros(state.corpus.word_count, np.bool_)
    for entry in entries:
        chosen[entry.words.start : entry.words.stop] = True
    chosen[state.untaggable] = False
    states, missing = state.states[chosen], tags[chosen] == NO_TAG
    return Tally(
        checked=int((states >= TagState.CHECKED).sum()),
        unchecked=int((states == TagState.UNCHECKED).sum()),
        suggested=int(((states == TagState.NONE) & ~missing).sum()),
        missing=int(missing.sum()),
    )


def part(
    state: ProjectState, entry: DocumentEntry, source: Document, tags: NDArray[np.int32]
) -> Part:
    return source, state.tag_names(tags[entry.words.start : entry.words.stop])


def name_problem(documents: Sequence[Document], to: str | None, path: Path | None) -> str | None:
    """Why other programs would not open the file by this name."""
    name = target_format(documents, to, path)
    if path is None or not misnamed(documents, name, path):
        return None
    kind = FORMATS[name]
    return tr(
        "its name ends in {ending}, but it would hold {format}. End it in {suffix}, or choose "
        "another format.",
        ending=path.suffix,
        format=kind.title,
        suffix=kind.extensions[0],
    )


def what_is_lost(parts: Sequence[Part], to: str | None, path: Path | None = None) -> list[str]:
    """What one file of all the parts cannot hold. The arguments are those of `render`."""
    name = target_format([document for document, _ in parts], to, path)
    found = (losses(document, tags, name, anew=to in _ONE_SHAPE) for document, tags in parts)
    return list(dict.fromkeys(chain.from_iterable(found)))


def lost_in_folder(parts: Sequence[Part], to: str | None) -> list[str]:
    return list(dict.fromkeys(loss for one in parts for loss in what_is_lost([one], to)))


def render(
    parts: Sequence[Part],
    to: str | None,
    path: Path | None,
    layer: str | None,
    progress: Progress = unwatched,
) -> bytes:
    """One file of all the parts: as `to`, else as the extension of `path` says, else their own."""
    name = target_format([document for document, _ in parts], to, path)
    return write_many(parts, name, layer=layer, anew=to in _ONE_SHAPE, progress=progress)


def folder_targets(documents: Iterable[Document], folder: Path, to: str | None) -> list[Path]:
    taken: set[str] = set()
    return [folder_target(document, folder, to, taken) for document in documents]


def folder_target(document: Document, folder: Path, to: str | None, taken: set[str]) -> Path:
    # Only the last part of the name: a project from elsewhere must not write outside the folder.
    name = Path(output_name(document, target_format([document], to))).name
    return folder / free_name(name, taken)


def export_folder(
    parts: Sequence[Part],
    folder: Path,
    to: str | None,
    layer: str | None,
    progress: Progress = unwatched,
) -> list[Path]:
    """A file for each part. If a format refuses a tag, no file has been written."""
    targets = folder_targets((document for document, _ in parts), folder, to)
    contents = [
        render([one], to, None, layer, step(progress, at, len(parts)))
        for at, one in enumerate(parts)
    ]
    make_folder(folder)
    for target, data in zip(targets, contents, strict=True):
        save(target, data)
    return targets


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise FileError(folder, tr("this is a file, but a folder is needed.")) from None
    except OSError as error:
        raise file_error(folder, error) from error


def save(path: Path, data: bytes) -> None:
    """Write a result, but never over a project."""
    if is_project(path):
        raise FileError(
            path, tr("this name is a project's, and hmmdesk writes nothing else to it.")
        )
    write_atomically(path, data)


def same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False


def among(targets: Iterable[Path], sources: Iterable[Path | None]) -> list[Path]:
    """The targets that are one of the sources, under whatever name."""
    known = [source for source in sources if source is not None]
    present = (target for target in targets if target.exists())
    return [target for target in present if any(same_file(target, source) for source in known)]


def refuse_sources(targets: Iterable[Path], sources: Iterable[Path | None]) -> None:
    """A result may replace a source file only where the person named that very file."""
    if replaced := among(targets, sources):
        raise FileError(replaced[0], tr("this would replace a source file. Choose another folder."))
