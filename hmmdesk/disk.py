"""Finding, reading and safely replacing files."""

import contextlib
import os
import re
import stat
import time
from collections.abc import Iterable
from pathlib import Path

from hmmdesk import limits
from hmmdesk.errors import file_error

_OWN_FILES = (".hmmdesk", ".hmmdesk-journal", ".hmmdesk.lock", ".hmmodel")
_ELAN_SETTINGS = (".pfsx", ".pfs")
_SYSTEM_FILES = ("thumbs.db", "desktop.ini", "__macosx")
_HELD_OPEN = (5, 32)
"""Windows' "access denied" and "sharing violation"."""
_RENAME_PAUSES = (0.01, 0.03, 0.06, 0.1, 0.2, 0.4, 0.6, 0.6)


def read_data(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            status = os.fstat(file.fileno())
            limits.check_size(path, status.st_size)
            # A pipe tells no size, and may never end.
            data = file.read(-1 if stat.S_ISREG(status.st_mode) else limits.MAX_BYTES + 1)
    except OSError as error:
        raise file_error(path, error) from error
    limits.check_size(path, len(data))
    return data


def find_files(paths: Iterable[Path]) -> list[Path]:
    """The files themselves, and what the folders hold, with `2.txt` before `10.txt`."""
    visited: set[Path] = set()

    def expand(path: Path) -> list[Path]:
        if not path.is_dir():
            return [path]
        if path.resolve() in visited:
            return []
        visited.add(path.resolve())
        children = sorted(filter(_is_wanted, path.iterdir()), key=_natural_order)
        return [file for child in children for file in expand(child)]

    try:
        return list(dict.fromkeys(file for path in paths for file in expand(Path(path))))
    except OSError as error:
        raise file_error(error.filename, error) from error


def _is_wanted(path: Path) -> bool:
    name = path.name.lower()
    hidden = name.startswith((".", "~$")) or name in _SYSTEM_FILES
    if hidden or name.endswith(_OWN_FILES + _ELAN_SETTINGS):
        return False
    return path.is_dir() or path.is_file()


def _natural_order(path: Path) -> tuple[list[tuple[str, int]], str]:
    pieces = re.findall(r"(\D*)(\d*)", path.stem.casefold())
    return [(text, int(number or -1)) for text, number in pieces], path.name


def identity(path: Path) -> tuple[int, int] | None:
    """`None` if there is no such file, or if its drive gives every file the number 0."""
    try:
        status = path.stat()
    except OSError:
        return None
    return (status.st_dev, status.st_ino) if status.st_ino else None


def location(path: Path) -> bytes:
    """The same however the path is spelt, and whether or not a file is there."""
    return os.fsencode(os.path.normcase(os.path.realpath(path)))


def same_file(one: Path, other: Path) -> bool:
    first, second = identity(one), identity(other)
    if first and second:
        return first == second
    # WebDAV and sshfs drives on Windows number no files.
    return location(one) == location(other) and os.path.exists(one)  # noqa: PTH110 (it never raises)


def write_atomically(path: Path | str, data: bytes) -> None:
    """Afterwards the file holds all of `data`, or what it held before."""
    path = Path(path)
    try:
        if _is_stream(path):
            with path.open("ab") as stream:
                stream.write(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise file_error(path, error) from error


def _is_stream(path: Path) -> bool:
    # Standard output may be redirected to a file, which must be written to and not replaced.
    if re.fullmatch(r"/dev/(stdout|stderr|fd/\d+)|/proc/\w+/fd/\d+", path.as_posix()):
        return True
    return path.exists() and not path.is_file()


def _replace(target: Path, data: bytes) -> None:
    mode = stat.S_IMODE(target.stat().st_mode) if target.exists() else None
    if mode is not None and not os.access(target, os.W_OK):
        raise PermissionError
    temporary = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            if mode is not None:
                with contextlib.suppress(OSError):  # FAT and some network drives have no modes.
                    temporary.chmod(mode)
            file.write(data)
        put_in_place(temporary, target)
    except BaseException:
        with contextlib.suppress(OSError):
            temporary.unlink()
        raise


def put_in_place(finished: Path, target: Path) -> None:
    """Rename a file that has been written, so that even a power cut leaves it whole or absent."""
    with finished.open("r+b") as file:
        os.fsync(file.fileno())
    _rename(finished, target)
    with contextlib.suppress(OSError):  # Windows cannot open a folder.
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _rename(finished: Path, target: Path) -> None:
    """On Windows, virus scanners and sync programs hold a file for a moment after it changes."""
    for pause in _RENAME_PAUSES:
        try:
            finished.replace(target)
        except OSError as error:
            if getattr(error, "winerror", None) not in _HELD_OPEN:
                raise
            time.sleep(pause)
        else:
            return
    finished.replace(target)
