"""The names of a CoNLL file's columns, and what they hold for a word."""

import re

from hmmdesk.formats.conllu.block import LINE, cells_of
from hmmdesk.formats.conllu.read import STANDARD, declared_columns
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.encoding import decoded
from hmmdesk.formats.core.patching import source_text
from hmmdesk.formats.core.spans import LINE_START
from hmmdesk.formats.core.values import Fields, WordValues, named_values

_ONLY_IN_U = re.compile(rb"SpaceAfter=|%b(?:#|\d+[-.]\d+\s)" % LINE_START)
_PROJECTIVE_HEAD = re.compile(LINE_START + rb"\d+(?:(?:\t[^\t\r\n]*){7}\t|(?: +\S+){7} +)\d+\s")


def _is_conllx(document: Document, body: bytes) -> bool:
    """Whether the last two columns are PHEAD and PDEPREL, and there can be no ranges."""
    head = body[:200_000]
    if declared_columns(body) is not STANDARD or b"SpaceAfter=" in head:
        return False
    if _PROJECTIVE_HEAD.search(head):
        return True
    return not document.name.lower().endswith(".conllu") and not _ONLY_IN_U.search(head)


def column_names(document: Document, body: bytes) -> tuple[list[str], str, str]:
    """Those of all the columns, of the words' and of the tags'."""
    options = document.source.options
    renamed = {"deps": "phead", "misc": "pdeprel"} if _is_conllx(document, body) else {}
    given = [*declared_columns(body), options.word_column or "form", options.column or ""]
    *names, word, tag = (renamed.get(name, name) for name in given)
    return names, word, tag


def values(document: Document) -> WordValues:
    source, body = document.source, source_text(document).body
    names, word_name, tag_name = column_names(document, body)
    own = [at for at, name in enumerate(names) if name in (word_name, tag_name)]
    headings = [name.upper() for name in names]

    def fields(word: int) -> Fields:
        tag = int(source.locators[word, 0])
        floor = max(0, tag - (1 << 16))
        start = max(body.rfind(b"\n", floor, tag) + 1, floor)
        line = LINE.match(body, max(start, body.rfind(b"\r", start, tag) + 1))
        values = cells_of(decoded(line[1]) if line else "", source.options.separator or "\t")
        return named_values(headings, values, own)

    return fields
