"""The formats, and what each can do."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import compress

from hmmdesk.formats import columns, markup, vertical, webanno
from hmmdesk.formats.conllu import read as conllu
from hmmdesk.formats.conllu import write
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import Tags
from hmmdesk.formats.core.reader import Found, Reading
from hmmdesk.formats.core.spans import Mask
from hmmdesk.formats.core.writer import ExportJob
from hmmdesk.formats.delimited import read as delimited
from hmmdesk.formats.detection import detect
from hmmdesk.formats.docx import read as docx
from hmmdesk.formats.elan import read as elan
from hmmdesk.formats.flextext import read as flextext
from hmmdesk.formats.inline import read as inline
from hmmdesk.formats.jsonl import read as jsonl
from hmmdesk.formats.plain_text import read as text
from hmmdesk.formats.tei import read as tei
from hmmdesk.formats.xlsx import read as xlsx
from hmmdesk.formats.xlsx import write as xlsx_writing
from hmmdesk.progress import Progress
from hmmdesk.translation import tr


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    extensions: tuple[str, ...]
    """With the dot. The first is the default."""
    read: Callable[[Reading], Found]
    patch: Callable[[Document, Tags, Progress], bytes] | None = None
    render: Callable[[ExportJob], bytes] | None = None
    running_text: bool = False
    """Whether the tokenising options apply."""
    packed: bool = False
    """Whether the file is a zip archive, to which no choice of encoding applies."""
    untaggable: Callable[[Document], Mask] | None = None
    """(words,): those on which the format has no place for a tag."""

    @property
    def exportable(self) -> bool:
        """Whether any document can be written as it."""
        return self.render is not None

    @property
    def in_place(self) -> bool:
        """Whether a document read from it can be written back into its own bytes."""
        return self.patch is not None


def _read_cells(reading: Reading) -> Found:
    """A table is found to hold sentences only while it is read as a table of words."""
    separator = reading.options.separator
    name = "csv" if (separator != "\t" if separator else detect(reading) == "csv") else "tsv"
    found = FORMATS[name].read(reading)
    return replace(found, format=found.format or name)


def _read_markup(reading: Reading) -> Found:
    if b"<interlinear-text" in reading.body[:60_000]:
        found = flextext.read(reading)
        return replace(found, format=found.format or "flextext")
    return markup.read(reading)


_ALL = (
    Format(
        "conllu",
        tr("CoNLL-U"),
        (".conllu", ".conllup", ".conll", ".conllx"),
        conllu.read,
        write.patch,
        write.render,
    ),
    Format(
        "columns", tr("Columns (word TAG)"), (".txt",), columns.read, columns.patch, columns.render
    ),
    Format(
        "inline",
        tr("Running text (word/TAG)"),
        (".txt", ".pos"),
        inline.read,
        inline.patch,
        inline.render,
    ),
    Format(
        "vertical",
        tr("Vertical"),
        (".vrt", ".vert"),
        vertical.read,
        vertical.patch,
        vertical.render,
    ),
    Format("csv", tr("CSV"), (".csv",), delimited.read_csv, delimited.patch, delimited.render_csv),
    Format(
        "tsv",
        tr("TSV"),
        (".tsv", ".tab"),
        delimited.read_tsv,
        delimited.patch,
        delimited.render_tsv,
    ),
    Format(
        "xlsx",
        tr("Excel workbook"),
        (".xlsx",),
        xlsx.read,
        xlsx_writing.patch,
        xlsx_writing.render,
        packed=True,
    ),
    Format("jsonl", tr("JSON lines"), (".jsonl", ".ndjson"), jsonl.read, jsonl.patch, jsonl.render),
    Format("json", tr("JSON array of sentences"), (".json",), jsonl.read, jsonl.patch),
    Format("tei", tr("TEI or BNC XML"), (".xml", ".tei"), tei.read, tei.patch),
    Format(
        "flextext",
        tr("FLEx interlinear text"),
        (".flextext",),
        flextext.read,
        flextext.patch,
        untaggable=flextext.punctuation,
    ),
    Format("elan", tr("ELAN"), (".eaf",), elan.read),
    Format("webanno", tr("WebAnno TSV 3"), (".tsv",), webanno.read),
    Format("text", tr("Plain text"), (".txt",), text.read, running_text=True),
    Format(
        "docx",
        tr("Word or OpenDocument text"),
        (".docx", ".odt"),
        docx.read,
        running_text=True,
        packed=True,
    ),
    Format(
        "markup",
        tr("Text in HTML or XML"),
        (".html", ".htm", ".xml"),
        _read_markup,
        running_text=True,
    ),
    Format(
        "cells",
        tr("Table with a sentence a row"),
        (".csv", ".tsv", ".xlsx"),
        _read_cells,
        running_text=True,
    ),
)

FORMATS: Mapping[str, Format] = {format.name: format for format in _ALL}


def untaggable_forms(document: Document) -> frozenset[str]:
    """The forms that its format can tag nowhere in it, such as FLEx's punctuation.

    They are forms and not places, so that a full stop which is split off a word is one too.
    """
    find = FORMATS[document.source.options.format or "text"].untaggable
    if find is None:
        return frozenset()
    mask, words = find(document), document.words
    return frozenset(compress(words, mask.tolist())).difference(compress(words, (~mask).tolist()))
