"""The Help menu."""

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenuBar

from hmmdesk.gui.help.about import AboutDialog
from hmmdesk.gui.help.keys import KeysDialog
from hmmdesk.gui.help.manual import CONTENTS, ManualWindow
from hmmdesk.gui.shell.commands import Command, Commands, Entry, Needs
from hmmdesk.translation import tr


class HelpCommands:
    def __init__(self, menus: QMenuBar, commands: Commands) -> None:
        self._menus, self._commands = menus, commands
        self._window = menus.window()

    def commands(self) -> list[Entry]:
        always = Needs.NOTHING
        return [
            Command(
                "keys",
                tr("&Keys"),
                self._show_keys,
                ["F1", QKeySequence.StandardKey.HelpContents],
                always,
            ),
            Command("tutorial", tr("&Tutorial"), lambda: self._read("tutorial.md"), (), always),
            Command("manual", tr("&Manual"), lambda: self._read(CONTENTS), ["Shift+F1"], always),
            None,
            Command(
                "about", tr("&About hmmdesk"), lambda: AboutDialog(self._window).open(), (), always
            ),
        ]

    def _show_keys(self) -> None:
        KeysDialog(self._window, self._menus, self._commands).open()

    def _read(self, page: str) -> None:
        (self._window.findChild(ManualWindow) or ManualWindow(self._window)).open(page)
