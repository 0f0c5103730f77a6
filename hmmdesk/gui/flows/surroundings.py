"""What every flow is handed."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from hmmdesk.gui.banners import Banners
from hmmdesk.gui.desk import Desk
from hmmdesk.gui.labels import confirm
from hmmdesk.gui.preferences import Preferences
from hmmdesk.gui.session import Session
from hmmdesk.gui.tasks import Tasks
from hmmdesk.translation import tr


@dataclass(frozen=True)
class Surroundings:
    window: QWidget
    preferences: Preferences
    tasks: Tasks
    banners: Banners
    open_desk: Callable[[], Desk | None]

    @property
    def desk(self) -> Desk:
        desk = self.open_desk()
        if desk is None:
            raise RuntimeError("no project is open")
        return desk

    @property
    def session(self) -> Session:
        return self.desk.session

    def may_stop_work(self) -> bool:
        """The person may prefer to wait for files that are being written."""
        writing = [task for task in self.tasks.running if task.writes]
        return not writing or confirm(
            self.window,
            # Translators: {task} is a title such as "Saving a copy".
            tr("{task} has not finished. Stop it?", task=writing[0].title),
            tr("Stop"),
        )
