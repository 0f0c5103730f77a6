"""The pages shown while there is no text: the start screen, and an empty project."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QPainter, QPaintEvent, QPalette, QPen, QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QScrollArea, QVBoxLayout, QWidget

from hmmdesk.gui.widgets.labels import heading, label
from hmmdesk.gui.widgets.list_view import Column, ListView, Row
from hmmdesk.translation import tr

_CENTRE = Qt.AlignmentFlag.AlignCenter
_ROOM_FOR_DROP_ZONE = 26
"""In heights of a line."""


class _DropZone(QWidget):
    """Only a picture: the whole window takes drops."""

    def __init__(self, title: str) -> None:
        super().__init__()
        kinds = label(
            tr("Plain text, Word, CoNLL-U, word/TAG, columns, spreadsheets, XML, ELAN, FLEx"),
            wrap=True,
            quiet=True,
        )
        layout = QVBoxLayout(self)
        layout.setContentsMargins(20, 28, 20, 28)
        for text in (heading(title, 1.2, bold=False), kinds):
            text.setAlignment(_CENTRE)
            layout.addWidget(text)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            colour = self.palette().color(QPalette.ColorRole.PlaceholderText)
            painter.setPen(QPen(colour, 1.2, Qt.PenStyle.DashLine))
            painter.setBrush(self.palette().base())
            painter.drawRoundedRect(self.rect().adjusted(1, 1, -1, -1), 10, 10)


class Invitation(QScrollArea):
    """A title, a row of buttons, and a place to drop files, which a low screen does without."""

    def __init__(self, title: str, line: str, actions: Sequence[QAction], drop: str) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        middle = QWidget()
        middle.setMaximumWidth(self.fontMetrics().height() * 36)
        self.column = QVBoxLayout(middle)
        self.column.setSpacing(14)
        self.column.addWidget(heading(title, 2.2))
        self.column.addWidget(label(line, wrap=True, quiet=True))
        row = QHBoxLayout()
        self.buttons = [self._button(action) for action in actions]
        for button in self.buttons:
            row.addWidget(button)
        self.column.addLayout(row)
        self._drop_zone = _DropZone(drop)
        self.column.addWidget(self._drop_zone)
        across = QHBoxLayout()
        across.addStretch()
        across.addWidget(middle, 100)
        across.addStretch()
        page = QWidget()
        outer = QVBoxLayout(page)
        outer.addStretch(2)
        outer.addLayout(across)
        outer.addStretch(3)
        self.setWidget(page)
        self.setFocusProxy(self.buttons[0])

    def resizeEvent(self, event: QResizeEvent) -> None:
        roomy = self.height() >= _ROOM_FOR_DROP_ZONE * self.fontMetrics().height()
        self._drop_zone.setVisible(roomy)
        super().resizeEvent(event)

    def _button(self, action: QAction) -> QPushButton:
        button = QPushButton(action.text().replace("&", ""), autoDefault=True)
        button.setMinimumHeight(self.fontMetrics().height() * 2 + 4)
        button.clicked.connect(action.trigger)
        return button


class StartScreen(Invitation):
    project_chosen = Signal(Path)

    def __init__(self, actions: Sequence[QAction]) -> None:
        line = tr("Correct part-of-speech tags. The model learns from each correction as you work.")
        super().__init__("hmmdesk", line, actions, tr("Drop files here"))
        self._paths: list[Path] = []
        columns = [Column(tr("Recent projects")), Column("", quiet=True)]
        self.recent = ListView(tr("Recent projects"), columns, selectable=True)
        self.recent.clicked.connect(self._choose)
        self.recent.activated.connect(self._choose)
        self.column.addWidget(self.recent)

    def show_recent(self, paths: list[Path]) -> None:
        self._paths = paths
        self.recent.rows.show([Row((path.stem, str(path.parent)), str(path)) for path in paths])
        self.recent.setVisible(bool(paths))
        rows = len(paths) * self.recent.sizeHintForRow(0)
        self.recent.setFixedHeight(rows + self.recent.header().sizeHint().height() + 4)

    def _choose(self) -> None:
        self.project_chosen.emit(self._paths[self.recent.currentIndex().row()])
