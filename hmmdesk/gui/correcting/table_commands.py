"""Switching to the table, and fetching the other columns of the documents that it shows."""

from functools import partial

from hmmdesk.formats import OtherColumns, other_columns
from hmmdesk.gui.background.tasks import Task
from hmmdesk.gui.context import Surroundings
from hmmdesk.gui.shell.commands import Command, Entry
from hmmdesk.progress import Progress
from hmmdesk.project.state.corpus import DocumentEntry
from hmmdesk.translation import tr


class TableShowing:
    def __init__(self, around: Surroundings) -> None:
        self._around = around
        self._asked: set[int] = set()

    def commands(self) -> list[Entry]:
        return [Command("table", tr("One word a &row"), self._toggle, ["Ctrl+B"], checkable=True)]

    def attach(self) -> None:
        """A project has been opened."""
        self._asked.clear()
        area = self._around.desk.area
        area.table_moved.connect(self._fetch)
        area.show_table(self._around.preferences.table)

    def _toggle(self) -> None:
        preferences = self._around.preferences
        preferences.table = not preferences.table
        self._around.desk.area.show_table(preferences.table)

    def _fetch(self) -> None:
        desk = self._around.desk
        table, corpus = desk.area.table, desk.editor.corpus
        if table is None or desk.area.view is not table:
            return
        for entry in {corpus.document_of(corpus.sentence_of(at)) for at in table.visible_words}:
            if entry.id not in self._asked:
                self._asked.add(entry.id)
                self._around.tasks.start(
                    Task(tr("Reading the other columns")),
                    partial(_columns, entry),
                    partial(desk.model.add_columns, entry.id),
                )


def _columns(entry: DocumentEntry, progress: Progress) -> OtherColumns:
    return other_columns(entry.as_imported())
