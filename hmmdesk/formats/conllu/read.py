"""Reading CoNLL-U, CoNLL-U Plus and CoNLL-X."""

import re
from itertools import compress

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats.core.document import ChoiceNeeded, ColumnChoice
from hmmdesk.formats.core.reader import (
    Found,
    Reading,
    choice,
    odd_width,
    opens_after,
    skipped,
    wrong_width,
)
from hmmdesk.formats.core.spans import (
    LINE_START,
    Mask,
    Offsets,
    bytes_at,
    clean_tag,
    clean_word,
    present,
    strings,
)
from hmmdesk.formats.core.tag_shapes import UNIVERSAL
from hmmdesk.formats.tables.cell_grid import CellGrid, split
from hmmdesk.translation import tr, trn

STANDARD = ["id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc"]
DECLARATION = re.compile(LINE_START + rb"# *global\.columns *=([^\r\n]*)")
OLD_NAMES = {"upostag": "upos", "cpostag": "upos", "xpostag": "xpos", "postag": "xpos"}
RANGE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")
EMPTY_NODE = re.compile(r"[0-9]+\.[0-9]+")


def declared_columns(body: bytes) -> list[str]:
    declared = DECLARATION.search(body, 0, 4096)
    names = declared[1].decode("utf-8", "replace").lower().split() if declared else []
    return [OLD_NAMES.get(name, name) for name in names] or STANDARD


def read(reading: Reading) -> Found:
    body, names = reading.body, declared_columns(reading.body)
    if "form" not in names:
        raise FileError(reading.name, tr("it holds no words: its columns do not include FORM."), 1)
    # Copying from a web page or a PDF turns the tabs into spaces.
    grid = split(body, "\t" if b"\t" in body else " ")
    reading.progress(0.3)
    markup = grid.starting_with(b"<") & (grid.widths == 1)
    comments = grid.starting_with(b"#") & ((names[0] == "id") | (grid.widths != len(names)))
    rows = np.flatnonzero(~(grid.blank | comments | markup))
    ids = _ids(grid, rows, names.index("id")) if "id" in names else np.ones(len(rows), np.int64)
    ranges = _ranges(reading, grid, rows[ids < 0], names)
    rows, ids = rows[ids >= 0], ids[ids >= 0]

    offered = tuple(
        choice(name, strings(body, *grid.cells(rows[:200], index), str), name.upper())
        for index, name in enumerate(names)
        if name != "id"
    )
    word_column = _index(reading, reading.options.word_column, names, offered)
    word_column = names.index("form") if word_column is None else word_column
    words = strings(body, *grid.cells(rows, word_column), clean_word, reading.stage(0.4, 0.65))
    column, tags = _tags(reading, grid, rows, names, offered)
    keep = _sound_rows(reading, grid, rows, len(names), column, words, tags)
    if not keep.all():
        rows, ids = rows[keep], ids[keep]
        words, tags = list(compress(words, keep.tolist())), list(compress(tags, keep.tolist()))
    if not words:
        raise reading.no_words()

    if '""""' in words or '","' in words:
        reading.note(
            tr('words such as "," have quotation marks that a spreadsheet may have added.')
        )

    breaks = grid.blank | markup
    opens = opens_after(breaks, rows)
    if "id" in names:
        previous = np.append(0, ids[:-1])
        opens |= (ids == 1) & ((previous > 1) | opens_after(comments, rows))
        misnumbered = ids != np.where(opens, 1, previous + 1)
        reading.note_lines(
            tr("this word's ID is out of sequence."), grid.numbers[rows[misnumbered]]
        )
    starts, ends = _extents(grid, rows, breaks)
    missing = np.maximum(0, column + 1 - grid.widths[rows])
    return Found(
        words,
        tags,
        opens,
        np.column_stack([*grid.bare_cells(rows, column), missing]),
        starts,
        ends,
        _spacing(grid, rows, ranges),
        column=names[column] if column < len(names) else None,
        word_column=names[word_column],
        separator=grid.separator,
        columns=offered,
    )


def _ids(grid: CellGrid, rows: Offsets, column: int) -> Offsets:
    """Each row's ID, or -1 where it is not a whole number."""
    starts, ends = grid.cells(rows, column)
    sizes = ends - starts
    ids = np.where((sizes > 0) & (sizes < 10), 0, -1)
    rest = np.flatnonzero(ids == 0)
    for place in range(9):
        digits = bytes_at(grid.body, starts[rest] + place).astype(np.int64) - ord("0")
        is_digit = (digits >= 0) & (digits <= 9)
        ids[rest] = np.where(is_digit, ids[rest] * 10 + digits, -1)
        rest = rest[is_digit & (sizes[rest] > place + 1)]
    rest = np.flatnonzero(ids < 0)
    ids[rest] = strings(grid.body, starts[rest], ends[rest], _padded_id)
    return ids


def _padded_id(label: str) -> int:
    return int(label.strip()) if label.strip().isdecimal() and len(label) < 12 else -1


def _ranges(
    reading: Reading, grid: CellGrid, rows: Offsets, names: list[str]
) -> tuple[Offsets, Offsets]:
    """The rows that are ranges and how many words each spans, from the rows that are no words."""

    def size(label: str) -> int:
        label = label.strip()
        if span := RANGE.fullmatch(label):
            return max(int(span[2]) - int(span[1]) + 1, 0) or -1
        return 0 if EMPTY_NODE.fullmatch(label) else -1

    cells = grid.cells(rows, names.index("id") if "id" in names else 0)
    sizes = np.array(strings(grid.body, *cells, size), np.int64)
    reading.note_lines(
        skipped(
            tr("it does not start with a word's ID, a range or an empty node's ID, then a tab.")
        ),
        grid.numbers[rows[sizes < 0]],
    )
    return rows[sizes > 0], sizes[sizes > 0]


def _index(
    reading: Reading, asked: str | None, names: list[str], offered: tuple[ColumnChoice, ...]
) -> int | None:
    if not asked:
        return None
    name = OLD_NAMES.get(asked.lower(), asked.lower())
    if name in names:
        return names.index(name)
    if name.isdecimal() and len(name) < 5 and 1 <= int(name) <= len(names):
        return int(name) - 1
    if name in ("upos", "xpos", "pos", "tag", "word", "token"):
        return None
    raise ChoiceNeeded(
        reading.name, tr("it has no column '{name}'.", name=asked), "conllu", offered
    )


def _tags(
    reading: Reading,
    grid: CellGrid,
    rows: Offsets,
    names: list[str],
    offered: tuple[ColumnChoice, ...],
) -> tuple[int, list[str | None]]:
    def tags_in(column: int, start: float, end: float) -> list[str | None]:
        return strings(grid.body, *grid.cells(rows, column), clean_tag, reading.stage(start, end))

    asked = _index(reading, reading.options.column, names, offered)
    layers = [names.index(name) for name in ("upos", "xpos", "pos") if name in names]
    if asked is None and not layers:
        reading.note(tr("it has no UPOS or XPOS column. Choose one, or export to another format."))
        return len(names), [None] * len(rows)
    column = layers[0] if asked is None else asked
    tags = tags_in(column, 0.65, 0.85)
    if asked is None and len(layers) > 1 and None in tags:
        others = tags_in(layers[1], 0.85, 0.9)
        if others != tags and all(a is None or a == b for a, b in zip(tags, others, strict=True)):
            reading.note(tr("the tags were read from XPOS, since UPOS lacks them (--column)."))
            return layers[1], others
    elif len(layers) > 1 and column in layers[:2] and None in tags:
        other = layers[1 - layers.index(column)]
        pairs = zip(tags, tags_in(other, 0.85, 0.9), strict=True)
        if lost := sum(own is None and beside is not None for own, beside in pairs):
            reading.note(
                trn(
                    "{count} of its words has a tag only in {other}, and {column} is the "
                    "column that is read.",
                    "{count} of its words have a tag only in {other}, and {column} is the "
                    "column that is read.",
                    lost,
                    other=names[other].upper(),
                    column=names[column].upper(),
                )
            )
    return column, tags


def _sound_rows(
    reading: Reading,
    grid: CellGrid,
    rows: Offsets,
    width: int,
    column: int,
    words: list[str],
    tags: list[str | None],
) -> Mask:
    keep = present(words)
    usual = grid.usual_width(rows)
    # Older CoNLL-X files all have eight columns, which is no fault of any one line.
    expected = usual if len(rows) > 2 and usual > column else width
    regular = grid.widths[rows] == expected
    if not regular.all():
        # A lost or doubled tab shifts the cells, so the tag must be recognisable as one.
        plausible = {*compress(tags, regular.tolist()), *UNIVERSAL, None}
        for index in np.flatnonzero(~regular).tolist():
            row = rows[index]
            cells = grid.row(row)
            in_place = len(cells) > 6 and cells[6].isdecimal()
            keep[index] &= len(cells) > column and (tags[index] in plausible or in_place)
            widths = len(cells), expected
            said = odd_width(*widths) if keep[index] else skipped(wrong_width(*widths))
            reading.note(said, grid.numbers[row])
    reading.note_lines(skipped(tr("its FORM is empty.")), grid.numbers[rows[regular & ~keep]])
    doubled = grid.cut_starts[1:][grid.cut_starts[1:] == grid.cut_ends[:-1]]
    if len(doubled):
        gapped = np.intersect1d(np.searchsorted(grid.starts, doubled, "right") - 1, rows[keep])
        reading.note_lines(tr("a column is empty, where CoNLL-U asks for _."), grid.numbers[gapped])
    return keep


def _extents(grid: CellGrid, rows: Offsets, breaks: Mask) -> tuple[Offsets, Offsets]:
    """A sentence takes in the comments and ranges before it and the empty nodes after it."""
    walls = np.concatenate([[-1], np.flatnonzero(breaks), [len(grid)]])
    wall = np.searchsorted(walls, rows)
    first = np.maximum(walls[wall - 1], np.append(-1, rows[:-1])) + 1
    last = np.where(walls[wall] < np.append(rows[1:], len(grid) + 1), walls[wall], rows + 1)
    return grid.line_starts[first], grid.line_starts[last]


def _spacing(grid: CellGrid, rows: Offsets, ranges: tuple[Offsets, Offsets]) -> Mask:
    marks = np.fromiter((m.start() for m in re.finditer(b"SpaceAfter=No", grid.body)), np.int64)
    spaced = np.ones(len(grid), np.bool_)
    spaced[np.searchsorted(grid.starts, marks, "right") - 1] = False
    space_after = spaced[rows]
    range_rows, sizes = ranges
    firsts = np.searchsorted(rows, range_rows)
    fits = (firsts + sizes <= len(rows)) & (sizes < 50)
    range_rows, firsts, sizes = range_rows[fits], firsts[fits], sizes[fits]
    for place in range(sizes.max(initial=0)):
        space_after[firsts[sizes > place] + place] = False
    space_after[firsts + sizes - 1] = spaced[range_rows]
    return space_after
