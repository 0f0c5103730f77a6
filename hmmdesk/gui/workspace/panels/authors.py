"""Who decided the words that a panel shows. The history is read on the storage thread."""

import sqlite3
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import partial
from typing import Any, TypeVar, cast

from PySide6.QtCore import QObject, Signal

from hmmdesk.gui.background.mailbox import Mailbox
from hmmdesk.gui.workspace.session import Session
from hmmdesk.project.history.decisions import Decision, last_decision
from hmmdesk.project.state.layers import FIRST

Found = TypeVar("Found")


class Authors(QObject):
    """It keeps one answer, so each question has an object of its own."""

    arrived = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.own = ""
        """The name that the person's own decisions carry."""
        self._session, self._mailbox = session, Mailbox(self)
        self._wanted: object = None
        self._found: Any = None

    def of(self, words: Sequence[int], layer: int = FIRST) -> dict[int, Decision | None] | None:
        """The last decision on each word, by its id, or `None` until that has `arrived`."""
        if not (ids := self._session.state.corpus.word_ids[list(words)].tolist()):
            return {}
        nothing: dict[int, Decision | None] = {}
        return self.ask(
            (layer, ids), lambda db: {one: last_decision(db, one, layer) for one in ids}, nothing
        )

    def ask(
        self, about: object, query: Callable[[sqlite3.Connection], Found], nothing: Found
    ) -> Found | None:
        """`None` until it has `arrived`. It is asked once for each revision and `about`."""
        if self._session.is_closed:
            return nothing
        if (wanted := (self._session.state.revision, about)) != self._wanted:
            self._wanted, self._found = wanted, None
            asked = self._session.storage.submit(lambda one: (one.author, one.read(query)))
            asked.add_done_callback(
                lambda done: self._mailbox.post(partial(self._hear, wanted, nothing, done))
            )
        return cast(Found | None, self._found)

    def _hear(self, wanted: object, nothing: object, answer: Future[tuple[str, Any]]) -> None:
        """A file that cannot be read gives nothing: the next action will report it."""
        if wanted == self._wanted:
            self.own, self._found = (self.own, nothing) if answer.exception() else answer.result()
            self.arrived.emit()
