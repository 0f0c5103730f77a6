"""From the XML of a worksheet to its rows as text."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats.core.spans import Memo
from hmmdesk.formats.core.xml import walk
from hmmdesk.limits import MAX_COLUMNS
from hmmdesk.progress import Progress, unwatched

MAX_ROWS = 1_048_576
_CODED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_FLAT = dict.fromkeys(b"\t\r\n", " ") | dict.fromkeys(range(0xD800, 0xE000), "\ufffd")
_PIECE = 1 << 19
_CELL_START = re.compile(rb'<(?:/row><row r="[0-9]+"[^<>/]*><)?c r="([A-Z]{1,3})([0-9]{1,7})"')
_EMPTY_ROWS = re.compile(rb"(?:</row>)?(?:<row [^<>]*(?:/>|></row>))*(?:<row [^<>/]*>)?")
_NUMBER = re.compile(rb'(?: s="([0-9]+)")?(?: t="n")?><v>([0-9]+)</v></c>')


@dataclass(frozen=True)
class Values:
    """What a workbook knows about the values in its sheets."""

    file: str
    strings: list[str]
    number: Callable[[str, str], tuple[str, bool]]
    """From a value and a style, a number as it is shown, and whether that is as a date."""


def column_index(reference: str) -> int:
    """From 0, for `C7` or `C`."""
    index = 0
    for letter in reference.rstrip("0123456789")[:3].upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return max(0, index - 1)


def decoded_text(text: str) -> str:
    if "_x" in text:
        text = _CODED.sub(lambda code: chr(int(code[1], 16)), text)
    return text if text.isprintable() else text.translate(_FLAT)


@dataclass
class Sheet:
    name: str
    index: int
    lines: list[str] = field(default_factory=list)
    """A row a line, with tabs between the cells."""
    dates: list[tuple[int, int]] = field(default_factory=list)
    """The row and column, from 0, of each cell that Excel holds as a date."""


class _Rows:
    def __init__(self, values: Values, sheet: Sheet, first: int = 0) -> None:
        self._number, self._strings = values.number, values.strings
        self._sheet, self._first = sheet, first
        self._columns = Memo(column_index)
        self._cells: list[str] = []
        self._cell: dict[str, str] = {}
        self._value = self._formula = self._inside = ""
        self._phonetic = False

    def start(self, name: str, attributes: dict[str, str], offset: int) -> None:
        self._inside = name
        if name == "c":
            self._cell, self._value, self._formula = attributes, "", ""
        elif name == "row":
            number, lines = attributes.get("r", ""), self._sheet.lines
            if number.isdecimal() and len(number) < 8:
                lines += [""] * (min(int(number), MAX_ROWS) - 1 - self._first - len(lines))
            self._cells = []
        elif name == "rPh":
            self._phonetic = True

    def text(self, text: str) -> None:
        if self._inside == "v" or (self._inside == "t" and not self._phonetic):
            self._value += text
        elif self._inside == "f":
            self._formula += text

    def end(self, name: str, offset: int) -> None:
        self._inside = ""
        if name == "c":
            letters = self._cell.get("r", "").rstrip("0123456789")
            column = self._columns[letters] if letters else len(self._cells)
            if column < MAX_COLUMNS:
                self._cells += [""] * (column - len(self._cells))
                self._cells.append(self._shown())
        elif name == "row":
            self._sheet.lines.append("\t".join(self._cells).rstrip("\t"))
        elif name == "rPh":
            self._phonetic = False

    def _shown(self) -> str:
        kind, value = self._cell.get("t", "n"), self._value
        if kind == "s":
            known = value.isdecimal() and len(value) < 10 and int(value) < len(self._strings)
            return self._strings[int(value)] if known else ""
        if self._formula and (kind == "e" or (not value and kind != "str")):
            # Excel takes a typed `-ing` for a formula, and shows #NAME? for it.
            return decoded_text(self._formula if self._formula[0] in "+-" else f"={self._formula}")
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        if kind != "n" or not value:
            return decoded_text(value)
        text, is_date = self._number(value, self._cell.get("s", "0"))
        if is_date:
            self._sheet.dates.append((len(self._sheet.lines), len(self._cells)))
        return decoded_text(text)


def pieces_of(xml: bytes, start: int, end: int) -> Iterator[bytes]:
    """Runs of whole rows, each small enough for one call not to hold up other threads."""
    while start < end:
        close = xml.find(b"</row>", start + _PIECE, end)
        stop = end if close < 0 else close + len(b"</row>")
        yield xml[start:stop]
        start = stop


def read_sheet(values: Values, xml: bytes, sheet: Sheet, progress: Progress) -> None:
    start, end = xml.find(b"<sheetData>") + len(b"<sheetData>"), xml.rfind(b"</sheetData>")
    if len(b"<sheetData>") <= start <= end:
        walk(values.file, xml[:start] + xml[end:], _Rows(values, sheet), unwatched)
        usual = _UsualRows(values, sheet)
        for number, piece in enumerate(pieces_of(xml, start, end)):
            progress(min(1, number * _PIECE / len(xml)))
            if not usual.add(piece):
                break
        else:
            return
        sheet.lines.clear()
        sheet.dates.clear()
    walk(values.file, xml, _Rows(values, sheet), progress)


def read_rows(values: Values, xml: bytes, first: int) -> list[str]:
    """The lines of some whole rows, from the row `first`, which counts from 0."""
    sheet = Sheet("", 0)
    walk(values.file, b"<rows>%b</rows>" % xml, _Rows(values, sheet, first), unwatched)
    return sheet.lines


class _UsualRows:
    """Reads rows as spreadsheet programs write them, parsing each distinct cell only once.

    Without this path, a sheet of a million words takes four times as long to import.
    """

    def __init__(self, values: Values, sheet: Sheet) -> None:
        self._values, self._sheet = values, sheet
        self._columns = Memo[bytes, int](lambda letters: column_index(letters.decode()))
        self._shown: dict[bytes, str] = {}
        self._dates: set[bytes] = set()

    def add(self, piece: bytes) -> bool:
        """Whether the rows were of the usual kind."""
        lead, *parts = _CELL_START.split(piece)
        cells, lines = parts[2::3], self._sheet.lines
        if not _EMPTY_ROWS.fullmatch(lead) or not self._learn(set(cells).difference(self._shown)):
            return False
        if not cells:
            return True
        rows = np.fromiter(map(int, parts[1::3]), np.int64) - 1
        columns = np.fromiter(map(self._columns.__getitem__, parts[0::3]), np.int64)
        in_order = (np.diff(rows * MAX_COLUMNS + columns) > 0).all() and rows[0] >= len(lines)
        if not in_order or columns.max() >= MAX_COLUMNS or rows[-1] >= MAX_ROWS:
            return False
        feeds = np.diff(rows, prepend=len(lines))
        tabs = np.where(feeds > 0, columns, np.diff(columns, prepend=0))
        gaps = Memo[int, str](lambda n: "\n" * (n // MAX_COLUMNS) + "\t" * (n % MAX_COLUMNS))
        leads = map(gaps.__getitem__, (feeds * MAX_COLUMNS + tabs).tolist())
        texts = map(self._shown.__getitem__, cells)
        joined = "".join(chain.from_iterable(zip(leads, texts, strict=True)))
        lines += [line.rstrip("\t") for line in joined.split("\n")]
        if self._dates:
            places = zip(rows.tolist(), columns.tolist(), cells, strict=True)
            self._sheet.dates += [(row, at) for row, at, cell in places if cell in self._dates]
        return True

    def _learn(self, cells: set[bytes]) -> bool:
        """Each is what follows a cell's reference, up to the next cell."""
        parsed: dict[bytes, bytes] = {}
        for cell in cells:
            if number := _NUMBER.fullmatch(cell):
                shown, is_date = self._values.number(
                    number[2].decode(), (number[1] or b"0").decode()
                )
                self._shown[cell] = shown
                self._dates.update([cell] * is_date)
                continue
            own, close, rest = cell.partition(b"</row>")
            if not _EMPTY_ROWS.fullmatch(close + rest) or re.search(rb"<(?:c|row)[\s>/]", own):
                return False
            parsed[cell] = b"<row><c%b</row>" % own
        sheet = Sheet("", 0)
        try:
            xml = b"<rows>%b</rows>" % b"".join(parsed.values())
            walk(self._values.file, xml, _Rows(self._values, sheet), unwatched)
        except FileError:
            return False
        listed = list(parsed)
        if len(sheet.lines) != len(listed) or any("\t" in line for line in sheet.lines):
            return False
        self._shown.update(zip(listed, sheet.lines, strict=True))
        self._dates.update(listed[row] for row, _ in sheet.dates)
        return True
