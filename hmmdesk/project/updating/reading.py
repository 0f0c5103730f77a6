"""Reading a document's file again, as it was read before."""

import re
from dataclasses import replace
from pathlib import Path

from hmmdesk.disk import read_data
from hmmdesk.errors import FileError
from hmmdesk.formats import FORMATS, Document, decode, line_at, read_bytes
from hmmdesk.progress import Progress
from hmmdesk.project.database.connection import is_project
from hmmdesk.translation import tr

_CONFLICT = re.compile(rb"\n<<<<<<<[ \r\n]")


def read_version(path: Path) -> bytes:
    if is_project(path) and path.exists():
        raise FileError(path, tr("this is a project, not a text. Merge it instead."))
    return read_data(path)


def read_again(path: Path, data: bytes, base: Document, progress: Progress) -> Document:
    """With the options of `base`, but in the encoding that the file has now."""
    conflict = _CONFLICT.search(b"\n" + data)
    if conflict and not _CONFLICT.search(b"\n" + base.source.data):
        cause = tr("it has git’s conflict markers. Resolve the conflict, and update again.")
        raise FileError(path, cause, line_at(data, conflict.start()))
    options = base.source.options
    # A script without spaces is then divided as before, wherever it is the same.
    known = set(base.words) if FORMATS[options.format or ""].running_text else ()
    try:
        options = replace(options, encoding=_encoding(data, options.encoding or "utf-8"))
        return read_bytes(data, base.name, options, known_words=known, progress=progress)
    except FileError as error:
        raise FileError(path, error.cause, error.line) from error


def _encoding(data: bytes, before: str) -> str | None:
    """Unicode tells itself. Any other encoding may have been chosen by hand, so it is kept."""
    if before.startswith("utf"):
        return None
    return (
        before if data.isascii() or not decode(data, "", None)[0].codec.startswith("utf") else None
    )
