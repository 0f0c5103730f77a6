"""What else a file says about each word: its other columns, attributes or items."""

from collections.abc import Callable
from dataclasses import dataclass

from hmmdesk.formats.document import Document
from hmmdesk.formats.patching import source_text
from hmmdesk.formats.revising.conllu_block import LINE, cells_of
from hmmdesk.formats.spans import clean_word
from hmmdesk.formats.tables.conllu import declared_columns


@dataclass(frozen=True)
class OtherColumns:
    headings: tuple[str, ...] = ()
    cells: Callable[[int], tuple[str, ...]] = lambda _: ()
    """For a word of the source, a cell under each heading. It reads only that word's bytes."""


def other_columns(document: Document) -> OtherColumns:
    """The columns other than those of the words and the tags."""
    if document.source.options.format == "conllu":
        return _of_conllu(document)
    return OtherColumns()


def _of_conllu(document: Document) -> OtherColumns:
    body, options, locators = (
        source_text(document).body,
        document.source.options,
        document.source.locators,
    )
    names = declared_columns(body)
    shown = [
        at for at, name in enumerate(names) if name not in (options.word_column, options.column)
    ]

    def cells(word: int) -> tuple[str, ...]:
        at = int(locators[word, 0])
        start = body.rfind(b"\n", 0, at) + 1
        line = LINE.match(body, max(start, body.rfind(b"\r", start, at) + 1))
        row = cells_of(
            line[1].decode("utf-8", "replace") if line else "", options.separator or "\t"
        )
        return tuple(clean_word(row[at]) if at < len(row) else "" for at in shown)

    return OtherColumns(tuple(names[at].upper() for at in shown), cells)
