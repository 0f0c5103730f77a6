"""What else a file says about each word: its other columns, attributes, items or tiers."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats.catalogue import FORMATS
from hmmdesk.formats.conllu.block import LINE, cells_of
from hmmdesk.formats.conllu.rewrite import column_names
from hmmdesk.formats.core.archive import Archive
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import source_text
from hmmdesk.formats.core.reader import Found, Reading
from hmmdesk.formats.core.rewriting.passages import edges_of
from hmmdesk.formats.core.rewriting.replacement import decoded
from hmmdesk.formats.core.spans import clean_word
from hmmdesk.formats.core.xml import Element
from hmmdesk.formats.flextext.rewrite import phrase_of
from hmmdesk.formats.jsonl.rewrite import object_of, shown
from hmmdesk.formats.tables.read import inspect_table
from hmmdesk.formats.tables.text_table import TextTable
from hmmdesk.formats.tei.rewrite import element_at
from hmmdesk.formats.xlsx.read import table_of
from hmmdesk.formats.xlsx.workbook import Workbook
from hmmdesk.progress import unwatched

Fields = dict[str, str]
"""What the file has for one word, by heading."""

_SAMPLE = 1000
_MOST = 40
_ON_SCREEN = 128
"""How many sentences are kept parsed."""


@dataclass(frozen=True)
class OtherColumns:
    headings: tuple[str, ...] = ()
    cells: Callable[[int], tuple[str, ...]] = lambda _: ()
    """For a word of the source, a cell under each heading. It parses only that word's sentence."""


def other_columns(document: Document) -> OtherColumns:
    """Those other than the words' and the tags' own, of a document as it was read."""
    reader = _READERS.get(document.source.options.format or "")
    if reader is None:
        return OtherColumns()
    fields, count = reader(document), len(document.words)
    # Words may differ in what they have, so a sample from the whole file gives the headings.
    sample = [*range(min(count, _SAMPLE)), *range(_SAMPLE, count, count // _MOST + 1)]
    headings = tuple(dict.fromkeys(name for word in sample for name in fields(word)))[:_MOST]

    def cells(word: int) -> tuple[str, ...]:
        found = fields(word)
        return tuple(clean_word(found.get(name, "")) for name in headings)

    return OtherColumns(headings, cells)


def _by_sentence(
    document: Document, parse: Callable[[int, int], list[Fields]]
) -> Callable[[int], Fields]:
    """`parse` is given a sentence and the index of its first word."""
    edges, parsed = edges_of(document.lengths), lru_cache(_ON_SCREEN)(parse)

    def fields(word: int) -> Fields:
        sentence = int(np.searchsorted(edges, word, "right")) - 1
        first = int(edges[sentence])
        return next(iter(parsed(sentence, first)[word - first :]), {})

    return fields


def _named(names: Sequence[str], values: Sequence[str], own: Sequence[int]) -> Fields:
    pairs = enumerate(zip(names, values, strict=False))
    return {name: value for at, (name, value) in pairs if at not in own}


def _of_conllu(document: Document) -> Callable[[int], Fields]:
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
        return _named(headings, values, own)

    return fields


def _of_table(document: Document) -> Callable[[int], Fields]:
    table = TextTable(document, source_text(document).body)
    roles = table.roles

    def parse(sentence: int, first: int) -> list[Fields]:
        words = document.words[first : first + int(document.lengths[sentence])]
        rows = map(table.values, table.word_rows(sentence, first, words))
        return [_named(roles.values, row, (roles.word, roles.tag)) for row in rows]

    return _by_sentence(document, parse)


def _of_workbook(document: Document) -> Callable[[int], Fields]:
    source = document.source
    used = np.unique(source.locators[:, 0]).tolist()
    sheets = Workbook(Archive(document.name, source.data)).sheets(unwatched)
    tables = {sheet.index: table_of(sheet.lines) for sheet in sheets if sheet.index in used}
    reading = Reading(b"", document.name, source.options, (), unwatched)
    kept = {
        index: (inspect_table(reading, table)[2], table.grid.body, table.grid.line_starts)
        for index, table in tables.items()
    }

    def fields(word: int) -> Fields:
        sheet, row = source.locators[word, :2].tolist()
        roles, body, starts = kept[sheet]
        values = decoded(body[starts[row - 1] : starts[row]]).split("\t") + [""] * roles.width
        return _named(roles.values[: roles.width], values, (roles.word, roles.tag))

    return fields


def _of_inline(document: Document) -> Callable[[int], Fields]:
    source, body = document.source, source_text(document).body
    options = source.options
    own = [int(number) - 1 for number in (options.word_column, options.column) if number]

    def fields(word: int) -> Fields:
        tag = int(source.locators[word, 0])
        before, after = decoded(body[max(0, tag - 400) : tag]), decoded(body[tag : tag + 400])
        token = re.split(r"\s", before)[-1] + re.split(r"\s", after)[0]
        values = token.split(options.separator or "/")
        return _named([str(at + 1) for at in range(len(values))], values, own) if own else {}

    return fields


def _of_json(document: Document) -> Callable[[int], Fields]:
    source, body = document.source, source_text(document).body
    words_key, tags_key = source.options.word_column or "", source.options.column

    def parse(sentence: int, first: int) -> list[Fields]:
        start, end = source.extents[sentence].tolist()
        record = object_of(decoded(body[start:end]))
        size = len(record.get(words_key))
        lists = {
            key: value
            for key, (value, _, _) in record.fields.items()
            if key not in (words_key, tags_key) and isinstance(value, list) and len(value) == size
        }
        places = source.locators[first : first + int(document.lengths[sentence]), 2].tolist()
        return [{key: shown(value[at]) for key, value in lists.items()} for at in places]

    return _by_sentence(document, parse)


def _of_tei(document: Document) -> Callable[[int], Fields]:
    source, body = document.source, source_text(document).body
    own = (source.options.word_column, source.options.column)

    def fields(word: int) -> Fields:
        element = element_at(body, int(source.locators[word, 0]))
        return {name: element.get(name) for name in element.attributes if name not in own}

    return fields


def _of_flextext(document: Document) -> Callable[[int], Fields]:
    source, body = document.source, source_text(document).body
    own = (source.options.word_column or "txt", source.options.column, "punct")

    def items(element: Element) -> Fields:
        named = ((item.get("type"), item.get("lang"), item.text) for item in element.named("item"))
        return {f"{kind}:{language}": text for kind, language, text in named}

    def fields(word: Element) -> Fields:
        found = {k: v for k, v in items(word).items() if {k, k.partition(":")[0]}.isdisjoint(own)}
        morphs = list(map(items, word.find("morph")))
        for key in dict.fromkeys(key for morph in morphs for key in morph):
            found[f"morph {key}"] = " ".join(morph.get(key, "_") for morph in morphs)
        return found

    def parse(sentence: int, _: int) -> list[Fields]:
        start, end = source.extents[sentence].tolist()
        words = phrase_of(body[start:end], own[0])[1]
        return list(map(fields, words)) if len(words) == document.lengths[sentence] else []

    return _by_sentence(document, parse)


def _of_layers(document: Document) -> Callable[[int], Fields]:
    """Each tier or layer is read as if it held the tags."""
    source = document.source
    read = FORMATS[source.options.format or ""].read

    def reading(column: str | None) -> Found | None:
        options = replace(source.options, column=column)
        try:
            found = read(Reading(source.data, document.name, options, (), unwatched))
        except FileError:
            return None
        return found if found.words == document.words else None

    usual = reading(source.options.column)
    layers: dict[str, list[str | None]] = {}
    own = f"{source.options.column} + {source.options.word_column}".split(" + ")
    for column in usual.columns[:_MOST] if usual else ():
        if column.value not in own:
            found = reading(column.value)
            if found and any(found.tags) and found.tags != document.tags:
                layers[column.value] = found.tags
    return lambda word: {name: values[word] or "" for name, values in layers.items()}


_READERS = {
    "conllu": _of_conllu,
    **dict.fromkeys(["columns", "vertical", "csv", "tsv"], _of_table),
    "xlsx": _of_workbook,
    "inline": _of_inline,
    **dict.fromkeys(["jsonl", "json"], _of_json),
    "tei": _of_tei,
    "flextext": _of_flextext,
    **dict.fromkeys(["elan", "webanno"], _of_layers),
}
