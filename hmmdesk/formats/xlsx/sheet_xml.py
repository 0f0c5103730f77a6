"""Finding, changing and moving the rows in a worksheet's XML."""

import re
from bisect import bisect_left
from collections.abc import Callable

import numpy as np

from hmmdesk.formats.core.rewriting.replacement import Obstacle
from hmmdesk.formats.core.spans import Offsets, bytes_at, positions
from hmmdesk.formats.xlsx.patch import CELL, FORMULA, REFERENCE, ROW, STYLE
from hmmdesk.formats.xlsx.worksheet import column_index, pieces_of
from hmmdesk.formats.xlsx.write import cell_end, column_letters
from hmmdesk.translation import tr

_ROW_START = re.compile(rb"<(?:\w+:)?row[\s>/][^>]*|</(?:\w+:)?sheetData>")
_ROW_NUMBER = re.compile(rb"""( r=["'][A-Z]*)([0-9]+)(?=["'][^<>]*(?:>|\Z))""")
_RANGES = re.compile(rb"""(?:\s(?:sq)?ref=["']|<\w+:sqref>)[^"'<]*""")
_RANGE_ROW = re.compile(rb"(?<=[A-Z])[0-9]+")
_TIED_TO_ROWS = {
    tr("formulas"): rb"""<(?:\w+:)?(?:f|formula\d?)[\s>](?!"|&quot;|<)""",
    tr("links"): rb"<(?:\w+:)?hyperlink\s",
    tr("comments or pictures"): rb"<(?:\w+:)?(?:drawing|legacyDrawing)\s",
    tr("a formatted table"): rb"<(?:\w+:)?tablePart\s",
}
_FORMULA_START = re.compile(rb"f(?<=[<:]f)[ >/]")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell ref=["']\w+:[A-Z]+([0-9]+)""")


def row_offset(xml: bytes, number: int) -> int:
    """Of the first row with that number or a higher one, else of the end of the rows."""

    def reached(offset: int) -> bool:
        tag = _ROW_START.search(xml, offset)
        if tag is None or tag[0].startswith(b"</"):
            return True
        stated = _ROW_NUMBER.search(tag[0])
        if stated is None:
            raise Obstacle(
                tr("The workbook does not number its rows. Only tags can be changed in it.")
            )
        return int(stated[2]) >= number

    tag = _ROW_START.search(xml, bisect_left(range(len(xml)), True, key=reached))
    return tag.start() if tag else len(xml)


def rows_in(xml: bytes) -> dict[int, re.Match[bytes]]:
    numbered = ((_ROW_NUMBER.search(row[2] or b""), row) for row in ROW.finditer(xml))
    return {int(number[2]): row for number, row in numbered if number}


def has_formulas(xml: bytes) -> bool:
    return any(map(_FORMULA_START.search, pieces_of(xml, 0, len(xml))))


def what_ties_rows(xml: bytes, end_of_rows: int, first_word_row: int) -> str | None:
    """What in the sheet would no longer fit if rows were added or removed."""
    rest = xml[end_of_rows:]
    if any(int(row) >= first_word_row for row in _MERGED.findall(rest)):
        return tr("merged cells")
    found = (name for name, pattern in _TIED_TO_ROWS.items() if re.search(pattern, rest))
    return next(found, tr("formulas") if has_formulas(xml) else None)


def changed_row(row: re.Match[bytes], number: int, changes: dict[int, str]) -> bytes:
    """The row under that number, with new texts in some columns."""
    prefix = (row[1] or b"").decode()
    cells: dict[int, bytes] = {}
    column = -1
    for cell in CELL.finditer(row[3] or b""):
        reference = REFERENCE.search(cell[1] or b"")
        column = column_index(reference[1].decode()) if reference else column + 1
        cells[column] = cell[0]
    for column, text in changes.items():
        old = cells.get(column, b">")
        if FORMULA.search(old):
            raise Obstacle(
                tr(
                    "A cell to be changed in column {column} is a formula.",
                    column=column_letters(column),
                )
            )
        opening = old[: old.index(b">")]
        style = kept[0].decode() if (kept := STYLE.search(opening)) else ""
        was_number = b"v>" in old and not re.search(rb"""\st=["'](?!n)""", opening)
        end = cell_end(text or None, prefix)
        if was_number and re.fullmatch("0|[1-9][0-9]{0,8}", text):
            end = f"><{prefix}v>{text}</{prefix}v></{prefix}c>"
        cells[column] = f'<{prefix}c r="{column_letters(column)}0"{style}{end}'.encode()
    tags = [row.string[row.start() : row.start(3)], *(cells[at] for at in sorted(cells))]
    digits = b"%d" % number
    numbered = (_ROW_NUMBER.sub(lambda found: found[1] + digits, tag, count=1) for tag in tags)
    return b"".join(numbered) + row.string[row.end(3) : row.end()]


def moved_rows(xml: bytes, shift: int) -> bytes:
    if not shift:
        return xml
    if usual := _overwritten(xml, shift):
        return usual
    parts = _ROW_NUMBER.split(xml)
    numbers = {number: b"%d" % (int(number) + shift) for number in set(parts[2::3])}
    parts[2::3] = map(numbers.__getitem__, parts[2::3])
    return b"".join(parts)


def _overwritten(xml: bytes, shift: int) -> bytes | None:
    """Several times faster, where each reference comes first in its tag and keeps its length."""
    buffer = np.frombuffer(bytearray(xml), np.uint8)
    tags = positions(xml, b"<")
    places = []
    for opening in (b"<c", b"<row"):
        found = tags
        for offset, byte in enumerate(opening + b' r="'):
            found = found[bytes_at(xml, found + offset) == byte]
        places.append(found + len(opening) + len(b' r="'))
    starts = np.concatenate(places)
    if not 0 < len(starts) == xml.count(b" r="):
        return None
    for _ in "XFD":
        starts += bytes_at(xml, starts) >= ord("A")
    size = xml.index(b'"', starts[0]) - starts[0]
    columns = starts[:, None] + np.arange(size)
    digits = bytes_at(xml, columns).astype(np.int64) - ord("0")
    powers = 10 ** np.arange(size)[::-1]
    numbers = digits @ powers + shift
    whole = ((digits >= 0) & (digits <= 9)).all() and (
        bytes_at(xml, starts + size) == ord('"')
    ).all()
    if not (size and whole and powers[0] <= numbers.min() and numbers.max() < 10 * powers[0]):
        return None
    buffer[columns] = numbers[:, None] // powers % 10 + ord("0")
    return buffer.tobytes()


def moved_ranges(xml: bytes, move: Callable[[Offsets], Offsets]) -> bytes:
    """For what stands around the rows: the sheet's size, its filter, its lists of choices."""

    def row(number: re.Match[bytes]) -> bytes:
        return b"%d" % move(np.array([int(number[0])]))[0]

    return _RANGES.sub(lambda ranges: _RANGE_ROW.sub(row, ranges[0]), xml)
