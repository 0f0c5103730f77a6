"""A line under the layers, for as long as a stored value may not go with its corrected tag."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QPushButton, QSizePolicy

from hmmdesk.gui.widgets.labels import tooltip
from hmmdesk.gui.workspace.session import Session
from hmmdesk.project.layers.consistency import disagreements, warning_of
from hmmdesk.translation import tr, trn

_PAUSE_MS = 600


class DisagreementsButton(QPushButton):
    """They are counted when the keys pause, since that takes a pass over the text."""

    list_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._soon = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._soon.timeout.connect(self._count)
        session.state_changed.connect(self._soon.start)
        self.clicked.connect(self.list_wanted)
        self.hide()
        self._soon.start()

    def _count(self) -> None:
        state = self._session.state
        if found := disagreements(state):
            count = sum(map(len, found.values()))
            self.setText(trn("{count} value disagrees", "{count} values disagree", count))
            advice = tr("Click to list them.")
            self.setToolTip(tooltip(f"{warning_of(state, found)}\n{advice}"))
        self.setVisible(bool(found))
