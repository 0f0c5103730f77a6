"""What a format is shown of a file, and how it says that the file is its own."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import TypeVar, cast

from hmmdesk.formats.core.archive import Archive
from hmmdesk.formats.core.reader import Reading

_HEAD = 60_000
_FIRST_ELEMENT = re.compile(
    r"\s*(?><\?.*?\?>\s*|<!--.*?-->\s*)*+<(!DOCTYPE\s+)?(?:\w+:)?([\w.-]+)",
    re.DOTALL | re.IGNORECASE,
)

SAMPLE_ROWS = 600
"""How many rows of a table are enough to judge it by."""
Examined = TypeVar("Examined")


class Certainty(IntEnum):
    NONE = 0
    HINT = 1
    """Too little to act on, but worth a word."""
    LIKELY = 2
    """Enough to act on, with a word."""
    CLEAR = 3
    DECLARED = 4
    """The syntax says so, and no other format need be asked."""


class Standing(IntEnum):
    LAST_RESORT = 0
    """It counts only if no claim of a better standing is likely."""
    WEAK = 1
    """It loses a tie."""
    FIRM = 2


@dataclass(frozen=True)
class Claim:
    certainty: Certainty
    standing: Standing = Standing.FIRM
    separator: str | None = None
    """For the reader, if sniffing had to find it."""
    about_columns: bool = False
    """As in `Notice`, for the one that announces a likely claim."""


DECLARED = Claim(Certainty.DECLARED)


class FileHead:
    """The beginning of a file. Each view of it is made when a format first asks for it."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self._findings: dict[object, object] = {}

    @cached_property
    def archive(self) -> Archive:
        return Archive(self.reading.name, self.reading.data)

    @cached_property
    def body(self) -> bytes:
        whole = self.reading.body
        head = whole[:_HEAD].lstrip(b"\r\n")
        if len(whole) > _HEAD:
            head = head[: max(head.rfind(b"\n"), head.rfind(b"\r"), _HEAD // 2)]
        return head

    @cached_property
    def text(self) -> str:
        return self.body.decode("utf-8", "replace")

    @cached_property
    def lines(self) -> list[str]:
        """Those that are not blank. A format is asked only if there is one."""
        return [line for line in re.split("[\r\n]+", self.text) if line.strip()]

    @cached_property
    def content(self) -> list[str]:
        """The lines that start like neither a comment nor markup."""
        return [line for line in self.lines if line.lstrip()[:1] not in "#<"]

    @cached_property
    def root(self) -> str | None:
        """The name of the element that the text starts with, in lower case."""
        first = _FIRST_ELEMENT.match(self.text)
        return first[2].lower() if first else None

    def once(self, examine: Callable[["FileHead"], Examined]) -> Examined:
        """For what several formats have to find out."""
        if examine not in self._findings:
            self._findings[examine] = examine(self)
        return cast(Examined, self._findings[examine])
