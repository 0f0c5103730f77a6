"""Cells in quotation marks, as spreadsheets and data frames write them."""

import re
from itertools import islice

import numpy as np

from hmmdesk.formats.core.spans import BATCH
from hmmdesk.formats.tables.cell_grid import CellGrid, split
from hmmdesk.progress import Progress, unwatched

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


def quote(text: str, delimiter: str) -> str:
    return '"' + text.replace('"', '""') + '"' if delimiter in text or '"' in text else text


def unquote(cell: str) -> str:
    return cell[1:-1].replace('""', '"') if cell[:1] == '"' and _QUOTED.fullmatch(cell) else cell


def quotes_cells(body: bytes) -> bool:
    """Whether a tab-separated file puts cells in quotation marks, as spreadsheets and R do."""
    head = body[:500_000].decode("utf-8", "replace")
    cells = re.findall(r'(?<![^\t\r\n])"(?:(?:[^"\t]|"")++"(?![^\t\r\n])|[^\t\r\n]*)', head)
    whole = [cell for cell in cells if len(cell) > 2 and _QUOTED.fullmatch(cell)]
    needed = any(re.search('[",;\n]', cell[1:-1]) for cell in whole)
    return len(whole) > 0.8 * len(cells) and (needed or len(whole) > head.count("\t") / 3)


def quotes(body: bytes, delimiter: str) -> bool:
    return delimiter != "\t" or quotes_cells(body)
