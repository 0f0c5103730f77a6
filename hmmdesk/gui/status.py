"""The status line: progress, passing remarks, long work, and the state of model and file."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import (
    QHBoxLayout,
    QProgressBar,
    QSizePolicy,
    QStatusBar,
    QWidget,
)

from hmmdesk.gui.labels import label, mouse_button
from hmmdesk.gui.session import Session
from hmmdesk.gui.tasks import Tasks
from hmmdesk.learning.inputs import guidance_in_force
from hmmdesk.wording import counted

_REMARK_MS = 6000
_POLL_MS = 100
_SLOW_SAVE_MS = 300


class TaskMeter(QWidget):
    """The latest task's progress, with a button to cancel it. Hidden while there is none."""

    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self._tasks = tasks
        self._title = label()
        self._bar = QProgressBar(maximum=100, textVisible=False)
        self._bar.setFixedSize(160, 12)
        self.cancel = mouse_button("Cancel")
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
        self._title.setText("Cancelling…" if task.cancelled else f"{task.title}…")
        self._bar.setValue(round(100 * task.share))
        self.show()

    def _cancel(self) -> None:
        for task in self._tasks.running[-1:]:
            task.cancelled = True


class StatusLine(QStatusBar):
    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self._session: Session | None = None
        self.progress, self.remark, self.model, self.file = label(), label(), label(), label()
        self.remark.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.meter = TaskMeter(tasks)
        for part in (self.progress, self.remark, self.model, self.file):
            part.setContentsMargins(6, 0, 10, 0)
        for widget in (self.progress, self.remark, self.meter, self.model, self.file):
            self.addPermanentWidget(widget, stretch=int(widget is self.remark))
        self._forget = QTimer(self, singleShot=True, interval=_REMARK_MS)
        self._forget.timeout.connect(self.remark.clear)
        self._slow = QTimer(self, singleShot=True, interval=_SLOW_SAVE_MS)
        self._slow.timeout.connect(lambda: self.file.setText("Saving…"))

    def watch(self, session: Session | None) -> None:
        self._session = session
        if session:
            session.status_changed.connect(self._refresh)
        self.remark.clear()
        self._refresh()

    def say(self, remark: str) -> None:
        self.remark.setText(remark)
        self._forget.start()

    def _refresh(self) -> None:
        session = self._session
        self._slow.stop()
        if session is None:
            for part in (self.progress, self.model, self.file):
                part.clear()
            return
        words = counted(session.state.corpus.word_count, "word")
        self.progress.setText(f"{session.state.checked_count():,} of {words} checked")
        self.model.setText(_model_state(session))
        if session.saving:
            self._slow.start()
        else:
            self.file.setText("Last change refused" if session.saving_failed else "Saved")


def _model_state(session: Session) -> str:
    lesson = session.suggestions.lesson
    name = "Plain model" if session.state.settings.plain else "Model"
    if session.learning_failed:
        return f"{name} could not learn"
    if lesson is None or lesson.fitted is not session.state:
        return f"{name} learning…"
    if lesson.tagger is None:
        return "No tags to learn from yet"
    guidance = guidance_in_force(session.state.settings)
    aided = f" (with {', '.join(guidance)})" if guidance else ""
    return f"{name}{aided} up to date" + ", but has few tags to go on" * lesson.is_beginner
