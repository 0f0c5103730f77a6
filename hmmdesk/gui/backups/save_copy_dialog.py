"""Where to save a copy of the project, and whether with its history."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from hmmdesk.file_names import free_path
from hmmdesk.gui.shell import file_choosers
from hmmdesk.gui.shell.stored_preferences import documents_folder
from hmmdesk.gui.widgets.dialog import Dialog
from hmmdesk.gui.widgets.labels import confirm, label
from hmmdesk.gui.widgets.paths import exists
from hmmdesk.project.database.connection import SUFFIX, project_path
from hmmdesk.translation import tr


class SaveCopyDialog(Dialog):
    chosen = Signal(Path, bool)

    def __init__(self, parent: QWidget, project: Path, rescuing: bool) -> None:
        super().__init__(parent, tr("Save a copy"), tr("Save"), 38)
        # A folder that has just failed her is no place for the rescue.
        folder = documents_folder() if rescuing else project.parent
        self.target = file_choosers.PathField(
            tr("Name of the copy"),
            folder,
            lambda start: file_choosers.file_name(
                self, tr("Save a copy"), start, file_choosers.PROJECTS
            ),
        )
        # Translators: the name of a file.
        name = tr("{project} copy", project=project.stem)
        self.history = QCheckBox(tr("With the &history: undo, and who decided what and when"))
        self.history.setChecked(True)
        advice = (
            tr(
                "You will go on working in the copy. If the disk is full, choose another, such as"
                " a memory stick."
            )
            if rescuing
            else tr(
                "Keep the history in a copy for a colleague, so that merging knows whose each "
                "decision is. Without it the copy is smaller, and holds no names or removed "
                "documents."
            )
        )
        for widget in (self.target, self.history, label(advice, wrap=True, quiet=True)):
            self.body.addWidget(widget)
        self.body.addStretch()
        self.target.propose(free_path(folder / f"{name}{SUFFIX}"))

    def accept(self) -> None:
        if self.target.path is None:
            self.complain(tr("Give the copy a name."))
            return
        path = project_path(self.target.path)
        if not exists(path) or confirm(
            self, tr("{path} exists. Replace it?", path=path), tr("Replace")
        ):
            super().accept()
            self.chosen.emit(path, self.history.isChecked())
