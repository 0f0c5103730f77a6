"""Discovering classes of words in untagged text, and naming them."""

from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCompleter,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSpinBox,
    QWidget,
)

from hmmdesk.engine import Discovery
from hmmdesk.errors import HmmdeskError
from hmmdesk.gui.background.tasks import Task
from hmmdesk.gui.tagset.new_tags_question import agree_to_new_tags
from hmmdesk.gui.widgets.dialog import Dialog
from hmmdesk.gui.widgets.fields import is_enter
from hmmdesk.gui.widgets.labels import confirm, heading, label
from hmmdesk.learning.model import input_actions
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.translation import tr
from hmmdesk.wording import isolated

_ABOUT = tr(
    "Words that are used alike fall into one class. Give a tag to each class that you recognise, "
    "and its words get that suggestion. Classes may share a tag or have none. Your own tags "
    "outweigh the classes."
)


class ClassesDialog(Dialog):
    named = Signal(Discovery, object)
    """With a tag's name for some of the classes, by their index."""

    def __init__(self, parent: QWidget, state: ProjectState) -> None:
        super().__init__(parent, tr("Discover word classes"), tr("Use as suggestions"), 44)
        self._state = state
        self._discovery: Discovery | None = None
        self.fields: list[QLineEdit] = []
        usual = input_actions.usual_classes(len(state.corpus.vocabulary))
        self.number = QSpinBox(minimum=2, maximum=200, value=usual)
        caption = label(tr("&Number of classes"))
        caption.setBuddy(self.number)
        self.again = QPushButton(tr("&Discover again"), autoDefault=False)
        self.again.clicked.connect(self._discover)
        row = QHBoxLayout()
        for widget in (caption, self.number, self.again):
            row.addWidget(widget)
        row.addStretch()
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setAccessibleName(tr("Word classes"))
        self.fit(44, 32)
        self.body.addWidget(label(_ABOUT, wrap=True))
        self.body.addLayout(row)
        self.body.addWidget(self._scroll, 1)
        self._discover()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter only goes on to the next class, which the fields see to. Ctrl+Enter finishes."""
        if not is_enter(event):
            if event.key() != Qt.Key.Key_Escape or self._may_forget_names():
                super().keyPressEvent(event)
        elif event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.accept()

    def accept(self) -> None:
        if self._discovery is None:
            return
        typed = {at: field.text().strip() for at, field in enumerate(self.fields)}
        tagset = self._state.tagset
        spelt = {tag.name.casefold(): tag.name for tag in tagset}
        names = {
            at: name if name in tagset.by_name else spelt.get(name.casefold(), name)
            for at, name in typed.items()
            if name
        }
        try:
            action = input_actions.name_classes(self._state, self._discovery, names)
        except HmmdeskError as error:
            self.complain(str(error))
            return
        if tagset and not agree_to_new_tags(self, action):
            return
        super().accept()
        self.named.emit(self._discovery, names)

    def _go_on(self, at: int) -> None:
        (self.fields[at] if at < len(self.fields) else self.go).setFocus()

    def _may_forget_names(self) -> bool:
        typed = any(field.isModified() and field.text() for field in self.fields)
        return not typed or confirm(self, tr("The tags that you typed will be lost."), tr("Go on"))

    def _discover(self) -> None:
        if not self._may_forget_names():
            return
        self.go.setEnabled(False)
        self.complain("")
        self.tasks.cancel()
        work = partial(input_actions.discover, self._state, self.number.value())
        self.tasks.start(Task(tr("Discovering")), work, self._show)

    def _show(self, discovery: Discovery) -> None:
        self._discovery = discovery
        page = QWidget()
        grid = QGridLayout(page)
        grid.setColumnStretch(2, 1)
        grid.setHorizontalSpacing(14)
        for column, title in enumerate((tr("Tag"), tr("Of the text"), tr("Typical words"))):
            grid.addWidget(heading(title), 0, column)
        completer = QCompleter(list(self._state.tagset.by_name), page)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        earlier = input_actions.earlier_names(self._state, discovery)
        self.fields = []
        for at, found in enumerate(discovery.classes):
            field = QLineEdit(earlier.get(at, ""))
            field.setCompleter(completer)
            field.setFixedWidth(7 * self.fontMetrics().height())
            field.setAccessibleName(tr("Tag for {words}", words=", ".join(found.typical[:5])))
            field.returnPressed.connect(partial(self._go_on, at + 1))
            self.fields.append(field)
            share = label(f"{found.size / self._state.corpus.word_count:.1%}", quiet=True)
            words = label(
                "\u200e" + "    ".join(isolated(word[:40]) for word in found.typical), wrap=True
            )
            for column, widget in enumerate((field, share, words)):
                grid.addWidget(widget, at + 1, column)
        grid.setRowStretch(len(self.fields) + 1, 1)
        self._scroll.setWidget(page)
        for before, after in pairwise([self.again, *self.fields, self.go]):
            self.setTabOrder(before, after)
        self.fields[0].setFocus()
        self.go.setEnabled(True)
