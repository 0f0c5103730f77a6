"""The cells of an xlsx workbook, as the text that the person typed.

The sheets are walked here rather than loaded with openpyxl, which gives a cell's formula or its
value but not both, and can neither report progress nor be held to the limit on depth.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from hmmdesk.formats.archive import Archive
from hmmdesk.formats.limits import MAX_COLUMNS
from hmmdesk.formats.spans import Memo
from hmmdesk.formats.xml.markup import walk
from hmmdesk.progress import Progress, stage, step

MAX_ROWS = 1_048_576
_CODED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_FLAT = dict.fromkeys(b"\t\r\n", " ") | dict.fromkeys(range(0xD800, 0xE000), "\ufffd")
_GENERAL = "General"


def column_index(reference: str) -> int:
    """From 0, for `C7` or `C`."""
    index = 0
    for letter in reference.rstrip("0123456789")[:3].upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return max(0, index - 1)


def _decoded(text: str) -> str:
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


class _Strings:
    def __init__(self) -> None:
        self.strings: list[str] = []
        self._pieces: list[str] = []
        self._reading = self._phonetic = False

    def start(self, name: str, attributes: dict[str, str], offset: int) -> None:
        self._phonetic |= name == "rPh"
        self._reading = name == "t" and not self._phonetic

    def text(self, text: str) -> None:
        if self._reading:
            self._pieces.append(text)

    def end(self, name: str, offset: int) -> None:
        self._reading = False
        self._phonetic &= name != "rPh"
        if name == "si":
            self.strings.append(_decoded("".join(self._pieces)))
            self._pieces.clear()


class _Rows:
    def __init__(self, book: "Workbook", strings: list[str], sheet: Sheet) -> None:
        self._book, self._strings, self._sheet = book, strings, sheet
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
                lines += [""] * (min(int(number), MAX_ROWS) - 1 - len(lines))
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
            return _decoded(self._formula if self._formula[0] in "+-" else f"={self._formula}")
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        if kind != "n" or not value:
            return _decoded(value)
        text, is_date = self._book.number(value, self._cell.get("s", "0"))
        if is_date:
            self._sheet.dates.append((len(self._sheet.lines), len(self._cells)))
        return _decoded(text)


class Workbook:
    def __init__(self, archive: Archive) -> None:
        self.archive = archive
        self.main = archive.main_part()
        root = archive.tree(self.main)
        self._links = archive.links(self.main)
        self._from_1904 = any(p.get("date1904") in ("1", "true") for p in root.named("workbookPr"))
        self.parts: list[tuple[str, str, bool]] = []
        """The name and path of each worksheet, and whether it is hidden."""
        for sheet in root.find("sheet"):
            link = next((v for k, v in sheet.attributes.items() if k.endswith(":id")), "")
            kind, path = self._links.get(link, ("", ""))
            if kind == "worksheet":
                self.parts.append((sheet.get("name"), path, "idden" in sheet.get("state")))

    def part(self, kind: str) -> str | None:
        paths = (path for other, path in self._links.values() if other == kind)
        return next((path for path in paths if path in self.archive.parts), None)

    def sheets(self, progress: Progress) -> Iterator[Sheet]:
        strings = _Strings()
        if part := self.part("sharedStrings"):
            walk(self.archive.name, self.archive.xml(part), strings, stage(progress, 0, 0.1))
        for index, (name, path, _) in enumerate(self.parts):
            sheet = Sheet(name, index)
            share = step(stage(progress, 0.1, 1), index, len(self.parts))
            walk(
                self.archive.name,
                self.archive.xml(path),
                _Rows(self, strings.strings, sheet),
                share,
            )
            yield sheet

    @cached_property
    def _number_formats(self) -> dict[str, str]:
        part = self.part("styles")
        if part is None:
            return {}
        styles = self.archive.tree(part)
        codes = {code.get("numFmtId"): code.get("formatCode") for code in styles.find("numFmt")}
        ids = [
            style.get("numFmtId") for group in styles.named("cellXfs") for style in group.children
        ]
        if set(ids) <= {"", "0", "49"}:
            return {}
        from openpyxl.styles.numbers import BUILTIN_FORMATS

        codes = {str(number): code for number, code in BUILTIN_FORMATS.items()} | codes
        return {str(index): codes.get(number, _GENERAL) for index, number in enumerate(ids)}

    def number(self, value: str, style: str) -> tuple[str, bool]:
        """A number as it is shown, and whether it is shown as a date."""
        code = self._number_formats.get(style, _GENERAL).partition(";")[0]
        if code == _GENERAL and value.isdecimal():
            return value, False
        try:
            number = float(value)
            if re.search(
                "[dmyhs]", re.sub(r'"[^"]*"|\[[^]]*]|\\.|General', "", code), re.IGNORECASE
            ):
                return self._date(number), True
        except (ValueError, OverflowError):
            return value, False
        shape = re.fullmatch(r"(#,##)?(0+)(?:\.(0{1,15}))?(%?)", code)
        if shape is None:
            return f"{number:.15g}", False
        places = len(shape[3] or "")
        width = len(shape[2]) + places + (places > 0)
        number *= 100 if shape[4] else 1
        return f"{number:0{width}{',' if shape[1] else ''}.{places}f}{shape[4]}", False

    def _date(self, number: float) -> str:
        from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, from_excel

        moment = from_excel(number, CALENDAR_MAC_1904 if self._from_1904 else CALENDAR_WINDOWS_1900)
        return str(moment).removesuffix(" 00:00:00").removesuffix(":00").replace(" ", "T")
