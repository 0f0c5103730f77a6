"""Writing CSV and TSV: tags into a table's own cells, a new table, or several as one."""

import codecs

import numpy as np

from hmmdesk.formats.core.document import Document, TaggedDocument
from hmmdesk.formats.core.layers import name_key
from hmmdesk.formats.core.patching import (
    Tags,
    replace_spans,
    source_text,
    splice,
)
from hmmdesk.formats.core.spans import LINE_END, Memo, clean_word, mapped
from hmmdesk.formats.core.writer import ExportJob, Sentence, word_changed_by
from hmmdesk.formats.delimited.read import table_of
from hmmdesk.formats.delimited.text_edits import TsvDialect
from hmmdesk.formats.tables.formula_guard import first_formula_tag, guard, tag_guard
from hmmdesk.formats.tables.headings import (
    DOCUMENT_COLUMN,
    NEW_COLUMN,
    find_heading,
    heading_of,
)
from hmmdesk.formats.tables.patch import Spell, table_splices
from hmmdesk.formats.tables.quoting import grid_of, quote, quotes
from hmmdesk.formats.tables.values import TableValues
from hmmdesk.progress import Progress, count_in_runs, unwatched
from hmmdesk.translation import tr

_GUARDED_VALUES = tr(
    "Some values get an apostrophe in front, so that a spreadsheet does not take them for "
    "formulas. hmmdesk removes it when it reads the file."
)
_GUARDED_TAGS = tr(
    "Some tags get an apostrophe in front, so that a spreadsheet does not take them for formulas. "
    "hmmdesk removes it when it reads the file."
)


def patch(part: TaggedDocument, progress: Progress) -> bytes:
    document, values = part.document, TableValues(TsvDialect, part.document)
    text, options = values.text, document.source.options
    delimiter = options.separator or ","
    quoting = quotes(text.body, delimiter)

    def spelling(old: Tags) -> Spell:
        guarded = tag_guard(old, text.body)
        if quoting:
            return lambda value: quote(guarded(value or ""), delimiter)
        return lambda value: guarded(value or "")

    starts, ends, texts = table_splices(values, part, spelling)
    if quoting:
        was_quoted = np.frombuffer(text.body, np.uint8).take(starts, mode="clip") == ord('"')
        for index in np.flatnonzero(was_quoted & (ends > starts + 1)).tolist():
            texts[index] = texts[index] if texts[index][:1] == '"' else f'"{texts[index]}"'
    headed = len(starts) and starts[0] < document.source.extents[0, 0]
    if options.column == NEW_COLUMN and not headed and list(part.tags) != document.tags:
        above = grid_of(text.body[: document.source.extents[0, 0]], delimiter)
        rows = np.flatnonzero(~above.blank & ~above.starting_with(b"#"))
        if len(rows) and not any(NEW_COLUMN in above.line(row) for row in range(len(above))):
            end = above.ends[rows[-1]]
            starts, ends = np.append(end, starts), np.append(end, ends)
            texts.insert(0, delimiter + NEW_COLUMN)
    return splice(document, text, starts, ends, texts, progress)


def _render(export: ExportJob, delimiter: str) -> bytes:
    cells = Memo[str | None, str](lambda text: quote(guard(text or ""), delimiter))
    heading = map(cells.__getitem__, heading_of(export))

    def spell(sentence: Sentence) -> str:
        lead, end = f"{sentence.number}{delimiter}", "\r\n"
        if len(export.parts) > 1:
            end = delimiter + cells[clean_word(sentence.document.name)] + end
        rests = sentence.further_cells(lambda value: delimiter + cells[value])
        rows = zip(sentence.words, sentence.tags, rests, strict=True)
        return "".join([f"{lead}{cells[w]}{delimiter}{cells[t]}{rest}{end}" for w, t, rest in rows])

    export.check_tags()
    # Without the BOM, Excel reads the file in the computer's legacy encoding.
    return f"\ufeff{delimiter.join(heading)}\r\n".encode() + export.join(spell)


def render_csv(export: ExportJob) -> bytes:
    return _render(export, ",")


def render_tsv(export: ExportJob) -> bytes:
    return _render(export, "\t")


def heading(document: Document) -> tuple[str, ...]:
    above = source_text(document).body[: document.source.extents[0, 0]]
    table = table_of(above, document.source.options.separator or ",")
    rows = (
        np.flatnonzero(~(table.grid.blank | table.ignored))[-1:].tolist() if above.strip() else []
    )
    return tuple(name_key(cell) for row in rows for cell in table.row(row))


def concatenate_csv(documents: list[Document], bodies: list[bytes]) -> bytes:
    return codecs.BOM_UTF8 + concatenate_tsv(documents, bodies)


def concatenate_tsv(documents: list[Document], bodies: list[bytes]) -> bytes:
    return b"".join(body + b"\n" for body in _as_one_table(documents, bodies))


def _as_one_table(documents: list[Document], bodies: list[bytes]) -> list[bytes]:
    """Each row names its document, and only the first document keeps its heading."""
    delimiter = documents[0].source.options.separator or ","
    width = max(int(table_of(body, delimiter).grid.widths.max()) for body in bodies)
    tables: list[bytes] = []
    for document, body in zip(documents, bodies, strict=True):
        heading = source_text(document).body[: document.source.extents[0, 0]]
        above = len(LINE_END.findall(heading)) if tables else 0
        tables.append(_with_document_column(body, document, width).split(b"\n", above)[-1])
    return tables


def _with_document_column(body: bytes, document: Document, width: int) -> bytes:
    """The rows of a document's table, each filled up to `width` and followed by its name."""
    delimiter = document.source.options.separator or ","
    table = table_of(body, delimiter)
    grid = table.grid
    rows = np.flatnonzero(~(grid.blank | table.ignored))
    top = [table.row(row) for row in rows[:80].tolist()]
    heading = find_heading(top, spreadsheet=True)
    if heading is not None and DOCUMENT_COLUMN in map(name_key, top[heading]):
        return body
    rows = rows[heading or 0 :]
    name = guard(clean_word(document.name))
    name = quote(name, delimiter) if quotes(body, delimiter) else name
    cells = Memo[int, bytes](lambda own: (delimiter * (width - own + 1) + name).encode())
    news = mapped(cells.__getitem__, grid.widths[rows].tolist())
    if heading is not None:
        news[0] = (delimiter * (width - len(top[heading]) + 1) + DOCUMENT_COLUMN).encode()
    return replace_spans(body, grid.ends[rows], grid.ends[rows], news, unwatched)


def losses_in_new_file(part: TaggedDocument) -> list[str]:
    if word := word_changed_by(guard, part.document):
        return [
            tr(
                "Words such as '{word}' get an apostrophe in front, so that a spreadsheet "
                "does not take them for formulas. hmmdesk removes it when it reads the file.",
                word=word,
            )
        ]
    if any(tag and guard(tag) != tag for tag in count_in_runs(part.tags)):
        return [_GUARDED_TAGS]
    values = count_in_runs(*part.layers.values())
    return [_GUARDED_VALUES] if any(value and guard(value) != value for value in values) else []


def losses_in_place(part: TaggedDocument) -> list[str]:
    if first_formula_tag(part.document, part.tags):
        return [_GUARDED_TAGS]
    guarded = TableValues(TsvDialect, part.document).first_formula(part.layers)
    return [_GUARDED_VALUES] if guarded else []
