"""Choosing the layer that progress, the confusions and the curve are about."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QWidget

from hmmdesk.gui.workspace.session import Session
from hmmdesk.project.state.layers import FIRST
from hmmdesk.translation import tr


class LayerChooser(QWidget):
    chosen = Signal(int)
    layers_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._layer_id = FIRST
        self._listed: list[tuple[int, str]] = []
        self.box = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        title = QLabel(tr("La&yer"))
        title.setBuddy(self.box)
        line = QHBoxLayout(self)
        line.setContentsMargins(0, 0, 0, 0)
        line.addWidget(title)
        line.addWidget(self.box)
        self.box.activated.connect(lambda at: self.choose(self.box.itemData(at)))
        session.state_changed.connect(self._list)
        self._list()

    def choose(self, layer_id: int) -> None:
        """The first layer stands in for one that is not corrected."""
        self.box.setCurrentIndex(max(0, self.box.findData(layer_id)))
        if (layer_id := self.box.currentData()) != self._layer_id:
            self._layer_id = layer_id
            self.chosen.emit(layer_id)

    def _list(self) -> None:
        layers = [(layer.id, layer.title) for layer in self._session.state.corrected]
        if layers != self._listed:
            self._listed = layers
            self.box.clear()
            for layer_id, title in layers:
                self.box.addItem(title, layer_id)
            self.choose(self._layer_id)
            self.layers_changed.emit()
