"""The thread that owns a project's connection, so that the window never waits for the disk."""

import sqlite3
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from hmmdesk.errors import FileError
from hmmdesk.project.backups import begin_backup
from hmmdesk.project.project import Project

Result = TypeVar("Result")

_QUICK_TO_COPY = 300_000
"""Words. A larger project is not backed up on closing, which would keep the person waiting."""


class StorageThread:
    """Runs work on one project, strictly in the order given. Any thread may submit."""

    def __init__(self, path: Path) -> None:
        """Blocks until the project is loaded. Looking for damage is left until it is shown."""
        self.path = path
        self._thread = ThreadPoolExecutor(1, "hmmdesk-storage")
        self._keeper: ThreadPoolExecutor | None = None
        try:
            self._project = self._thread.submit(Project, path, check=False).result()
        except BaseException:
            self._thread.shutdown()
            raise
        self.uuid = self._project.uuid
        self.first_state = self._project.state
        self.first_place = self._project.place

    def submit(self, work: Callable[[Project], Result]) -> Future[Result]:
        return self._thread.submit(work, self._project)

    def read(self, query: Callable[[sqlite3.Connection], Result]) -> Result:
        """For a task's thread, which waits for its turn."""
        return self.submit(lambda project: project.read(query)).result()

    def sign_as(self, author: str) -> None:
        """Whose the later actions are."""
        self.submit(lambda project: setattr(project, "author", author))

    def back_up(self) -> Future[None]:
        """Actions wait only while the pages are copied. Checking them has a thread of its own."""
        self._keeper = self._keeper or ThreadPoolExecutor(1, "hmmdesk-backups")
        return self._keeper.submit(lambda: self.submit(begin_backup).result()())

    def close(self) -> None:
        """Blocks until all that was submitted is done."""
        if self._keeper:
            small = self._project.state.corpus.word_count <= _QUICK_TO_COPY
            if small or self.submit(lambda project: project.file.loss).result():
                with suppress(FileError):
                    self.back_up().result()
            self._keeper.shutdown()
        self.submit(Project.close)
        self._thread.shutdown()
