"""Vertical files of TreeTagger, CWB and Sketch Engine: a word a line, between lines of markup."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np

from hmmdesk.formats.core.context import SourceContext
from hmmdesk.formats.core.context_markup import MarkupContext
from hmmdesk.formats.core.document import Document, TaggedDocument
from hmmdesk.formats.core.format import Format, LossRules
from hmmdesk.formats.core.patching import splice
from hmmdesk.formats.core.reader import Found, Reading, opens_after
from hmmdesk.formats.core.sentence_breaks import BLOCK_ELEMENTS, SENTENCE_ELEMENTS
from hmmdesk.formats.core.sniffing import Claim, FileHead
from hmmdesk.formats.core.spans import Mask, Memo, Offsets, clean_word, strings
from hmmdesk.formats.core.writer import ExportJob, Sentence
from hmmdesk.formats.core.xml import ATTRIBUTE, TAG, escape
from hmmdesk.formats.tables.cell_grid import split
from hmmdesk.formats.tables.comment_lines import WordlessLines
from hmmdesk.formats.tables.dialect import Dialect
from hmmdesk.formats.tables.lines import is_markup, separator_of
from hmmdesk.formats.tables.patch import table_splices
from hmmdesk.formats.tables.read import SourceTable, read_table
from hmmdesk.formats.tables.rewriting import table_rewriter
from hmmdesk.formats.tables.sniff import line_shape
from hmmdesk.formats.tables.values import TableValues
from hmmdesk.progress import Progress, unwatched
from hmmdesk.translation import tr

_ELEMENT = re.compile(r"<(/?)([\w:.-]+)")
_ATTRIBUTES = re.compile(rb"#vrt positional-attributes: *([^\r\n]*?) *-->")
_ENTITY = re.compile(r"&(lt|gt|amp|quot|apos);")
_CHARACTERS = {"lt": "<", "gt": ">", "amp": "&", "quot": '"', "apos": "'"}


def _unescape(text: str) -> str:
    return _ENTITY.sub(lambda entity: _CHARACTERS[entity[1]], text) if "&" in text else text


def _elements(line: str) -> list[tuple[str, str]] | None:
    return _ELEMENT.findall(line.lower()) if is_markup(line) else None


@dataclass(frozen=True, eq=False)
class Structure:
    table: SourceTable
    sentence: str | None
    """The element that marks sentences."""
    glue: Mask
    """Rows with `<g/>`."""


def structure_of(body: bytes, separator: str, progress: Progress = unwatched) -> Structure:
    grid = split(body, separator)
    candidates = np.flatnonzero(grid.starting_with(b"<"))
    parsed = strings(body, grid.starts[candidates], grid.ends[candidates], _elements, progress)
    markup = np.zeros(len(grid), np.bool_)
    places: dict[str, list[tuple[int, bool]]] = defaultdict(list)
    for row, elements in zip(candidates.tolist(), parsed, strict=True):
        markup[row] = elements is not None
        for slash, name in elements or ():
            places[name].append((row, not slash))

    def rows_of(*names: str) -> Mask:
        rows = np.zeros(len(grid), np.bool_)
        rows[[row for name in names for row, _ in places.get(name, ())]] = True
        return rows

    sentence = _sentence_element(places, np.cumsum(~markup & ~grid.blank))
    breaks = rows_of(sentence) if sentence else rows_of(*BLOCK_ELEMENTS)
    declared = _ATTRIBUTES.search(body, 0, 10_000)
    heading = declared[1].decode("utf-8", "replace").split() if declared else []
    table = SourceTable("vertical", grid, markup, breaks, _unescape, heading=heading)
    return Structure(table, sentence, rows_of("g"))


def sniff(head: FileHead) -> Claim | None:
    shape = head.once(line_shape)
    return shape.claim if shape.structured else None


def read(reading: Reading) -> Found:
    separator = separator_of(reading.body, reading.options.separator)
    structure = structure_of(reading.body, separator, reading.stage(0.1, 0.2))
    table, glue = structure.table, structure.glue
    grid, breaks = table.grid, table.breaks
    found, rows, chosen = read_table(reading, table)
    if structure.sentence:
        found.opens, found.marked = opens_after(breaks, rows), True
    elif chosen.sentence is None and chosen.counter is None:
        found.marked = bool(opens_after(grid.blank, rows).sum() > opens_after(breaks, rows).sum())
    found.space_after = np.append(~opens_after(glue, rows)[1:], True)
    found.space_after[-1] = not glue[rows[-1] :].any()
    return found


def _sentence_element(
    places: dict[str, list[tuple[int, bool]]], words_before: Offsets
) -> str | None:
    """One with a usual name, else the smallest that nearly all words stand in."""
    named = next((name for name in SENTENCE_ELEMENTS if name in places), None)
    if named or not places:
        return named
    spans = {}
    for name, marks in places.items():
        rows, opening = np.array(marks).T
        inside = np.diff(words_before[rows])[opening[:-1] > 0]
        covers = (
            inside.sum() >= 0.9 * words_before[-1] and 1.5 < inside.mean() <= 80
            if len(inside)
            else False
        )
        if covers and name not in BLOCK_ELEMENTS and name not in ("g", "lb", "pb", "line", "page"):
            spans[name] = inside.mean()
    return min(spans, key=spans.__getitem__, default=None)


def patch(part: TaggedDocument, progress: Progress) -> bytes:
    values = _VerticalValues(part.document)
    splices = table_splices(values, part, lambda _: lambda value: escape(value or "_"))
    return splice(part.document, values.text, *splices, progress)


def _declared(names: Iterable[str]) -> str:
    return "".join(" " + re.sub(r"[^\w:.]+", "_", name) for name in names)


def render(export: ExportJob) -> bytes:
    escaped = Memo[str | None, str](lambda text: escape(text or "_"))

    def spell(sentence: Sentence) -> str:
        lines = ["<s>"]
        if sentence.opens_document:
            name = escape(clean_word(sentence.document.name)).replace('"', "&quot;")
            lines[:0] = ["</text>"] * (sentence.number > export.first_number) + [
                f'<text id="{name}">'
            ]
        rests = sentence.further_cells(lambda value: "\t" + escaped[value])
        for word, tag, rest, space in zip(
            sentence.words, sentence.tags, rests, sentence.space_after, strict=True
        ):
            lines.append(f"{escaped[word]}\t{escaped[tag]}{rest}" + ("" if space else "\n<g/>"))
        return "\n".join(lines) + "\n</s>\n"

    export.check_tags()
    names = _declared(layer.heading for layer in export.layers)
    declaration = f"<!-- #vrt positional-attributes: word tag{names} -->\n" if names else ""
    return declaration.encode() + export.join(spell) + b"</text>\n"


class _VerticalDialect(Dialect):
    def table_of(self, body: bytes) -> SourceTable:
        return structure_of(body, self.separator).table

    def value(self, cell: str) -> str:
        return _unescape(cell)

    def spell(self, value: str, model: str) -> str:
        return escape(super().spell(value, model))

    def declare(self, names: list[str]) -> tuple[int, str] | None:
        declared = _ATTRIBUTES.search(self.body, 0, 10_000)
        return (declared.end(1), _declared(names)) if declared else None

    def sentence_element(self, head: bytes) -> str | None:
        return structure_of(head, self.separator).sentence

    def has_glue(self) -> bool:
        return re.search(rb"<g */?>", self.body) is not None


class _VerticalValues(TableValues):
    def __init__(self, document: Document) -> None:
        super().__init__(_VerticalDialect, document)

    def context(self) -> SourceContext:
        markup, places = MarkupContext(self.document), self.document.source.locators[:, 0]
        for word, line in WordlessLines(self.document, self.text.body).others():
            offset = int(places[word])
            for slash, name, inside, empty in TAG.findall(line):
                element = name.decode().lower()
                if not slash:
                    markup.start(element, _attributes(inside), offset)
                if slash or empty:
                    markup.end(element, offset)
        return markup.context()


def _attributes(inside: bytes) -> dict[str, str]:
    return {
        key.decode("utf-8", "replace"): _unescape(value[1:-1].decode("utf-8", "replace"))
        for key, value in ATTRIBUTE.findall(inside)
    }


FORMAT = Format(
    "vertical",
    tr("Vertical"),
    (".vrt", ".vert"),
    read,
    sniff=sniff,
    values=_VerticalValues,
    patch=patch,
    rewriter=partial(table_rewriter, _VerticalDialect),
    render=render,
    losses=LossRules(
        only_in_source=lambda *_: tr("markup and other columns"),
        keeps_spacing=True,
        may_be_misread=True,
    ),
)
