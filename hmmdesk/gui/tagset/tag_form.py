"""One tag's fields in the tagset's editor. Each is applied as soon as it is finished."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QIcon, QKeyEvent, QPixmap
from PySide6.QtWidgets import QCheckBox, QColorDialog, QFormLayout, QPushButton, QWidget

from hmmdesk.gui.widgets import keyboard
from hmmdesk.gui.widgets.fields import Field
from hmmdesk.gui.widgets.labels import button_text, label
from hmmdesk.gui.workspace.panels.tags import key_name
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_VALUE, Tag, Tagset
from hmmdesk.project.tagset import actions
from hmmdesk.translation import tr

Edit = Callable[[ProjectState, Tag], Action | None]

_CLOSED = tr("Such as pronouns. A closed class is not suggested for a word that has never had it.")


class KeyButton(QPushButton):
    """Once pressed, it takes the next key for the tag's."""

    key_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setCheckable(True)
        self.setAutoDefault(False)
        self._key, self._tagset = "", Tagset()
        self.toggled.connect(self._retitle)

    def show_key(self, key: str, tagset: Tagset) -> None:
        self._key, self._tagset = key, tagset
        self._retitle()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self.isChecked():
            super().keyPressEvent(event)
            return
        key = keyboard.key_to_bind(event, self._tagset.by_key)
        clears = event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
        if key or clears or event.key() == Qt.Key.Key_Escape:
            self.setChecked(False)
        if key or clears:
            self.key_chosen.emit("" if clears else key)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.setChecked(False)
        super().focusOutEvent(event)

    def _retitle(self) -> None:
        if self.isChecked():
            self.setFocus()
            self.setText(tr("Press a key, or Delete for none"))
        else:
            key = button_text(key_name(self._key)) or tr("None")
            self.setText(tr("{choice}   (change…)", choice=key))


class TagForm(QWidget):
    edited = Signal(int, object)
    """The id of a tag, and an `Edit` of it."""
    renamed = Signal(int, str)

    def __init__(self) -> None:
        super().__init__()
        self.tag: Tag | None = None
        self.name, self.description = Field(tr("Name")), Field(tr("Description"))
        self.key = KeyButton()
        self.colour = QPushButton(autoDefault=False)
        self.closed = QCheckBox(tr("C&losed class"))
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(tr("&Name"), self.name)
        form.addRow(tr("De&scription"), self.description)
        form.addRow(tr("&Key"), self.key)
        form.addRow(tr("&Colour"), self.colour)
        form.addRow("", self.closed)
        form.addRow("", label(_CLOSED, wrap=True, quiet=True))
        for field in (self.name, self.description):
            field.editingFinished.connect(self.finish)
        self.key.key_chosen.connect(lambda key: self._edit(actions.set_key, key=key))
        self.colour.clicked.connect(self._choose_colour)
        self.closed.clicked.connect(lambda on: self._edit(actions.set_closed, closed=on))

    def show_tag(self, tag: Tag | None, tagset: Tagset) -> None:
        """What is being typed stays, as long as the tag is the same one."""
        same = tag and self.tag and tag.id == self.tag.id
        self.tag, tag = tag, tag or Tag("")
        self.setEnabled(self.tag is not None)
        for field, text in ((self.name, tag.title), (self.description, tag.description)):
            if not (same and field.isModified()) and field.text() != text:
                field.setText(text)
                field.setCursorPosition(0)
        self.name.setReadOnly(tag.name == NO_VALUE)
        self.description.setPlaceholderText(tag.meaning if tag.name == NO_VALUE else "")
        self.key.show_key(tag.key, tagset)
        swatch = QPixmap(32, 32)
        swatch.fill(QColor(tag.colour or "transparent"))
        self.colour.setIcon(QIcon(swatch))
        self.colour.setText(tr("{choice}   (change…)", choice=tag.colour))
        self.closed.setChecked(tag.closed)

    def finish(self) -> None:
        if self.tag and self.name.isModified():
            self.name.setModified(False)
            self.renamed.emit(self.tag.id, self.name.text().strip())
        if self.description.isModified():
            self.description.setModified(False)
            self._edit(actions.set_description, description=self.description.text())

    def revert(self) -> bool:
        """Drop what is being typed, and say whether anything was."""
        typing = self.name.isModified() or self.description.isModified()
        if self.tag and typing:
            self.name.setText(self.tag.title)
            self.description.setText(self.tag.description)
        return typing

    def _edit(self, edit: Callable[..., Action | None], **fields: object) -> None:
        if self.tag:
            self.edited.emit(self.tag.id, partial(edit, **fields))

    def _choose_colour(self) -> None:
        colour = QColorDialog.getColor(
            QColor(self.tag.colour if self.tag else ""), self, tr("Colour")
        )
        if colour.isValid():
            self._edit(actions.set_colour, colour=colour.name())
