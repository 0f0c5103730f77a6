"""The tagset's editor. Each edit is saved at once, as one step of undo."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from hmmdesk.errors import HmmdeskError
from hmmdesk.gui.background.tasks import Task
from hmmdesk.gui.shell import file_choosers
from hmmdesk.gui.shell.commands import delete_keys
from hmmdesk.gui.shell.stored_preferences import Preferences
from hmmdesk.gui.tagset.tag_form import Edit, TagForm
from hmmdesk.gui.widgets import keyboard
from hmmdesk.gui.widgets.dialog import Dialog
from hmmdesk.gui.widgets.fields import TagFilter, is_enter
from hmmdesk.gui.widgets.labels import confirm, label, tooltip
from hmmdesk.gui.widgets.list_view import Column, ListView, Row
from hmmdesk.gui.widgets.tag_order import TagOrder, by_key, by_name
from hmmdesk.gui.widgets.tag_picker import TagPicker, matching
from hmmdesk.gui.workspace.editor import Editor
from hmmdesk.gui.workspace.panels.tags import key_name
from hmmdesk.learning.model.starting_model import with_starting_model
from hmmdesk.project.exporting.overwrite_guard import Sources
from hmmdesk.project.exporting.spreadsheets import KINDS
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.project import Project
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, Tag
from hmmdesk.project.tagset import actions
from hmmdesk.project.tagset.files import TagList, read_tagset, save_tagset
from hmmdesk.translation import tr, trn
from hmmdesk.wording import isolated

_Completion = Callable[[ProjectState, Action], Action]
_Key = Qt.Key
_LIST_KEYS = (_Key.Key_Up, _Key.Key_Down, _Key.Key_PageUp, _Key.Key_PageDown)
_COLUMNS = [
    Column(tr("Key"), tr("Key")),
    Column(tr("Tag"), tinted=True),
    Column(tr("Description")),
    Column(tr("Class"), tr("closed"), quiet=True),
    Column(tr("Words"), "000,000", numeric=True, quiet=True),
]


class TagsetDialog(Dialog):
    def __init__(self, parent: QWidget, editor: Editor, preferences: Preferences, tag: int) -> None:
        state = editor.tag_state
        title = tr("Tagset of {layer}", layer=isolated(state.layer.title))
        super().__init__(parent, title if len(state.layers) > 1 else tr("Tagset"), None, 40)
        self._editor, self._preferences, self._layer = editor, preferences, state.layer_id
        self._listed: list[Tag] = []
        self._known = self._first = state.tagset
        self._filling = False
        self.filter = TagFilter(tr("Type to find a tag, or to name a new one"))
        self.list = ListView(tr("Tags"), _COLUMNS, selectable=True)
        orders = (
            *(by_key, by_name),
            lambda tag: (not tag.description, tag.description.casefold()),
            lambda tag: (not tag.closed,),
            lambda tag: (-self._state.count(tag.id),),
        )
        self._order = TagOrder(self.list.header(), orders)
        self.picker = TagPicker(self.list, creates=False)
        self.form = TagForm()
        self.remark = label(wrap=True)
        self.add = _button(tr("&Add"), self._add)
        self.merge = _button(tr("&Merge into…"), self._choose_heir)
        self.delete = _button(tr("&Delete…"), self._delete)
        self.undo = _button(tr("&Undo"), self._undo)
        self.load = _button(tr("&Import…"), self._import)
        self.save = _button(tr("&Export…"), self._export)
        self._arrange()
        self.filter.textChanged.connect(lambda: self._fill(NO_TAG))
        for field in (self.filter, self.form.name, self.form.description):
            field.installEventFilter(self)
        self.list.selectionModel().currentChanged.connect(self._show_current)
        self._order.changed.connect(self._follow)
        self.picker.picked.connect(self._merge)
        self.form.edited.connect(self._edit)
        self.form.renamed.connect(self._rename)
        editor.session.state_changed.connect(self._follow)
        editor.session.failed.connect(self.complain)
        editor.told.connect(self.remark.setText)
        self._fill(tag)
        (self.filter if tag == NO_TAG else self.form.name).setFocus()

    @property
    def _state(self) -> ProjectState:
        return self._editor.state.on(self._layer)

    def done(self, result: int) -> None:
        self.form.finish()
        super().done(result)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """From any field, the arrows go through the tags. Undo is a field's only while typing."""
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent):
            return False
        if event.key() in _LIST_KEYS:
            self.form.finish()
            return QApplication.sendEvent(self.list, event)
        return isinstance(watched, QLineEdit) and not watched.isModified() and self._travel(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter finishes a field, and never the dialog."""
        shortcut = keyboard.shortcut(event)
        focus = self.focusWidget()
        if self._travel(event):
            return
        if shortcut == "Ctrl+Return":
            self._add()
        elif shortcut in delete_keys() and focus is self.list:
            self._delete()
        elif is_enter(event):
            if isinstance(focus, QPushButton):
                focus.click()
            elif focus in (self.filter, self.list):
                self.form.name.setFocus(Qt.FocusReason.ShortcutFocusReason)
        elif not (event.key() == _Key.Key_Escape and self.form.revert()):
            super().keyPressEvent(event)

    def _travel(self, event: QKeyEvent) -> bool:
        redo = self._editor.redo
        steps = {"Ctrl+Z": self._undo, "Ctrl+Shift+Z": redo, "Ctrl+Y": redo}
        if step := steps.get(keyboard.shortcut(event)):
            step()
        return step is not None

    @property
    def _has_changed(self) -> bool:
        return self._state.tagset.tags != self._first.tags

    def _undo(self) -> None:
        """Not back into her work on the text, which the dialog hides."""
        self._editor.session.flush()
        if self._has_changed:
            self._editor.undo()

    def _arrange(self) -> None:
        caption = label(tr("&Find"))
        caption.setBuddy(self.filter)
        self.add.setToolTip(tr("Add a tag of the name typed here (Ctrl+Enter)"))
        left, right, both = QVBoxLayout(), QVBoxLayout(), QHBoxLayout()
        left.addLayout(_row(caption, self.filter, self.add))
        left.addWidget(self.list)
        right.addWidget(self.form)
        right.addLayout(_row(self.merge, self.delete))
        right.addStretch()
        right.addWidget(self.remark)
        right.addLayout(_row(self.undo, self.load, self.save))
        both.addLayout(left, 3)
        both.addSpacing(8)
        both.addLayout(right, 2)
        self.body.addLayout(both)
        self.go.setDefault(False)
        self.go.setAutoDefault(False)
        self.fit(52, 33)

    def _follow(self) -> None:
        """A tag that has just come, or come back, is the one to look at."""
        if self._layer not in self._editor.state.by_id:
            self._layer = FIRST
            self.form.revert()
            self.reject()
            return
        self.complain("")
        known, tagset = self._known, self._state.tagset
        new = [tag.id for tag in tagset if tag.id not in known.by_id]
        self._fill(new[0] if new else self.form.tag.id if self.form.tag else NO_TAG, stay=True)

    def _fill(self, wanted: int, *, stay: bool = False) -> None:
        state, row = self._state, self.list.currentIndex().row() * stay
        self._known = state.tagset
        typed = self.filter.text().strip()
        self._listed = matching(self._order.arranged(state.tagset.tags), *self.filter.readings)
        ids = [tag.id for tag in self._listed]
        if wanted in state.tagset.by_id and wanted not in ids:
            self._listed.insert(0, state.tagset.by_id[wanted])
            ids.insert(0, wanted)
        self._filling = True
        self.list.rows.show([self._row(tag) for tag in self._listed])
        self.list.choose(ids.index(wanted) if wanted in ids else min(max(row, 0), len(ids) - 1))
        self._filling = False
        self.add.setEnabled(typed not in state.tagset.by_name)
        self.undo.setEnabled(self._has_changed)
        self.undo.setToolTip(
            tooltip(tr("Undo: {action}", action=state.undo_label) if state.undo_label else "")
        )
        self.save.setEnabled(len(state.tagset) > 0)
        self._show_current()

    def _row(self, tag: Tag) -> Row:
        kind, count = tr("closed") if tag.closed else "", f"{self._state.count(tag.id):,}"
        cells = (key_name(tag.key), tag.title, tag.meaning, kind, count)
        return Row(cells, f"{tag.title}  {tag.meaning}", colour=tag.colour)

    def _show_current(self) -> None:
        if self._filling:
            return
        row = self.list.currentIndex().row()
        tag = self._listed[row] if row >= 0 else None
        self.form.show_tag(tag, self._state.tagset)
        self.delete.setEnabled(tag is not None)
        self.merge.setEnabled(tag is not None and len(self._state.tagset) > 1)

    def _add(self) -> None:
        if name := self.filter.text().strip():
            self._change(partial(actions.add, name=name))
        else:
            self.remark.setText(tr("Type the new tag’s name beside Find, then choose Add."))
        self.filter.setFocus()
        self.filter.selectAll()
        self.filter.setModified(False)

    def _rename(self, tag: int, name: str) -> None:
        self._replace(tag, partial(actions.rename, name=name), name)

    def _choose_heir(self) -> None:
        others = [tag for tag in self._state.tagset if tag != self.form.tag]
        self.list.scrollTo(self.list.currentIndex())
        row = self.list.visualRect(self.list.currentIndex())
        self.picker.open(others, row.translated(self.list.viewport().pos()))

    def _merge(self, name: str) -> None:
        def merge(state: ProjectState, merged: Tag) -> Action | None:
            heir = state.tagset.by_name.get(name)
            return actions.merge(state, merged, heir) if heir else None

        tag = self.form.tag
        if tag is None:
            return
        question = trn(
            "Merge {tag}? Its {count} word will be tagged {heir}. You can undo this.",
            "Merge {tag}? Its {count} words will be tagged {heir}. You can undo this.",
            self._state.count(tag.id),
            tag=isolated(tag.title),
            heir=isolated(Tag(name).title),
        )
        if self._agreed(tag, question, tr("Merge")):
            self._replace(tag.id, merge, name)

    def _delete(self) -> None:
        tag = self.form.tag
        if tag is None:
            return
        question = trn(
            "Delete {tag}? Its {count} word will have no tag. You can undo this.",
            "Delete {tag}? Its {count} words will have no tag. You can undo this.",
            self._state.count(tag.id),
            tag=isolated(tag.title),
        )
        if self._agreed(tag, question, tr("Delete")):
            self._replace(tag.id, actions.delete, None)

    def _agreed(self, tag: Tag, question: str, verb: str) -> bool:
        return not self._state.count(tag.id) or confirm(self, question, verb)

    def _import(self) -> None:
        def use(incoming: TagList) -> None:
            self.remark.setText(tr("The tagset has all of that already."))
            self._change(partial(actions.take_over, incoming=incoming))

        if path := file_choosers.file_to_read(self, tr("Import a tagset"), self._preferences):
            self.tasks.start(Task(tr("Reading")), lambda _: read_tagset(path), use)

    def _export(self) -> None:
        start = self._editor.session.storage.path.with_name("tagset.csv")
        if path := file_choosers.file_to_write(self, tr("Export the tagset"), start, KINDS):
            state = self._state
            try:
                sources = Sources.of(state, self._editor.session.storage.path)
                save_tagset(state.tagset, path, sources)
            except HmmdeskError as error:
                self.complain(str(error))
            else:
                self.remark.setText(
                    trn(
                        "Wrote {count} tag to {name}.",
                        "Wrote {count} tags to {name}.",
                        len(state.tagset),
                        name=path.name,
                    )
                )

    def _edit(self, tag_id: int, edit: Edit, complete: _Completion | None = None) -> None:
        def plan(state: ProjectState) -> Action | None:
            tag = state.tagset.by_id.get(tag_id)
            return edit(state, tag) if tag else None

        self._change(plan, complete)

    def _replace(self, tag_id: int, edit: Edit, heir: str | None) -> None:
        self._edit(tag_id, edit, partial(with_starting_model, tag_id=tag_id, new=heir))

    def _change(
        self, plan: Callable[[ProjectState], Action | None], complete: _Completion | None = None
    ) -> None:
        """`complete` runs on the storage thread."""
        editor, session = self._editor, self._editor.session
        try:
            plan(self._state)
        except HmmdeskError as error:
            self.complain(str(error))
            self._show_current()
            return

        def perform(action: Action, project: Project) -> None:
            project.perform(complete(project.state.on(self._layer), action) if complete else action)

        def done(_: None) -> None:
            editor.await_relearning()
            editor.told.emit(tr("Done: {action}", action=session.state.undo_label))

        def command() -> None:
            if action := plan(self._state):
                session.commit(partial(perform, action), done)

        session.run(command)


def _button(title: str, press: Callable[[], object]) -> QPushButton:
    button = QPushButton(title, autoDefault=False)
    button.clicked.connect(lambda: press())
    return button


def _row(*widgets: QWidget) -> QHBoxLayout:
    row = QHBoxLayout()
    for widget in widgets:
        row.addWidget(widget)
    return row
