"""Writing workbooks: tag cells into an existing one, or a new one.

Loading and saving with openpyxl would drop the charts, pictures and rich text of a person's
workbook, so only the cells are replaced. Every cell is written as text, never as a formula.
"""

import re
import zipfile
from itertools import count

import numpy as np

from hmmdesk.formats.core.archive import Archive, pack
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import Tags, Unwritable, checked_changes, refusal
from hmmdesk.formats.core.spans import BATCH, Memo, clean_word
from hmmdesk.formats.core.writer import ExportJob
from hmmdesk.formats.core.xml import escape
from hmmdesk.formats.tables.headings import DOCUMENT_COLUMN, NEW_COLUMN, heading_of
from hmmdesk.formats.xlsx.workbook import Workbook
from hmmdesk.formats.xlsx.worksheet import MAX_ROWS, column_index, pieces_of
from hmmdesk.progress import Progress, step
from hmmdesk.translation import tr

ROW = re.compile(
    rb"<(\w+:)?row(\s[^>]*?)?(?:/>|>((?:[^<]++|<(?!/(?:\w+:)?row>))*+)</(?:\w+:)?row>)", re.DOTALL
)
CELL = re.compile(rb"<(?:\w+:)?c(\s[^>]*?)?(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
REFERENCE = re.compile(rb"""\sr\s*=\s*["'](\w+)""")
STYLE = re.compile(rb"""\ss\s*=\s*["']\d+["']""")
FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/][^>]*")
_DIMENSION = re.compile(rb"""(<(?:\w+:)?dimension ref=["']\w+:)([A-Z]+)""")
_MERGED = re.compile(
    rb"""mergeCell\s[^>]*?ref\s*=\s*["'](([A-Z]+)([0-9]{1,7}):([A-Z]+)([0-9]{1,7}))"""
)
_NOT_XML = re.compile("_(?=x[0-9A-Fa-f]{4}_)|[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")

_DECLARATION = b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats-officedocument.spreadsheetml"
# Style 1 is the Text format, so that a cell stays text when it is edited.
_STYLES = (
    f'<styleSheet {_MAIN}><fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>'
    '<cellXfs count="2"><xf xfId="0"/><xf numFmtId="49" xfId="0" applyNumberFormat="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)


def cell_end(text: str | None, prefix: str = "") -> str:
    """A text cell from after its reference and style."""
    if text is None:
        return "/>"
    coded = escape(_NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text))
    return f' t="inlineStr"><{prefix}is><{prefix}t>{coded}</{prefix}t></{prefix}is></{prefix}c>'


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def patch(document: Document, tags: Tags, progress: Progress) -> bytes:
    book = Workbook(Archive(document.name, document.source.data))
    changed = checked_changes(document, tags)
    sheets, rows, columns, headings = document.source.locators[changed].T
    wanted: dict[tuple[int, int], dict[int, str | None]] = {}
    for sheet in np.unique(sheets).tolist():
        own = np.flatnonzero(sheets == sheet)
        cells = wanted[sheet, int(columns[own[0]])] = {int(headings[own[0]]): NEW_COLUMN}
        for batch in np.split(own, range(BATCH, len(own), BATCH)):
            news = map(tags.__getitem__, changed[batch].tolist())
            cells.update(zip(rows[batch].tolist(), news, strict=True))
    parts: dict[str, bytes | bytearray | None] = {}
    lost_formula = False
    for index, ((sheet, column), cells) in enumerate(wanted.items()):
        title, path, _ = book.parts[sheet]
        share = step(progress, index, len(wanted))
        patcher = _SheetPatcher(document.name, title, column, cells, share)
        parts[path] = patcher.apply(book.archive.xml(path))
        lost_formula |= patcher.lost_formula
    if lost_formula and (chain := book.part("calcChain")):
        # Excel calls a workbook damaged if this list names a cell without a formula.
        parts[chain] = None
        for path in book.archive.parts:
            if path == "[Content_Types].xml" or path.endswith("workbook.xml.rels"):
                parts[path] = re.sub(rb"<[^<>]*calcChain[^<>]*/>", b"", book.archive.xml(path))
    return book.archive.with_parts(parts, progress)


def _usual_patterns(column: int) -> tuple[re.Pattern[bytes], re.Pattern[bytes]]:
    """A cell of that column, and the end of a row that stops short of it. Each gives the row."""
    own = column_letters(column).encode()
    before = "|".join(map(column_letters, range(column))).encode() or b"(?!)"
    rest = rb"[^<>/]*+(?:/>|>[^<]*+(?:<(?!/c>)[^<]*+)*+</c>)"
    return (
        re.compile(rb'(<c r="%b([0-9]+)"( s="[0-9]+"|(?![^<>]* s=))%b)' % (own, rest)),
        re.compile(rb'(<c r="(?:%b)([0-9]+)"()%b)(?=</row>)' % (before, rest)),
    )


class _SheetPatcher:
    """Sets cells of one column in a sheet's XML, which has been read as well-formed."""

    def __init__(
        self, name: str, sheet: str, column: int, cells: dict[int, str | None], progress: Progress
    ) -> None:
        self._sheet = sheet
        self._name, self._column, self._cells, self._progress = name, column, cells, progress
        self._letters = column_letters(column)
        self._columns = Memo[bytes, int](lambda letters: column_index(letters.decode()))
        self._ends = Memo[tuple[str | None, str], str](lambda key: cell_end(*key))
        self._usual_ends = Memo[str | None, bytes](lambda tag: cell_end(tag).encode())
        self._cell, self._short_row = _usual_patterns(column)
        self._number = 0
        self.lost_formula = False

    def apply(self, xml: bytes) -> bytearray:
        def widen(size: re.Match[bytes]) -> bytes:
            return size[1] + column_letters(max(self._column, self._columns[size[2]])).encode()

        self._check_merged(xml)
        first = ROW.search(xml)
        start = first.start() if first else len(xml)
        patched = bytearray(_DIMENSION.sub(widen, xml[:start]))
        for piece in pieces_of(xml, start, len(xml)):
            self._progress(start / len(xml))
            start += len(piece)
            patched += self._usual_rows(piece) or ROW.sub(self._row, piece)
        return patched

    def _usual_rows(self, piece: bytes) -> bytes | None:
        """The patched rows, if all are as spreadsheet programs write them, and have no formula.

        Without this path, a sheet of a million words takes three to five times as long to export.
        """
        present = b'<c r="%b' % self._letters.encode() in piece
        parts = (self._cell if present else self._short_row).split(piece)
        filled = piece.count(b"</c></row>") + piece.count(b"/></row>")
        if not 0 < len(parts) // 4 == filled or b"<f" in piece:
            return None
        numbers = list(map(int, parts[2::4]))
        cells, ends = self._cells, self._usual_ends
        new = b'<c r="%b%%d"%%b%%b' % self._letters.encode()
        parts[1::4] = [
            (b"" if present else old) + new % (row, style, ends[cells[row]])
            if row in cells
            else old
            for row, old, style in zip(numbers, parts[1::4], parts[3::4], strict=True)
        ]
        parts[2::4] = parts[3::4] = [b""] * len(numbers)
        self._number = numbers[-1]
        return b"".join(parts)

    def _row(self, row: re.Match[bytes]) -> bytes:
        reference = REFERENCE.search(row[2] or b"")
        stated = int(reference[1]) if reference and reference[1].isdigit() else 0
        self._number = max(stated, self._number + 1)
        if self._number not in self._cells or not row[3]:
            return row[0]
        xml, column = row.string, -1
        start = end = row.start(3)
        style = ""
        for cell in CELL.finditer(xml, *row.span(3)):
            reference = REFERENCE.search(cell[1] or b"")
            column = self._columns[reference[1].rstrip(b"0123456789")] if reference else column + 1
            if column > self._column:
                break
            start = end = cell.end()
            if column == self._column:
                start = cell.start()
                style = kept[0].decode() if (kept := STYLE.search(cell[1] or b"")) else ""
                self._check_formula(cell[2] or b"")
                break
        prefix = (row[1] or b"").decode()
        opening = f'<{prefix}c r="{self._letters}{self._number}"{style}'
        new = opening + self._ends[self._cells[self._number], prefix]
        return xml[row.start() : start] + new.encode() + xml[end : row.end()]

    def _check_merged(self, xml: bytes) -> None:
        """Merged cells show one value, so a tag there is hidden or seems to be other words' too."""
        for merged in _MERGED.finditer(xml, max(0, xml.rfind(b"sheetData>"))):
            if not self._columns[merged[2]] <= self._column <= self._columns[merged[4]]:
                continue
            for row in range(int(merged[3]), min(int(merged[5]), MAX_ROWS) + 1):
                if tag := self._cells.get(row):
                    reason = tr(
                        "cell {cell} of the sheet '{sheet}' is one of the merged cells {cells}",
                        cell=f"{self._letters}{row}",
                        sheet=self._sheet,
                        cells=merged[1].decode(),
                    )
                    raise refusal(self._name, tag, reason)

    def _check_formula(self, content: bytes) -> None:
        formula = FORMULA.search(content)
        self.lost_formula |= formula is not None
        if formula and b"ref=" in formula[0]:
            raise Unwritable(
                self._name,
                tr(
                    "cell {cell} holds a formula that other cells share, so its tag cannot be "
                    "changed",
                    cell=f"{self._letters}{self._number}",
                ),
            )


def render(export: ExportJob) -> bytes:
    export.check_tags()
    ends = Memo(cell_end)
    names = heading_of(export)
    heading = "".join(f'<c r="{c}1"{ends[name]}' for c, name in zip("ABCD", names, strict=False))
    opening = f'<worksheet {_MAIN}><sheetData><row r="1">{heading}</row>'
    sheets: list[bytearray] = []
    row = MAX_ROWS
    for sentence in export.sentences():
        if row + len(sentence.words) > MAX_ROWS:
            sheets.append(bytearray(_DECLARATION + opening.encode()))
            row = 1
        number, places = str(sentence.number), map(str, count(row + 1))
        name = ends[clean_word(sentence.document.name)] if DOCUMENT_COLUMN in names else ""
        rows = [
            f'<row r="{at}"><c r="A{at}"><v>{number}</v></c>'
            f'<c r="B{at}" s="1"{ends[word]}<c r="C{at}" s="1"{ends[tag]}'
            + (f'<c r="D{at}" s="1"{name}</row>' if name else "</row>")
            for at, word, tag in zip(places, sentence.words, sentence.tags, strict=False)
        ]
        sheets[-1] += "".join(rows).encode()
        row += len(rows)
    parts: dict[str, bytes | bytearray] = {
        name: _DECLARATION + text.encode() for name, text in _frame(len(sheets)).items()
    }
    for index, sheet in enumerate(sheets, 1):
        sheet.extend(b"</sheetData></worksheet>")
        parts[f"xl/worksheets/sheet{index}.xml"] = sheet
    entries = ((zipfile.ZipInfo(name), data) for name, data in parts.items())
    return pack(entries, export.progress)


def _frame(sheet_count: int) -> dict[str, str]:
    """The parts of a workbook other than its sheets."""

    def links(targets: list[tuple[str, str]]) -> str:
        listed = "".join(
            f'<Relationship Id="rId{number}" Type="{_LINKS}/{kind}" Target="{target}"/>'
            for number, (kind, target) in enumerate(targets, 1)
        )
        return (
            f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'
        )

    numbers = range(1, sheet_count + 1)
    inner = [
        *(("worksheet", f"worksheets/sheet{n}.xml") for n in numbers),
        ("styles", "styles.xml"),
    ]
    types = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{_TYPES}.{kind}+xml"/>'
        for kind, path in [("sheet.main", "workbook.xml"), *inner]
    )
    sheets = "".join(f'<sheet name="Words {n}" sheetId="{n}" r:id="rId{n}"/>' for n in numbers)
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>',
        "_rels/.rels": links([("officeDocument", "xl/workbook.xml")]),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_LINKS}">'
        f"<sheets>{sheets}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": links(inner),
        "xl/styles.xml": _STYLES,
    }
