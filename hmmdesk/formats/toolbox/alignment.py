"""Which cell of a line stands under which cell of another."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, compress, pairwise
from typing import NamedTuple

from hmmdesk.formats.core.layers import BOUNDARIES, LayerKind
from hmmdesk.formats.core.spans import Memo
from hmmdesk.formats.toolbox.fields import Field, is_boundary, layer_kind

_TOKEN = re.compile(r"([^ \t\r\n]+)")
_PADDING = re.compile(r"[ \t\r\n]{2,}|[\t\r\n]")
_TAB = 1 << 20
"""How far a tab reaches: beyond all that stands before it."""
_DRIFT = 4
"""How far a cell may lie from its column, once a line has been edited."""


@dataclass(frozen=True, eq=False)
class Measure:
    """What the program that aligned the lines counted."""

    width: Callable[[str], int]
    with_marker: bool = False
    """Toolbox counts from the value, but a person in an editor from the start of the line."""


TABS = Measure(lambda _: 0)


def measures(codec: str) -> list[Measure]:
    """Toolbox's own comes first. A file that was given another encoding keeps that of UTF-8."""

    def in_bytes(name: str) -> Callable[[str], int]:
        return lambda text: len(text.encode(name, "replace"))

    def on_screen(text: str) -> int:
        return sum(unicodedata.category(letter) not in ("Mn", "Me", "Cf") for letter in text)

    def remembered(count: Callable[[str], int]) -> Callable[[str], int]:
        # A line that was wrapped has a line end for a space.
        return Memo[str, int](lambda text: count(text.replace("\r\n", " "))).__getitem__

    codecs = ["utf-8"] if codec.startswith("utf") else [codec, "utf-8"]
    widths = list(map(remembered, [*map(in_bytes, codecs), len, on_screen]))
    return [Measure(width, with_marker) for with_marker in (False, True) for width in widths]


class Line:
    """A field as a row of tokens."""

    def __init__(self, field: Field) -> None:
        self.field, self.value = field, field.value
        self._parts = _TOKEN.split(self.value)
        self.tokens, self.gaps = self._parts[1::2], self._parts[:-1:2]
        self.is_padded = "  " in self.value.lstrip(" ") or "\t" in self.value
        self._places: dict[Measure, list[int]] = {}

    def origin(self, measure: Measure) -> int:
        return len(self.field.head) * measure.with_marker

    def places(self, measure: Measure) -> list[int]:
        """Where each token begins."""
        if measure not in self._places:
            if measure is TABS:
                places, place = [], -1
                for gap in self.gaps:
                    tabs = gap.count("\t")
                    place = (max(place, 0) // _TAB + tabs) * _TAB if tabs else place + 1
                    places.append(place)
            else:
                widths = map(measure.width, self._parts)
                places = list(accumulate(widths, initial=self.origin(measure)))[1:-1:2]
            self._places[measure] = places
        return self._places[measure]


class Columns(NamedTuple):
    """Those of a block's words, or of its morphemes."""

    places: list[int]
    forms: list[str]
    """Among morphemes, a word that has none has a column with an empty form."""
    is_padded: bool

    @classmethod
    def of(cls, line: Line, measure: Measure) -> "Columns":
        return cls(line.places(measure), line.tokens, line.is_padded)


def agreement(anchor: Line, others: Sequence[Line], measure: Measure) -> int:
    """How many of their tokens begin where one of the anchor's does."""
    places = set(anchor.places(measure))
    return sum(len(places.intersection(line.places(measure))) for line in others)


def agree(anchor: Line, others: Sequence[Line], measure: Measure) -> bool:
    most = sum(min(len(anchor.tokens), len(line.tokens)) for line in others)
    return agreement(anchor, others, measure) == most


def measure_of(anchor: Line, others: Sequence[Line], usual: Sequence[Measure]) -> Measure:
    """That of one block, since a file may have passed through several programs."""
    lines = [anchor, *others]
    if "\t" in anchor.value and not any("  " in line.value for line in lines):
        return TABS
    places = anchor.places(usual[0])
    alike = sum(line.places(usual[0]) == places for line in others)
    padded = any(line.is_padded for line in lines)
    if 2 * alike > len(others) or not padded or agree(anchor, others, usual[0]):
        return usual[0]
    return max(usual, key=lambda measure: agreement(anchor, others, measure))


def cells_under(line: Line, columns: Columns, measure: Measure) -> list[str] | None:
    """A cell for each column, or `None` if it is not certain where they belong."""
    if not line.is_padded and (cells := _in_order(line.tokens, columns.forms)):
        return cells
    if (cells := by_position(line, columns, measure)) is not None:
        return cells
    padded = _PADDING.split(line.value.strip(" \t"))
    return _in_order(line.tokens, columns.forms) or _in_order(padded, columns.forms)


def by_position(line: Line, columns: Columns, measure: Measure) -> list[str] | None:
    places, starts = line.places(measure), columns.places
    if places == starts:
        return line.tokens
    cells, at, touching = [""] * len(starts), -1, False
    for token, gap, place in zip(line.tokens, line.gaps, places, strict=True):
        column = bisect_right(starts, place) - 1
        if column > at and starts[column] == place:
            cells[at := column] = token
        elif column == at >= 0 and gap == " ":
            cells[at] += " " + token
        else:
            return None
        while at + 1 < len(starts) and measure.width(cells[at]) > starts[at + 1] - starts[at]:
            if not (halves := _cut(cells[at], starts[at + 1] - starts[at], measure)):
                return None
            cells[at : at + 2] = halves
            at, touching = at + 1, True
    return cells if _is_plausible(line, columns, places, cells, touching) else None


def _is_plausible(
    line: Line, columns: Columns, places: list[int], cells: list[str], touching: bool
) -> bool:
    """Single spaces, and cells that have slipped, now and then fall on the columns by chance."""
    spaced = next((at for at, cell in enumerate(cells) if " " in cell), None)
    if touching:
        aligned = line.is_padded or (columns.is_padded and len(places) > 2)
        return aligned and spaced is None and all(cells) and len(places) > 1
    if spaced is None or all(compress(cells[spaced:], columns.forms[spaced:])):
        return True
    # A space and then an empty cell: only in a gloss is that likelier than a slip.
    slipped = len(places) == len(cells) and 0 < columns.places[-1] - places[-1] <= _DRIFT
    return line.is_padded and not slipped and layer_kind(line.field.marker) is LayerKind.GLOSS


def _cut(text: str, width: int, measure: Measure) -> tuple[str, str] | None:
    """Two cells that touch."""
    at = bisect_right(list(accumulate(map(measure.width, text))), width)
    left, right = text[:at], text[at:]
    clean = left[-1:].strip() and right[:1].strip() and not unicodedata.combining(right[0])
    return (left, right) if clean and measure.width(left) == width else None


def _in_order(tokens: list[str], forms: list[str]) -> list[str] | None:
    """A line may lack the words that have no morphemes, and the hyphens that stand alone."""
    if len(tokens) == len(forms):
        return tokens
    taken = [at for at, form in enumerate(forms) if form]
    if len(taken) != len(tokens) and not any(map(is_boundary, tokens)):
        taken = [at for at in taken if not is_boundary(forms[at])]
    if len(taken) != len(tokens):
        return None
    cells = dict(zip(taken, tokens, strict=True))
    return [cells.get(at, "") for at in range(len(forms))]


def word_starts(morphemes: list[str]) -> list[int]:
    """The morphemes that no hyphen ties to the one before."""
    pairs = enumerate(pairwise(morphemes), 1)
    return [0, *(at for at, (a, b) in pairs if a[-1] not in BOUNDARIES and b[0] not in BOUNDARIES)]


def morphemes_under(
    words: Line, morphemes: Line, measure: Measure
) -> tuple[Columns, list[int]] | None:
    """The morphemes' columns, and the first of them for each word."""
    columns, above = Columns.of(morphemes, measure), words.places(measure)
    places = columns.places
    firsts = [bisect_left(places, place) for place in above]
    bare = set(above).difference(places)
    exact = not bare and firsts[0] == 0
    if exact and words.is_padded:
        return columns, firsts
    if len(free := word_starts(morphemes.tokens)) == len(above):
        return columns, free
    if exact:
        return columns, firsts
    if len(free) < len(above):
        # Toolbox leaves punctuation without a morpheme, and a line may be half done.
        forms = dict(zip(places, morphemes.tokens, strict=True))
        every = sorted([*bare, *places])
        inner = set(places).difference(above)
        owned = (a in bare and b in inner for a, b in pairwise(every))
        if every[0] == above[0] and not any(owned):
            wider = Columns(every, [forms.get(place, "") for place in every], columns.is_padded)
            return wider, [bisect_left(every, place) for place in above]
    near = _drifted(above, [places[at] for at in free]) if words.is_padded else None
    return (columns, [free[at] for at in near]) if near else None


def _drifted(above: list[int], below: list[int]) -> list[int] | None:
    """The nearest place below each one above. An edit moves all that follows it."""
    found, drift = [0], below[0] - above[0]
    for place in above[1:]:
        start = bisect_left(below, place + drift - _DRIFT, found[-1] + 1)
        within = range(start, bisect_right(below, place + drift + _DRIFT))
        if not within:
            return None
        found.append(min((abs(below[at] - place - drift), at) for at in within)[1])
        drift = below[found[-1]] - place
    return found
