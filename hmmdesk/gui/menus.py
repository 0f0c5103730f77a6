"""The menu bar: where every command is found."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from hmmdesk.gui.shell.commands import Command, Needs, delete_keys
from hmmdesk.gui.shell.mac_edit_menu import add_editing_entries
from hmmdesk.gui.widgets import keyboard
from hmmdesk.gui.widgets.labels import button_text
from hmmdesk.gui.workspace.editor import Editor
from hmmdesk.translation import tr

if TYPE_CHECKING:
    from hmmdesk.gui.window import MainWindow

_Standard = QKeySequence.StandardKey
_ALWAYS, _PROJECT = Needs.NOTHING, Needs.PROJECT


def build_menus(window: "MainWindow") -> None:
    for title, fill in (
        (tr("&File"), _file),
        (tr("&Edit"), _edit),
        (tr("&Go"), _go),
        (tr("&Tag"), _tag),
        (tr("&Model"), _model),
        (tr("&View"), _view),
        (tr("&Help"), _help),
    ):
        fill(window, window.menuBar().addMenu(title))
    actions = window.commands.actions
    actions["quit"].setMenuRole(QAction.MenuRole.QuitRole)
    actions["preferences"].setMenuRole(QAction.MenuRole.PreferencesRole)
    actions["about"].setMenuRole(QAction.MenuRole.AboutRole)


def _on_editor(window: "MainWindow") -> Callable[..., Callable[[], object]]:
    """Binds a method of `Editor` to whichever project is open when it is called."""
    return lambda method, *args, **kwargs: lambda: method(window.desk.editor, *args, **kwargs)


def _submenu(menu: QMenu, title: str, fill: Callable[[QMenu], None]) -> QAction:
    """A submenu that is filled each time it opens."""
    submenu = QMenu(title, menu)
    menu.addMenu(submenu)

    def refill() -> None:
        submenu.clear()
        fill(submenu)

    submenu.aboutToShow.connect(refill)
    return submenu.menuAction()


def _section(window: "MainWindow", menu: QMenu, title: str, commands: list[Command | None]) -> None:
    submenu = QMenu(title, menu)
    menu.addMenu(submenu)
    window.commands.add(submenu, *commands)


def _file(window: "MainWindow", menu: QMenu) -> None:
    def recent(submenu: QMenu) -> None:
        for path in window.preferences.recent:
            submenu.addAction(button_text(str(path)), partial(window.opening.open, [path]))

    opening, importing = window.opening, window.importing
    window.commands.add(
        menu,
        Command(
            "new", tr("&New project…"), opening.new_project, ["Ctrl+N", _Standard.New], _ALWAYS
        ),
        Command("open", tr("&Open…"), opening.choose, ["Ctrl+O", _Standard.Open], _ALWAYS),
    )
    _submenu(menu, tr("Open &recent"), recent)
    window.commands.add(
        menu,
        Command("sample", tr("Try the &sample"), opening.sample, (), _ALWAYS),
        None,
        Command("import", tr("&Import files…"), importing.choose_files, ["Ctrl+I"], _PROJECT),
        Command("import folder", tr("Import a &folder…"), importing.choose_folder, (), _PROJECT),
        Command("paste", tr("Import &pasted text…"), importing.paste, ["Ctrl+V"], _PROJECT),
        Command("export", tr("&Export…"), window.output.export, ["Ctrl+Shift+E"]),
        None,
        *window.safety.commands(),
    )
    _section(window, menu, tr("&Two annotators"), window.colleagues.commands())
    window.commands.add(
        menu,
        None,
        Command(
            "close",
            tr("&Close project"),
            window.close_project,
            ["Ctrl+W", _Standard.Close],
            _PROJECT,
        ),
        Command("quit", tr("&Quit"), window.close, ["Ctrl+Q", _Standard.Quit], _ALWAYS),
    )


def _edit(window: "MainWindow", menu: QMenu) -> None:
    do = _on_editor(window)
    window.commands.add(
        menu,
        Command("undo", tr("&Undo"), do(Editor.undo), ["Ctrl+Z", _Standard.Undo], _PROJECT),
        Command(
            "redo",
            tr("&Redo"),
            do(Editor.redo),
            ["Ctrl+Shift+Z", "Ctrl+Y", _Standard.Redo],
            _PROJECT,
        ),
        None,
    )
    if keyboard.ON_MAC:
        add_editing_entries(menu)
    window.commands.add(menu, *window.finding.commands(), None, *window.fixing.commands(), None)
    _section(window, menu, tr("This &document"), window.documents.commands())
    window.commands.add(menu, None, window.appearance.preferences_command())


def _go(window: "MainWindow", menu: QMenu) -> None:
    do = _on_editor(window)

    def page(pages: int) -> None:
        window.desk.editor.step_sentences(pages * window.desk.text.sentences_a_page)

    def edge(*, end: bool, of_text: bool) -> Callable[[], object]:
        return do(Editor.go_to_edge, end=end, of_text=of_text)

    _section(window, menu, tr("W&ay through the text"), window.ways.commands())
    window.commands.add(
        menu,
        None,
        Command("doubtful", tr("Next &doubtful"), do(Editor.go_to_doubtful, True), ["Tab"]),
        Command(
            "doubtful back",
            tr("&Previous doubtful"),
            do(Editor.go_to_doubtful, False),
            ["Shift+Tab"],
        ),
        Command(
            "skip", tr("Go on &without confirming"), do(Editor.skip_sentence), ["Shift+Return"]
        ),
        None,
        Command("left", tr("Word to the &left"), do(Editor.step_rightward, -1), ["Left"]),
        Command("right", tr("Word to the &right"), do(Editor.step_rightward, 1), ["Right"]),
        Command("back", tr("&Back a word"), do(Editor.step_back), ["Backspace"]),
        Command("home", tr("First word of the sentence"), edge(end=False, of_text=False), ["Home"]),
        Command("end", tr("Last word of the sentence"), edge(end=True, of_text=False), ["End"]),
        None,
        Command("up", tr("Previous sentence"), do(Editor.step_sentences, -1), ["Up"]),
        Command("down", tr("Next &sentence"), do(Editor.step_sentences, 1), ["Down"]),
        Command("page up", tr("Previous page"), partial(page, -1), ["PgUp"]),
        Command("page down", tr("Next page"), partial(page, 1), ["PgDown"]),
        None,
        Command("earlier", tr("Previous document"), do(Editor.step_documents, -1), ["Ctrl+PgUp"]),
        Command("later", tr("Next d&ocument"), do(Editor.step_documents, 1), ["Ctrl+PgDown"]),
        Command("top", tr("Start of the text"), edge(end=False, of_text=True), ["Ctrl+Home"]),
        Command("bottom", tr("End of the text"), edge(end=True, of_text=True), ["Ctrl+End"]),
        Command("number", tr("Sentence by &number…"), window.documents.go_to_sentence, ["Ctrl+G"]),
    )


def _tag(window: "MainWindow", menu: QMenu) -> None:
    do = _on_editor(window)
    window.commands.add(
        menu,
        Command(
            "confirm",
            tr("&Confirm sentence"),
            do(Editor.confirm_sentence),
            ["Return"],
            repeats=False,
        ),
        Command("accept", tr("&Accept this tag"), do(Editor.accept), ["Space"]),
        Command(
            "pick", tr("&Find or create a tag…"), lambda: window.desk.area.open_picker(), ["/"]
        ),
        Command("clear", tr("C&lear this tag"), do(Editor.clear_tag), delete_keys()),
        None,
    )
    for title, fill in (
        (tr("Take an alte&rnative"), lambda to: window.desk.add_alternatives(to)),
        (tr("&Set the tag"), lambda to: window.desk.add_tags(to)),
    ):
        window.commands.require(_submenu(menu, title, fill), Needs.TEXT)
    window.commands.add(menu, None, *window.tagset.commands())


def _model(window: "MainWindow", menu: QMenu) -> None:
    output, inputs = window.output, window.model_inputs
    window.commands.add(
        menu,
        *window.insight.commands(),
        None,
        Command("tag files", tr("&Tag files…"), output.tag_files, (), _PROJECT),
        Command("save model", tr("&Save model…"), output.save_model),
        None,
        Command("refine", tr("&Refine with untagged text…"), inputs.refine),
        Command("word list", tr("Start from a &word list…"), inputs.choose_word_list, (), _PROJECT),
        Command("start model", tr("Start from a &model…"), inputs.choose_model, (), _PROJECT),
        Command("classes", tr("&Discover word classes…"), inputs.discover),
        Command("forget", tr("&Learn from my tags alone"), inputs.forget, (), _PROJECT),
        None,
        Command(
            "plain", tr("Use the &plain HMM"), inputs.toggle_plain, (), _PROJECT, checkable=True
        ),
    )


def _view(window: "MainWindow", menu: QMenu) -> None:
    window.commands.add(menu, *window.table.commands(), *window.appearance.commands())


def _help(window: "MainWindow", menu: QMenu) -> None:
    window.commands.add(menu, *window.help.commands())
