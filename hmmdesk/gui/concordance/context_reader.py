"""Reading the context of all the documents, once the concordance is in use."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from hmmdesk.gui.background.tasks import Task, Tasks
from hmmdesk.project.sentence_context.lines import read_contexts
from hmmdesk.project.state.corpus import Corpus
from hmmdesk.translation import tr


class ContextReader(QObject):
    """It has its own task, so that no search for a word waits for the sources to be read."""

    arrived = Signal(object)
    """The `Contexts`."""

    def __init__(self, tasks: Tasks, parent: QObject) -> None:
        super().__init__(parent)
        self._tasks = tasks
        self._task: Task | None = None
        self._documents: list[int] = []

    def follow(self, corpus: Corpus) -> None:
        documents = [entry.id for entry in corpus.documents]
        if documents == self._documents and not (self._task and self._task.cancelled):
            return
        if self._task:
            self._task.cancelled = True
        self._documents, self._task = documents, Task(tr("Reading"))
        self._tasks.start(self._task, partial(read_contexts, corpus), self.arrived.emit)
