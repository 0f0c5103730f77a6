"""The lines of one block with other cells in them."""

from collections.abc import Iterator, Mapping
from itertools import accumulate, pairwise

from hmmdesk.formats.core.document import Unit
from hmmdesk.formats.toolbox.alignment import TABS, Line, agree
from hmmdesk.formats.toolbox.blocks import Block
from hmmdesk.formats.toolbox.fields import FAILED, Field, is_boundary, value_of

Rows = Mapping[str, list[str]]
"""By marker, a cell for each column."""


def rewritten(block: Block, changes: Mapping[str, Mapping[int, str | None]]) -> list[Field] | None:
    """The fields that differ or are new, or `None` if they would not be read back as meant."""
    rows = {name: cells for name in [*block.lines, *changes] if (cells := block.cells(name))}
    for name, new in changes.items():
        # A blank would let the next cell slip for whoever splits the line at its spaces.
        cells = rows[name] if any(rows[name]) else _filled(block, name, rows[name])
        rows[name] = [new[at] or FAILED if at in new else cell for at, cell in enumerate(cells)]
    return next(
        (fields for fields in _attempts(block, rows, changes) if _holds(block, fields, rows)), None
    )


def _attempts(block: Block, rows: Rows, changes: Mapping[str, object]) -> Iterator[list[Field]]:
    """The one that changes least comes first."""
    fitted = [field for name in changes if (field := _fitted(block, name, rows[name]))]
    if len(fitted) == len(changes):
        yield fitted
    yield _aligned(block, rows)
    yield _aligned(block, {name: _filled(block, name, cells) for name, cells in rows.items()})


def _filled(block: Block, name: str, cells: list[str]) -> list[str]:
    if name == block.layout.morphemes:
        return cells
    forms = block.columns(block.layout.lines[name]).forms
    between = block.layout.lines[name] is Unit.MORPHEMES
    return [
        cell or (form if between and is_boundary(form) and at not in block.forms else FAILED)
        for at, (cell, form) in enumerate(zip(cells, forms, strict=True))
    ]


def _holds(block: Block, fields: list[Field], rows: Rows) -> bool:
    new = {field.marker: field for field in fields}
    every = [
        new.pop(name, line.field) if line is block.lines[name := line.field.marker] else line.field
        for line in block.every
    ]
    again = Block([*every, *new.values()], block.layout)
    if again.forms != block.forms or (block.parse.matched and again.parse[1:] != block.parse[1:]):
        return False
    return all(_alike(again.cells(name), rows.get(name)) for name in again.lines)


def _alike(found: list[str] | None, meant: list[str] | None) -> bool:
    return found == meant or list(map(value_of, found or ())) == list(map(value_of, meant or ()))


def _head(block: Block, name: str) -> str:
    if name in block.lines:
        return block.lines[name].field.head
    return "\\" + name + "".join(block.anchor.field.head.partition("@")[1:])


def _field(block: Block, name: str, rest: str) -> Field:
    head = _head(block, name)
    return Field(name, head, (head + rest).rstrip(" \t"))


def _separator(line: Line) -> str:
    return "\t" if line.field.text.startswith("\t", len(line.field.head)) else " "


def _fitted(block: Block, name: str, new: list[str]) -> Field | None:
    """The line with each cell where it was, if there is room for that."""
    line, old, measure = block.lines.get(name), block.cells(name) or [], block.measure
    if line is None or not line.tokens:
        line = Line(_field(block, name, ""))
    single_spaced = not any(one.is_padded for one in block.every) and not agree(
        block.anchor, block.others, measure
    )
    if single_spaced and not line.tokens:
        return _field(block, name, _separator(block.anchor) + " ".join(new))
    loose, width = single_spaced or measure is TABS, measure.width
    pieces, read, kept = list[str](), 0, True
    old_end = end = line.origin(measure)
    places = block.columns(block.layout.unit).places
    for before, after, column in zip(old, new, places, strict=True):
        if not after:
            continue
        gap, place = "", column
        if before:
            gap = line.value[read : line.value.index(before, read)]
            read, place = read + len(gap) + len(before), old_end + width(gap)
            old_end = place + width(before)
        elif loose:
            return None
        if not (loose or (kept and before == after) or (before and gap.strip(" "))):
            if place - end < bool(pieces):
                return None
            gap = " " * (place - end)
        pieces += gap, after
        end, kept = place + width(after), before == after
    lead = line.field.text[len(line.field.head) :][:1] or _separator(block.anchor)
    return _field(block, name, lead + "".join(pieces))


def _aligned(block: Block, rows: Rows) -> list[Field]:
    """As Toolbox does it: each column is one wider than its widest cell."""
    layout, parse = block.layout, block.parse
    measure = TABS if block.measure is TABS else layout.measures[0]
    columns = list(range(len(parse.columns.forms) + 1))
    edges = {Unit.MORPHEMES: columns, Unit.WORDS: [*parse.firsts, columns[-1]]}
    if not parse.matched:
        edges = {layout.unit: list(range(len(rows[layout.forms]) + 1))}
    rows = {name: cells for name, cells in rows.items() if layout.lines[name] in edges}
    widths = [1] * max(own[-1] for own in edges.values())
    # The morphemes come first, so that a word widens its last one only if it has to.
    for name in sorted(rows, key=lambda name: layout.lines[name] is Unit.WORDS):
        for cell, (first, stop) in zip(
            rows[name], pairwise(edges[layout.lines[name]]), strict=True
        ):
            widths[stop - 1] += max(0, measure.width(cell) + 1 - sum(widths[first:stop]))
    places, blank = list(accumulate(widths, initial=0)), "\t" if measure is TABS else " "
    margin = max(len(_head(block, name)) for name in rows) * measure.with_marker
    fields = []
    for name, cells in rows.items():
        spans = pairwise(edges[layout.lines[name]])
        text = "".join(
            cell + blank * (places[stop] - places[first] - measure.width(cell))
            for cell, (first, stop) in zip(cells, spans, strict=True)
        )
        lead = _separator(block.anchor) + " " * (margin - len(_head(block, name)))
        fields.append(_field(block, name, lead + text))
    return fields
