"""Looking into the model, and at how far the work has come."""

from codecs import BOM_UTF8
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from PySide6.QtWidgets import QWidget

from hmmdesk.gui.background.tasks import Task
from hmmdesk.gui.concordance.commands import Finding
from hmmdesk.gui.context import Surroundings
from hmmdesk.gui.explanations.trellis_panel import TrellisPanel
from hmmdesk.gui.model_window.tabs import ModelWindow
from hmmdesk.gui.shell import file_choosers
from hmmdesk.gui.shell.commands import Command, Entry
from hmmdesk.gui.workspace.status_line import StatusLine
from hmmdesk.project.exporting.saving import Sources, save
from hmmdesk.translation import tr


class Insight:
    """Its views are made when they are first asked for, and belong to the open desk."""

    def __init__(self, around: Surroundings, finding: Finding, status: StatusLine) -> None:
        self._around = around
        self._finding = finding
        self._status = status

    def commands(self) -> list[Entry]:
        around = self._around
        return [
            Command(
                "progress", tr("Pro&gress"), lambda: self._open(self.views.progress), ["Ctrl+P"]
            ),
            Command(
                "model views",
                tr("Tables, &confusions and curve"),
                self._open_views,
                ["Ctrl+Shift+M"],
            ),
            Command("trellis", tr("Trell&is of this sentence"), self._open_trellis, ["Ctrl+L"]),
            Command(
                "decisions",
                tr("Next &earlier decision on this word"),
                lambda: around.desk.word.why.tour.advance(),
                ["F3"],
            ),
            Command(
                "decisions back",
                tr("&Back from the earlier decisions"),
                lambda: around.desk.word.why.tour.go_back(),
            ),
        ]

    def attach(self) -> None:
        """A project has been opened."""
        desk = self._around.desk
        desk.word.why.elsewhere_wanted.connect(
            lambda: self._finding.show_elsewhere(desk.editor.cursor)
        )

    @property
    def views(self) -> ModelWindow:
        desk = self._around.desk
        views = desk.findChild(ModelWindow)
        if views is None:
            views = ModelWindow(desk, self._around.tasks, self._status)
            views.tables.export_wanted.connect(self._export)
            views.confusions.words_wanted.connect(self._list)
        return views

    def _open_views(self) -> None:
        views = self.views
        page = views.tabs.currentWidget()
        self._open(views.tables if page is views.progress else page)

    def _open(self, page: QWidget) -> None:
        self._around.session.flush()
        views = self.views
        views.tabs.setCurrentWidget(page)
        views.show()
        views.raise_()
        views.activateWindow()

    def _open_trellis(self) -> None:
        around, desk = self._around, self._around.desk
        panel = desk.findChild(TrellisPanel) or TrellisPanel(
            desk.editor, around.tasks, lambda: around.open_desk() is desk
        )
        if desk.drawer.panel is panel and not panel.isAncestorOf(self._around.window.focusWidget()):
            panel.setFocus()
        else:
            # At first the keyboard stays with the text, whose cursor the trellis follows.
            desk.drawer.open(panel)
            desk.setFocus()

    def _list(self, title: str, words: NDArray[np.integer]) -> None:
        if self.views.frameGeometry().intersects(self._around.window.frameGeometry()):
            self.views.hide()
        self._around.window.activateWindow()
        self._finding.show_words(title, words)

    def _export(self, kind: str, make: Callable[[], bytes]) -> None:
        around = self._around
        project = around.session.storage.path
        start = project.with_name(f"{project.stem}-{kind}.csv")
        path = file_choosers.file_to_write(self.views, tr("Export the table"), start, "CSV (*.csv)")
        if path is None:
            return
        sources = Sources.of(around.session.state, project)
        around.tasks.start(
            Task(tr("Exporting the table"), writes=True),
            # Without the byte order mark, Excel reads UTF-8 as the system's old encoding.
            lambda _: save(path, BOM_UTF8 + make(), sources),
            lambda _: around.banners.news(tr("Exported the table to {path}.", path=path)),
        )
