"""What the dialogs have in common."""

from functools import partial

from PySide6.QtCore import QEvent, QSignalBlocker, QSize, Qt, QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QButtonGroup,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QGroupBox,
    QHBoxLayout,
    QRadioButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from hmmdesk.gui.background.tasks import Tasks
from hmmdesk.gui.widgets.labels import label
from hmmdesk.gui.widgets.task_meter import TaskMeter
from hmmdesk.gui.widgets.theme import Ink
from hmmdesk.translation import tr

_WINDOW_FRAME = QSize(20, 50)


class Dialog(QDialog):
    """A body, a line for what is wrong, and the buttons. Its background work ends with it."""

    def __init__(self, parent: QWidget, title: str, verb: str | None, width: int) -> None:
        """`verb` is on the button that goes ahead. `width` counts in heights of a line."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.tasks = Tasks(self)
        self._content = QWidget()
        self.body = QVBoxLayout(self._content)
        self.body.setContentsMargins(0, 0, 0, 0)
        self.problem = label(wrap=True)
        palette = self.problem.palette()
        palette.setColor(QPalette.ColorRole.WindowText, Ink(palette).error.text)
        self.problem.setPalette(palette)
        self.problem.hide()
        buttons = QDialogButtonBox(self)
        self.go = buttons.addButton(verb or tr("Close"), QDialogButtonBox.ButtonRole.AcceptRole)
        if verb:
            buttons.addButton(tr("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        self.go.setDefault(True)
        meter = TaskMeter(self.tasks)
        meter.cancel.hide()
        foot = self.foot = QHBoxLayout()
        foot.addWidget(meter)
        foot.addWidget(buttons, 1)
        outer = self._outer = QVBoxLayout(self)
        outer.addWidget(self._content, 1)
        outer.addWidget(self.problem)
        outer.addLayout(foot)
        self.setMinimumWidth(min(width * self.fontMetrics().height(), self.room.width()))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.tasks.failed.connect(self.complain)
        # Its parts refer to one another, so the texts that it holds would await a full collection.
        self.destroyed.connect(partial(_let_go, vars(self)))

    def fit(self, width: int, height: int) -> None:
        """Take this size, in heights of a line, as far as the screen has room."""
        self.resize((QSize(width, height) * self.fontMetrics().height()).boundedTo(self.room))

    def keep_in_view(self, widget: QWidget, *, after_problem: bool = False) -> None:
        """Put what must be answered below the body, where it never scrolls away."""
        self._outer.insertWidget(self._outer.indexOf(self.problem) + after_problem, widget)

    def open(self) -> None:
        self._stay_on_screen()
        super().open()

    def event(self, event: QEvent) -> bool:
        # Warnings and further choices appear while the dialog is open.
        if event.type() == QEvent.Type.LayoutRequest and self.isVisible():
            self._stay_on_screen()
        return super().event(event)

    def _stay_on_screen(self) -> None:
        """On a screen that is too small for it, the body scrolls, so the buttons stay in reach."""
        needs = self.minimumSizeHint()
        if needs.boundedTo(self.room) != needs and self._content.parent() is self:
            focused = self.focusWidget()
            scrolling = QScrollArea(widgetResizable=True)
            scrolling.setFrameShape(QFrame.Shape.NoFrame)
            scrolling.setAccessibleName(self.windowTitle())
            self._outer.replaceWidget(self._content, scrolling)
            scrolling.setWidget(self._content)
            if focused:
                focused.setFocus()
            # Until the layout has run again, it holds the dialog at its former height.
            self._outer.activate()
            self.resize(self.room)
            if self.isVisible():
                self.move(self.screen().availableGeometry().topLeft())

    @property
    def room(self) -> QSize:
        return self.screen().availableSize() - _WINDOW_FRAME

    def complain(self, text: str) -> None:
        self.problem.setText(text)
        self.problem.setVisible(bool(text))

    def done(self, result: int) -> None:
        self.tasks.stop()
        super().done(result)
        # After a question of its own, some window managers give the keyboard to no window at all.
        if owner := self.parentWidget():
            QTimer.singleShot(0, owner, owner.activateWindow)


class RadioQuestion(QGroupBox):
    """Answers of which none is chosen until the person chooses."""

    def __init__(self, question: str, *answers: str) -> None:
        super().__init__(question)
        self.group = QButtonGroup(self)
        self.answers = [QRadioButton(answer) for answer in answers]
        self._layout = QVBoxLayout(self)
        for number, button in enumerate(self.answers):
            self.group.addButton(button, number)
            self.add(button)

    @property
    def answer(self) -> int | None:
        return None if self.group.checkedId() < 0 else self.group.checkedId()

    def add(self, widget: QWidget) -> None:
        self._layout.addWidget(widget)

    def show_answer(self, answer: int | None) -> None:
        """One that was given earlier, or none. It does not count as answering."""
        with QSignalBlocker(self.group):
            # An exclusive group will not give up its last answer.
            self.group.setExclusive(False)
            for number, button in enumerate(self.answers):
                button.setChecked(number == answer)
            self.group.setExclusive(True)


def _let_go(attributes: dict[str, object], *_: object) -> None:
    attributes.clear()
