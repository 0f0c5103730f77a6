"""Results on standard output; warnings and progress on standard error."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from hmmdesk.cli.input_files import sources_of
from hmmdesk.errors import FileError, HmmdeskError, file_error
from hmmdesk.formats import Document, tag_typos
from hmmdesk.progress import Progress, unwatched
from hmmdesk.project.exporting.overwrite_guard import Version, describe_kept, save
from hmmdesk.project.importing.actions import count_tags

_BAR_DELAY_SECONDS = 0.5


def say(message: str) -> None:
    try:
        # On a terminal, a progress bar may be standing on the line.
        print(f"\r\x1b[K{message}" if _has_ansi_terminal() else message, file=sys.stderr)
    except OSError:
        # Nobody is listening, which is no reason to leave the work half done.
        _silence(sys.stderr)


def warn(name: object, warnings: Iterable[object]) -> None:
    for warning in warnings:
        say(f"warning: {name}: {warning}")


def warn_about(document: Document) -> None:
    """What the import dialog would point out."""
    warn(document.name, document.notices)
    warn_of_typos(document.name, tag_typos(count_tags([document])))


def warn_of_typos(name: object, typos: dict[str, str]) -> None:
    warn(name, (f"the tag “{typo}” looks like a typo for “{tag}”." for typo, tag in typos.items()))


@contextmanager
def progress_bar(title: str) -> Iterator[Progress]:
    """Shown on a terminal once the work has taken a while."""
    if not sys.stderr.isatty():
        yield unwatched
        return
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
    with tqdm(
        desc=title, total=100, delay=_BAR_DELAY_SECONDS, leave=False, bar_format=layout
    ) as bar:

        def advance(share: float) -> None:
            bar.update(max(0, round(100 * min(share, 1)) - bar.n))

        yield advance


def names_folder(output: str | None) -> bool:
    return output is not None and (output.endswith(("/", os.sep)) or Path(output).is_dir())


def output_path(output: str | None) -> Path | None:
    return None if output is None else Path(output)


def emit(data: bytes, arguments: Namespace, version: Version | None = None) -> None:
    """The command's result, to where its `-o` says."""
    output = arguments.output
    if names_folder(output):
        raise FileError(output, "this names a folder, and the result is one file.")
    if output is None:
        _print(data)
    elif kept := save(Path(output), data, sources_of(arguments), version):
        say(describe_kept(Path(output), kept))


def _print(data: bytes) -> None:
    if sys.stdout is None:
        raise FileError("standard output", "it is closed. Name a file with -o.")
    if sys.stdout.isatty() and b"\0" in data:
        raise HmmdeskError("The result is not text that a terminal can show. Name a file with -o.")
    try:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    except OSError as error:
        _silence(sys.stdout)
        # A reader that has gone, such as `head`, has all it wants.
        if not isinstance(error, BrokenPipeError):
            raise file_error("standard output", error) from error


def _silence(stream: TextIO) -> None:
    """Python's own last flush must not fail either."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, stream.fileno())
    os.close(nowhere)


def _has_ansi_terminal() -> bool:
    return sys.stderr.isatty() and os.name != "nt"
