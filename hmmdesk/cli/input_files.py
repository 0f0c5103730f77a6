"""The files that a command reads, and that its result must therefore not replace."""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from hmmdesk.disk import find_files, same_file
from hmmdesk.project.database.connection import is_project
from hmmdesk.project.exporting.originals import Original
from hmmdesk.project.exporting.overwrite_guard import Sources, check, present
from hmmdesk.project.importing.project_of_file import origins_in


def sources_of(arguments: Namespace) -> Sources:
    """With those that its projects were made from, and without those that it writes anew."""
    given = vars(arguments)
    named = [*(given.get("train") or ()), *map(given.get, ("model", "word_list", "gold"))]
    if not _rewritten(arguments):
        named += [given.get("file"), *given.get("files", ())]

    def paths() -> Iterator[Path]:
        for path in find_files(filter(None, named)):
            yield path
            if is_project(path):
                held = (one for one in origins_in(path) if one.present)
                yield from present(Original(one.path, one.digest, path) for one in held)

    return Sources(paths)


def check_output(arguments: Namespace) -> None:
    """Before any long work. Writing checks again."""
    output = vars(arguments).get("output")
    if not output or not (path := Path(output)).is_file():
        return
    if not any(same_file(path, file) for file in _rewritten(arguments)):
        check(path, sources_of(arguments))


def _rewritten(arguments: Namespace) -> list[Path]:
    """The files that the command makes a new version of, and may be told to replace."""
    if arguments.command == "convert":
        return [arguments.file]
    return arguments.files if arguments.command == "tag" else []
