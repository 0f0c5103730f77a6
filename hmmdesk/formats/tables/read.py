"""Reading any table with a word a row: columns, vertical files, CSV and worksheets."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats.core.reader import Found, Reading, opens_after, skipped
from hmmdesk.formats.core.sentence_breaks import is_final
from hmmdesk.formats.core.spans import (
    Mask,
    Memo,
    Offsets,
    clean_tag,
    clean_word,
    mapped_array,
    present,
    strings,
)
from hmmdesk.formats.core.tag_shapes import is_code, tag_likeness
from hmmdesk.formats.tables import roles
from hmmdesk.formats.tables.cell_grid import CellGrid
from hmmdesk.formats.tables.column_sample import holds_sentences
from hmmdesk.formats.tables.headings import (
    NEW_COLUMN,
    NO_COLUMN,
    TITLE_ROWS,
    RowCells,
    find_heading,
    is_heading,
)
from hmmdesk.formats.tables.odd_rows import OddRows
from hmmdesk.formats.tables.roles import asks_for_sentences
from hmmdesk.formats.tables.sentence_rows import lists_tags, read_cells
from hmmdesk.limits import MAX_COLUMNS, MAX_FOUND_SENTENCE
from hmmdesk.translation import tr

_SAMPLE = 1500
_USUAL_SENTENCE = 60
_FENCE = re.compile(r"```\w*")
_NO_WORD = re.compile(r"\d+[-.]\d+")


@dataclass(eq=False)
class SourceTable:
    format: str
    grid: CellGrid
    ignored: Mask
    """Rows that are comments or markup."""
    breaks: Mask
    """Rows that end a sentence."""
    unquote: Callable[[str], str] = str
    spreadsheet: bool = False
    """Whether a first row that stands out is a heading, whatever it says."""
    heading: RowCells = ()
    """Names that the file declares elsewhere than in a row."""
    unquote_tag: Callable[[str], str] | None = None
    """Where tags are not written as the other cells are."""
    may_hold_text: bool = False
    """Whether its rows can be whole sentences, as those of a spreadsheet always can."""

    def row(self, row: int) -> list[str]:
        return [clean_word(self.unquote(cell)) for cell in self.grid.row(row)]

    def column(self, rows: Offsets, index: int) -> list[str]:
        cells = self.grid.cells(rows, index)
        return strings(self.grid.body, *cells, lambda raw: clean_word(self.unquote(raw.strip())))


def inspect_table(
    reading: Reading, table: SourceTable
) -> tuple[Offsets, list[list[str]], roles.Roles]:
    """The rows below the heading, a sample of them, and what their columns are for."""
    grid = table.grid
    rows = np.flatnonzero(~(grid.blank | table.ignored | table.breaks))
    if len(rows) > 2 and all(_FENCE.fullmatch(grid.line(row).strip()) for row in rows[[0, -1]]):
        rows = rows[1:-1]
    if grid.usual_width(rows) > MAX_COLUMNS:
        cause = tr(
            "its rows have more than {limit} columns. If it is text, choose that (--from).",
            limit=MAX_COLUMNS,
        )
        raise FileError(reading.name, cause)
    heading, rows = _take_heading(reading, table, rows)
    if not len(rows):
        raise reading.no_words()
    width, sample = _sample(table, rows, heading)
    return rows, sample, roles.assign(reading, table.format, heading, sample, width)


def read_table(reading: Reading, table: SourceTable) -> tuple[Found, Offsets, roles.Roles]:
    """The words of a table, the row of each, and the columns that they came from."""
    grid = table.grid
    rows, sample, chosen = inspect_table(reading, table)
    heading, width = chosen.heading, chosen.width
    asked = asks_for_sentences(reading)
    may_hold_text = (table.spreadsheet or table.may_hold_text) and (
        asked or not chosen.written_here
    )
    if may_hold_text and holds_sentences([row[chosen.word] for row in sample], asked):
        return _read_sentence_rows(reading, table, rows, chosen, sample), rows, chosen
    reading.progress(0.3)
    unquote_tag = table.unquote_tag or table.unquote

    def word(raw: str) -> str:
        return clean_word(table.unquote(raw.strip()))

    def tag(raw: str) -> str | None:
        return clean_tag(unquote_tag(raw.strip()))

    words = strings(grid.body, *grid.cells(rows, chosen.word), word, reading.stage(0.3, 0.6))
    missing = np.maximum(0, chosen.tag + 1 - grid.widths[rows])
    locators = np.column_stack([*grid.bare_cells(rows, chosen.tag), missing])
    tags = strings(grid.body, locators[:, 0], locators[:, 1], tag, reading.stage(0.6, 0.8))
    odd = OddRows(reading, grid, unquote_tag, chosen, width, rows, words, tags, locators)
    odd.repair(table.spreadsheet)
    lone_first = locators[0, 0] == locators[0, 1] and grid.widths[rows[0]] == width
    if lone_first and words[0] and not heading and len(rows) > 5 and all(tags[1:20]):
        reading.note(tr("this word has no tag. It may be a title."), grid.numbers[rows[0]])
    keep = present(words)
    lone_tags = ~keep & present(tags) & ~odd.reported
    reading.note_lines(skipped(tr("it has a tag but no word.")), grid.numbers[rows[lone_tags]])

    breaks = grid.blank | table.breaks
    breaks[rows[~keep & ~lone_tags & ~odd.reported]] = True
    if heading:
        keep &= ~_repeats(table, rows, chosen, words, tags)
    labelled = _labelled_breaks(reading, table, chosen, rows, keep)
    if not keep.all():
        rows, locators = rows[keep], locators[keep]
        words, tags = list(compress(words, keep.tolist())), list(compress(tags, keep.tolist()))
    if not words:
        raise reading.no_words()
    opens = opens_after(breaks, rows) if labelled is None else labelled
    marked = labelled is not None or _marks_sentences(words, opens, breaks[rows[-1] :].any())
    found = Found(
        words,
        tags,
        opens,
        locators,
        grid.line_starts[rows],
        grid.line_starts[rows + 1],
        marked=marked,
        column=chosen.values[chosen.tag],
        word_column=chosen.values[chosen.word],
        separator=grid.separator,
        columns=chosen.offered,
    )
    return found, rows, chosen


def _marks_sentences(words: list[str], opens: Mask, closed: bool | np.bool_) -> bool:
    """Whether the empty rows end sentences, rather than texts or nothing at all."""
    blocks = int(np.count_nonzero(opens))
    if blocks > 1 and len(words) < _USUAL_SENTENCE * blocks:
        return True
    if blocks == 1 and not (closed and len(words) <= MAX_FOUND_SENTENCE):
        return False
    return sum(map(Memo(is_final).__getitem__, words)) < 3 * blocks


def _read_sentence_rows(
    reading: Reading,
    table: SourceTable,
    rows: Offsets,
    chosen: roles.Roles,
    sample: list[list[str]],
) -> Found:
    texts = [row[chosen.word] for row in sample]
    others = (i for i in (chosen.tag, *range(len(sample[0]))) if chosen.word != i < len(sample[0]))
    listed = (i for i in others if lists_tags(texts, [row[i] for row in sample]))
    tag = next(listed, None)
    reading.notices[:] = [notice for notice in reading.notices if not notice.about_columns]
    lines = table.grid.numbers[rows].tolist()
    tags = None if tag is None else table.column(rows, tag)
    found = read_cells(reading, table.column(rows, chosen.word), tags, lines)
    found.word_column, found.columns = chosen.values[chosen.word], chosen.offered
    found.separator = table.grid.separator
    found.column = None if tag is None else chosen.values[tag]
    return found


def _take_heading(reading: Reading, table: SourceTable, rows: Offsets) -> tuple[RowCells, Offsets]:
    if table.heading:
        return table.heading, rows
    top = [table.row(row) for row in rows[:80].tolist()]
    index = find_heading(top, table.spreadsheet)
    if index is None:
        asked = {reading.options.column, reading.options.word_column} - {None, "upos", "xpos"}
        names = {name for name in asked if name and not name.isdecimal()} - {NEW_COLUMN, NO_COLUMN}
        index = next((i for i, row in enumerate(top[:3]) if names and names <= {*row}), None)
    if index is None:
        titles = _titles(top)
        reading.note_lines(
            skipped(tr("it seems to be a title.")), table.grid.numbers[rows[:titles]]
        )
        return (), rows[titles:]
    reading.note_lines(
        skipped(tr("it stands above the heading.")), table.grid.numbers[rows[:index]]
    )
    if not is_heading(top[index], top[index + 1 :]):
        reading.note(tr("taken as the heading, not as a word."), table.grid.numbers[rows[index]])
    return top[index], rows[index + 1 :]


def _titles(top: list[list[str]]) -> int:
    """How many rows at the top have one cell of several words, above rows of several cells."""
    filled = [[cell for cell in row if cell] for row in top]
    if sum(len(row) > 1 for row in filled) < 0.7 * len(filled):
        return 0
    count = 0
    for row in filled[:TITLE_ROWS]:
        if len(row) != 1 or " " not in row[0] or is_code(row[0].split()[-1]):
            break
        count += 1
    return count


def _sample(table: SourceTable, rows: Offsets, heading: RowCells) -> tuple[int, list[list[str]]]:
    """The table's width, and rows to judge its columns by."""
    grid = table.grid
    widths = grid.widths[rows]
    several = rows[widths > 1]
    tagged = len(several) > len(rows) / 20 or (
        tag_likeness(table.row(row)[-1] for row in several[:200].tolist()) > 0.5
    )
    width = grid.usual_width(several if tagged else rows)
    if grid.separator == " ":
        # Spaces in words add cells, at times to most rows.
        common = np.flatnonzero(np.bincount(widths)[2:] >= len(several) / 4) + 2
        width = len(heading) or min([width, *common.tolist()])
    if width == 1 and grid.separator == "\t":
        width = min(2, int(widths.max()))
    width = max(width, len(heading))
    fitting = rows[widths == width] if grid.separator == " " else rows[widths <= width]
    picked = (fitting if len(fitting) else rows)[:_SAMPLE]
    sample = [table.row(row) for row in picked.tolist()]
    return width, [row + [""] * (width - len(row)) for row in sample]


def _repeats(
    table: SourceTable, rows: Offsets, chosen: roles.Roles, words: list[str], tags: list[str | None]
) -> Mask:
    """The rows that repeat the heading, as they do where tables were pasted together."""
    heading, repeats = chosen.heading, np.zeros(len(words), np.bool_)
    if max(chosen.word, chosen.tag) < len(heading) and heading[chosen.tag] in tags:
        names = (heading[chosen.word], heading[chosen.tag])
        repeats[:] = [pair == names for pair in zip(words, tags, strict=True)]
    if chosen.sentence is not None:
        # Beside a sentence's number, "word" is a word.
        for at in np.flatnonzero(repeats).tolist():
            repeats[at] = heading[chosen.sentence] in table.row(rows[at])
    return repeats


def _labelled_breaks(
    reading: Reading, table: SourceTable, chosen: roles.Roles, rows: Offsets, keep: Mask
) -> Mask | None:
    """Where sentences open by a column's word. Rows for ranges and empty nodes leave `keep`."""
    grid = table.grid

    def label(raw: str) -> str:
        text = clean_word(table.unquote(raw.strip())).removesuffix(".0")
        return str(int(text)) if text.isdecimal() and len(text) < 20 else text

    def column(index: int) -> list[str]:
        return strings(grid.body, *grid.cells(rows, index), label)

    numbers = [] if chosen.counter is None else column(chosen.counter)
    if odd := {number for number in set(numbers) if _NO_WORD.fullmatch(number)}:
        no_words = np.array([number in odd for number in numbers])
        if no_words.mean() < 0.3:
            keep &= ~no_words
            line = grid.numbers[rows[no_words][0]]
            reading.note(
                tr("rows numbered as ranges or empty nodes, like this one, are not words."), line
            )
    kept = np.flatnonzero(keep)
    first = numbers[kept[0]] if numbers and len(kept) else None
    restarts = np.array([number == first for number in numbers], np.bool_)
    if chosen.sentence is not None:
        labels = column(chosen.sentence)
        codes = {text: code for code, text in enumerate(dict.fromkeys(["", *labels]))}
        coded = mapped_array(codes.__getitem__, labels, np.int64)
        filled = np.flatnonzero(coded)
        # Sentences may be numbered anew in each text, so two in a row can have one label.
        changes = restarts if numbers else np.zeros(len(rows), np.bool_)
        changes[filled] |= (np.diff(coded[filled], prepend=0) != 0) | (len(filled) < len(rows) / 2)
        if chosen.speaker is not None:
            # Each speaker's turns may be numbered apart.
            speakers = np.array(column(chosen.speaker), object)
            named = np.flatnonzero(speakers)
            changes[named[1:]] |= speakers[named[1:]] != speakers[named[:-1]]
        if len(filled):
            return opens_after(changes, kept)
    if restarts.sum() > 1 and not (grid.blank | table.breaks)[rows[0] : rows[-1]].any():
        return opens_after(restarts, kept)
    return None
