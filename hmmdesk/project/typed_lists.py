"""Splitting the small lists that people type or save from a spreadsheet."""

import csv
from collections.abc import Iterator


def list_rows(text: str) -> Iterator[tuple[int, list[str], bool]]:
    """Each line that is not empty: its number, its fields, and whether a delimiter parted them.

    Tabs part the fields if there are any; else commas or semicolons, if one follows the first
    word of most lines; else spaces. So "," and ";" can themselves be entries.
    """
    lines = [
        (number, line)
        for number, line in enumerate(text.removeprefix("\ufeff").splitlines(), 1)
        if line.strip()
    ]
    if lines and lines[0][1].strip() in ("sep=,", "sep=;"):
        del lines[0]
    delimiter = _delimiter([line for _, line in lines])
    for number, line in lines:
        if delimiter is None or delimiter not in line or line.strip() == delimiter:
            yield number, line.split(), False
        elif any(fields := [field.strip() for field in _split(line, delimiter)]):
            yield number, fields, True


def _delimiter(lines: list[str]) -> str | None:
    if any("\t" in line.strip() for line in lines):
        return "\t"

    def votes(delimiter: str) -> int:
        return sum(delimiter in line.split()[0][1:] for line in lines)

    best = max(",;", key=votes)
    return best if 2 * votes(best) > len(lines) else None


def _split(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        # A lone quotation mark is an entry, not the start of a quoted field.
        return line.split(delimiter)
