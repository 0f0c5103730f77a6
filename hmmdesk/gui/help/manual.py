"""The manual, read from the files that come with the program."""

import re
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QKeyEvent,
    QPixmap,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTextBrowser, QVBoxLayout, QWidget

from hmmdesk.gui.widgets import keyboard
from hmmdesk.gui.widgets.fields import Field
from hmmdesk.translation import tr

CONTENTS = "README.md"


class Pages(QTextBrowser):
    """Qt's Markdown gives headings no anchors, and its tables and paragraphs no room."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName(tr("Manual"))
        self.setSearchPaths([str(_folder())])
        self.document().setDocumentMargin(18)
        self.anchorClicked.connect(self.follow)

    def follow(self, link: QUrl) -> None:
        page = link.path() or self.source().fileName()
        if not link.scheme() and page.endswith(".md") and (_folder() / page).is_file():
            target = QUrl(page)
            target.setFragment(link.fragment() or None)  # type: ignore[arg-type]
            self.setSource(target)

    def doSetSource(
        self,
        name: QUrl | str,
        kind: QTextDocument.ResourceType = QTextDocument.ResourceType.UnknownResource,
    ) -> None:
        super().doSetSource(name, QTextDocument.ResourceType.MarkdownResource)
        self._dress()
        self.scrollToAnchor(QUrl(name).fragment())

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture = QPixmap(str(_folder() / QUrl(name).fileName()))
        ratio = self.devicePixelRatioF()
        width = min(picture.width(), round((self.viewport().width() - 60) * ratio))
        picture = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture

    def _dress(self) -> None:
        block = self.document().begin()
        while block.isValid():
            self._dress_block(block)
            block = block.next()
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                look = table.format()
                look.setCellPadding(4)
                look.setBorderCollapse(True)
                look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                look.setBorderBrush(self.palette().mid())
                look.setTopMargin(6)
                look.setBottomMargin(6)
                table.setFormat(look)

    def _dress_block(self, block: QTextBlock) -> None:
        cursor, look = QTextCursor(block), block.blockFormat()
        if look.headingLevel():
            look.setTopMargin(16)
            cursor.setBlockFormat(look)
            cursor.movePosition(
                QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor
            )
            mark = QTextCharFormat()
            mark.setAnchor(True)
            mark.setAnchorNames([anchor(block.text())])
            cursor.mergeCharFormat(mark)


class ManualWindow(QWidget):
    """Not modal, so that she can follow it while she works."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(tr("The hmmdesk manual"))
        self.pages = Pages()
        back, contents = QPushButton(tr("&Back")), QPushButton(tr("&Contents"))
        self.search = Field(tr("Find in this page"), tr("Find in this page"))
        top = QHBoxLayout()
        for widget in (back, contents, self.search):
            top.addWidget(widget)
        column = QVBoxLayout(self)
        column.addLayout(top)
        column.addWidget(self.pages)
        back.setEnabled(False)
        back.clicked.connect(self.pages.backward)
        self.pages.backwardAvailable.connect(back.setEnabled)
        contents.clicked.connect(lambda: self.open(CONTENTS))
        self.search.returnPressed.connect(self._find)
        line, room = self.fontMetrics().height(), self.screen().availableSize()
        self.resize(min(50 * line, room.width() - 40), min(42 * line, room.height() - 70))

    def open(self, page: str) -> None:
        self.show()
        self.pages.follow(QUrl(page))
        self.raise_()
        self.activateWindow()
        self.pages.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape or keyboard.shortcut(event) == "Ctrl+W":
            self.close()
        elif keyboard.shortcut(event) == "Ctrl+F":
            self.search.setFocus()
            self.search.selectAll()

    def _find(self) -> None:
        if not self.pages.find(self.search.text()):
            self.pages.moveCursor(QTextCursor.MoveOperation.Start)
            self.pages.find(self.search.text())


def anchor(heading: str) -> str:
    """As links in Markdown name a heading."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def _folder() -> Path:
    return Path(str(files("hmmdesk.manual")))
