"""The thread that owns a project's connection, so that the window never waits for the disk."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

from hmmdesk.formats import Document
from hmmdesk.project.corpus import DocumentEntry
from hmmdesk.project.project import Project

Result = TypeVar("Result")


class Storage:
    """Runs work on one project, strictly in the order given. Any thread may submit."""

    def __init__(self, path: Path) -> None:
        """Blocks until the project is loaded."""
        self.path = path
        self._thread = ThreadPoolExecutor(1, "hmmdesk-storage")
        try:
            self._project = self._thread.submit(Project, path).result()
        except BaseException:
            self._thread.shutdown()
            raise
        self.first_state = self._project.state
        self.first_place = self._project.place

    def submit(self, work: Callable[[Project], Result]) -> Future[Result]:
        return self._thread.submit(work, self._project)

    def source(self, entry: DocumentEntry) -> Document:
        """Blocks, so it is for a task's thread."""
        return self.submit(lambda project: project.source(entry)).result()

    def sign_as(self, author: str) -> None:
        """Whose the later actions are."""
        self.submit(lambda project: setattr(project, "author", author))

    def close(self) -> None:
        """Blocks until all that was submitted is done."""
        self.submit(Project.close)
        self._thread.shutdown()
