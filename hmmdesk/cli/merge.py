"""`merge`."""

from argparse import Namespace
from pathlib import Path

from hmmdesk.cli.console import emit, progress_bar, say
from hmmdesk.cli.import_export import back_up
from hmmdesk.project.annotators.merging import merge_copy, preview
from hmmdesk.project.annotators.summary import Merged
from hmmdesk.project.project import Project


def merge(arguments: Namespace) -> None:
    copies: list[Path] = arguments.copies
    with Project(arguments.project, writable=not arguments.dry_run) as project:
        # So that one bad copy stops them all.
        with progress_bar("Comparing") as progress:
            results = preview(project, copies, progress, ask=arguments.ask)
        if not arguments.dry_run and any(one.changed for one in results):
            for path, shown in zip(copies, results, strict=True):
                with progress_bar("Merging") as progress:
                    merge_copy(project, path, progress, ask=arguments.ask, shown=shown)
            back_up(project, "merge")
    text = "".join(map(_described, copies, results))
    emit(text.encode(errors="backslashreplace"), arguments)
    if arguments.dry_run:
        say("Nothing was changed.")


def _described(path: Path, merged: Merged) -> str:
    replaced = [
        f"  {one.document}, sentence {one.sentence}, {one.word}: "
        f"{one.layer} {one.old} -> {one.new} ({one.author})"
        for one in merged.tally.replaced
    ]
    lines = [*merged.lines, *(["Replaced:", *replaced] if replaced else [])]
    return f"{path}\n" + "".join(f"  {line}\n" for line in lines)
