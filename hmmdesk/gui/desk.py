"""An open project on the screen: the text, with its panels on either side."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu, QSplitter, QStackedWidget, QWidget

from hmmdesk.gui import keyboard
from hmmdesk.gui.drawer import Drawer
from hmmdesk.gui.editor import Editor
from hmmdesk.gui.labels import button_text
from hmmdesk.gui.panels.documents import DocumentsPanel
from hmmdesk.gui.panels.tags import TagsPanel
from hmmdesk.gui.panels.word import WordPanel
from hmmdesk.gui.preferences import Preferences
from hmmdesk.gui.session import Session
from hmmdesk.gui.text.model import WordModel
from hmmdesk.gui.text.picker import Picker
from hmmdesk.gui.text.view import TextView
from hmmdesk.project.tagset import Tag


class Desk(QSplitter):
    menu_wanted = Signal(QMenu)
    """A context menu, for the window to add its commands to."""

    def __init__(
        self,
        session: Session,
        preferences: Preferences,
        empty_page: QWidget,
        run_shortcut: Callable[[QKeyEvent], bool],
    ) -> None:
        super().__init__()
        session.setParent(self)
        self.session = session
        self._preferences = preferences
        self._run_shortcut = run_shortcut
        self.model = WordModel(session.suggestions, self)
        # Connected before the editor is, which moves the cursor into the new text.
        session.text_about_to_change.connect(self.model.begin_other_text)
        session.text_changed.connect(self.model.end_other_text)
        self.editor = Editor(session)
        self.text = TextView(self.model, preferences.font)
        self.picker = Picker(self.text)
        self.documents = DocumentsPanel(self.editor)
        self.tags = TagsPanel(self.editor)
        self.word = WordPanel(self.editor, self.model)
        self.drawer = Drawer()
        self._empty_page = empty_page
        self._arrange()
        self._connect()
        self._use_font()
        self._choose_page()
        if session.state.corpus.word_count:
            self._show_cursor(scroll=True)

    def open_picker(self) -> None:
        if self.editor.corpus.word_count:
            self.text.scrollTo(self.text.currentIndex())
            self.picker.open(self._likeliest_tags(), self.text.visualRect(self.text.currentIndex()))

    def add_alternatives(self, menu: QMenu) -> None:
        editor = self.editor
        if editor.corpus.word_count:
            for rank, option in enumerate(editor.suggestions.alternatives(editor.cursor), 1):
                name = editor.state.tagset.by_id[option.tag_id].name
                menu.addAction(f"{button_text(name)}\t{rank}", partial(editor.set_tag, name))

    def add_tags(self, menu: QMenu) -> None:
        for tag in self.editor.state.tagset:
            key = f"Shift+{tag.key}" if tag.key.isupper() else tag.key.upper()
            title = f"{button_text(tag.name)}\t{button_text(key)}"
            menu.addAction(title, partial(self.editor.set_tag, tag.name))

    def shut(self) -> None:
        """Finish the keys that are waiting, note the place, and close the file."""
        self.session.flush()
        self.editor.remember_place()
        self.session.close()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        pressed = event.type() == QEvent.Type.KeyPress
        if watched is self.text and pressed and isinstance(event, QKeyEvent):
            return self._run_shortcut(event) or self._type(event)
        return super().eventFilter(watched, event)

    def _type(self, event: QKeyEvent) -> bool:
        keys = [] if keyboard.has_command_modifier(event) else keyboard.readings(event)
        if not keys:
            return False
        if keys[0] in "123456789":
            self.editor.take_alternative(int(keys[0]))
        elif "/" in keys:
            self.open_picker()
        else:
            self.editor.press_tag_key(*keys)
        return True

    def _arrange(self) -> None:
        self.lists = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.lists.addWidget(self.documents)
        self.lists.addWidget(self.tags)
        self.lists.setSizes([250, 750])
        self._pages = QStackedWidget()
        self._pages.addWidget(self._empty_page)
        self._pages.addWidget(self.text)
        self._middle = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._middle.addWidget(self._pages)
        self._middle.addWidget(self.drawer)
        for widget in (self.lists, self._middle, self.word):
            self.addWidget(widget)
        unit = self.fontMetrics().height()
        self.lists.setMinimumWidth(10 * unit)
        self.word.setMinimumWidth(11 * unit)
        self.text.setMinimumWidth(16 * unit)
        self.setChildrenCollapsible(False)
        self.setStretchFactor(1, 1)
        self.setSizes([12 * unit, 20 * unit, 14 * unit])

    def _connect(self) -> None:
        editor, text = self.editor, self.text
        self.session.state_changed.connect(self.model.refresh)
        self.session.text_changed.connect(self._choose_page)
        editor.suggestions_changed.connect(self.model.refresh)
        editor.cursor_moved.connect(self._show_cursor)
        text.word_clicked.connect(lambda word: editor.go_to(word, False))
        text.tag_clicked.connect(self.open_picker)
        text.menu_requested.connect(self._show_menu)
        text.zoom_requested.connect(self._preferences.zoom)
        text.scrolled.connect(self._move_picker)
        text.installEventFilter(self)
        self.drawer.opened.connect(lambda: self._middle.setSizes([4000, 6000]))
        self.drawer.closed.connect(self.setFocus)
        self.picker.picked.connect(editor.set_tag)
        self._preferences.font_changed.connect(self._use_font)

    def _choose_page(self) -> None:
        self.picker.dismiss()
        page = self.text if self.editor.corpus.word_count else self._empty_page
        self._pages.setCurrentWidget(page)
        self.setFocusProxy(page)
        self.setFocus()

    def _use_font(self) -> None:
        self.text.set_text_font(self._preferences.font)
        self.word.set_text_font(self._preferences.font)

    def _show_cursor(self, scroll: bool) -> None:
        self.text.show_cursor(self.editor.cursor, scroll)
        self._move_picker()

    def _move_picker(self) -> None:
        if self.picker.isHidden():
            return
        anchor = self.text.visualRect(self.text.currentIndex())
        if anchor.isValid():
            self.picker.follow(self._likeliest_tags(), anchor)
        else:
            self.picker.dismiss()

    def _likeliest_tags(self) -> list[Tag]:
        state = self.editor.state
        ranked = self.editor.suggestions.alternatives(self.editor.cursor)
        ranks = {option.tag_id: rank for rank, option in enumerate(ranked)}
        ranks[self.editor.shown] = -1
        return sorted(state.tagset, key=lambda tag: (ranks.get(tag.id, 9), -state.count(tag.id)))

    def _show_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.add_alternatives(menu)
        menu.addSeparator()
        self.menu_wanted.emit(menu)
        menu.popup(point)
