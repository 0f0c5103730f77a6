"""The toolbar, with icons that take the theme's colour."""

from collections.abc import Mapping, Sequence
from importlib.resources import files

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction, QIcon, QPainter, QPalette, QPixmap, QResizeEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QToolBar, QWidget

from hmmdesk.translation import tr

_GROUPS = (("import", "export"), ("undo", "redo"), ("confirm", "doubtful"))
_SCALES = (1, 1.25, 1.5, 2, 3)
_ROOM_FOR_TITLES = 58
"""In heights of a line."""


class Toolbar(QToolBar):
    def __init__(self, actions: Mapping[str, QAction], widgets: Sequence[QWidget]) -> None:
        super().__init__(tr("Toolbar"), movable=False)
        self._pictured = {name: actions[name] for group in _GROUPS for name in group}
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        side = self.fontMetrics().height()
        self.setIconSize(QSize(side, side))
        for group in _GROUPS:
            self.addActions([actions[name] for name in group])
            self.addSeparator()
        for widget in widgets:
            self.addWidget(widget)
        self._draw_icons()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._draw_icons()
        super().changeEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        roomy = self.width() >= _ROOM_FOR_TITLES * self.fontMetrics().height()
        styles = Qt.ToolButtonStyle
        self.setToolButtonStyle(
            styles.ToolButtonTextBesideIcon if roomy else styles.ToolButtonIconOnly
        )

    def _draw_icons(self) -> None:
        colour = self.palette().color(QPalette.ColorGroup.Active, QPalette.ColorRole.ButtonText)
        for name, action in self._pictured.items():
            drawing = files("hmmdesk.resources").joinpath(f"icons/{name}.svg").read_bytes()
            renderer = QSvgRenderer(drawing.replace(b"currentColor", colour.name().encode()))
            icon = QIcon()
            for scale in _SCALES:
                picture = QPixmap(self.iconSize() * scale)
                picture.fill(Qt.GlobalColor.transparent)
                with QPainter(picture) as painter:
                    renderer.render(painter)
                icon.addPixmap(picture)
            action.setIcon(icon)
            action.setIconVisibleInMenu(False)
