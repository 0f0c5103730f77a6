"""Running a command, and turning its errors into a message and an exit status."""

import io
import os
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from hmmdesk.cli import evaluate, files, projects, tables, tagging, training, workbench
from hmmdesk.cli.console import say
from hmmdesk.engine import ModelError
from hmmdesk.errors import FileError, HmmdeskError, file_error
from hmmdesk.formats import find_files
from hmmdesk.project.disk.database import Damaged
from hmmdesk.project.exchange.exporting import among

_BAD_INPUT = 1
_INTERRUPTED = 130

_COMMANDS: dict[str, Callable[[Namespace], None]] = {
    "import": projects.import_files,
    "export": projects.export,
    "convert": files.convert,
    "train": training.train,
    "tag": tagging.tag,
    "evaluate": evaluate.evaluate,
    "tables": tables.tables,
    "discover": training.discover,
    "simulate": workbench.simulate,
    "check": workbench.check,
}


def run_command(arguments: Namespace) -> int:
    if isinstance(sys.stderr, io.TextIOWrapper) and not sys.stderr.isatty():
        # A redirected stream on Windows would otherwise use a code page that lacks most scripts.
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        _protect_inputs(arguments)
        _COMMANDS[arguments.command](arguments)
    except Damaged as error:
        say(f"hmmdesk: {error} Open it in the window, which offers any backups and a rescue.")
        return _BAD_INPUT
    except (HmmdeskError, ModelError) as error:
        say(f"hmmdesk: {error}")
        return _BAD_INPUT
    except MemoryError:
        say("hmmdesk: there is not enough memory. Try fewer or smaller files.")
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader has all it wants. Python's own last flush must not complain either.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        # Even asking whether a path exists fails in a locked folder, or for too long a name.
        if not error.filename:
            raise
        say(f"hmmdesk: {file_error(error.filename, error)}")
        return _BAD_INPUT
    return 0


def _protect_inputs(arguments: Namespace) -> None:
    """Only `convert` and `tag` write a new version of a file, and may be told to replace it."""
    given = vars(arguments)
    output = given.get("output")
    if not output or not Path(output).is_file():
        return
    inputs = [*(given.get("train") or ()), *map(given.get, ("model", "word_list", "gold"))]
    if arguments.command in ("train", "discover", "tables", "check"):
        inputs += [given.get("file"), *given.get("files", ())]
    files = find_files(path for path in inputs if path is not None)
    if arguments.command == "tag":
        files = [path for path in files if path not in arguments.files]
    if among([Path(output)], files):
        raise FileError(output, "the result would replace a file that it is made from.")
