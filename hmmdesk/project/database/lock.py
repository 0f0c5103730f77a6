"""One writer for each project."""

import hashlib
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from hmmdesk.disk import location
from hmmdesk.errors import FileError
from hmmdesk.places import own_folder
from hmmdesk.translation import tr


def lock_project(path: Path) -> BaseFileLock | None:
    """Take the project's lock, which the system lets go of even after a crash.

    The lock lives in the person's cache folder, so that nothing is synced beside the project.
    Where it cannot be made, the revision check on each action still keeps writers apart.
    """
    name = hashlib.sha256(location(path)).hexdigest()
    folder = own_folder("cache") / "locks"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = FileLock(folder / f"{name[:32]}.lock", thread_local=False)
        lock.acquire(timeout=0)
    except Timeout:
        cause = tr("the project is open in another window or command. Close it there first.")
        raise FileError(path, cause) from None
    except (OSError, NotImplementedError):
        return None
    return lock
