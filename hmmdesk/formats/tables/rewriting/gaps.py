"""What stands between the rows of words: empty rows, marks of sentences, markup and `<g/>`."""

import re
from collections import Counter

from hmmdesk.formats.core.rewriting.replacement import line_end, lost_in_joining, unmarked
from hmmdesk.formats.core.rewriting.sentence_elements import SentenceElements
from hmmdesk.formats.tables.rewriting.table_layout import TableLayout
from hmmdesk.formats.tables.text_table import RowSpan, TextTable

_LINES = re.compile(r"[^\r\n]*(?:\r*\n|\r)")
_GLUE = re.compile(r"(?<![^\r\n]) *<g */?> *(?:\r*\n|\r)")
_REST_OF_LINE = re.compile(rb"[ \t]*(?:\r*\n|\r)")


class Gaps:
    """A gap is a span of whole lines."""

    def __init__(
        self, table: TextTable, layout: TableLayout, sample: list[RowSpan], trial: bool
    ) -> None:
        self._table = table
        self.eol = line_end(table.body, 0)
        self._elements = None
        self._glues = table.dialect.has_glue()
        if name := table.dialect.sentence_element(table.head):
            self._elements = SentenceElements(table.body, [name], trial)
        firsts = [sentence.start for sentence in table.sample.sentences[1:]]
        gaps = [table.text(sample[word - 1].after, sample[word].start) for word in firsts]
        breaks = Counter("".join(filter(self._is_break, _LINES.findall(gap))) for gap in gaps)
        numbered = layout.roles.sentence is not None or layout.roles.counter is not None
        self._marked = numbered or all(map(_GLUE.sub, [""] * len(gaps), gaps))
        empty_row = table.dialect.empty_row(layout.roles.width) + self.eol
        self._break = breaks.most_common(1)[0][0] if breaks else empty_row * (not numbered)
        self._marked &= numbered or bool(self._break)

    def _is_break(self, line: str) -> bool:
        bare = line.strip(self._table.separator + " \t\r\n")
        return not bare or self._table.dialect.is_sentence_mark(bare)

    def split(self, start: int, end: int) -> str:
        """The gap with the end of a sentence in it."""
        text = self._table.text
        if self._elements is None:
            if not self._marked:
                raise unmarked()
            return self._break + text(start, end)
        cut, closer, opener = self._elements.split(start, end)
        rest = _REST_OF_LINE.match(self._table.body, cut, end) if cut > start else None
        cut = rest.end() if rest else cut
        return (
            text(start, cut) + (closer and closer + self.eol) + opener + self.eol + text(cut, end)
        )

    def join(self, start: int, end: int) -> str:
        """The gap without the end of a sentence in it."""
        text = self._table.text
        if self._elements is None:
            if not self._marked:
                raise unmarked()
            kept = "".join(x for x in _LINES.findall(text(start, end)) if not self._is_break(x))
            self.check_empty(kept)
            return kept
        first, last = self._elements.join(start, end)
        return "".join(filter(str.strip, _LINES.findall(text(start, first) + text(last, end))))

    def check_empty(self, gap: str) -> None:
        if rest := _GLUE.sub("", gap).strip():
            raise lost_in_joining(rest)

    def spaced(self, gap: str, space: bool) -> str:
        """A file that has no `<g/>` does not record spacing, and its readers may not know it."""
        if not self._glues or space != bool(_GLUE.search(gap)):
            return gap
        return _GLUE.sub("", gap) if space else f"<g/>{self.eol}{gap}"
