"""`tables`."""

import csv
import io
from argparse import Namespace

from hmmdesk.cli.console import emit
from hmmdesk.cli.training import read_material
from hmmdesk.engine import ModelError, table
from hmmdesk.errors import FileError
from hmmdesk.formats import guard


def tables(arguments: Namespace) -> None:
    text, labels = read_material([arguments.file], arguments).encode()
    try:
        rows = table(text, labels, arguments.kind)
    except ModelError as error:
        raise FileError(arguments.file, str(error)) from error
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(["given", "outcome", "count", "probability"])
    writer.writerows((guard(given), guard(outcome), *rest) for given, outcome, *rest in rows)
    emit(out.getvalue().encode(), arguments.output)
