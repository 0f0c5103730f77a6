"""Choosing files to tag with the project's model, and where the results go."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QHBoxLayout, QPushButton, QWidget

from hmmdesk.formats import ENCODINGS, FORMATS, ReadOptions
from hmmdesk.gui.exporting.dialog import format_box
from hmmdesk.gui.shell import file_choosers
from hmmdesk.gui.shell.stored_preferences import Preferences
from hmmdesk.gui.widgets.dialog import Dialog
from hmmdesk.gui.widgets.labels import confirm, label
from hmmdesk.gui.widgets.list_view import Column, ListView, Row
from hmmdesk.gui.widgets.paths import exists, is_folder
from hmmdesk.translation import tr
from hmmdesk.wording import isolated


@dataclass(frozen=True)
class TagFilesChoice:
    paths: list[Path]
    folder: Path
    to: str | None
    retag: bool
    reading: ReadOptions


class TagFilesDialog(Dialog):
    chosen = Signal(TagFilesChoice)

    def __init__(self, parent: QWidget, preferences: Preferences, layers: Sequence[str]) -> None:
        """`layers` are the titles of those that the model fills in."""
        # Translators: "Tag" is a verb here.
        super().__init__(parent, tr("Tag files"), tr("Tag"), 36)
        self._preferences = preferences
        self._paths: list[Path] = []
        self.list = ListView(
            tr("To be tagged"),
            [Column(tr("To be tagged")), Column("", quiet=True)],
            selectable=True,
        )
        buttons = QHBoxLayout()
        for title, slot in (
            (tr("Add &files…"), self._add_files),
            (tr("Add a f&older…"), self._add_folder),
            (tr("&Remove"), self._remove),
        ):
            button = QPushButton(title, autoDefault=False)
            button.clicked.connect(slot)
            buttons.addWidget(button)
        buttons.addStretch()
        browse = partial(file_choosers.folder, self, tr("Folder for the tagged files"))
        self.folder = file_choosers.PathField(tr("Output folder"), preferences.folder, browse)
        self.format = format_box(tr("Each file’s own (CoNLL-U for plain text)"))
        self.retag = QCheckBox(tr("Re&place the tags that the files have already"))
        formats = ((name, kind.title) for name, kind in FORMATS.items())
        self.read_as = file_choosers.choice_box(tr("Detect"), formats)
        self.encoding = file_choosers.choice_box(tr("Detect"), ENCODINGS)
        form = QFormLayout()
        form.addRow(tr("Read &as"), self.read_as)
        form.addRow(tr("&Encoding"), self.encoding)
        form.addRow(tr("&Into the folder"), self.folder)
        form.addRow(tr("&Write as"), self.format)
        form.addRow("", self.retag)
        self.body.addWidget(
            label(
                tr("The model tags copies of these files. They and the project stay as they are.")
            )
        )
        if len(layers) > 1:
            self.retag.setText(tr("Re&place the values that the files have already"))
            titles = ", ".join(map(isolated, layers))
            self.body.addWidget(label(tr("It fills in: {layers}.", layers=titles), wrap=True))
        self.body.addWidget(self.list)
        self.body.addLayout(buttons)
        self.body.addLayout(form)
        self.add([])
        self.list.setFocus()

    def add(self, paths: Sequence[Path]) -> None:
        self._paths = list(dict.fromkeys([*self._paths, *paths]))
        self.list.rows.show([Row((path.name, str(path.parent)), str(path)) for path in self._paths])
        self.go.setEnabled(bool(self._paths))
        if paths and self.folder.path is None:
            first = paths[0]
            self.folder.set_path(
                first.parent / (f"{first.name}-tagged" if is_folder(first) else "tagged")
            )

    def accept(self) -> None:
        folder = self.folder.path
        if folder is None or (exists(folder) and not is_folder(folder)):
            self.complain(tr("Choose a folder for the tagged files."))
            return
        question = tr(
            "{folder} is not empty. Files in it may be replaced by results of the same name.",
            folder=folder,
        )
        if is_folder(folder) and any(folder.glob("*")) and not confirm(self, question, tr("Go on")):
            return
        super().accept()
        to, retag = self.format.currentData(), self.retag.isChecked()
        reading = ReadOptions(
            format=self.read_as.currentData(), encoding=self.encoding.currentData()
        )
        self.chosen.emit(TagFilesChoice(self._paths, folder, to, retag, reading))

    def _add_files(self) -> None:
        self.add(file_choosers.files_to_read(self, tr("Files to tag"), self._preferences))

    def _add_folder(self) -> None:
        if folder := file_choosers.folder(self, tr("Folder to tag"), self._preferences.folder):
            self.add([folder])

    def _remove(self) -> None:
        if (row := self.list.currentIndex().row()) >= 0:
            del self._paths[row]
            self.add([])
