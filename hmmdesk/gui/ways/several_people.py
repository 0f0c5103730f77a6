"""Whether anybody else has decided words. It is looked up when the keys pause."""

from concurrent.futures import Future
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from hmmdesk.gui.background.mailbox import Mailbox
from hmmdesk.gui.workspace.session import Session
from hmmdesk.project.project import Project
from hmmdesk.project.review.people import second_person

_PAUSE_MS = 500


class SeveralPeople(QObject):
    found = Signal(bool)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self._mailbox = session, Mailbox(self)
        self._starts: dict[str, int] = {}
        """By her name, which she may change. Only the storage thread uses it."""
        self._soon = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._soon.timeout.connect(self._ask)
        session.state_changed.connect(self._soon.start)
        self._soon.start()

    def _ask(self) -> None:
        if not self._session.is_closed:
            self._session.storage.submit(self._look_up).add_done_callback(
                lambda done: self._mailbox.post(partial(self._hear, done))
            )

    def _look_up(self, project: Project) -> bool:
        own = project.author
        query = partial(second_person, own=own, start=self._starts.get(own, 0))
        several, self._starts[own] = project.read(query)
        return several

    def _hear(self, answer: Future[bool]) -> None:
        """A file that cannot be read is passed over: the next action will report it."""
        if not answer.exception() and not self._session.is_closed:
            self.found.emit(answer.result())
