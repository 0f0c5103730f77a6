"""The progress of long work, with a button to cancel it."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import (
    QHBoxLayout,
    QProgressBar,
    QWidget,
)

from hmmdesk.gui.background.tasks import Tasks
from hmmdesk.gui.widgets.labels import label, mouse_button
from hmmdesk.translation import tr

_POLL_MS = 100


class TaskMeter(QWidget):
    """The latest task's progress, with a button to cancel it. Hidden while there is none."""

    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self._tasks = tasks
        self._title = label()
        self._bar = QProgressBar(maximum=100, textVisible=False)
        self._bar.setFixedSize(160, 12)
        self.cancel = mouse_button(tr("Cancel"))
        self.cancel.setFixedHeight(self.fontMetrics().height() + 2)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self._title, self._bar, self.cancel):
            layout.addWidget(widget)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self.cancel.clicked.connect(self._cancel)
        tasks.changed.connect(self._watch)
        self.hide()

    def _watch(self) -> None:
        # Shown only at the first poll, so that quick work does not flash by.
        if self._tasks.running:
            self._timer.start()
        else:
            self._timer.stop()
            self.hide()

    def _poll(self) -> None:
        task = self._tasks.running[-1]
        self._title.setText(tr("Cancelling…") if task.cancelled else f"{task.title}…")
        self._bar.setValue(round(100 * task.share))
        self.show()

    def _cancel(self) -> None:
        for task in self._tasks.running[-1:]:
            task.cancelled = True
