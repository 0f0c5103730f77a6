"""Writing workbooks: tag cells into an existing one, or a new one.

Loading and saving with openpyxl would drop the charts, pictures and rich text of a person's
workbook, so only the cells are replaced. Every cell is written as text, never as a formula.
"""

import re
import zipfile
from collections import defaultdict

from hmmdesk.errors import FileError
from hmmdesk.formats.archive import Archive, pack
from hmmdesk.formats.document import Document
from hmmdesk.formats.patching import Tags, changed_words, check_tag
from hmmdesk.formats.rendering import Export
from hmmdesk.formats.spans import Memo
from hmmdesk.formats.tables.delimited import HEADING
from hmmdesk.formats.tables.headings import NEW_COLUMN
from hmmdesk.formats.tables.workbook import MAX_ROWS, Workbook, column_index
from hmmdesk.formats.xml.markup import escape
from hmmdesk.progress import Progress, step

_ROW = re.compile(
    rb"<(\w+:)?row(\s[^>]*?)?(?:/>|>((?:[^<]++|<(?!/(?:\w+:)?row>))*+)</(?:\w+:)?row>)", re.DOTALL
)
_CELL = re.compile(rb"<(?:\w+:)?c(\s[^>]*?)?(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
_REFERENCE = re.compile(rb"""\sr\s*=\s*["'](\w+)""")
_STYLE = re.compile(rb"""\ss\s*=\s*["']\d+["']""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/][^>]*")
_DIMENSION = re.compile(rb"""(<(?:\w+:)?dimension ref=["']\w+:)([A-Z]+)""")
_NOT_XML = re.compile("_(?=x[0-9A-Fa-f]{4}_)|[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")

_PIECE = 1 << 20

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


def _cell_end(text: str | None, prefix: str = "") -> str:
    """A text cell from after its reference and style."""
    if text is None:
        return "/>"
    coded = escape(_NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text))
    return f' t="inlineStr"><{prefix}is><{prefix}t>{coded}</{prefix}t></{prefix}is></{prefix}c>'


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def patch(document: Document, tags: Tags, progress: Progress) -> bytes:
    book = Workbook(Archive(document.name, document.source.data))
    changed = changed_words(document, tags)
    for tag in dict.fromkeys(map(tags.__getitem__, changed.tolist())):
        check_tag(document.name, tag)
    wanted: dict[tuple[int, int], dict[int, str | None]] = defaultdict(dict)
    places = zip(changed.tolist(), *document.source.locators[changed].T.tolist(), strict=True)
    for index, sheet, row, column, heading in places:
        wanted[sheet, column][row] = tags[index]
        if heading:
            wanted[sheet, column][heading] = NEW_COLUMN
    parts: dict[str, bytes | None] = {}
    lost_formula = False
    for index, ((sheet, column), cells) in enumerate(wanted.items()):
        path = book.parts[sheet][1]
        patcher = _SheetPatcher(document.name, column, cells, step(progress, index, len(wanted)))
        parts[path] = patcher.apply(book.archive.xml(path))
        lost_formula |= patcher.lost_formula
    if lost_formula and (chain := book.part("calcChain")):
        # Excel calls a workbook damaged if this list names a cell without a formula.
        parts[chain] = None
        for path in book.archive.parts:
            if path == "[Content_Types].xml" or path.endswith("workbook.xml.rels"):
                parts[path] = re.sub(rb"<[^<>]*calcChain[^<>]*/>", b"", book.archive.xml(path))
    return book.archive.with_parts(parts, progress)


class _SheetPatcher:
    """Sets cells of one column in a sheet's XML, which has been read as well-formed."""

    def __init__(self, name: str, column: int, cells: dict[int, str | None], progress: Progress):
        self._name, self._column, self._cells, self._progress = name, column, cells, progress
        self._letters = _letters(column)
        self._columns = Memo[bytes, int](lambda letters: column_index(letters.decode()))
        self._ends = Memo[tuple[str | None, str], str](lambda key: _cell_end(*key))
        self._number = 0
        self.lost_formula = False

    def apply(self, xml: bytes) -> bytes:
        def widen(size: re.Match[bytes]) -> bytes:
            return size[1] + _letters(max(self._column, self._columns[size[2]])).encode()

        pieces = []
        patched = bytearray()
        kept_from = 0
        for row in _ROW.finditer(xml):
            before = xml[kept_from : row.start()]
            patched += before if kept_from else _DIMENSION.sub(widen, before)
            patched += self._row(row)
            kept_from = row.end()
            if len(patched) > _PIECE:
                pieces.append(bytes(patched))
                patched.clear()
        return b"".join([*pieces, bytes(patched), xml[kept_from:]])

    def _row(self, row: re.Match[bytes]) -> bytes:
        reference = _REFERENCE.search(row[2] or b"")
        stated = int(reference[1]) if reference and reference[1].isdigit() else 0
        self._number = max(stated, self._number + 1)
        if self._number % 2000 == 0:
            self._progress(row.start() / len(row.string))
        if self._number not in self._cells or not row[3]:
            return row[0]
        xml, column = row.string, -1
        start = end = row.start(3)
        style = ""
        for cell in _CELL.finditer(xml, *row.span(3)):
            reference = _REFERENCE.search(cell[1] or b"")
            column = self._columns[reference[1].rstrip(b"0123456789")] if reference else column + 1
            if column > self._column:
                break
            start = end = cell.end()
            if column == self._column:
                start = cell.start()
                style = kept[0].decode() if (kept := _STYLE.search(cell[1] or b"")) else ""
                self._check_formula(cell[2] or b"")
                break
        prefix = (row[1] or b"").decode()
        opening = f'<{prefix}c r="{self._letters}{self._number}"{style}'
        new = opening + self._ends[self._cells[self._number], prefix]
        return xml[row.start() : start] + new.encode() + xml[end : row.end()]

    def _check_formula(self, content: bytes) -> None:
        formula = _FORMULA.search(content)
        self.lost_formula |= formula is not None
        if formula and b"ref=" in formula[0]:
            raise FileError(
                self._name,
                f"cell {self._letters}{self._number} holds a formula that other cells share, "
                "so its tag cannot be changed. Export to another format.",
            )


def render(export: Export) -> bytes:
    export.check_tags()
    ends = Memo(_cell_end)
    heading = "".join(f'<c r="{c}1"{ends[name]}' for c, name in zip("ABC", HEADING, strict=True))
    sheets: list[list[bytes]] = []
    row = MAX_ROWS
    for sentence in export.sentences():
        if row + len(sentence.words) > MAX_ROWS:
            sheets.append([f'<row r="1">{heading}</row>'.encode()])
            row = 1
        pairs = enumerate(zip(sentence.words, sentence.tags, strict=True), row + 1)
        rows = [
            f'<row r="{at}"><c r="A{at}"><v>{sentence.number}</v></c>'
            f'<c r="B{at}" s="1"{ends[word]}<c r="C{at}" s="1"{ends[tag]}</row>'
            for at, (word, tag) in pairs
        ]
        sheets[-1].append("".join(rows).encode())
        row += len(rows)
    parts = {name: text.encode() for name, text in _frame(len(sheets)).items()}
    for number, sheet in enumerate(sheets, 1):
        opening = f"<worksheet {_MAIN}><sheetData>".encode()
        parts[f"xl/worksheets/sheet{number}.xml"] = b"".join(
            [opening, *sheet, b"</sheetData></worksheet>"]
        )
    declaration = b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    entries = ((zipfile.ZipInfo(name), declaration + data) for name, data in parts.items())
    return pack(entries, export.progress)


def _frame(count: int) -> dict[str, str]:
    """The parts of a workbook other than its sheets."""

    def links(targets: list[tuple[str, str]]) -> str:
        listed = "".join(
            f'<Relationship Id="rId{number}" Type="{_LINKS}/{kind}" Target="{target}"/>'
            for number, (kind, target) in enumerate(targets, 1)
        )
        return (
            f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'
        )

    numbers = range(1, count + 1)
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
