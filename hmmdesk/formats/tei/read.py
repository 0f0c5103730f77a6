"""TEI, the BNC's XML and their like: an element a word, with the tag in an attribute.

A locator is the offset of the word's start tag.
"""

import re
from array import array
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from hmmdesk.formats.core.document import ChoiceNeeded
from hmmdesk.formats.core.reader import Found, Reading, choice
from hmmdesk.formats.core.sentence_breaks import BLOCK_ELEMENTS
from hmmdesk.formats.core.sniffing import DECLARED, Claim, FileHead
from hmmdesk.formats.core.spans import Mask, Memo, clean_tag, clean_word, mapped
from hmmdesk.formats.core.xml import walk
from hmmdesk.formats.markup import read_page_text
from hmmdesk.translation import tr

_WORD_ELEMENT = re.compile(rb"<(?:\w+:)?(?:w|tok|token|word|wf|t(?=[^>]* word=))[\s>]")
_WORDS = frozenset(["w", "tok", "token", "word", "wf", "t", "mw"])
_PUNCTUATION = frozenset(["pc", "c", "punc"])
SENTENCES = frozenset(["s", "sentence", "sent"])
_ASIDES = frozenset(["note", "desc", "fw", "rdg", "del", "gloss", "fs"])
_RUNNING = SENTENCES | {"p", "l", "ab", "head", "u", "seg"}
"""Elements whose text a note interrupts."""
_ALTERNATIVES = frozenset(["sic", "orig", "abbr"])
_TAG_ATTRIBUTES = ("c5", "pos", "upos", "xpos", "postag", "part-of-speech", "tag", "ctag", "POS")
_VAGUE_ATTRIBUTES = ("ana", "type", "msd", "function", "cat")
_LABELS = (*_TAG_ATTRIBUTES, *_VAGUE_ATTRIBUTES, "subtype", "rend", "part", "xml:lang")
"""Attributes that never hold a spelling of the word."""
WORD_ATTRIBUTES = ("form", "word", "norm")
_IDENTIFIERS = frozenset(["xml:id", "id", "n", "corresp", "facs", "synch", "join", "start", "end"])
_TEXT = "text()"


@dataclass(slots=True)
class _Open:
    name: str
    attributes: dict[str, str]
    offset: int
    words_before: int
    pieces: list[str] = field(default_factory=list)
    has_children: bool = False


class _Words:
    """Collects the innermost word elements."""

    def __init__(self) -> None:
        self.texts: list[str] = []
        self.values: dict[str, list[str | None]] = defaultdict(list)
        self.on_words: Counter[str] = Counter()
        self.spans = array("q")
        self.spaces: list[int] = []
        self.joins: list[int] = []
        self.sentence_marks: list[int] = []
        self.block_marks: list[int] = []
        self.left_out = 0
        self.alternatives = 0
        self.notes = 0
        self._same = Memo[str, str](str)
        self._path: list[str] = []
        self._open: list[_Open] = []
        self._skip_below: int | None = None

    def start(self, name: str, attributes: dict[str, str], offset: int) -> None:
        in_choice = name in _ALTERNATIVES and self._path[-1:] == ["choice"]
        self._path.append(name)
        if self._skip_below is not None:
            return
        if self._open:
            self._open[-1].has_children = True
        if name == "teiHeader" or in_choice or (self._open and name in _ASIDES):
            self._skip_below = len(self._path)
            self.alternatives += in_choice
        elif name == "note" and not _RUNNING.isdisjoint(self._path):
            self._skip_below = len(self._path)
            self.notes += 1
        elif name in _WORDS or (name in _PUNCTUATION and not self._open):
            self._open.append(_Open(name, attributes, offset, len(self.texts)))
        else:
            self._mark(name)

    def _mark(self, name: str) -> None:
        if name in SENTENCES:
            self.sentence_marks.append(len(self.texts))
        elif name in BLOCK_ELEMENTS:
            self.block_marks.append(len(self.texts))

    def text(self, text: str) -> None:
        if self._skip_below is not None:
            return
        if self._open:
            self._open[-1].pieces.append(text)
        else:
            self.spaces.append(len(self.texts))
            self.left_out += len(text.split())

    def end(self, name: str, offset: int) -> None:
        depth = len(self._path)
        self._path.pop()
        if self._skip_below is not None:
            self._skip_below = None if depth == self._skip_below else self._skip_below
        elif self._open and name == self._open[-1].name:
            self._close(self._open.pop(), offset)
        else:
            self._mark(name)

    def _close(self, element: _Open, end: int) -> None:
        index, attributes = len(self.texts), element.attributes
        if index > element.words_before:
            if element.name != "w":
                self.left_out += len(" ".join(element.pieces).split())
            return
        raw = "".join(element.pieces)
        outer = self._open[-1] if self._open else None
        if (
            outer
            and outer.attributes.keys() & _TAG_ATTRIBUTES
            and not attributes.keys() - _IDENTIFIERS
        ):
            outer.pieces.append(raw)  # Only a part of the word that bears the tag.
            return
        # Line breaks around the parts of a word are only the layout of the XML.
        joined = "".join(map(str.strip, raw.split("\n"))) if element.has_children else raw
        text = " ".join(joined.split())
        if not text:
            text = next((attributes[name] for name in WORD_ATTRIBUTES if name in attributes), "")
        if not clean_word(text):
            self.spaces.append(index)
            return
        self.texts.append(self._same[text])
        self.spans.extend((element.offset, end))
        join = attributes.get("join")
        self.joins += [index] * (join in ("left", "both")) + [index + 1] * (
            join in ("right", "both")
        )
        self.spaces += [index] * raw[:1].isspace() + [index + 1] * (not raw[-1:].strip())
        for name, value in attributes.items():
            if name not in _IDENTIFIERS and (name in self.values or len(self.values) < 40):
                values = self.values[name]
                values += [None] * (index - len(values))
                values.append(self._same[value])
                self.on_words[name] += element.name not in _PUNCTUATION and element.name != "mw"


def sniff(head: FileHead) -> Claim | None:
    tabbed = sum("\t" in line.strip() and "</" not in line for line in head.content)
    if head.root is None or tabbed > len(head.content) / 2:
        return None
    return DECLARED if _WORD_ELEMENT.search(head.reading.body, 0, 5_000_000) else None


def read(reading: Reading) -> Found:
    seen = _Words()
    walk(reading.name, reading.body, seen, reading.stage(0, 0.9))
    count = len(seen.texts)
    if not count:
        return replace(read_page_text(reading), format="markup")
    columns = {
        name: values + [None] * (count - len(values)) for name, values in seen.values.items()
    }
    offered = (
        replace(choice(_TEXT, seen.texts, tr("element text")), for_tags=False),
        *(replace(choice(n, v), for_words=n not in _LABELS) for n, v in columns.items()),
    )
    attribute = _tag_attribute(reading, seen)
    word_column = (reading.options.word_column or "").lstrip("@")
    if attribute is None:
        cause = tr("its words have no attribute '{column}'.", column=reading.options.column)
        raise ChoiceNeeded(reading.name, cause, "tei", offered)
    texts = seen.texts
    if word_column in columns:
        texts = [
            v if v and clean_word(v) else t
            for v, t in zip(columns[word_column], texts, strict=True)
        ]
    if seen.left_out:
        reading.note(
            tr(
                "text that stands in no word element was left out (words: {count}).",
                count=f"{seen.left_out:,}",
            )
        )
    if seen.notes:
        reading.note(
            tr("notes within the running text were left out ({count}).", count=f"{seen.notes:,}")
        )
    if seen.alternatives:
        reading.note(
            tr("where a <choice> gives two readings, the corrected or regular one was read.")
        )

    def marked(places: list[int]) -> Mask:
        marks = np.zeros(count + 1, np.bool_)
        marks[places] = True
        return marks

    spaced = marked(seen.spaces)[1:]
    # With a join attribute, or no spaces at all, the layout says nothing about spacing.
    if seen.joins or spaced.mean() < 0.1:
        spaced = ~marked(seen.joins)[1:]
    spaced[-1] = True
    tag_of = Memo[str | None, str | None](lambda value: clean_tag(value or ""))
    starts, ends = np.array(seen.spans, np.int64).reshape(-1, 2).T
    return Found(
        mapped(Memo(clean_word).__getitem__, texts),
        mapped(tag_of.__getitem__, columns.get(attribute, [None] * count)),
        marked(seen.sentence_marks or seen.block_marks)[:-1],
        starts[:, None],
        starts,
        ends,
        spaced,
        marked=bool(seen.sentence_marks),
        column=attribute,
        word_column=word_column if word_column in columns else _TEXT,
        columns=offered,
    )


def _tag_attribute(reading: Reading, seen: _Words) -> str | None:
    asked = (reading.options.column or "").lstrip("@")
    if asked in seen.values or asked == "pos":
        return asked
    if asked and not asked.isdecimal() and asked.lower() not in ("upos", "xpos", "pos", "tag"):
        return None
    for name in _TAG_ATTRIBUTES:
        if seen.on_words[name]:
            return name
    for name in _VAGUE_ATTRIBUTES:
        if seen.on_words[name] > len(seen.texts) / 3:
            reading.note(tr("the tags were taken from the attribute '{name}'.", name=name))
            return name
    return "pos"
