"""The errors that a person may see. Each message names the cause and what to do."""

import errno

from hmmdesk.translation import tr

DISK_FULL = tr("the disk is full. Make room and try again.")


class HmmdeskError(Exception):
    """Something the person can mend. The message is shown as it is, without a traceback."""


class FileError(HmmdeskError):
    """A file cannot be read or written."""

    def __init__(self, file: object, cause: str, line: int | None = None) -> None:
        self.file = str(file)
        self.cause = cause
        self.line = line
        if line is None:
            super().__init__(tr("{file}: {cause}", file=self.file, cause=cause))
        else:
            message = tr("{file}, line {line}: {cause}", file=self.file, line=line, cause=cause)
            super().__init__(message)


def file_error(path: object, error: OSError) -> FileError:
    """Put the operating system's refusal in plain words."""
    if isinstance(error, FileNotFoundError):
        return FileError(path, tr("there is no such file or folder."))
    if isinstance(error, IsADirectoryError):
        return FileError(path, tr("this is a folder, not a file."))
    if isinstance(error, PermissionError):
        return FileError(path, tr("permission was denied. It may be read-only, or open elsewhere."))
    if error.errno == errno.ENOSPC:
        return FileError(path, DISK_FULL)
    return FileError(path, f"{(error.strerror or str(error)).lower()}.")
