"""Making and opening projects."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from hmmdesk.disk import same_file
from hmmdesk.gui.background.tasks import Task
from hmmdesk.gui.context import Context
from hmmdesk.gui.importing.commands import ImportCommands
from hmmdesk.gui.projects.new_project_dialog import NewProjectDialog
from hmmdesk.gui.shell import file_choosers
from hmmdesk.gui.shell.commands import Command, Entry, Needs, Submenu
from hmmdesk.gui.shell.stored_preferences import documents_folder
from hmmdesk.gui.widgets.labels import button_text
from hmmdesk.progress import Progress
from hmmdesk.project.database.connection import is_project
from hmmdesk.project.database.document_rows import Incoming
from hmmdesk.project.exporting.export import make_folder
from hmmdesk.project.history.actions import start_tagset
from hmmdesk.project.importing.candidates import (
    Candidate,
    accepted,
    candidates_for,
    read_candidates,
)
from hmmdesk.project.importing.column_choices import with_usual_layers
from hmmdesk.project.importing.project_of_file import ProjectMatch, find_project
from hmmdesk.project.project import new_project
from hmmdesk.project.sample import make_sample, sample_path
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import Tag
from hmmdesk.project.storage_thread import StorageThread
from hmmdesk.translation import tr

Result = TypeVar("Result")


class ProjectCommands:
    """The project that is open stays open until the next one has loaded."""

    def __init__(
        self,
        context: Context,
        importing: ImportCommands,
        show: Callable[[StorageThread], None],
        close: Callable[[], bool],
    ) -> None:
        self._context = context
        self._importing = importing
        self._show = show
        self._close = close
        self._task: Task | None = None
        self.explain_failure: Callable[[Exception], None] | None = None
        self.look_for_changes: Callable[[], None] = lambda: None
        self.before_making: Callable[[Path, Callable[[], None]], None] = lambda _, go_on: go_on()

    def commands(self) -> list[Entry]:
        standard, always = QKeySequence.StandardKey, Needs.NOTHING
        return [
            Command("new", tr("&New project…"), self.new_project, ["Ctrl+N", standard.New], always),
            Command("open", tr("&Open…"), self.choose, ["Ctrl+O", standard.Open], always),
            Submenu(tr("Open &recent"), self._add_recent),
            Command("sample", tr("Try the &sample"), self.sample, (), always),
        ]

    def closing(self) -> list[Entry]:
        standard, leave = QKeySequence.StandardKey, self._context.window.close
        return [
            Command(
                "close",
                tr("&Close project"),
                self._close,
                ["Ctrl+W", standard.Close],
                Needs.PROJECT,
            ),
            Command("quit", tr("&Quit"), leave, ["Ctrl+Q", standard.Quit], Needs.NOTHING),
        ]

    def new_project(self) -> None:
        def create(path: Path, tags: Sequence[Tag], progress: Progress) -> None:
            with new_project(path) as project:
                if action := start_tagset(project.state, tags):
                    project.perform(action)

        dialog = NewProjectDialog(self._context.window, self._context.preferences)
        dialog.chosen.connect(lambda path, tags: self._load(path, partial(create, path, tags)))
        dialog.open()

    def choose(self) -> None:
        context = self._context
        if paths := file_choosers.files_to_read(
            context.window, tr("Open a project or text"), context.preferences
        ):
            self.open(paths)

    def sample(self) -> None:
        self._load(sample_path(), lambda _: make_sample())

    def drop(self, paths: Sequence[Path]) -> None:
        """Into the open project; but a person's own text does not belong in the sample."""
        workspace = self._context.open_workspace()
        if (
            workspace
            and workspace.session.storage.path != sample_path()
            and not any(map(is_project, paths))
        ):
            self._importing.bring_in(paths)
        else:
            self.open(paths)

    def open(self, paths: Sequence[Path]) -> None:
        """A project, with any files to import; or files, for the project that is made from them."""
        projects = [path for path in paths if is_project(path)]
        files = [path for path in paths if path not in projects]
        if len(projects) > 1:
            self._context.banners.error(tr("A window holds one project. Choose one of them."))
        elif projects:
            self._load(projects[0], then=lambda: self._importing.bring_in(files))
        else:
            look = partial(_look_at, files, self._context.preferences.recent)
            self._start(tr("Reading"), look, lambda found: self._open_files(*found))

    def switch_to(self, project: Path, then: Callable[[], None]) -> None:
        """To where the work has been rescued, so the old file's fate needs no more questions."""
        self._load(project, then=then, may_go=self._context.may_stop_work)

    def _add_recent(self, menu: QMenu) -> None:
        for path in self._context.preferences.recent:
            menu.addAction(button_text(str(path)), partial(self.open, [path]))

    def _open_files(self, match: ProjectMatch, candidates: list[Candidate]) -> None:
        if match.exists:
            self._load(match.project, then=lambda: self._importing.bring_in(match.new_files))
        else:
            self.before_making(match.project, partial(self._start_afresh, match, candidates))

    def _start_afresh(self, match: ProjectMatch, candidates: list[Candidate]) -> None:
        if all(one.document and not one.tag_counts and not one.warnings for one in candidates):
            incoming = accepted(candidates, checked=False)
            incoming = with_usual_layers(ProjectState.empty(), candidates, incoming)
            self._make(match, incoming, asked=False)
        else:
            make = partial(self._make, match, asked=True)
            self._importing.ask(ProjectState.empty(), candidates, match.project, make)

    def _make(self, match: ProjectMatch, incoming: list[Incoming], *, asked: bool) -> None:
        def create(progress: Progress) -> None:
            make_folder(match.project.parent)
            with new_project(match.project) as project:
                project.add_documents(incoming, progress)

        def greet() -> None:
            again = partial(self._importing.again, match.new_files)
            self._context.banners.news(
                tr(
                    "Your work is saved as you go, in {path}.",
                    path=match.project.absolute(),
                ),
                *[(tr("Split the words differently…"), again)] * (not asked),
            )

        self._load(match.project, create, greet)

    def _load(
        self,
        path: Path,
        prepare: Callable[[Progress], object] | None = None,
        then: Callable[[], None] | None = None,
        may_go: Callable[[], bool] | None = None,
    ) -> None:
        def load(progress: Progress) -> StorageThread:
            if prepare:
                prepare(progress)
            return StorageThread(path)

        def show(storage: StorageThread) -> None:
            self._show(storage)
            if path != sample_path():
                self._context.preferences.folder = path.parent
            if then:
                then()
            if not prepare:
                self.look_for_changes()

        workspace = self._context.open_workspace()
        if workspace and same_file(workspace.session.storage.path, path):
            if workspace.session.saving_failed:
                # The file may have been replaced, so what is on the screen is no longer in it.
                if self._close():
                    self._start(tr("Opening"), load, show, StorageThread.close)
            elif then:
                then()
                self.look_for_changes()
        elif (may_go or self._context.may_leave)():
            self._start(tr("Opening"), load, show, StorageThread.close)

    def _start(
        self,
        title: str,
        work: Callable[[Progress], Result],
        done: Callable[[Result], None],
        unwanted: Callable[[Result], None] | None = None,
    ) -> None:
        # A double click asks twice, and the second would find the project locked by the first.
        if self._task not in self._context.tasks.running:
            self._task = Task(title, on_failure=self.explain_failure)
            self._context.tasks.start(self._task, work, done, unwanted)


def _look_at(
    paths: Sequence[Path], recent: Sequence[Path], progress: Progress
) -> tuple[ProjectMatch, list[Candidate]]:
    match = find_project(paths, documents_folder() / "hmmdesk", recent)
    if match.exists:
        return match, []
    empty = ProjectState.empty()
    return match, read_candidates(empty, candidates_for(empty, match.new_files), progress)
