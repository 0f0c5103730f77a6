"""The space under the text, where one panel at a time opens when it is asked for."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from hmmdesk.gui.widgets.labels import heading, mouse_button
from hmmdesk.translation import tr


class Drawer(QWidget):
    """Escape closes it. A panel's title is its `windowTitle`."""

    opened = Signal()
    closed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._title = heading("")
        self._panels = QStackedWidget()
        close = mouse_button("×")
        close.setAccessibleName(tr("Close the panel"))
        close.setToolTip(tr("Close the panel (Esc)"))
        close.clicked.connect(self.dismiss)
        top = QHBoxLayout()
        top.setContentsMargins(8, 0, 0, 0)
        top.addWidget(self._title, 1)
        top.addWidget(close)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(top)
        column.addWidget(self._panels, 1)
        self.hide()

    @property
    def panel(self) -> QWidget | None:
        return None if self.isHidden() else self._panels.currentWidget()

    def open(self, panel: QWidget) -> None:
        """The drawer keeps every panel that it has shown, until the project closes."""
        if self._panels.indexOf(panel) < 0:
            self._panels.addWidget(panel)
            panel.windowTitleChanged.connect(self._retitle)
        self._panels.setCurrentWidget(panel)
        self._retitle()
        if self.isHidden():
            self.show()
            self.opened.emit()

    def dismiss(self) -> None:
        if not self.isHidden():
            self.closed.emit()
            self.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        else:
            super().keyPressEvent(event)

    def _retitle(self) -> None:
        if panel := self._panels.currentWidget():
            self._title.setText(panel.windowTitle())
