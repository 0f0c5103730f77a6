"""Who decided the words that a panel shows. The history is read on the storage thread."""

from collections.abc import Sequence
from concurrent.futures import Future
from functools import partial

from PySide6.QtCore import QObject, Signal

from hmmdesk.gui.background.mailbox import Mailbox
from hmmdesk.gui.workspace.session import Session
from hmmdesk.project.history.decisions import Decision, last_decision
from hmmdesk.project.project import Project
from hmmdesk.project.state.layers import FIRST

_Wanted = tuple[int, int, list[int]]
"""A revision, a layer and the ids of some words."""
_Found = dict[int, Decision | None]


class Authors(QObject):
    arrived = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.own = ""
        """The name that the person's own decisions carry."""
        self._session, self._mailbox = session, Mailbox(self)
        self._wanted: _Wanted | None = None
        self._found: _Found | None = None

    def of(self, words: Sequence[int], layer: int = FIRST) -> _Found | None:
        """The last decision on each word, by its id, or `None` until that has `arrived`."""
        state = self._session.state
        ids = state.corpus.word_ids[list(words)].tolist()
        if not ids or self._session.is_closed:
            return {}
        if (wanted := (state.revision, layer, ids)) != self._wanted:
            self._wanted, self._found = wanted, None
            self._session.storage.submit(partial(_read, ids, layer)).add_done_callback(
                lambda done: self._mailbox.post(partial(self._hear, wanted, done))
            )
        return self._found

    def _hear(self, wanted: _Wanted, answer: Future[tuple[str, _Found]]) -> None:
        """A file that cannot be read gives no authors: the next action will report it."""
        if wanted == self._wanted:
            self.own, self._found = (self.own, {}) if answer.exception() else answer.result()
            self.arrived.emit()


def _read(ids: Sequence[int], layer: int, project: Project) -> tuple[str, _Found]:
    return project.author, project.read(
        lambda db: {one: last_decision(db, one, layer) for one in ids}
    )
