"""What leaves a project: exports, tagged files and the model. None of it changes the project."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from hmmdesk.engine import Model
from hmmdesk.errors import HmmdeskError
from hmmdesk.formats import Document
from hmmdesk.gui.background.faults import explain
from hmmdesk.gui.background.tasks import Task
from hmmdesk.gui.context import Surroundings
from hmmdesk.gui.exporting.dialog import ExportDialog
from hmmdesk.gui.projects.commands import CHANGED_SOURCES
from hmmdesk.gui.shell import file_choosers
from hmmdesk.gui.shell.stored_preferences import LastExport
from hmmdesk.gui.tag_files.dialog import TagFilesChoice, TagFilesDialog
from hmmdesk.gui.widgets.report_dialog import show_report
from hmmdesk.learning import tag_files
from hmmdesk.learning.model.model_files import MODEL_SUFFIX, remembering, save_model
from hmmdesk.learning.model.snapshot import Lesson, with_suggestions
from hmmdesk.progress import Progress, stage
from hmmdesk.project.exporting import export as exporting
from hmmdesk.project.exporting.saving import Sources
from hmmdesk.project.text_edits.edited_source import revised
from hmmdesk.translation import tr, trn

Result = TypeVar("Result")
_Learn = Callable[[Progress], Lesson]


class Output:
    def __init__(self, around: Surroundings) -> None:
        self._around = around
        self._failures: dict[str, str] = {}

    def export(self) -> None:
        session = self._around.session
        if not self._around.desk.editor.settle():
            return
        state, learn = session.state, session.rested_lesson()

        def fetch(progress: Progress) -> list[Document]:
            sources: list[Document] = []
            for entry in state.corpus.documents:
                progress(len(sources) / len(state.corpus.documents))
                sources.append(revised(state.corpus, entry, entry.as_imported()))
            return sources

        def ask(sources: list[Document]) -> None:
            session.flush()
            if session.state is not state:
                self.export()
                return
            last = self._around.preferences.last_export(session.storage.path)
            dialog = ExportDialog(self._around.window, state, sources, session.storage, last)
            dialog.chosen.connect(partial(self._write, learn))
            dialog.open()

        self._around.tasks.start(Task(tr("Preparing the export")), fetch, ask)

    def save_model(self) -> None:
        around = self._around
        around.session.flush()
        start = around.session.storage.path.with_suffix(MODEL_SUFFIX)
        path = file_choosers.file_to_write(
            around.window, tr("Save the model"), start, file_choosers.MODELS
        )
        if path is None:
            return
        learn = around.session.rested_lesson()
        sources = Sources.of(around.session.state, around.session.storage.path)
        self._start(
            tr("Saving the model"),
            lambda progress: save_model(_model(learn, progress), path, sources),
            lambda _: around.banners.news(tr("Saved the model as {path}.", path=path)),
        )

    def tag_files(self) -> None:
        dialog = TagFilesDialog(self._around.window, self._around.preferences)
        dialog.chosen.connect(self._tag)
        dialog.open()

    def _start(
        self, title: str, work: Callable[[Progress], Result], done: Callable[[Result], object]
    ) -> None:
        """Once the work succeeds, the news of its last failure is out of date."""
        banners = self._around.banners

        def fail(error: Exception) -> None:
            banners.withdraw(self._failures.get(title))
            self._failures[title] = explain(error)
            banners.error(self._failures[title])

        def succeed(result: Result) -> None:
            banners.withdraw(self._failures.pop(title, None))
            done(result)

        self._around.tasks.start(Task(title, writes=True, on_failure=fail), work, succeed)

    def _write(self, learn: _Learn, export: exporting.Export, choices: LastExport) -> None:
        around = self._around
        around.preferences.note_export(export.project, choices)

        def write(progress: Progress) -> tuple[exporting.Tally, list[str]]:
            tags = export.state.tags
            if choices.with_suggestions:
                tags = with_suggestions(learn(stage(progress, 0, 0.4)), stage(progress, 0.4, 0.5))
                progress = stage(progress, 0.5, 1)
            return exporting.tally(export.state, export.entries, tags), export.write(tags, progress)

        def report(result: tuple[exporting.Tally, list[str]]) -> None:
            tally, kept = result
            if export.overruled:
                around.banners.withdraw(CHANGED_SOURCES)
            text = tr("Exported to {path}. Tags: {counts}.", path=export.path, counts=tally)
            if kept:
                details = tr("Details…"), partial(show_report, around.window, tr("Export"), kept)
                around.banners.advice(f"{text} {kept[0]}", *[details] * (len(kept) > 1))
            else:
                around.banners.news(text)

        self._start(tr("Exporting"), write, report)

    def _tag(self, choice: TagFilesChoice) -> None:
        session = self._around.session
        session.flush()
        state, learn = session.state, session.rested_lesson()
        sources = Sources.of(state, session.storage.path)

        def tag(progress: Progress) -> list[tag_files.Outcome]:
            jobs = tag_files.list_jobs(choice.paths, choice.folder)
            model = _model(learn, stage(progress, 0, 0.1))
            tag_one = tag_files.tag_each(model, choice.reading, choice.retag)
            layer, rest = state.settings.layer, stage(progress, 0.1, 1)
            return list(
                tag_files.tag_into_folder(
                    jobs, tag_one, choice.folder, choice.to, layer, sources, rest
                )
            )

        self._start(tr("Tagging files"), tag, partial(self._report, choice.folder))

    def _report(self, folder: Path, outcomes: list[tag_files.Outcome]) -> None:
        banners = self._around.banners
        failures = [str(one.error) for one in outcomes if one.error]
        warnings = [f"{one.job.path}: {warning}" for one in outcomes for warning in one.warnings]
        warnings += [f"{one.job.path}: {loss}" for one in outcomes for loss in one.losses]
        text = tag_files.summary(outcomes, folder)
        if failures:
            text += " " + trn(
                "{count} file could not be tagged. {error}",
                "{count} files could not be tagged. {error}",
                len(failures),
                error=failures[0],
            )
        elif warnings:
            text += " " + trn(
                "{count} warning. {warning}",
                "{count} warnings. {warning}",
                len(warnings),
                warning=warnings[0],
            )
        if failures or warnings:
            details = partial(
                show_report, self._around.window, tr("Tag files"), failures + warnings
            )
            banners.warning(text, (tr("Details…"), details))
        else:
            banners.news(text)


def _model(learn: _Learn, progress: Progress) -> Model:
    lesson = learn(progress)
    if lesson.tagger is None:
        raise HmmdeskError(
            tr("There is no model yet. Tag some words first, or import tagged text.")
        )
    return remembering(lesson.tagger.model(), lesson.state.settings)
