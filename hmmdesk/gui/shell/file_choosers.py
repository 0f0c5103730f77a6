"""The system's file choosers."""

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFileDialog, QHBoxLayout, QLineEdit, QPushButton, QWidget

from hmmdesk.gui.shell.stored_preferences import Preferences
from hmmdesk.gui.widgets.labels import confirm
from hmmdesk.gui.widgets.paths import exists
from hmmdesk.learning.model.model_files import MODEL_SUFFIX
from hmmdesk.project.database.connection import SUFFIX
from hmmdesk.translation import tr

PROJECTS = tr("hmmdesk projects (*{suffix});;All files (*)", suffix=SUFFIX)
MODELS = tr("hmmdesk models (*{suffix});;All files (*)", suffix=MODEL_SUFFIX)


def files_to_read(parent: QWidget, title: str, preferences: Preferences) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(preferences.folder))
    if names:
        preferences.folder = Path(names[0]).parent
    return [Path(name) for name in names]


def file_to_read(
    parent: QWidget, title: str, preferences: Preferences, kinds: str = ""
) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(preferences.folder), kinds)
    return Path(name) if name else None


def file_name(parent: QWidget, title: str, start: Path, kinds: str = "") -> Path | None:
    """Only a name: whoever writes the file asks before replacing one."""
    quiet = QFileDialog.Option.DontConfirmOverwrite
    name, _ = QFileDialog.getSaveFileName(parent, title, str(start), kinds, options=quiet)
    if not name:
        return None
    return Path(name) if Path(name).suffix else Path(name + start.suffix)


def file_to_write(parent: QWidget, title: str, start: Path, kinds: str = "") -> Path | None:
    path = file_name(parent, title, start, kinds)
    if (
        path
        and exists(path)
        and not confirm(parent, tr("{path} exists. Replace it?", path=path), tr("Replace"))
    ):
        return None
    return path


def folder(parent: QWidget, title: str, start: Path) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(start))
    return Path(name) if name else None


def choice_box(usual: str, choices: Iterable[tuple[str, str]]) -> QComboBox:
    """Each choice is a value and its title. `usual` comes first, and its value is `None`."""
    box = QComboBox(maxVisibleItems=20)
    box.addItem(usual, None)
    for value, title in choices:
        box.addItem(title, value)
    return box


class PathField(QWidget):
    """A path that can be typed or browsed for. A bare name is taken to be in `home`."""

    changed = Signal()

    def __init__(self, name: str, home: Path, browse: Callable[[Path], Path | None]) -> None:
        super().__init__()
        self._home = home.absolute()
        self._browse = browse
        self.edit = QLineEdit()
        self.edit.setAccessibleName(name)
        self.edit.textChanged.connect(self.changed)
        button = QPushButton(tr("Browse…"), autoDefault=False)
        button.clicked.connect(self._choose)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.edit)
        layout.addWidget(button)
        self.setFocusPolicy(self.edit.focusPolicy())
        self.setFocusProxy(self.edit)

    @property
    def path(self) -> Path | None:
        typed = self.edit.text().strip()
        if typed.startswith(("~/", "~\\")):
            return Path.home() / typed[2:]
        return self._home / typed if typed else None

    def set_path(self, path: Path) -> None:
        self.edit.setText(str(path.absolute()))

    def propose(self, path: Path) -> None:
        """With the keyboard on the name, so that typing replaces just that."""
        self.set_path(path)
        before = _units(self.edit.text()) - _units(path.name)
        self.edit.setSelection(before, _units(path.stem))
        self.setFocus()

    def _choose(self) -> None:
        if path := self._browse(self.path or self._home):
            self.set_path(path)
            self.edit.setModified(True)


def _units(text: str) -> int:
    """Qt counts in UTF-16."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2
