"""Working with a second annotator: merging, comparing, and deciding blind."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hmmdesk.gui.annotators.agreement_dialog import AgreementDialog
from hmmdesk.gui.background.tasks import Task
from hmmdesk.gui.context import Surroundings
from hmmdesk.gui.shell import file_choosers
from hmmdesk.gui.shell.commands import Command, Entry, Needs
from hmmdesk.learning.ways.queues import Way
from hmmdesk.progress import Progress
from hmmdesk.project.annotators.agreement import Agreement, compare
from hmmdesk.project.annotators.copies import Copy
from hmmdesk.project.annotators.merging import Merged, merge_copy
from hmmdesk.project.history.actions import toggle_blind
from hmmdesk.project.state.corpus import Corpus
from hmmdesk.translation import tr, trn
from hmmdesk.wording import isolated


class Colleagues:
    def __init__(
        self, around: Surroundings, show_words: Callable[[str, NDArray[np.integer]], None]
    ) -> None:
        self._around = around
        self._show_words = show_words

    def commands(self) -> list[Entry]:
        return [
            Command(
                "merge", tr("&Merge a colleague’s copy…"), self._choose_copy, (), Needs.PROJECT
            ),
            Command("compare", tr("&Compare with a project or file…"), self._choose_other),
            Command(
                "blind", tr("Work &blind: hide suggestions"), self._toggle_blind, checkable=True
            ),
        ]

    def merge(self, path: Path) -> None:
        around, task = self._around, Task(tr("Merging"), writes=True)
        session, revision = around.session, around.session.state.revision

        def report(merged: Merged) -> None:
            editor = around.desk.editor
            editor.await_relearning()
            around.banners.news(_summary(merged, changed=session.state.revision != revision))
            if merged.differences:
                editor.choose_way(Way.DIFFERENCES)

        def start() -> None:
            around.tasks.begin(task)
            work = partial(merge_copy, path=path, progress=task.progress)
            session.commit(work, report, always=lambda: around.tasks.end(task))

        session.run(start)

    def compare(self, path: Path) -> None:
        around, session = self._around, self._around.session
        session.flush()
        corpus, ours = session.state.corpus, session.storage.submit(Copy.read)

        def work(progress: Progress) -> Agreement:
            return compare(ours.result(), path, progress)

        def show(agreement: Agreement) -> None:
            dialog = AgreementDialog(around.window, path.name, agreement)
            dialog.words_wanted.connect(partial(self._list, corpus))
            dialog.open()

        around.tasks.start(Task(tr("Comparing")), work, show)

    def _list(self, corpus: Corpus, title: str, words: NDArray[np.integer]) -> None:
        now = self._around.session.state.corpus
        self._show_words(title, now.find_all(corpus.word_ids[words]))

    def _choose_copy(self) -> None:
        around, title = self._around, tr("Merge a colleague’s copy of this project")
        if path := file_choosers.file_to_read(
            around.window, title, around.preferences, file_choosers.PROJECTS
        ):
            self.merge(path)

    def _choose_other(self) -> None:
        around, title = self._around, tr("Compare with a project or tagged file of the same text")
        if path := file_choosers.file_to_read(around.window, title, around.preferences):
            self.compare(path)

    def _toggle_blind(self) -> None:
        editor = self._around.desk.editor
        self._around.session.perform(toggle_blind, editor.suggestions_changed.emit)


def _summary(merged: Merged, *, changed: bool) -> str:
    author = isolated(merged.author)
    parts = {
        trn("{count} decision", "{count} decisions", merged.decisions): merged.decisions,
        trn("{count} flag or note", "{count} flags and notes", merged.marks): merged.marks,
        trn("{count} document", "{count} documents", merged.documents): merged.documents,
        trn("{count} new tag", "{count} new tags", merged.tags): merged.tags,
    }
    brought = ", ".join(part for part, count in parts.items() if count)
    if not changed:
        summary = tr("{author}’s copy has nothing new.", author=author)
    elif brought:
        # Translators: {things} is a list such as "3 decisions, 1 document".
        summary = tr("Merged {author}’s copy: {things} came over.", author=author, things=brought)
    else:
        summary = tr("Merged {author}’s copy.", author=author)
    if merged.left:
        summary += " " + trn(
            "Left out: {count} decision on a word that you have split or merged.",
            "Left out: {count} decisions on words that you have split or merged.",
            merged.left,
        )
    if merged.differences:
        summary += " " + trn(
            "Left to settle: {count} difference.",
            "Left to settle: {count} differences.",
            merged.differences,
        )
    return summary
