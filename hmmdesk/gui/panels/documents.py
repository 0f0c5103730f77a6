"""The project's documents, and how much of each is checked."""

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QMenu

from hmmdesk.gui.editor import Editor
from hmmdesk.gui.rows import Column, Row, RowsView
from hmmdesk.translation import tr, trn


class DocumentsPanel(RowsView):
    menu_wanted = Signal(QMenu)
    """A context menu, for the window to add its commands to."""

    def __init__(self, editor: Editor) -> None:
        columns = [Column(tr("Document")), Column(tr("Done"), "  100%", numeric=True, bar=True)]
        super().__init__(tr("Documents"), columns)
        self._editor = editor
        self._current: int | None = None
        editor.session.state_changed.connect(self._refresh)
        editor.cursor_moved.connect(self._follow)
        self.clicked.connect(self._open)
        self._refresh()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        index = self.indexAt(event.pos())
        if index.isValid():
            if not self.rows.rows[index.row()].bold:
                self._open(index)
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            self.menu_wanted.emit(menu)
            menu.popup(event.globalPos())

    def _open(self, index: QModelIndex) -> None:
        self._editor.go_to_document(self._editor.corpus.documents[index.row()].id)

    def _follow(self) -> None:
        if self._current != self._editor.corpus.document_of(self._editor.sentence).id:
            self._refresh()

    def _refresh(self) -> None:
        state, corpus = self._editor.state, self._editor.corpus
        self._current = corpus.document_of(self._editor.sentence).id if corpus.documents else None
        rows = []
        for entry in corpus.documents:
            checked, words = state.checked_count(entry.words), len(entry.words)
            rows.append(
                Row(
                    # Rounded down, so that 100% means finished.
                    (entry.name, f"{100 * checked // words}%"),
                    f"{entry.name}\n"
                    + trn(
                        "{checked} of {count} word checked",
                        "{checked} of {count} words checked",
                        words,
                        checked=f"{checked:,}",
                    ),
                    bold=entry.id == self._current,
                    colour="#1f9d4d" if checked == words else "",
                    share=checked / words,
                )
            )
        self.rows.show(rows)
