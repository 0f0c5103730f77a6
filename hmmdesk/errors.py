"""The errors that a person may see. Each message names the cause and what to do."""


class HmmdeskError(Exception):
    """Something the person can mend. The message is shown as it is, without a traceback."""


class FileError(HmmdeskError):
    """A file cannot be read or written."""

    def __init__(self, file: object, cause: str, line: int | None = None) -> None:
        self.file = str(file)
        self.cause = cause
        self.line = line
        where = self.file if line is None else f"{self.file}, line {line}"
        super().__init__(f"{where}: {cause}")


def file_error(path: object, error: OSError) -> FileError:
    """Put the operating system's refusal in plain words."""
    if isinstance(error, FileNotFoundError):
        return FileError(path, "there is no such file or folder.")
    if isinstance(error, IsADirectoryError):
        return FileError(path, "this is a folder, not a file.")
    if isinstance(error, PermissionError):
        return FileError(path, "permission was denied. It may be read-only, or open elsewhere.")
    return FileError(path, f"{(error.strerror or str(error)).lower()}.")
