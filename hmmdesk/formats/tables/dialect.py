"""What the formats of tables in text files differ in, once a file has been read."""

from abc import ABC, abstractmethod

from hmmdesk.formats.core.rewriting.replacement import check_spaceless
from hmmdesk.formats.tables.read import SourceTable


class Dialect(ABC):
    """How one file writes its cells and marks its sentences."""

    def __init__(self, body: bytes, separator: str) -> None:
        self.body, self.separator = body, separator

    @abstractmethod
    def table_of(self, body: bytes) -> SourceTable:
        """For some lines in the manner of this file."""

    def quoted_cell(self) -> bytes | None:
        """The pattern of a cell that may hold the separator."""
        return None

    def value(self, cell: str) -> str:
        return cell

    def layer_value(self, cell: str) -> str:
        return self.value(cell)

    def declare(self, names: list[str]) -> tuple[int, str] | None:
        """Where and how to add names, if the file has them elsewhere than in a row."""
        return None

    def spell(self, value: str, model: str) -> str:
        """A cell to put in the place of `model`. Raises `Obstacle`."""
        if self.separator == " ":
            check_spaceless(value)
        return value or "_"

    def empty_row(self, width: int) -> str:
        return ""

    def is_sentence_mark(self, line: str) -> bool:
        return False

    def sentence_element(self, head: bytes) -> str | None:
        return None

    def has_glue(self) -> bool:
        """Whether `<g/>` stands where no space does."""
        return False
