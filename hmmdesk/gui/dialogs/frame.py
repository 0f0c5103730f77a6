"""What the dialogs have in common."""

from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer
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

from hmmdesk.gui.labels import label
from hmmdesk.gui.status import TaskMeter
from hmmdesk.gui.tasks import Tasks
from hmmdesk.gui.theme import Ink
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
        self.setMinimumWidth(min(width * self.fontMetrics().height(), self._room.width()))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.tasks.failed.connect(self.complain)
        # Its parts refer to one another, so the texts that it holds would await a full collection.
        self.destroyed.connect(partial(_let_go, vars(self)))

    def fit(self, width: int, height: int) -> None:
        """Take this size, in heights of a line, as far as the screen has room."""
        self.resize((QSize(width, height) * self.fontMetrics().height()).boundedTo(self._room))

    def open(self) -> None:
        """On a screen that is too small for it, the body scrolls, so the buttons stay in reach."""
        needs = self.minimumSizeHint()
        if needs.boundedTo(self._room) != needs:
            scrolling = QScrollArea(widgetResizable=True)
            scrolling.setFrameShape(QFrame.Shape.NoFrame)
            scrolling.setAccessibleName(self.windowTitle())
            self._outer.replaceWidget(self._content, scrolling)
            scrolling.setWidget(self._content)
            self.resize(self._room)
        super().open()

    @property
    def _room(self) -> QSize:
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


class Question(QGroupBox):
    """Answers of which none is chosen until the person chooses."""

    def __init__(self, question: str, *answers: str) -> None:
        super().__init__(question)
        self.group = QButtonGroup(self)
        self.answers = [QRadioButton(answer) for answer in answers]
        layout = QVBoxLayout(self)
        for number, button in enumerate(self.answers):
            self.group.addButton(button, number)
            layout.addWidget(button)

    @property
    def answer(self) -> int | None:
        return None if self.group.checkedId() < 0 else self.group.checkedId()


def _let_go(attributes: dict[str, object], *_: object) -> None:
    attributes.clear()
