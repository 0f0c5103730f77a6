"""Backing an open project up, saving a copy of it, and restoring a backup."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from hmmdesk.disk import same_file, write_atomically
from hmmdesk.errors import FileError, file_error
from hmmdesk.file_names import free_path
from hmmdesk.progress import Progress
from hmmdesk.project.copying import Copying
from hmmdesk.project.database import backup_rotation
from hmmdesk.project.database.backup_rotation import Backup
from hmmdesk.project.database.connection import SUFFIX
from hmmdesk.project.database.lock import lock_project
from hmmdesk.project.project import Project
from hmmdesk.translation import tr, trn
from hmmdesk.wording import checked_of, listed

_RESCUED = tr("Rescued when the file failed")


def begin_backup(project: Project) -> Callable[[], None]:
    """Call the result on any thread to finish. It does nothing if the last backup is up to date.

    It raises `Damaged`, after the work has been saved from memory, if the file turns out to be so.
    """
    state, uuid, stamp = project.state, project.uuid, project.file.stamp or ""
    last, lost = backup_rotation.latest_backup(project.path, uuid), project.file.loss is not None
    if (last and last.stamp == stamp) or not state.revision:
        if last and lost and not last.reason:
            backup_rotation.register(replace(last, reason=_RESCUED))
        return project.check_sources
    # While the last backup has work that the file lacks, it stays the last, and so in view.
    lacking = (lost_backup(project) and not lost) or project.lost_tags
    if lacking and not project.file.has_written:
        return project.check_sources
    backup = replace(
        backup_rotation.next_backup(project.path, uuid),
        revision=state.revision,
        stamp=stamp,
        summary=checked_of(state.checked_count(), state.taggable_count()),
        reason=_RESCUED if lost else "",
    )
    copying = Copying(project.file, backup.file, history=True)

    def finish() -> None:
        copying.finish(state, uuid)
        reason = _RESCUED if copying.damage else backup.reason
        if copying.lost_sources:
            reason = tr("Rescued, without {names} as imported", names=listed(copying.lost_sources))
        backup_rotation.register(replace(backup, reason=reason))
        if copying.damage:
            project.file.condemn(copying.damage)
            raise copying.damage

    return finish


def lost_backup(project: Project) -> Backup | None:
    """The last backup, if the file has not gone on from it. It is then kept for good.

    A sync client may have put an older version in the file's place, or another computer's.
    """
    last = backup_rotation.latest_backup(project.path, project.uuid)
    if last is None:
        return None
    lost = last.revision > project.state.revision
    # A backup made before an upgrade has no stamp.
    if last.stamp and not lost:
        with suppress(FileError):
            lost = not project.file.has_been_at(last.stamp, last.revision)
    if lost:
        backup_rotation.register(
            replace(last, reason=last.reason or tr("Another version took its place"))
        )
    return last if lost else None


def describe_loss(backup: Backup) -> str:
    return tr(
        "this file may lack work that is in your backup of {when} ({summary}). A sync program may"
        " have put an older version, or another computer’s, in its place.",
        when=f"{backup.when:%Y-%m-%d %H:%M}",
        summary=backup.summary,
    )


def begin_copy(project: Project, target: Path, *, history: bool) -> Callable[[Progress], list[str]]:
    """Call the result on any thread to finish. It says what could not be rescued."""
    if same_file(target, project.path):
        raise FileError(target, tr("this is the project itself. Choose another name for the copy."))
    _refuse_if_in_use(target)
    state, uuid = project.state, project.uuid
    copying = Copying(project.file, target, history=history)

    def finish(progress: Progress) -> list[str]:
        copying.finish(state, uuid, progress)
        losses = []
        if history and not copying.has_history:
            losses.append(tr("Its undo history could not be rescued."))
        if project.lost_tags:
            losses.append(
                trn(
                    "It lacks {count} tag that could not be read.",
                    "It lacks {count} tags that could not be read.",
                    project.lost_tags,
                )
            )
        if copying.lost_sources:
            names = listed(copying.lost_sources)
            losses.append(tr("Of {names} it has only the words and tags.", names=names))
        if project.lost_tags or copying.lost_sources:
            losses.append(tr("To get the rest back, restore a backup and merge this copy into it."))
        return losses

    return finish


def restore(backup: Backup, target: Path) -> None:
    """As a new file. Neither the project nor the backup is touched."""
    if target.exists():
        raise FileError(target, tr("a file of this name exists already. Choose another name."))
    _refuse_if_in_use(target)
    try:
        data = backup.file.read_bytes()
    except OSError as error:
        raise file_error(backup.file, error) from error
    write_atomically(target, data)


def restored_name(backup: Backup, spare_folder: Path) -> Path:
    was = Path(backup.project)
    folder = was.parent if was.parent.is_dir() else spare_folder
    return free_path(folder / f"{was.stem} {backup.when:%Y-%m-%d %H.%M}{SUFFIX}")


def _refuse_if_in_use(target: Path) -> None:
    if lock := lock_project(target):
        lock.release()
    # SQLite would play the journal of the file that was there into the new one.
    if target.with_name(f"{target.name}-journal").exists():
        raise FileError(
            target, tr("a project of this name was left half saved. Choose another name.")
        )
