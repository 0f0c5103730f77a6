"""Choosing a backup, and where to restore it."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFormLayout, QPushButton, QWidget

from hmmdesk.gui.shell import file_choosers
from hmmdesk.gui.shell.stored_preferences import documents_folder
from hmmdesk.gui.widgets.dialog import Dialog
from hmmdesk.gui.widgets.labels import label
from hmmdesk.gui.widgets.list_view import Column, ListView, Row
from hmmdesk.gui.widgets.paths import exists
from hmmdesk.project.backups import restored_name
from hmmdesk.project.database.backup_rotation import Backup, backups_folder
from hmmdesk.project.database.connection import project_path
from hmmdesk.translation import tr


class RestoreDialog(Dialog):
    chosen = Signal(Backup, Path)

    def __init__(self, parent: QWidget, backups: Sequence[Backup], first: Sequence[Backup]) -> None:
        """`first` are those of the project in question."""
        super().__init__(parent, tr("Restore a backup"), tr("Restore"), 36)
        self._backups = list(dict.fromkeys([*first, *backups]))
        columns = [
            Column(tr("Project")),
            Column(tr("Saved"), "0000-00-00 00:00 "),
            Column(tr("Holds")),
        ]
        self.list = ListView(tr("Backups"), columns, selectable=True)
        self.list.rows.show([_row(backup, backup in first) for backup in self._backups])
        self.target = file_choosers.PathField(
            tr("Name of the restored project"),
            documents_folder(),
            lambda start: file_choosers.file_name(
                self, tr("Restore as"), start, file_choosers.PROJECTS
            ),
        )
        advice = tr("A backup is restored as a new file. Your project is left as it is.")
        if not self._backups:
            advice = tr("There are no backups yet. They are made as you work.")
        folder = QPushButton(tr("Show the backups’ folder"), autoDefault=False)
        folder.clicked.connect(_show_folder)
        form = QFormLayout()
        form.addRow(tr("Restore &as"), self.target)
        form.addRow(label(advice, wrap=True, quiet=True))
        self.body.addWidget(self.list, 1)
        self.body.addLayout(form)
        self.foot.insertWidget(0, folder)
        for widget in (self.go, folder, self.target):
            widget.setEnabled(bool(self._backups))
        self.list.selectionModel().currentRowChanged.connect(self._name)
        self.list.choose(0)
        self.list.setFocus()
        self.fit(62, 26)

    def accept(self) -> None:
        typed = self.target.path
        if typed is None:
            self.complain(tr("Give the restored project a name."))
        elif exists(project_path(typed)):
            self.complain(tr("A file of this name exists already. Choose another name."))
        else:
            super().accept()
            self.chosen.emit(self._backups[self.list.currentIndex().row()], project_path(typed))

    def _name(self) -> None:
        if not self.target.edit.isModified():
            backup = self._backups[self.list.currentIndex().row()]
            self.target.set_path(restored_name(backup, documents_folder()))


def _row(backup: Backup, bold: bool) -> Row:
    holds = ". ".join(filter(None, (backup.summary, backup.reason)))
    cells = Path(backup.project).stem, f"{backup.when:%Y-%m-%d %H:%M}", holds
    return Row(cells, f"{backup.project}\n{holds}", bold=bold)


def _show_folder() -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(backups_folder()))
