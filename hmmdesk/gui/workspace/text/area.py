"""The middle of the window: the running text or the table, and what opens at the word."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QInputMethodEvent, QKeyEvent
from PySide6.QtWidgets import QApplication, QStackedWidget, QWidget

from hmmdesk.formats import LayerKind
from hmmdesk.gui.shell.commands import Commands
from hmmdesk.gui.shell.stored_preferences import Preferences
from hmmdesk.gui.widgets import keyboard
from hmmdesk.gui.widgets.tag_picker import TagPicker
from hmmdesk.gui.widgets.value_picker import ValuePicker
from hmmdesk.gui.workspace.editor import Editor
from hmmdesk.gui.workspace.text.prompter import Prompter
from hmmdesk.gui.workspace.text.table_view import WordTable
from hmmdesk.gui.workspace.text.text_view import TextView
from hmmdesk.gui.workspace.text.word_model import WordModel
from hmmdesk.learning.suggestions.completion import completer_for
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.tagset import NO_TAG, NO_VALUE, Tag
from hmmdesk.translation import tr

_Key = Qt.Key
_UNMODIFIED = (Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.KeypadModifier)
_CHANGING_COMMANDS = (
    *("confirm", "accept", "pick", "clear", "paste"),
    *("respell", "split word", "merge words", "split sentence", "join sentences"),
)


class TextArea(QStackedWidget):
    menu_requested = Signal(QPoint)
    table_moved = Signal()
    """The table has come into view, or shows other words."""

    def __init__(
        self,
        editor: Editor,
        model: WordModel,
        preferences: Preferences,
        empty_page: QWidget,
        commands: Commands,
    ) -> None:
        super().__init__()
        self._editor, self._model, self._preferences = editor, model, preferences
        self._empty_page, self._commands = empty_page, commands
        self.text = TextView(model, preferences.font)
        self.table: WordTable | None = None
        """Made when it is first asked for, since its header keeps an entry for every word."""
        self.view: TextView | WordTable = self.text
        self._repeats = keyboard.Repeats()
        self.picker = TagPicker(self)
        self.value_picker = ValuePicker(self)
        self.prompter = Prompter(self)
        self.addWidget(empty_page)
        self._add(self.text)
        self.text.scrolled.connect(self._note_page)
        self.text.zoom_requested.connect(preferences.zoom)
        self.picker.picked.connect(editor.set_tag)
        self.value_picker.picked.connect(editor.set_value)
        editor.cursor_moved.connect(self._show_cursor)
        model.columnsInserted.connect(self._find_line)
        editor.session.text_changed.connect(self._choose_page)
        preferences.font_changed.connect(self._use_font)
        self._choose_page()

    def show_table(self, wanted: bool) -> None:
        if wanted and self.table is None:
            self.table = WordTable(self._model)
            self.table.scrolled.connect(self.table_moved)
            self._add(self.table)
            self._use_font()
        self.view = self.table if wanted and self.table else self.text
        self._choose_page()

    def open_picker(self) -> None:
        """For the cursor's line. A lemma or a gloss is put in the field, to be mended."""
        if not self._editor.corpus.word_count:
            return
        self.view.scrollTo(self.view.currentIndex())
        if self._kind_of_line() is LayerKind.TAG:
            self.picker.open(self._likeliest_tags(), self._anchor())
            self.picker.raise_()
        else:
            self._open_values(mending=True)

    def ask(self, advice: str, text: str, enter: Callable[[str], object]) -> None:
        """Open a line to type in at the cursor."""
        self.view.scrollTo(self.view.currentIndex())
        self.prompter.open(advice, text, enter, self._anchor(), self._preferences.font)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QInputMethodEvent):
            return self._compose(event)
        if not isinstance(event, QKeyEvent):
            return False
        if event.type() == QEvent.Type.KeyRelease:
            self._repeats.note_release(event)
        elif self.table and watched is self.table and self._turns_down(self.table, event):
            # Accepting the offer of a menu's shortcut makes it come here as a key press instead.
            event.accept()
            return True
        if event.type() != QEvent.Type.KeyPress:
            return False
        if self._repeats.is_repeat(event) and self._may_decide(event):
            # A key that is held down would decide words that nobody has read.
            return True
        if watched is self.table and event.modifiers() in _UNMODIFIED:
            if event.key() in (_Key.Key_Left, _Key.Key_Right):
                return False
            if self._step_rows(_Key(event.key())):
                return True
        return self._commands.run_key(event, in_text=True) or self._type(event)

    def _turns_down(self, table: WordTable, event: QKeyEvent) -> bool:
        """What she types on a column that cannot be edited is not meant for the word's tag."""
        if table.is_on_word:
            return False
        pressed = event.type() == QEvent.Type.KeyPress
        if pressed and event.key() == _Key.Key_Escape:
            table.choose_column(0)
            return True
        if command := self._commands.of_key(event):
            changes = command.name in _CHANGING_COMMANDS
        else:
            changes = not keyboard.has_command_modifier(event) and bool(keyboard.readings(event))
        if changes and pressed:
            self._editor.told.emit(
                tr("This column cannot be edited. Esc goes back to the word, to tag or edit it.")
            )
        return changes

    def _may_decide(self, event: QKeyEvent) -> bool:
        """In a queue, passing a question counts too."""
        text = event.text()
        if not text or keyboard.has_command_modifier(event):
            return False
        return (
            bool(self._editor.round) or text.isprintable() or keyboard.shortcut(event) == "Return"
        )

    def _add(self, view: TextView | WordTable) -> None:
        self.addWidget(view)
        view.word_clicked.connect(lambda word: self._editor.go_to(word, False))
        view.line_clicked.connect(self._choose_line)
        view.tag_clicked.connect(self.open_picker)
        view.menu_requested.connect(self.menu_requested)
        view.scrolled.connect(self._move_picker)
        view.installEventFilter(self)

    def _step_rows(self, key: Qt.Key) -> bool:
        page = self.table.rows_a_page if self.table else 0
        steps = {_Key.Key_Up: -1, _Key.Key_Down: 1, _Key.Key_PageUp: -page, _Key.Key_PageDown: page}
        if key in steps:
            self._editor.step(steps[key])
        return key in steps

    def _type(self, event: QKeyEvent) -> bool:
        keys = [] if keyboard.has_command_modifier(event) else keyboard.readings(event)
        if self._is_value(event, keys):
            self._open_values(mending=False)
            QApplication.sendEvent(self.value_picker.query, event)
        elif not keys:
            return False
        elif keys[0] in "123456789":
            self._editor.take_alternative(int(keys[0]))
        elif "/" in keys:
            self.open_picker()
        else:
            self._editor.press_tag_key(*keys)
        return True

    def _kind_of_line(self) -> LayerKind:
        """Keys that wait may yet move the cursor to another line, where a letter means more."""
        if len(self._editor.state.lines) > 1:
            self._editor.settle()
        return self._editor.line_state.layer.kind

    def _is_value(self, event: QKeyEvent, keys: list[str]) -> bool:
        """Whether the key begins a value. A digit does only if there is no such alternative."""
        text = event.text()
        if not text.strip() or not text.isprintable() or keyboard.has_command_modifier(event):
            return False
        if (kind := self._kind_of_line()) is LayerKind.TAG:
            return False
        # Many layouts have letters where others have the digits and the slash.
        if text.isalpha() and kind is not LayerKind.FEATURES:
            return True
        return not {"/", *"123456789"[: len(self._editor.analyses)]}.intersection(keys)

    def _open_values(self, *, mending: bool, focus: bool = True) -> None:
        editor, picker = self._editor, self.value_picker
        state, shown = editor.line_state, editor.line_suggestions.shown_at(editor.cursor)
        likely = [name for one in editor.analyses for name in one.names.values()]
        text = ""
        if state.layer.kind is LayerKind.LEMMA:
            likely += [form := editor.corpus.form(editor.cursor), form.lower()]
            text = form
        if shown and state.layer.kind is not LayerKind.FEATURES:
            text = shown.name
        tag = editor.suggestions.shown_at(editor.cursor)
        completer = completer_for(
            state, likely, shown.name if shown else NO_VALUE, tag.id if tag else NO_TAG
        )
        self.view.scrollTo(self.view.currentIndex())
        picker.from_right = self.view is self.text and state.right_to_left(editor.sentence)
        font = self.text.page.typesetter.spelt_font
        picker.open(completer, self._anchor(), text * mending, font, focus=focus)
        picker.raise_()

    def _compose(self, event: QInputMethodEvent) -> bool:
        """The view keeps the keyboard meanwhile, since moving it would end the composition."""
        picker = self.value_picker
        if picker.isHidden():
            if (
                not (event.preeditString() or event.commitString())
                or self._kind_of_line() is LayerKind.TAG
            ):
                return False
            self._open_values(mending=False, focus=False)
        QApplication.sendEvent(picker.query, event)
        if not event.preeditString():
            picker.query.setFocus() if picker.query.text() else picker.dismiss()
        return True

    def _choose_line(self, line: int) -> None:
        if len(self._editor.state.lines) > 1:
            self._editor.go_to_line(line)

    def _find_line(self) -> None:
        """The lines have changed, and the cursor's may be in another place."""
        if self._editor.line != FIRST and self._editor.cursor < self._model.rowCount():
            self._show_cursor(scroll=False)

    def _choose_page(self) -> None:
        self.picker.dismiss()
        self.value_picker.dismiss()
        self.prompter.dismiss()
        has_text = self._editor.corpus.word_count > 0
        page = self.view if has_text else self._empty_page
        moved = page is not self.currentWidget()
        self.setCurrentWidget(page)
        self.setFocusProxy(page)
        if moved:
            self.setFocus()
        if has_text:
            self._show_cursor(scroll=moved)
        self.table_moved.emit()

    def _note_page(self) -> None:
        self._editor.session.in_view = self.text.in_view

    def _use_font(self) -> None:
        for view in (self.text, self.table):
            if view:
                view.set_text_font(self._preferences.font)

    def _show_cursor(self, scroll: bool) -> None:
        self.view.show_cursor(self._editor.cursor, scroll, self._editor.line)
        self.prompter.dismiss()
        self.value_picker.dismiss()
        self._move_picker()

    def _anchor(self) -> QRect:
        return self.view.cursor_rect().translated(self.view.viewport().mapTo(self, QPoint()))

    def _move_picker(self) -> None:
        if not self.value_picker.isHidden() and self._anchor().isValid():
            self.value_picker.move_to(self._anchor())
        if self.picker.isHidden():
            return
        if self._anchor().isValid():
            self.picker.follow(self._likeliest_tags(), self._anchor())
        else:
            self.picker.dismiss()

    def _likeliest_tags(self) -> list[Tag]:
        editor, state = self._editor, self._editor.line_state
        ranked = editor.line_suggestions.alternatives(editor.cursor)
        ranks = {option.tag_id: rank for rank, option in enumerate(ranked)}
        ranks[editor.shown] = -1
        tags = sorted(state.tagset, key=lambda tag: (ranks.get(tag.id, 9), -state.count(tag.id)))
        if state.layer_id != FIRST and NO_VALUE not in state.tagset.by_name:
            tags.append(Tag(NO_VALUE, description=tr("no value")))
        return tags
