"""Putting an exception into words, and logging the ones that are hmmdesk's own fault."""

import logging
from logging.handlers import RotatingFileHandler
from pathlib import Path

from hmmdesk.engine import ModelError
from hmmdesk.errors import HmmdeskError, file_error
from hmmdesk.places import own_folder
from hmmdesk.translation import tr

_log = logging.getLogger("hmmdesk")


def start_log() -> None:
    try:
        _log_path().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(_log_path(), "a", 500_000, 1, "utf-8", delay=True)
    except OSError:
        return  # Without a handler, logging falls back to standard error.
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    _log.addHandler(handler)


def explain(error: BaseException) -> str:
    if isinstance(error, HmmdeskError | ModelError):
        return str(error)
    if isinstance(error, OSError) and error.filename:
        return str(file_error(error.filename, error))
    if isinstance(error, MemoryError):
        return tr("There was not enough memory. Close other programs and try again.")
    _log.error("Unexpected error", exc_info=error)
    return tr(
        "hmmdesk ran into a fault of its own ({name}: {error}). Your earlier work is"
        " saved. The details are in {log_path}.",
        name=type(error).__name__,
        error=error,
        log_path=_log_path(),
    )


def _log_path() -> Path:
    return own_folder("log") / "hmmdesk.log"
