"""`tables`."""

from argparse import Namespace

from hmmdesk.cli.console import emit
from hmmdesk.cli.training_data import read_training_files
from hmmdesk.engine import ModelError
from hmmdesk.errors import FileError
from hmmdesk.learning.explanations.tables import table_csv


def tables(arguments: Namespace) -> None:
    text, labels = read_training_files([arguments.file], arguments).encode()
    try:
        data = table_csv(text, labels, arguments.kind)
    except ModelError as error:
        raise FileError(arguments.file, str(error)) from error
    emit(data, arguments)
