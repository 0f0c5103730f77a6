"""Writing a new workbook. Every cell is written as text, never as a formula."""

import re
import zipfile
from itertools import count

from hmmdesk.formats.core.archive import pack
from hmmdesk.formats.core.spans import Memo, clean_word
from hmmdesk.formats.core.writer import ExportJob
from hmmdesk.formats.core.xml import escape
from hmmdesk.formats.tables.headings import HEADING, heading_of
from hmmdesk.formats.xlsx.worksheet import MAX_ROWS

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


def render(export: ExportJob) -> bytes:
    export.check_tags()
    ends = Memo(cell_end)
    names = heading_of(export)
    letters = list(map(column_letters, range(len(names))))
    heading = "".join(f'<c r="{c}1"{ends[name]}' for c, name in zip(letters, names, strict=True))
    opening = f'<worksheet {_MAIN}><sheetData><row r="1">{heading}</row>'
    sheets: list[bytearray] = []
    row = MAX_ROWS
    for sentence in export.sentences():
        if row + len(sentence.words) > MAX_ROWS:
            sheets.append(bytearray(_DECLARATION + opening.encode()))
            row = 1
        number, places = str(sentence.number), map(str, count(row + 1))
        columns = list(sentence.layers)
        if len(export.parts) > 1:
            columns.append([clean_word(sentence.document.name)] * len(sentence.words))
        rests = [""] * len(sentence.words)
        for letter, values in zip(letters[len(HEADING) :], columns, strict=True):
            cells = zip(rests, count(row + 1), values)
            rests = [f'{rest}<c r="{letter}{at}" s="1"{ends[v or None]}' for rest, at, v in cells]
        rows = [
            f'<row r="{at}"><c r="A{at}"><v>{number}</v></c>'
            f'<c r="B{at}" s="1"{ends[word]}<c r="C{at}" s="1"{ends[tag]}{rest}</row>'
            for at, word, tag, rest in zip(
                places, sentence.words, sentence.tags, rests, strict=False
            )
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
