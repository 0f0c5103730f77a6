"""The formats, and what each can do."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from hmmdesk.formats import columns, conllu, jsonl, text
from hmmdesk.formats.document import Document
from hmmdesk.formats.patching import Tags
from hmmdesk.formats.reading import Found, Reading
from hmmdesk.formats.rendering import Export
from hmmdesk.progress import Progress


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    extensions: tuple[str, ...]
    """With the dot. The first is the default."""
    read: Callable[[Reading], Found]
    patch: Callable[[Document, Tags, Progress], bytes] | None = None
    render: Callable[[Export], bytes] | None = None
    running_text: bool = False
    """Whether the tokenising options apply."""
    packed: bool = False
    """Whether the file is a zip archive, to which no choice of encoding applies."""

    @property
    def exportable(self) -> bool:
        """Whether any document can be written as it."""
        return self.render is not None

    @property
    def in_place(self) -> bool:
        """Whether a document read from it can be written back into its own bytes."""
        return self.patch is not None


_ALL = (
    Format(
        "conllu",
        "CoNLL-U",
        (".conllu", ".conllup", ".conll", ".conllx"),
        conllu.read,
        conllu.patch,
        conllu.render,
    ),
    Format("columns", "Columns (word TAG)", (".txt",), columns.read, columns.patch, columns.render),
    Format("jsonl", "JSON lines", (".jsonl", ".ndjson"), jsonl.read, jsonl.patch, jsonl.render),
    Format("text", "Plain text", (".txt",), text.read, running_text=True),
)

FORMATS: Mapping[str, Format] = {format.name: format for format in _ALL}
