"""CSV and TSV, as spreadsheets and data frames write them."""

import re
from collections.abc import Callable
from itertools import islice

import numpy as np

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import (
    Tags,
    cell_splices,
    check_tag,
    replace_spans,
    source_text,
    splice,
)
from hmmdesk.formats.core.reader import Found, Reading
from hmmdesk.formats.core.spans import BATCH, Memo, clean_word, mapped
from hmmdesk.formats.core.writer import ExportJob, Sentence
from hmmdesk.formats.tables.cell_grid import CellGrid, split
from hmmdesk.formats.tables.headings import (
    DOCUMENT_COLUMN,
    HEADING,
    NEW_COLUMN,
    TITLE_ROWS,
    find_heading,
    name_key,
)
from hmmdesk.formats.tables.read import WordTable, read_table
from hmmdesk.progress import Progress, count_in_runs, unwatched

DELIMITERS = ",;|"

_FORMULA = re.compile(r"'*[=+@-].|'*[=@]$")
_OWN_HEADING = re.compile(
    rb'\s*"?sentence"?[,;\t]"?word"?[,;\t]"?tag"?(?:[,;\t]"?document"?)?[\r\n]'
)
_BRACKET = re.compile(r"-[A-Z]+-")
"""Penn's `-LRB-`, which ends in an operator and so is no formula."""
_AFFIX = re.compile(r"[+@-][\w.+-]+")
_HINT = re.compile(rb'"?sep=([,;|\t])"?[,;]*[\r\n]')
_RULE = re.compile(r"[|: ]*---[-|: ]*")
"""What Markdown puts under a table's heading."""
_LINES_IN_A_CELL = 20
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')


def quoted_cell(delimiter: str) -> bytes:
    """The pattern of a cell in quotation marks."""
    mark = re.escape(delimiter).encode()
    # A quotation mark that is a word may stand unquoted, and must not swallow the rows below.
    lone = rb'(?!%b[^"\r\n]*[\r\n])' % mark
    return rb'"(?<![^%b\r\n ]")%b(?:[^"]++|"")*+"(?= *(?:[%b\r\n]|\Z))' % (mark, lone, mark)


def grid_of(body: bytes, delimiter: str, progress: Progress = unwatched) -> CellGrid:
    plain = split(body, delimiter)
    if b'"' not in body:
        return plain
    matches = re.finditer(quoted_cell(delimiter), body)
    batches = [np.empty(0, np.int64)]
    while spans := [match.span() for match in islice(matches, BATCH // 2)]:
        progress(spans[-1][1] / len(body))
        batches.append(np.array(spans, np.int64).ravel())
    starts, ends = np.concatenate(batches).reshape(-1, 2).T
    first, last = (np.searchsorted(plain.starts, at, "right") - 1 for at in (starts, ends - 1))
    # Nor may a quoted passage, whose rows are all whole as they stand.
    odd = np.append(0, np.cumsum(~plain.blank & (plain.widths != _width(plain))))
    real = (odd[last + 1] > odd[first]) | ((first == last) & (delimiter != "\t"))
    if delimiter == "\t":
        real &= last - first < _LINES_IN_A_CELL
    return split(body, delimiter, (starts[real], ends[real])) if real.any() else plain


def _width(grid: CellGrid) -> int:
    return grid.usual_width(np.flatnonzero(~grid.blank))


def unquote(cell: str) -> str:
    return cell[1:-1].replace('""', '"') if cell[:1] == '"' and _QUOTED.fullmatch(cell) else cell


def quotes_cells(body: bytes) -> bool:
    """Whether a tab-separated file puts cells in quotation marks, as spreadsheets and R do."""
    head = body[:500_000].decode("utf-8", "replace")
    cells = re.findall(r'(?<![^\t\r\n])"(?:(?:[^"\t]|"")++"(?![^\t\r\n])|[^\t\r\n]*)', head)
    whole = [cell for cell in cells if len(cell) > 2 and _QUOTED.fullmatch(cell)]
    needed = any(re.search('[",;\n]', cell[1:-1]) for cell in whole)
    return len(whole) > 0.8 * len(cells) and (needed or len(whole) > head.count("\t") / 3)


def has_own_heading(body: bytes) -> bool:
    return _OWN_HEADING.match(body) is not None


def hinted_delimiter(body: bytes) -> str | None:
    """The delimiter named by Excel's first line `sep=;`."""
    hint = _HINT.match(body)
    return hint[1].decode() if hint else None


def _likeliest_delimiter(body: bytes) -> str:
    lines = body[:100_000].splitlines()
    return max(DELIMITERS, key=lambda mark: sum(mark.encode() in line for line in lines))


def quotes(body: bytes, delimiter: str) -> bool:
    return delimiter != "\t" or quotes_cells(body)


def cell_reader(body: bytes, delimiter: str, tags: bool = False) -> Callable[[str], str]:
    """Any table may have had its `tags` guarded, but only one that was written here its words."""
    plain = unquote if quotes(body, delimiter) else str
    if not (tags or has_own_heading(body)):
        return plain

    def unguard(cell: str) -> str:
        text = plain(cell)
        return text[1:] if text[:1] == "'" and _FORMULA.match(text) else text

    return unguard


def table_of(body: bytes, delimiter: str, progress: Progress = unwatched) -> WordTable:
    quoted = quotes(body, delimiter)
    grid = grid_of(body, delimiter, progress) if quoted else split(body, delimiter)
    ignored = np.zeros(len(grid), np.bool_)
    ignored[:1] = hinted_delimiter(body) is not None
    for row in np.flatnonzero(grid.starting_with(b"#")).tolist():
        cells = grid.row(row)
        ignored[row] = (cells[0].startswith("# ") and not any(cells[1:])) or " = " in cells[0]
    if delimiter == "|":
        for row in range(min(len(grid), TITLE_ROWS)):
            ignored[row] |= _RULE.fullmatch(grid.line(row)) is not None
    format = "tsv" if delimiter == "\t" else "csv"
    cell, tag = cell_reader(body, delimiter), cell_reader(body, delimiter, tags=True)
    return WordTable(format, grid, ignored, grid.blank, cell, spreadsheet=True, unquote_tag=tag)


def read_csv(reading: Reading) -> Found:
    body, asked = reading.body, reading.options.separator
    if not asked or len(asked) != 1 or asked not in DELIMITERS:
        asked = reading.separator or hinted_delimiter(body) or _likeliest_delimiter(body)
    return read_table(reading, table_of(body, asked, reading.stage(0, 0.3)))[0]


def read_tsv(reading: Reading) -> Found:
    return read_table(reading, table_of(reading.body, "\t", reading.stage(0, 0.3)))[0]


def guard(text: str) -> str:
    return "'" + text if _FORMULA.match(text) else text


def quote(text: str, delimiter: str) -> str:
    return '"' + text.replace('"', '""') + '"' if delimiter in text or '"' in text else text


def tag_guard(document: Document, body: bytes) -> Callable[[str], str]:
    """As `guard`, for tags that go into the document's own table."""
    if has_own_heading(body):
        return guard
    used = count_in_runs(document.tags)

    def guard_tag(tag: str) -> str:
        # Where the table has `+PL` already, other programs would count `'+PL` as a second tag.
        as_others = tag in used and _AFFIX.fullmatch(tag) and guard(tag).encode() not in body
        return tag if as_others or _BRACKET.fullmatch(tag) else guard(tag)

    return guard_tag


def patch(document: Document, tags: Tags, progress: Progress) -> bytes:
    text, options = source_text(document), document.source.options
    delimiter = options.separator or ","
    quoting = quotes(text.body, delimiter)
    guard_tag = tag_guard(document, text.body)

    def spell(tag: str | None) -> str:
        check_tag(document.name, tag)
        cell = guard_tag(tag or "")
        return quote(cell, delimiter) if quoting else cell

    starts, ends, texts = cell_splices(document, tags, spell)
    if quoting:
        was_quoted = np.frombuffer(text.body, np.uint8).take(starts, mode="clip") == ord('"')
        for index in np.flatnonzero(was_quoted & (ends > starts + 1)).tolist():
            texts[index] = texts[index] if texts[index][:1] == '"' else f'"{texts[index]}"'
    if options.column == NEW_COLUMN:
        above = grid_of(text.body[: document.source.extents[0, 0]], delimiter)
        rows = np.flatnonzero(~above.blank & ~above.starting_with(b"#"))
        if len(rows) and not any(NEW_COLUMN in above.line(row) for row in range(len(above))):
            end = above.ends[rows[-1]]
            starts, ends = np.append(end, starts), np.append(end, ends)
            texts.insert(0, delimiter + NEW_COLUMN)
    return splice(document, text, starts, ends, texts, progress)


def heading_of(export: ExportJob) -> tuple[str, ...]:
    return (*HEADING, DOCUMENT_COLUMN) if len(export.parts) > 1 else HEADING


def with_document_column(body: bytes, document: Document, width: int) -> bytes:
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


def _render(export: ExportJob, delimiter: str) -> bytes:
    cells = Memo[str | None, str](lambda text: quote(guard(text or ""), delimiter))
    heading = heading_of(export)

    def spell(sentence: Sentence) -> str:
        lead, end = f"{sentence.number}{delimiter}", "\r\n"
        if DOCUMENT_COLUMN in heading:
            end = delimiter + cells[clean_word(sentence.document.name)] + end
        pairs = zip(sentence.words, sentence.tags, strict=True)
        return "".join([f"{lead}{cells[word]}{delimiter}{cells[tag]}{end}" for word, tag in pairs])

    export.check_tags()
    # Without the BOM, Excel reads the file in the computer's legacy encoding.
    return f"\ufeff{delimiter.join(heading)}\r\n".encode() + export.join(spell)


def render_csv(export: ExportJob) -> bytes:
    return _render(export, ",")


def render_tsv(export: ExportJob) -> bytes:
    return _render(export, "\t")
