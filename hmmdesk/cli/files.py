"""`convert`, and writing one file as the other commands do too."""

from argparse import Namespace
from collections.abc import Sequence

from hmmdesk.cli.arguments import read_options
from hmmdesk.cli.console import emit, output_path, progress_bar, warn, warn_about
from hmmdesk.errors import FileError
from hmmdesk.project.exchange.exporting import Part, name_problem, render, what_is_lost
from hmmdesk.project.exchange.reading import Reader


def convert(arguments: Namespace) -> None:
    with progress_bar("Reading") as progress:
        document = Reader().read(arguments.file, read_options(arguments), progress)
    warn_about(document)
    write_one_file([(document, document.tags)], arguments, document.source.options.column)


def write_one_file(parts: Sequence[Part], arguments: Namespace, layer: str | None) -> None:
    to, path = arguments.to, output_path(arguments.output)
    if problem := name_problem([document for document, _ in parts], to, path):
        if to is None:
            raise FileError(path, problem)
        warn(path, [problem])
    warn(path or "the output", what_is_lost(parts, to, path))
    with progress_bar("Writing") as progress:
        data = render(parts, to, path, layer, progress)
    emit(data, arguments.output)
