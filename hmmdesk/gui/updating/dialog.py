"""What an update will change, before it does."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPlainTextEdit, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from hmmdesk.gui.background.tasks import Task
from hmmdesk.gui.shell import file_choosers
from hmmdesk.gui.widgets.dialog import Dialog
from hmmdesk.gui.widgets.labels import label
from hmmdesk.progress import Progress
from hmmdesk.project.exporting.overwrite_guard import Sources
from hmmdesk.project.exporting.spreadsheets import KINDS, save_rows
from hmmdesk.project.updating.lost_work import Lost, headings
from hmmdesk.project.updating.update import Update
from hmmdesk.translation import tr, trn

_LISTED = 500


class UpdateDialog(Dialog):
    chosen = Signal(Update)

    def __init__(
        self, parent: QWidget, plan: Callable[[Progress], Update], project: Path, sources: Sources
    ) -> None:
        super().__init__(parent, tr("Update from the files"), tr("Update"), 36)
        self._project, self._sources = project, sources
        self._lost: Sequence[Lost] = ()
        self.summary = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.summary.setAccessibleName(tr("What will change"))
        self.about_lost = label(wrap=True)
        self.lost = QTreeWidget()
        self.lost.setRootIsDecorated(False)
        self.lost.setAccessibleName(tr("Work on words that are gone"))
        self.lost.setHeaderLabels(headings())
        self.save = QPushButton(tr("&Save the list…"), autoDefault=False)
        self.save.clicked.connect(self._choose_file)
        self.body.addWidget(self.summary, 1)
        self.body.addWidget(self.about_lost)
        self.body.addWidget(self.lost, 1)
        self.foot.insertWidget(0, self.save)
        for widget in (self.about_lost, self.lost, self.save):
            widget.hide()
        self.go.setEnabled(False)
        self.fit(40, 18)
        self.tasks.start(Task(tr("Comparing")), plan, self._show)

    def save_list(self, path: Path) -> None:
        rows, sources = self._lost, self._sources
        self.complain("")
        self.tasks.start(
            Task(tr("Saving")),
            lambda _: save_rows(path, headings(), rows, sources),
            lambda _: self.about_lost.setText(tr("The list is saved as {path}.", path=path)),
        )

    def _show(self, update: Update) -> None:
        self.summary.setPlainText("\n".join(update.lines) or tr("No file has changed."))
        self.accepted.connect(lambda: self.chosen.emit(update))
        self.go.setEnabled(bool(update.documents))
        self.go.setFocus()
        if update.lost:
            self._list(update.lost, several=len(update.documents) > 1)

    def _list(self, lost: Sequence[Lost], *, several: bool) -> None:
        self._lost, about = lost, tr("This work goes with its words. Undo brings both back.")
        if (more := len(lost) - _LISTED) > 0:
            about += " " + trn(
                "The saved list has {count} row more.",
                "The saved list has {count} rows more.",
                more,
            )
        self.about_lost.setText(about)
        self.lost.addTopLevelItems([QTreeWidgetItem(list(row)) for row in lost[:_LISTED]])
        self.lost.setColumnHidden(0, not several)
        widest = 12 * self.fontMetrics().height()
        for column in range(self.lost.columnCount() - 1):
            self.lost.resizeColumnToContents(column)
            self.lost.setColumnWidth(column, min(self.lost.columnWidth(column), widest))
        for widget in (self.about_lost, self.lost, self.save):
            widget.show()
        self.fit(56, 34)

    def _choose_file(self) -> None:
        start = self._project.with_name(f"{self._project.stem}-gone.csv")
        if path := file_choosers.file_to_write(self, tr("Save the list"), start, KINDS):
            self.save_list(path)
