"""What the elements around and before a sentence say of it, in TEI and in vertical files."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from hmmdesk.formats.core.context import ContextLine, SourceContext
from hmmdesk.formats.core.context_lines import ContextLines, are_running_numbers
from hmmdesk.formats.core.context_names import HEADING, REFERENCE, SPEAKER, line_named
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.sentence_breaks import SENTENCE_ELEMENTS
from hmmdesk.formats.core.spans import Memo, edges_of

_NUMBERED = (*SENTENCE_ELEMENTS, "l", "ab", "seg", "lb")
_NUMBERS = ("n", "sent_id", "xml:id", "id")
"""Both in the order in which a reference is looked for."""
_SPOKEN = frozenset([*SENTENCE_ELEMENTS, "sp", "turn"])
_TEXTS = frozenset(["text", "doc", "document", "article"])
_SECTIONS = ("body", "div", "div1", "div2", "div3", "lg")
_TITLED = frozenset(["title", "head", "speaker"])
_UNNESTED = frozenset([*SENTENCE_ELEMENTS, "doc"])
"""Some vertical files only ever open these."""
_WATCHED = frozenset([*_NUMBERED, *_SPOKEN, *_TEXTS, *_SECTIONS, *_TITLED, "titleStmt"])

_Stretch = tuple[range, str]
"""Some sentences, and what is said of them."""


@dataclass
class _Open:
    name: str
    attributes: dict[str, str]
    offset: int
    pieces: list[str] = field(default_factory=list)
    labels: dict[str, str] = field(default_factory=dict)
    """The text of its first `title`, `head` and `speaker`."""


class MarkupContext:
    """A `Visitor`, for a document whose locators begin with an offset at each word.

    A sentence takes after the elements in which its first word stands.
    """

    def __init__(self, document: Document) -> None:
        self._lengths = document.lengths
        self._words = np.ascontiguousarray(document.source.locators[:, 0], np.int64).data
        self._firsts = [self._words[first] for first in edges_of(self._lengths)[:-1].data]
        self._lines, self._names = ContextLines(self._lengths), Memo(line_named)
        self._open = [_Open("", {}, 0)]
        self._reading: _Open | None = None
        self._line: _Open | None = None
        """The last `lb`, which holds until the next."""
        self._numbers: dict[tuple[str, str], list[_Stretch]] = defaultdict(list)
        self._headings: dict[int, list[str]] = defaultdict(list)
        self._title = ""

    def start(self, name: str, attributes: dict[str, str], offset: int) -> None:
        if name == "lb":
            self._end_line(offset)
            self._line = _Open(name, attributes, offset)
            self.text(" " * (attributes.get("break") != "no"))
        elif name in _WATCHED:
            if name in _UNNESTED:
                self.end(name, offset)
            self._open.append(_Open(name, attributes, offset))
            if name in _TITLED and self._reading is None:
                self._reading = self._open[-1]

    def text(self, text: str) -> None:
        if self._reading:
            self._reading.pieces.append(text)

    def end(self, name: str, offset: int) -> None:
        """In a vertical file, elements may overlap or never be closed."""
        if name in _WATCHED:
            for at in range(len(self._open) - 1, 0, -1):
                if self._open[at].name == name:
                    self._close(self._open.pop(at), self._open[at - 1], offset)
                    return

    def context(self) -> SourceContext:
        end = self._words[-1] + 1
        while len(self._open) > 1:
            self.end(self._open[-1].name, end)
        self._end_line(end)
        for sentence, titles in self._headings.items():
            self._lines.add(HEADING, sentence, ": ".join(dict.fromkeys(reversed(titles))))
        for sentence, reference in enumerate(self._references()):
            self._lines.add(REFERENCE, sentence, reference)
        return self._lines.context()

    def _close(self, element: _Open, parent: _Open, end: int) -> None:
        if element is self._reading:
            self._reading = None
            # One that is made of words is in the text already.
            if bisect_left(self._words, element.offset) == bisect_left(self._words, end):
                parent.labels.setdefault(element.name, "".join(element.pieces).strip())
        if element.name == "titleStmt":
            self._title = element.labels.get("title", "")
        if not (sentences := self._note_numbers(element, end)):
            return
        titles = [element.labels.get("head", "")]
        if element.name in _TEXTS:
            titles.append(_name_of(element.attributes) or self._title)
            self._title = ""
        self._headings[sentences[0]] += filter(None, titles)
        for line, text in self._said_by(element) if element.name in _SPOKEN else ():
            for sentence in sentences:
                self._lines.add(line, sentence, text)

    def _said_by(self, element: _Open) -> list[tuple[ContextLine, str]]:
        named = ((self._names[key], text) for key, text in element.attributes.items())
        said = [
            (line, text.replace("#", "") if line == SPEAKER else text)
            for line, text in named
            if line and line not in (HEADING, REFERENCE)
        ]
        return [*said, (SPEAKER, element.labels.get("speaker", "").rstrip(".:"))]

    def _end_line(self, offset: int) -> None:
        if self._line:
            self._note_numbers(self._line, offset)

    def _note_numbers(self, element: _Open, end: int) -> range:
        """Returns the sentences that begin in the element."""
        sentences = range(bisect_left(self._firsts, element.offset), bisect_left(self._firsts, end))
        for key in _NUMBERS if sentences and element.name in _NUMBERED else ():
            if number := element.attributes.get(key):
                self._numbers[element.name, key].append((sentences, number))
        return sentences

    def _references(self) -> list[str]:
        """A file is cited in one way throughout."""
        for kind in ((name, key) for name in _NUMBERED for key in _NUMBERS):
            found = [""] * len(self._lengths)
            for sentences, number in self._numbers[kind]:
                found[sentences.start : sentences.stop] = [number] * len(sentences)
            if 2 * found.count("") <= len(found) and not are_running_numbers(found):
                return found
        return []


def _name_of(attributes: dict[str, str]) -> str:
    name = next(filter(None, map(attributes.get, ("title", "name", "id"))), None)
    return name or " ".join(filter(None, map(attributes.get, ("file", "filename", "n"))))
