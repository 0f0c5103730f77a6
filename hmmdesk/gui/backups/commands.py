"""Backups, copies, and what to offer when the file fails."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer

from hmmdesk.errors import FileError
from hmmdesk.gui.background.faults import explain
from hmmdesk.gui.background.mailbox import Mailbox
from hmmdesk.gui.background.tasks import Task
from hmmdesk.gui.backups.restore_dialog import RestoreDialog
from hmmdesk.gui.backups.save_copy_dialog import SaveCopyDialog
from hmmdesk.gui.context import Context
from hmmdesk.gui.projects.commands import ProjectCommands
from hmmdesk.gui.shell.commands import Command, Entry, Needs
from hmmdesk.gui.widgets.banners import BannerButton
from hmmdesk.gui.widgets.paths import exists
from hmmdesk.gui.workspace.session import Session
from hmmdesk.progress import Progress
from hmmdesk.project.backups import begin_copy, describe_loss, lost_backup, restore
from hmmdesk.project.database.backup_rotation import Backup, all_backups, backups_at
from hmmdesk.project.database.connection import Damaged
from hmmdesk.project.database.file import READ_ONLY, Lost
from hmmdesk.project.project import Project
from hmmdesk.project.sample import sample_path
from hmmdesk.translation import tr
from hmmdesk.wording import as_sentence

Result = TypeVar("Result")

_BACKUP_MS = 5 * 60 * 1000


class BackupCommands(QObject):
    def __init__(self, context: Context, opening: ProjectCommands) -> None:
        super().__init__(context.window)
        self._context, self._opening = context, opening
        self._no_backup: str | None = None
        """The warning that was given, until a backup succeeds."""
        self._refusals: set[str] = set()
        self._failures: set[str] = set()
        self._mailbox = Mailbox(self)
        self.due = QTimer(self, singleShot=True, interval=_BACKUP_MS)
        self.due.timeout.connect(self._back_up)
        opening.explain_failure = self._explain_opening
        opening.before_making = self._offer_missing

    def commands(self) -> list[Entry]:
        return [
            Command(
                "copy", tr("Save a cop&y…"), self.ask_for_copy, ["Ctrl+Shift+S"], Needs.PROJECT
            ),
            Command("restore", tr("Restore a &backup…"), self.ask_for_backup, (), Needs.NOTHING),
        ]

    def attach(self) -> None:
        """A project has been opened."""
        session = self._context.session
        session.refused.connect(self._explain_refusal)
        session.failed.connect(lambda text: self._failures.add(text))
        session.state_changed.connect(self._withdraw_refusals)
        self.due.stop()
        self._no_backup = None
        self._refusals.clear()
        if session.storage.path != sample_path():
            session.state_changed.connect(lambda: self.due.isActive() or self.due.start())
            self._when_done(session, session.storage.submit(lost_backup), self._warn_of_loss)
            self._when_done(session, session.storage.submit(Project.check_pages), lambda _: None)
            self._back_up()
        read_only = session.storage.submit(lambda project: project.file.is_read_only)
        self._when_done(session, read_only, self._warn_if_read_only)

    def ask_for_copy(self) -> None:
        session = self._context.session
        dialog = SaveCopyDialog(self._context.window, session.storage.path, session.saving_failed)
        dialog.chosen.connect(self.save_copy)
        dialog.open()

    def save_copy(self, target: Path, history: bool) -> None:
        context, session = self._context, self._context.session
        session.flush()
        rescuing = session.saving_failed
        begun = session.storage.submit(partial(begin_copy, target=target, history=history))

        def work(progress: Progress) -> list[str]:
            return begun.result()(progress)

        def report(losses: list[str]) -> None:
            if rescuing:
                news = " ".join([tr("You are now working in {target}.", target=target), *losses])
                self._opening.switch_to(target, partial(context.banners.warning, news))
            else:
                say = context.banners.warning if losses else context.banners.news
                say(" ".join([tr("Saved a copy as {target}.", target=target), *losses]))

        context.tasks.start(Task(tr("Saving a copy"), writes=True), work, report)

    def ask_for_backup(self, path: Path | None = None) -> None:
        context, workspace = self._context, self._context.open_workspace()
        every, own = all_backups(), backups_at(path) if path else []
        if workspace and not path:
            # Those from before it was renamed or moved come after those of its present place.
            storage = workspace.session.storage
            own = backups_at(storage.path)
            own += [one for one in every if one.uuid == storage.uuid]
        dialog = RestoreDialog(context.window, every, own)
        dialog.chosen.connect(self.restore)
        dialog.open()

    def restore(self, backup: Backup, target: Path) -> None:
        news = tr(
            "You are now working in {target}, as of {when}.",
            target=target,
            when=f"{backup.when:%Y-%m-%d %H:%M}",
        )
        self._context.tasks.start(
            Task(tr("Restoring"), writes=True),
            lambda _: restore(backup, target),
            lambda _: self._opening.switch_to(target, partial(self._context.banners.news, news)),
        )

    def _back_up(self) -> None:
        if workspace := self._context.open_workspace():
            self._when_done(
                workspace.session, workspace.session.storage.back_up(), self._withdraw_warning
            )

    def _withdraw_warning(self, _: None) -> None:
        self._context.banners.withdraw(self._no_backup)
        self._no_backup = None

    def _when_done(
        self, session: Session, future: Future[Result], then: Callable[[Result], object]
    ) -> None:
        def hear() -> None:
            workspace, error = self._context.open_workspace(), future.exception()
            if workspace is None or workspace.session is not session:
                return
            if error is None:
                then(future.result())
            elif isinstance(error, Damaged | Lost):
                if not session.saving_failed:
                    session.refuse(error, "")
            elif not self._no_backup:
                self._no_backup = tr(
                    "Your work is saved, but no backup of it could be made. {error}",
                    error=explain(error),
                )
                self._context.banners.warning(self._no_backup)

        future.add_done_callback(lambda _: self._mailbox.post(hear))

    def _warn_of_loss(self, backup: Backup | None) -> None:
        if backup:
            self._context.banners.warning(
                as_sentence(describe_loss(backup)),
                (tr("Restore a backup…"), self.ask_for_backup),
            )

    def _explain_refusal(self, error: FileError, lead: str) -> None:
        """Whatever went wrong with the file, the work on the screen can be saved elsewhere."""
        text = f"{lead} {explain(error)}".strip()
        offers: list[BannerButton] = [(tr("Save a copy…"), self.ask_for_copy)]
        path = self._context.session.storage.path
        if isinstance(error, Damaged | Lost):
            text += " " + tr("Save a copy to go on with the work that is on the screen.")
            self._back_up()
        if isinstance(error, Damaged):
            offers.append((tr("Restore a backup…"), self.ask_for_backup))
        elif isinstance(error, Lost) and exists(path):
            offers.append((tr("Open the other version"), partial(self._opening.open, [path])))
        self._context.banners.error(text, *offers)
        self._refusals.add(text)

    def _withdraw_refusals(self) -> None:
        """Changes are being made again."""
        banners = self._context.banners
        while self._failures:
            banners.fade(self._failures.pop())
        if not self._refusals:
            return
        while self._refusals:
            banners.withdraw(self._refusals.pop())
        # Someone who is typing fast has not yet read the refusal.
        news = tr("Saving works again. The changes that were refused have not been made.")
        banners.news(news)
        banners.fade(news)
        if self._no_backup:
            self._back_up()

    def _warn_if_read_only(self, read_only: bool) -> None:
        if read_only:
            self._context.session.refuse(
                FileError(self._context.session.storage.path, READ_ONLY), ""
            )

    def _offer_missing(self, path: Path, start_afresh: Callable[[], None]) -> None:
        if not (backups := backups_at(path)):
            start_afresh()
            return
        self._context.banners.warning(
            tr(
                "There was a project at {path}, which has been moved or deleted. Its last backup"
                " has {summary}.",
                path=path,
                summary=backups[0].summary,
            ),
            (tr("Restore a backup…"), partial(self.ask_for_backup, path)),
            (tr("Start afresh"), start_afresh),
        )

    def _explain_opening(self, error: Exception) -> None:
        path = Path(error.file) if isinstance(error, FileError) else None
        if path and (isinstance(error, Damaged) or not exists(path)) and backups_at(path):
            offer = tr("Restore a backup…"), partial(self.ask_for_backup, path)
            self._context.banners.error(str(error), offer)
        else:
            self._context.banners.error(explain(error))
