"""Working with a second annotator: merging, and deciding blind."""

from functools import partial
from pathlib import Path

from hmmdesk.gui.background.tasks import Task
from hmmdesk.gui.context import Context
from hmmdesk.gui.shell import file_choosers
from hmmdesk.gui.shell.commands import Command, Entry, Needs
from hmmdesk.learning.ways.queues import Way
from hmmdesk.project.annotators.merging import Merged, merge_copy
from hmmdesk.project.history.actions import toggle_blind
from hmmdesk.translation import tr, trn
from hmmdesk.wording import isolated, listed


class AnnotatorCommands:
    def __init__(self, context: Context) -> None:
        self._context = context

    def commands(self) -> list[Entry]:
        return [
            Command(
                "merge", tr("&Merge a colleague’s copy…"), self._choose_copy, (), Needs.PROJECT
            ),
            Command(
                "blind", tr("Work &blind: hide suggestions"), self._toggle_blind, checkable=True
            ),
        ]

    def merge(self, path: Path) -> None:
        context, task = self._context, Task(tr("Merging"), writes=True)
        session, revision = context.session, context.session.state.revision

        def report(merged: Merged) -> None:
            editor = context.workspace.editor
            editor.await_relearning()
            context.banners.news(_summary(merged, changed=session.state.revision != revision))
            if merged.differences:
                editor.choose_way(Way.DIFFERENCES)

        def start() -> None:
            context.tasks.begin(task)
            work = partial(merge_copy, path=path, progress=task.progress)
            session.commit(work, report, always=lambda: context.tasks.end(task))

        session.run(start)

    def _choose_copy(self) -> None:
        context, title = self._context, tr("Merge a colleague’s copy of this project")
        if path := file_choosers.file_to_read(
            context.window, title, context.preferences, file_choosers.PROJECTS
        ):
            self.merge(path)

    def _toggle_blind(self) -> None:
        editor = self._context.workspace.editor
        self._context.session.perform(toggle_blind, editor.suggestions_changed.emit)


def _summary(merged: Merged, *, changed: bool) -> str:
    author = isolated(merged.author)
    parts = {
        trn("{count} decision", "{count} decisions", merged.decisions): merged.decisions,
        trn("{count} flag or note", "{count} flags and notes", merged.marks): merged.marks,
        trn("{count} document", "{count} documents", merged.documents): merged.documents,
        trn("{count} new tag", "{count} new tags", merged.tags): merged.tags,
        trn("{count} layer", "{count} layers", merged.layers): merged.layers,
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
    if merged.layers_left:
        summary += " " + tr(
            "Left out: the decisions in {layers}, which you do not correct here.",
            layers=listed([isolated(title) for title in merged.layers_left]),
        )
    if merged.differences:
        summary += " " + trn(
            "Left to settle: {count} difference.",
            "Left to settle: {count} differences.",
            merged.differences,
        )
    return summary
