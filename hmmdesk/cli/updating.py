"""`update`."""

from argparse import Namespace
from pathlib import Path

from hmmdesk.cli.console import emit, progress_bar, say, warn
from hmmdesk.cli.counting import counted
from hmmdesk.cli.import_export import back_up, warn_of_loss
from hmmdesk.progress import stage
from hmmdesk.project.exporting.overwrite_guard import Sources
from hmmdesk.project.exporting.spreadsheets import save_rows
from hmmdesk.project.importing.actions import files_in
from hmmdesk.project.project import Project
from hmmdesk.project.updating.basis import Basis
from hmmdesk.project.updating.lost_work import headings
from hmmdesk.project.updating.sources import Digests, documents_of, look_at_sources
from hmmdesk.project.updating.update import Update, apply_update, plan_updates


def update(arguments: Namespace) -> None:
    with Project(arguments.project, writable=not arguments.dry_run) as project:
        if not arguments.dry_run:
            warn_of_loss(project)
        basis = Basis.read(project)
        files = _files(basis, project.path, arguments.files)
        with progress_bar("Updating") as progress:
            planned = plan_updates(basis, files, stage(progress, 0, 0.7))
            if not planned.documents:
                say("No file has changed.")
                return
            _show(planned, arguments)
            if arguments.lost:
                sources = Sources.of(project.state, project.path).plus(list(files.values()))
                save_rows(arguments.lost, headings(), planned.lost, sources)
            if arguments.dry_run:
                say("Nothing was changed.")
                return
            apply_update(project, planned, stage(progress, 0.7, 1))
        back_up(project, "update")
    say(f"Updated {counted(len(planned.documents), 'document')}. The window can undo that.")


def _files(basis: Basis, project: Path, named: list[Path]) -> dict[int, Path]:
    entries = basis.state.corpus.documents
    if named:
        return documents_of(files_in(named), entries, project)
    found = look_at_sources(entries, project, basis.exports, Digests())
    if found.problems and not found.changed:
        raise found.problems[0]
    for problem in found.problems:
        warn(problem.file, [problem.cause])
    return found.changed


def _show(planned: Update, arguments: Namespace) -> None:
    lines = planned.lines
    if planned.lost and not arguments.lost:
        lines += ["", *map("\t".join, [headings(), *planned.lost])]
    emit("".join(f"{line}\n" for line in lines).encode(), arguments)
