"""The cells of an xlsx workbook, as the text that the person typed.

The sheets are walked here rather than loaded with openpyxl, which gives a cell's formula or its
value but not both, and can neither report progress nor be held to the limit on depth.
"""

import re
from collections.abc import Iterator
from functools import cached_property

from hmmdesk.formats.core.archive import Archive
from hmmdesk.formats.core.xml import walk
from hmmdesk.formats.xlsx.worksheet import Sheet, Values, decoded_text, read_sheet
from hmmdesk.progress import Progress, stage, step

_GENERAL = "General"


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
            self.strings.append(decoded_text("".join(self._pieces)))
            self._pieces.clear()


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

    def values(self, progress: Progress) -> Values:
        strings = _Strings()
        if part := self.part("sharedStrings"):
            walk(self.archive.name, self.archive.xml(part), strings, progress)
        return Values(self.archive.name, strings.strings, self._number)

    def sheets(self, progress: Progress) -> Iterator[Sheet]:
        values = self.values(stage(progress, 0, 0.1))
        for index, (name, path, _) in enumerate(self.parts):
            sheet = Sheet(name, index)
            share = step(stage(progress, 0.1, 1), index, len(self.parts))
            read_sheet(values, self.archive.xml(path), sheet, share)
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

    def _number(self, value: str, style: str) -> tuple[str, bool]:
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
