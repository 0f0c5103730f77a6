"""Results on standard output; warnings and progress on standard error."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from hmmdesk.errors import FileError, HmmdeskError, file_error
from hmmdesk.formats import Document, tag_slips
from hmmdesk.progress import Progress, unwatched
from hmmdesk.project.exchange.exporting import save
from hmmdesk.project.exchange.importing import count_tags

_BAR_DELAY_SECONDS = 0.5


def say(message: str) -> None:
    # On a terminal, a progress bar may be standing on the line.
    print(f"\r\x1b[K{message}" if _has_ansi_terminal() else message, file=sys.stderr)


def warn(name: object, warnings: Iterable[object]) -> None:
    for warning in warnings:
        say(f"warning: {name}: {warning}")


def warn_about(document: Document) -> None:
    """What the import dialog would point out."""
    warn(document.name, document.notices)
    warn_of_slips(document.name, tag_slips(count_tags([document])))


def warn_of_slips(name: object, slips: dict[str, str]) -> None:
    warn(name, (f"the tag “{slip}” looks like a slip for “{tag}”." for slip, tag in slips.items()))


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


def emit(data: bytes, output: str | None) -> None:
    if names_folder(output):
        raise FileError(output, "this names a folder, and the result is one file.")
    if output is not None:
        save(Path(output), data)
        return
    if sys.stdout.isatty() and b"\0" in data:
        raise HmmdeskError("The result is not text that a terminal can show. Name a file with -o.")
    try:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise file_error("standard output", error) from error


def _has_ansi_terminal() -> bool:
    return sys.stderr.isatty() and os.name != "nt"
