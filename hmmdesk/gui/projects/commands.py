"""Making and opening projects."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from hmmdesk.disk import same_file
from hmmdesk.gui.background.tasks import Task
from hmmdesk.gui.context import Surroundings
from hmmdesk.gui.importing.commands import Importing
from hmmdesk.gui.projects.new_project_dialog import NewProjectDialog
from hmmdesk.gui.shell import file_choosers
from hmmdesk.gui.shell.commands import Command, Entry, Needs, Submenu
from hmmdesk.gui.shell.stored_preferences import documents_folder
from hmmdesk.gui.widgets.labels import button_text
from hmmdesk.progress import Progress
from hmmdesk.project.database.connection import is_project
from hmmdesk.project.database.document_rows import Incoming
from hmmdesk.project.exporting.export import make_folder
from hmmdesk.project.exporting.originals import OwnExports, changed_files, originals_of
from hmmdesk.project.history.actions import start_tagset
from hmmdesk.project.importing.candidates import (
    Candidate,
    accepted,
    candidates_for,
    read_candidates,
)
from hmmdesk.project.importing.project_of_file import Match, find_project
from hmmdesk.project.project import new_project
from hmmdesk.project.sample import make_sample, sample_path
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import Tag
from hmmdesk.project.storage_thread import Storage
from hmmdesk.translation import tr, trn
from hmmdesk.wording import listed

Result = TypeVar("Result")

CHANGED_SOURCES = "changed sources"
"""A banner's topic."""


class Opening:
    """The project that is open stays open until the next one has loaded."""

    def __init__(
        self,
        around: Surroundings,
        importing: Importing,
        show: Callable[[Storage], None],
        close: Callable[[], bool],
    ) -> None:
        self._around = around
        self._importing = importing
        self._show = show
        self._close = close
        self._task: Task | None = None
        self.explain_failure: Callable[[Exception], None] | None = None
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
        standard, leave = QKeySequence.StandardKey, self._around.window.close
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

        dialog = NewProjectDialog(self._around.window, self._around.preferences)
        dialog.chosen.connect(lambda path, tags: self._load(path, partial(create, path, tags)))
        dialog.open()

    def choose(self) -> None:
        around = self._around
        if paths := file_choosers.files_to_read(
            around.window, tr("Open a project or text"), around.preferences
        ):
            self.open(paths)

    def sample(self) -> None:
        self._load(sample_path(), lambda _: make_sample())

    def drop(self, paths: Sequence[Path]) -> None:
        """Into the open project; but a person's own text does not belong in the sample."""
        desk = self._around.open_desk()
        if desk and desk.session.storage.path != sample_path() and not any(map(is_project, paths)):
            self._importing.bring_in(paths)
        else:
            self.open(paths)

    def open(self, paths: Sequence[Path]) -> None:
        """A project, with any files to import; or files, for the project that is made from them."""
        projects = [path for path in paths if is_project(path)]
        files = [path for path in paths if path not in projects]
        if len(projects) > 1:
            self._around.banners.error(tr("A window holds one project. Choose one of them."))
        elif projects:
            self._load(projects[0], then=lambda: self._importing.bring_in(files))
        else:
            survey = partial(_survey, files, self._around.preferences.recent)
            self._start(tr("Reading"), survey, lambda found: self._open_files(*found))

    def switch_to(self, project: Path, then: Callable[[], None]) -> None:
        """To where the work has been rescued, so the old file's fate needs no more questions."""
        self._load(project, then=then, may_go=self._around.may_stop_work)

    def _add_recent(self, menu: QMenu) -> None:
        for path in self._around.preferences.recent:
            menu.addAction(button_text(str(path)), partial(self.open, [path]))

    def _open_files(self, match: Match, candidates: list[Candidate]) -> None:
        if match.exists:
            self._load(match.project, then=lambda: self._importing.bring_in(match.new_files))
        else:
            self.before_making(match.project, partial(self._start_afresh, match, candidates))

    def _start_afresh(self, match: Match, candidates: list[Candidate]) -> None:
        if all(one.document and not one.tag_counts and not one.warnings for one in candidates):
            self._make(match, accepted(candidates, checked=False), asked=False)
        else:
            make = partial(self._make, match, asked=True)
            self._importing.ask(ProjectState.empty(), candidates, match.project, make)

    def _make(self, match: Match, incoming: list[Incoming], *, asked: bool) -> None:
        def create(progress: Progress) -> None:
            make_folder(match.project.parent)
            with new_project(match.project) as project:
                project.add_documents(incoming, progress)

        def greet() -> None:
            again = partial(self._importing.again, match.new_files)
            self._around.banners.news(
                tr(
                    "Your work is saved as you go, in {path}.",
                    path=match.project.absolute(),
                ),
                *[(tr("Split the words differently…"), again)] * (not asked),
            )

        self._load(match.project, create, greet)

    def _look_for_changes(self) -> None:
        """After the text is shown, since it reads every source file."""
        session = self._around.session
        originals = originals_of(session.state.corpus.documents, session.storage.path)
        if originals:
            look = partial(changed_files, originals, OwnExports(session.storage.uuid))
            self._around.tasks.start(Task(tr("Looking for changed files")), look, self._warn_of)

    def _warn_of(self, changed: list[Path]) -> None:
        if changed:
            names = listed([path.name for path in changed], 3)
            self._around.banners.warning(
                trn(
                    "{names} changed since it was imported. This project holds the text as it was"
                    " then, with your work on it.",
                    "{names} changed since they were imported. This project holds the text as it"
                    " was then, with your work on it.",
                    len(changed),
                    names=names,
                ),
                (tr("Import the new version too…"), lambda: self._importing.bring_in(changed)),
                topic=CHANGED_SOURCES,
            )

    def _load(
        self,
        path: Path,
        prepare: Callable[[Progress], object] | None = None,
        then: Callable[[], None] | None = None,
        may_go: Callable[[], bool] | None = None,
    ) -> None:
        def load(progress: Progress) -> Storage:
            if prepare:
                prepare(progress)
            return Storage(path)

        def show(storage: Storage) -> None:
            self._show(storage)
            if path != sample_path():
                self._around.preferences.folder = path.parent
            if then:
                then()
            if not prepare:
                self._look_for_changes()

        desk = self._around.open_desk()
        if desk and same_file(desk.session.storage.path, path):
            if desk.session.saving_failed:
                # The file may have been replaced, so what is on the screen is no longer in it.
                if self._close():
                    self._start(tr("Opening"), load, show, Storage.close)
            elif then:
                then()
                self._look_for_changes()
        elif (may_go or self._around.may_leave)():
            self._start(tr("Opening"), load, show, Storage.close)

    def _start(
        self,
        title: str,
        work: Callable[[Progress], Result],
        done: Callable[[Result], None],
        unwanted: Callable[[Result], None] | None = None,
    ) -> None:
        # A double click asks twice, and the second would find the project locked by the first.
        if self._task not in self._around.tasks.running:
            self._task = Task(title, on_failure=self.explain_failure)
            self._around.tasks.start(self._task, work, done, unwanted)


def _survey(
    paths: Sequence[Path], recent: Sequence[Path], progress: Progress
) -> tuple[Match, list[Candidate]]:
    match = find_project(paths, documents_folder() / "hmmdesk", recent)
    if match.exists:
        return match, []
    empty = ProjectState.empty()
    return match, read_candidates(empty, candidates_for(empty, match.new_files), progress)
