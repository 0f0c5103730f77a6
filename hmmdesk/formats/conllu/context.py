"""A CoNLL-U file's comments, times and multiword tokens."""

import re
from collections.abc import Iterator

from hmmdesk.formats.conllu.block import cells_of
from hmmdesk.formats.conllu.read import RANGE, declared_columns
from hmmdesk.formats.core.context import Group, SourceContext, clock
from hmmdesk.formats.core.context_names import TIME
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.spans import Memo, clean_tag, edges_of
from hmmdesk.formats.tables.comment_lines import WordlessLines

_ALIGNED = re.compile(rb"AlignBegin=([0-9]{1,11})")
"""Spoken treebanks give each word's time in MISC, in milliseconds."""
_PIECE = 1 << 20


def context_of(document: Document, body: bytes) -> SourceContext:
    wordless = WordlessLines(document, body)
    lines = wordless.comments()
    if _ALIGNED.search(body, 0, _PIECE):
        for sentence, (start, end) in enumerate(document.source.extents.tolist()):
            if aligned := _ALIGNED.search(body, start, end):
                lines.add(TIME, sentence, clock(int(aligned[1]) / 1000))
    return lines.context(list(_multiword_tokens(document, declared_columns(body), wordless)))


def _multiword_tokens(
    document: Document, names: list[str], wordless: WordlessLines
) -> Iterator[Group]:
    """A range that does not fit the words below it is passed over."""
    if "id" not in names:
        return
    label, form = names.index("id"), names.index("form")
    separator = document.source.options.separator or "\t"
    edges, forms = edges_of(document.lengths).tolist(), Memo(clean_tag)
    sentence, free = 0, 0
    for word, line in wordless.others():
        cells = cells_of(line.decode("utf-8", "replace"), separator)
        if len(cells) <= max(label, form) or not (span := RANGE.fullmatch(cells[label].strip())):
            continue
        while edges[sentence + 1] <= word:
            sentence += 1
        first, last = edges[sentence] + int(span[1]) - 1, edges[sentence] + int(span[2]) - 1
        if free <= word == first <= last < edges[sentence + 1] and (text := forms[cells[form]]):
            yield Group(first, last, text)
            free = last + 1
