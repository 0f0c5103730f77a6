"""Asking what is at a path that was typed or remembered.

`Path`'s own methods raise on a locked folder, a lost network drive or too long a name. Here the
answer is no, which leaves it to whoever opens the file to name the cause.
"""

import os
from pathlib import Path


def exists(path: Path) -> bool:
    return os.path.exists(path)  # noqa: PTH110


def is_folder(path: Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112
